namespace ClusterFarm.Physics.Wakes.Models;

/// <summary>FAST.Farm's eddy viscosity (equation 4.236): one part from ambient turbulence, and one from the wake's shear layer.</summary>
public sealed record FastFarmViscosity(DistanceRamp Ambient, DistanceRamp Shear) : IViscosityModel
{
    /// <summary>The least ambient part, per rotor diameter and speed. It keeps the march regular in laminar inflow.</summary>
    private const double LaminarFloor = 1e-4;

    /// <summary>FAST.Farm's calibration.</summary>
    public static FastFarmViscosity Usual { get; } = new(new(0.05, 1, 0, 1, 0.01), new(0.016, 0.2, 3, 25, 0.1));

    /// <inheritdoc/>
    public EddyViscosity On(in WakeSection plane)
    {
        var diameters = plane.Distance / plane.RotorDiameter;
        var halfWidth = plane.WakeDiameter / 2;
        var shear = Shear.At(diameters) * halfWidth;
        var ambient = Ambient.At(diameters) * plane.TurbulenceIntensity * plane.AmbientSpeed * plane.RotorDiameter / 2;
        return new(
            Ambient: Math.Max(ambient, LaminarFloor * Math.Abs(plane.RotorDiameter * plane.RotorSpeed)),
            PerGradient: shear * halfWidth,
            ShearFloor: shear * (plane.AmbientSpeed + plane.DeepestDeficit));
    }
}
