namespace ClusterFarm.Physics.Turbines;

/// <summary>What an operator asks of a turbine. Each setting holds until it is given again; null leaves it alone.</summary>
/// <param name="Yaw">The nacelle's heading (rad) from +x, anticlockwise from above. It turns there the shorter way.</param>
/// <param name="PowerLimit">The most electrical power (W); infinity lifts the limit.</param>
/// <param name="PitchOffset">What is added to every blade's pitch (rad), positive towards feather.</param>
/// <param name="Running">False stops the turbine, and true starts it again.</param>
public readonly record struct TurbineCommand(
    double? Yaw = null, double? PowerLimit = null, double? PitchOffset = null, bool? Running = null)
{
    /// <summary>Whether it sets a limit. Lifting one, like a zero offset and a start, is within any turbine's power.</summary>
    public bool Curtails => PowerLimit < double.PositiveInfinity;

    /// <summary>Whether it sets an offset other than zero.</summary>
    public bool Pitches => PitchOffset is not (null or 0);

    /// <summary>Whether it stops the turbine.</summary>
    public bool Stops => Running == false;

    /// <summary>Why no turbine could obey it; null if its values are in range.</summary>
    public string? Fault =>
        Yaw is { } yaw && !(Math.Abs(yaw) <= Math.Tau) ? $"a yaw of {double.RadiansToDegrees(yaw):G6} deg is out of range; use -360 to 360"
        : PowerLimit is { } limit && !(limit >= 0) ? $"a power limit of {limit / 1000:G6} kW is out of range; use 0 or more"
        : PitchOffset is { } offset && !(Math.Abs(offset) <= Math.PI / 2)
            ? $"a pitch offset of {double.RadiansToDegrees(offset):G6} deg is out of range; use -90 to 90"
        : null;
}
