namespace ClusterFarm.Physics;

/// <summary>The time levels of a run: level n is at n × <paramref name="Step"/>.</summary>
/// <param name="Duration">The length asked for (s).</param>
/// <param name="Step">The low-resolution step (s).</param>
/// <param name="Slices">High-resolution steps per low-resolution step.</param>
public sealed record FarmClock(double Duration, double Step, int Slices)
{
    /// <summary>The number of time levels, level 0 included.</summary>
    public int Levels => (int)Math.Floor(Duration / Step) + 1;

    /// <summary>The time of the last level (s).</summary>
    public double End => TimeOf(Levels - 1);

    /// <summary>The time of a level (s): a product, never a running sum.</summary>
    public double TimeOf(int level) => level * Step;

    /// <summary>Whether no step follows a level.</summary>
    public bool IsLast(int level) => level == Levels - 1;
}
