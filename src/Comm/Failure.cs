namespace ClusterFarm.Comm;

/// <summary>Why a run ends early: the exit status of every rank, and the one message for the user.</summary>
public sealed record Failure(int ExitCode, string Message);

/// <summary>Another rank has failed. This one unwinds, closing its files, and says nothing.</summary>
public sealed class PeerFailedException(int rank) : Exception($"Rank {rank} failed.");
