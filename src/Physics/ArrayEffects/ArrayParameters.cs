namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>The spatial filters of equation 4.246, which turn the wind on a plane into the plane's velocity.</summary>
public enum MeanderFilter
{
    /// <summary>Equal weights.</summary>
    Uniform = 1,

    /// <summary>A jinc, cut at its first zero.</summary>
    TruncatedJinc = 2,

    /// <summary>A jinc under a jinc window, cut at its second zero.</summary>
    WindowedJinc = 3,
}

/// <summary>Which part of the merged wakes moves the planes.</summary>
public enum WakeProjection
{
    /// <summary>All of it.</summary>
    None = 1,

    /// <summary>Its component along the local ambient wind.</summary>
    AlongAmbient = 2,

    /// <summary>All but the wake-added turbulence.</summary>
    WithoutAddedTurbulence = 3,

    /// <summary>None of it: the planes feel only the ambient wind.</summary>
    AmbientAlone = 4,
}

/// <summary>The inputs of array effects.</summary>
/// <param name="MeanderScale">The filter's length, in wake diameters.</param>
public sealed record ArrayParameters(MeanderFilter Filter, double MeanderScale, WakeProjection Projection)
{
    /// <summary>How wakes add up.</summary>
    public MergingRule Merging { get; init; } = MergingRule.RootSumSquare;
}
