namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>
/// The slowing ahead of a rotor, by Troldborg and Meyer Forsting (2017), equation (C10). It lies on planes that stand still, with a
/// Gaussian of their half-width in place of their sech^(8/9).
/// </summary>
internal static class InductionZone
{
    /// <summary>The profile's top hat. Any that is deeper than the slowing would do.</summary>
    private const double Core = 0.5;

    /// <summary>A slowing that stands for none.</summary>
    private const double Least = 1e-7;

    /// <summary>Where the planes stand, in diameters. At the first the slowing is under a thousandth of the wind.</summary>
    public static ReadOnlySpan<double> Stations => [-8, -5, -3, -2, -1.25, -0.75, -0.4, -0.05];

    /// <summary>The cross-section at a station.</summary>
    /// <param name="share">How much of the slowing counts.</param>
    /// <param name="height">The hub's (m).</param>
    public static WakeShape At(double station, in WakeSource rotor, double diameter, double height, double share)
    {
        var (radii, thrust) = (2 * station, 1.1 * Math.Clamp(rotor.Thrust, 0, 1));
        var induction = thrust * (0.246 + thrust * (0.0586 + thrust * 0.0883));
        var slowing = Math.Max(share * induction * (1 + radii / Math.Sqrt(1 + radii * radii)), Least);
        var fullness = Math.Log(slowing / (Core - slowing));
        var squaredHalfWidth = 0.587 * (1.32 + radii * radii) * diameter * diameter / 4;
        var sharpness = (float)(Math.Log(2 + Math.Exp(fullness)) / squaredHalfWidth);
        WakeShape shape = new()
        {
            Core = (float)Core,
            Fullness = (float)fullness,
            Sharpness = sharpness,
            Inflow = rotor.Inflow,
            CrossSharpness = sharpness,
            Height = (float)height,
        };
        shape.Measure();
        return shape;
    }
}
