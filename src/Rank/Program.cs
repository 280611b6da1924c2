using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Rank.Commands;

return args is [LibraryWorker.Argument] ? LibraryWorker.Serve() : CommandLine.Run(args);
