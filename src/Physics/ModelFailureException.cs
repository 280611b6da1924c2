namespace ClusterFarm.Physics;

/// <summary>A model cannot go on. The message gives the cause and a remedy; the caller adds the turbine and the time.</summary>
public sealed class ModelFailureException(string message) : Exception(message);
