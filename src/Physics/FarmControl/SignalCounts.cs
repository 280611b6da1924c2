namespace ClusterFarm.Physics.FarmControl;

/// <summary>How many signals a super controller exchanges.</summary>
/// <param name="Measurements">From each turbine.</param>
/// <param name="GlobalCommands">To all turbines.</param>
/// <param name="Commands">To each turbine.</param>
public readonly record struct SignalCounts(int Measurements, int GlobalCommands, int Commands);
