namespace ClusterFarm.Physics.Turbines;

/// <summary>Where a turbine's rows go, and what they hold. A platform's loads add their own columns at the end.</summary>
/// <param name="Channels">Each reads one column's value at the present instant.</param>
/// <param name="Interval">The steps between rows.</param>
/// <param name="Start">The time before which no row is written (s).</param>
public sealed record TurbineTable<T>(IRowSink Sink, Func<T, double>[] Channels, int Interval = 1, double Start = 0);
