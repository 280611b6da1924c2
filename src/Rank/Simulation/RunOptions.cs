using ClusterFarm.Formats.Decks;
using ClusterFarm.Rank.Restart;

namespace ClusterFarm.Rank.Simulation;

/// <summary>What the command line and the process say about a run, beyond the case.</summary>
/// <param name="WritesHdf">Slices go to VTKHDF files.</param>
/// <param name="Restarts">The run goes on from its latest checkpoint.</param>
/// <param name="FollowsKilledRun">The run before left its lock file behind.</param>
/// <param name="Inputs">Every value that was read, which a checkpoint keeps.</param>
/// <param name="Socket">Where the program listens that is to drive the farm, if one is.</param>
internal sealed record RunOptions(
    bool WritesHdf, bool Restarts, bool FollowsKilledRun, IReadOnlyList<InputValue> Inputs, StopSignals Signals, string? Socket);
