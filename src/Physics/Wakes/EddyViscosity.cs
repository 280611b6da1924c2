namespace ClusterFarm.Physics.Wakes;

/// <summary>The eddy viscosity on one plane, as a function of the local gradient of the deficit.</summary>
/// <param name="Ambient">The part from ambient turbulence (m²/s).</param>
/// <param name="PerGradient">The shear part per unit gradient (m²).</param>
/// <param name="ShearFloor">The least shear part, for where the gradient vanishes (m²/s).</param>
public readonly record struct EddyViscosity(double Ambient, double PerGradient, double ShearFloor)
{
    /// <summary>The shear part (m²/s) at a gradient (1/s).</summary>
    public double Shear(double gradient) => double.MaxNative(PerGradient * gradient, ShearFloor);
}

/// <summary>What an eddy viscosity can depend on, in SI units.</summary>
/// <param name="Distance">How far the plane has come from the rotor.</param>
/// <param name="AmbientSpeed">The ambient wind at the rotor when the plane was shed; likewise the intensity.</param>
/// <param name="DeepestDeficit">The least axial deficit on the plane, which is negative.</param>
/// <param name="RotorSpeed">The wind that the rotor meets now, filtered.</param>
public readonly record struct WakeSection(
    double Distance, double RotorDiameter, double WakeDiameter, double AmbientSpeed, double TurbulenceIntensity, double DeepestDeficit,
    double RotorSpeed);

/// <summary>The closure of the marched wake models. Immutable.</summary>
public interface IViscosityModel
{
    /// <summary>The viscosity on a plane, for its next step.</summary>
    EddyViscosity On(in WakeSection plane);
}
