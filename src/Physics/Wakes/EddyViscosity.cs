namespace ClusterFarm.Physics.Wakes;

/// <summary>The eddy viscosity on one plane (equation 4.236), as a function of the local gradient of the deficit.</summary>
/// <param name="Ambient">The part from ambient turbulence (m²/s).</param>
/// <param name="PerGradient">The shear part per unit gradient (m²).</param>
/// <param name="ShearFloor">The least shear part, for where the gradient vanishes (m²/s).</param>
internal readonly record struct EddyViscosity(double Ambient, double PerGradient, double ShearFloor)
{
    /// <param name="rotorSpeed">The rotor's filtered relative speed, which sets a floor for laminar inflow.</param>
    public static EddyViscosity On(WakePlane plane, WakeParameters parameters, double rotorSpeed)
    {
        ref readonly var state = ref plane.State;
        var diameters = state.Distance / state.RotorDiameter;
        var halfWidth = state.WakeDiameter / 2;
        var shear = parameters.ShearViscosity.At(diameters) * halfWidth;
        var ambient = parameters.AmbientViscosity.At(diameters) * state.TurbulenceIntensity * state.AmbientSpeed * state.RotorDiameter / 2;
        return new(
            Math.Max(ambient, 1e-4 * Math.Abs(state.RotorDiameter * rotorSpeed)),
            shear * halfWidth,
            shear * (state.AmbientSpeed + state.DeepestDeficit));
    }

    /// <summary>The shear part (m²/s) at a gradient (1/s).</summary>
    public double Shear(double gradient) => double.MaxNative(PerGradient * gradient, ShearFloor);
}
