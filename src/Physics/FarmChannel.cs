using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics;

/// <summary>A quantity of the farm at one place. Indices count from 0, and are 0 where the quantity has none.</summary>
/// <param name="Component">0, 1 or 2 for x, y or z.</param>
/// <param name="Index">A radial node, or the number of a controller's signal.</param>
/// <param name="Distance">How far along the wake (m).</param>
/// <param name="Point">Where in the low-resolution domain the wind is read (m).</param>
/// <param name="Scale">The factor from SI units and radians to the unit wanted, negative for a negated channel.</param>
public readonly record struct FarmChannel(
    FarmQuantity Quantity, int Turbine = 0, int Component = 0, int Index = 0, double Distance = 0, Vec3 Point = default, double Scale = 1)
{
    /// <summary>Whether it is read at a distance along a wake.</summary>
    public bool IsInWake => Quantity is >= FarmQuantity.WakeAxis and <= FarmQuantity.ShearViscosity;
}

/// <summary>The channel families of the farm's table.</summary>
public enum FarmQuantity
{
    /// <summary>Nothing that this farm has: always zero.</summary>
    Invalid,

    /// <summary>The rotor's normal.</summary>
    RotorAxis,

    /// <summary>The rotor's centre.</summary>
    RotorPosition,

    /// <summary>The rotor's diameter.</summary>
    RotorDiameter,

    /// <summary>The horizontal angle from the rotor's axis to the relative wind.</summary>
    YawError,

    /// <summary>The azimuth of the skew.</summary>
    SkewAzimuth,

    /// <summary>The same, filtered.</summary>
    FilteredSkewAzimuth,

    /// <summary>The whole angle between the rotor's axis and the relative wind.</summary>
    Skew,

    /// <summary>The same, filtered.</summary>
    FilteredSkew,

    /// <summary>The ambient turbulence intensity at the rotor, as a fraction.</summary>
    TurbulenceIntensity,

    /// <summary>The ambient wind along the rotor's normal.</summary>
    AmbientSpeed,

    /// <summary>The same, filtered.</summary>
    FilteredAmbientSpeed,

    /// <summary>The wind that the rotor meets, wakes and its own motion included.</summary>
    RelativeSpeed,

    /// <summary>The whole rotor's thrust coefficient.</summary>
    RotorThrustCoefficient,

    /// <summary>The circulation of the curl.</summary>
    Circulation,

    /// <summary>The thrust coefficient at a radial node.</summary>
    ThrustCoefficient,

    /// <summary>The wake's normal at a distance.</summary>
    WakeAxis,

    /// <summary>Its centre.</summary>
    WakePosition,

    /// <summary>Its velocity.</summary>
    WakeVelocity,

    /// <summary>Its diameter.</summary>
    WakeDiameter,

    /// <summary>Its axial deficit at a radial node.</summary>
    AxialDeficit,

    /// <summary>Its radial deficit.</summary>
    RadialDeficit,

    /// <summary>Its eddy viscosity.</summary>
    EddyViscosity,

    /// <summary>The ambient part of that.</summary>
    AmbientViscosity,

    /// <summary>The shear part.</summary>
    ShearViscosity,

    /// <summary>The ambient wind at a point.</summary>
    AmbientWind,

    /// <summary>The disturbed wind at a point.</summary>
    DisturbedWind,

    /// <summary>The same with all of the wakes, which in releases before 4.0 it can lack.</summary>
    FullWind,

    /// <summary>A turbine's signal to the super controller.</summary>
    ControllerMeasurement,

    /// <summary>The super controller's command to a turbine.</summary>
    ControllerCommand,

    /// <summary>The super controller's command to all turbines.</summary>
    GlobalCommand,
}
