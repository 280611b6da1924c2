namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>The mean speed that is added to a box of fluctuations: a power law or a logarithmic profile, and linear shears.</summary>
/// <param name="Speed">The speed (m/s) at <paramref name="Height"/> (m).</param>
public sealed record MeanProfile(double Speed, double Height)
{
    /// <summary>The exponent of the power law.</summary>
    public double Exponent { get; init; }

    /// <summary>The roughness length (m) of a logarithmic profile, which then replaces the power law.</summary>
    public double? Roughness { get; init; }

    /// <summary>The relative change of speed with height (1/m).</summary>
    public double VerticalShear { get; init; }

    /// <summary>The relative change of speed along y (1/m).</summary>
    public double HorizontalShear { get; init; }

    /// <summary>The speed (m/s) at a point; zero at and below the ground.</summary>
    public double At(double y, double z) => z <= 0 ? 0 : Speed * (
        (Roughness is { } roughness ? Math.Log(z / roughness) / Math.Log(Height / roughness) : Math.Pow(z / Height, Exponent))
        + VerticalShear * (z - Height) + HorizontalShear * y);
}
