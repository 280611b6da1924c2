namespace ClusterFarm.Formats.Farm;

/// <summary>A column of the farm's table. Indices count from 0, and are 0 where the quantity has none.</summary>
/// <param name="Component">0, 1 or 2 for x, y or z.</param>
/// <param name="Radius">A position in <see cref="FarmOutputs.Radii"/>.</param>
/// <param name="Index">A position in the list of distances or wind points, or the number of a controller signal.</param>
/// <param name="Scale">The factor from SI units and radians to the printed unit, negative for a negated channel.</param>
public readonly record struct FarmChannel(FarmQuantity Quantity, int Turbine, int Component, int Radius, int Index, double Scale)
{
    /// <summary>Whether it is read at a distance along a wake.</summary>
    public bool IsInWake => Quantity is >= FarmQuantity.WakeAxis and <= FarmQuantity.ShearViscosity;
}

/// <summary>The channel families of the farm's table.</summary>
public enum FarmQuantity
{
    /// <summary>A known name that does not apply to this farm: a column of zeros.</summary>
    Invalid,

    /// <summary>RtAxs: the rotor's normal.</summary>
    RotorAxis,

    /// <summary>RtPos: the rotor's centre.</summary>
    RotorPosition,

    /// <summary>RtDiam.</summary>
    RotorDiameter,

    /// <summary>YawErr.</summary>
    YawError,

    /// <summary>AziSkew.</summary>
    SkewAzimuth,

    /// <summary>AziSkewFilt.</summary>
    FilteredSkewAzimuth,

    /// <summary>RtSkew.</summary>
    Skew,

    /// <summary>RtSkewFilt.</summary>
    FilteredSkew,

    /// <summary>TIAmb, as a fraction before scaling.</summary>
    TurbulenceIntensity,

    /// <summary>RtVAmb.</summary>
    AmbientSpeed,

    /// <summary>RtVAmbFilt.</summary>
    FilteredAmbientSpeed,

    /// <summary>RtVRel.</summary>
    RelativeSpeed,

    /// <summary>RtCtAvg.</summary>
    RotorThrustCoefficient,

    /// <summary>RtGamCurl.</summary>
    Circulation,

    /// <summary>Ct at a radial node.</summary>
    ThrustCoefficient,

    /// <summary>WkAxs: the wake's normal at a distance.</summary>
    WakeAxis,

    /// <summary>WkPos.</summary>
    WakePosition,

    /// <summary>WkVel.</summary>
    WakeVelocity,

    /// <summary>WkDiam.</summary>
    WakeDiameter,

    /// <summary>WkDfVx.</summary>
    AxialDeficit,

    /// <summary>WkDfVr.</summary>
    RadialDeficit,

    /// <summary>EddVis.</summary>
    EddyViscosity,

    /// <summary>EddAmb.</summary>
    AmbientViscosity,

    /// <summary>EddShr.</summary>
    ShearViscosity,

    /// <summary>W…VAmb: the ambient wind at an output point.</summary>
    AmbientWind,

    /// <summary>W…VDis: the disturbed wind at an output point.</summary>
    DisturbedWind,

    /// <summary>SCT…In: a turbine's signal to the super controller.</summary>
    ControllerMeasurement,

    /// <summary>SCT…Ot: the super controller's command to a turbine.</summary>
    ControllerCommand,

    /// <summary>SCGblOt: the super controller's command to all turbines.</summary>
    GlobalCommand,
}
