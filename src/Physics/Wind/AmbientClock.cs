namespace ClusterFarm.Physics.Wind;

/// <summary>The times at which a wind field is sampled.</summary>
/// <param name="Step">The low-resolution step (s).</param>
/// <param name="Slices">High-resolution steps per low-resolution step.</param>
/// <param name="FirstLevelLate">See <see cref="FarmNumerics.FirstLevelSampledLate"/>.</param>
public readonly record struct AmbientClock(double Step, int Slices, bool FirstLevelLate)
{
    /// <summary>The time (s) of a slice. The last slice of a level is the first of the next, to the last bit.</summary>
    public double TimeOf(int level, int slice) => ((level == 0 && FirstLevelLate ? 1 : level) + (double)slice / Slices) * Step;
}
