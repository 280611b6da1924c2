return ClusterFarm.Rank.Commands.CommandLine.Run(args);
