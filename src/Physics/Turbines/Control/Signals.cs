using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>What a controller reads at every step (rad, rad/s). A <see cref="Vector3"/> holds one value per blade.</summary>
/// <param name="GeneratorSpeed">On the high-speed side.</param>
public readonly record struct Measurements(
    double GeneratorSpeed, double RotorSpeed, double Azimuth, double Yaw, double YawRate, Vector3 Pitch);

/// <summary>What takes work to measure, and is read only when a controller is called (SI units).</summary>
/// <param name="HubWind">In inertial axes.</param>
/// <param name="RootInPlane">Each blade's root moment about its coned x axis; <paramref name="RootOutOfPlane"/> is about y.</param>
/// <param name="Shaft">The rotor's load on the shaft, in the shaft's fixed axes.</param>
/// <param name="RotatingMoment">That moment in the axes that turn with the shaft.</param>
/// <param name="YawBearingMoment">In the nacelle's axes.</param>
/// <param name="TopAcceleration">The tower top's, in its own axes.</param>
/// <param name="NacelleAcceleration">The nacelle's angular acceleration, in the shaft's axes.</param>
public readonly record struct LoadMeasurements(
    Vec3 HubWind, Vector3 RootInPlane = default, Vector3 RootOutOfPlane = default, Wrench Shaft = default, Vector3 RotatingMoment = default,
    Vector3 YawBearingMoment = default, Vector3 TopAcceleration = default, Vector3 NacelleAcceleration = default);

/// <summary>A turbine as its controller sees it.</summary>
public interface ILoadSensors
{
    /// <summary>The platform's motion, once the loads have been measured. A turbine without one stands upright at its origin.</summary>
    PlatformMotion Platform => new(default, default, default, default, Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

    /// <summary>Measures at the present instant.</summary>
    LoadMeasurements MeasureLoads();
}

/// <summary>What a controller asks for (rad, rad/s, N·m on the high-speed side), and the electrical power (W).</summary>
/// <param name="YawMoment">The moment of the yaw spring and damper on the nacelle.</param>
/// <param name="Aerofoil">Each blade's aerofoil command.</param>
public record struct Commands(
    Vector3 Pitch, double GeneratorTorque, double Power, double BrakeTorque, double Yaw, double YawRate, double YawMoment,
    Vector3 Aerofoil);
