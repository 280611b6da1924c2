using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>Wind as a function of place and time. Immutable, and safe to share between threads.</summary>
public abstract class InflowField
{
    /// <summary>How the field is turned against the farm.</summary>
    public required WindFrame Frame { get; init; }

    /// <summary>Prepares to sample the field on a window of a grid.</summary>
    public abstract IAmbientGrid Open(Grid grid, GridWindow window, AmbientClock clock);

    /// <summary>The speed (m/s) at a height above the origin, averaged over the field's duration.</summary>
    public abstract double MeanSpeed(double height);
}
