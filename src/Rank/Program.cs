using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Rank;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Memory;

// This must come before any thread starts.
ProcessMemory.FitToLimits();
return args is [LibraryWorker.Argument] ? LibraryWorker.Serve() : CrashWatch.Over(() => CommandLine.Run(args));
