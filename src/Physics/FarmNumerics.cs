namespace ClusterFarm.Physics;

/// <summary>What happens to a wake plane whose centre has left the low-resolution domain.</summary>
public enum DepartedPlaneRule
{
    /// <summary>It moves with the points of its disk that are still inside, and stops when none is (to 4.1).</summary>
    Stall,

    /// <summary>It is pushed to one wake diameter beyond the face (4.2).</summary>
    Push,

    /// <summary>As <see cref="Push"/>, and it keeps its last velocity along the face (5.0).</summary>
    PushAndDrift,
}

/// <summary>Where FAST.Farm's releases differ at farm level. The deck reader fills this in; the defaults are those of 3.5.</summary>
public sealed record FarmNumerics
{
    /// <summary>InflowWind is sampled at DT_Low for the first time level, as for the second.</summary>
    public bool FirstLevelSampledLate { get; init; } = true;

    /// <summary>A wake acts on a node through the first volume that strictly brackets it, not through all that enclose it.</summary>
    public bool FirstVolumeOnly { get; init; }

    /// <summary>The rule for planes outside the domain.</summary>
    public DepartedPlaneRule DepartedPlanes { get; init; }

    /// <summary>The disturbed wind at output points is the full field, not the one that moves the planes.</summary>
    public bool ProbesSampleFullField { get; init; }

    /// <summary>Plane files are written for all live planes, not for one fewer than the level.</summary>
    public bool WritesAllLivePlanes { get; init; }
}
