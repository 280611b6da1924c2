using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Rank;
using ClusterFarm.Rank.Commands;

return args is [LibraryWorker.Argument] ? LibraryWorker.Serve() : CrashWatch.Over(() => CommandLine.Run(args));
