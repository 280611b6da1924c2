using System.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>A change at a steady rate to a final angle, which overrides any controller from its start on (s, rad/s, rad).</summary>
public sealed record Manoeuvre(double Start, double Rate, double Final)
{
    /// <summary>One that never starts.</summary>
    public static Manoeuvre Never { get; } = new(double.PositiveInfinity, 1, 0);

    /// <summary>The angle and its rate at a time after the start.</summary>
    internal (double Angle, double Rate) At(double time, double initial)
    {
        double rate = Math.CopySign(Rate, Final - initial), travel = rate * (time - Start);
        return Math.Abs(travel) >= Math.Abs(Final - initial) ? (Final, 0) : (initial + travel, rate);
    }
}

/// <summary>Pitch control.</summary>
/// <param name="Neutral">Each blade's pitch while no controller acts (rad).</param>
/// <param name="Start">When the controller takes over (s).</param>
/// <param name="FromLibrary">Whether that is the controller library.</param>
/// <param name="Regulator">The built-in controller, if it is that.</param>
public sealed record PitchParameters(
    Vector3 Neutral, Manoeuvre[] Manoeuvres, double Start = 0, bool FromLibrary = false, PitchRegulatorParameters? Regulator = null);

/// <summary>The generator, and when it is on line (s, rad/s).</summary>
/// <param name="Law">Its torque; null if the controller library sets it.</param>
/// <param name="StartTime">When it comes on; null if it does so at <paramref name="StartSpeed"/>.</param>
/// <param name="StopTime">When it goes off for good; null if it does so once its power has fallen to zero.</param>
public sealed record GeneratorParameters(
    GeneratorLaw? Law, double Efficiency, double? StartTime = 0, double StartSpeed = 0, double? StopTime = double.PositiveInfinity);

/// <summary>The brake on the high-speed shaft (s, N·m).</summary>
/// <param name="Start">When it is applied; null if the controller library decides.</param>
public sealed record BrakeParameters(double? Start, double Duration, double Torque);

/// <summary>The yaw hinge and its control (rad, s, N·m/rad, N·m·s/rad).</summary>
/// <param name="LibraryStart">When the controller library's yaw rate starts to count; infinite for never.</param>
public sealed record YawParameters(
    double Neutral, double Stiffness, double Damping, Manoeuvre Manoeuvre, double LibraryStart = double.PositiveInfinity)
{
    /// <summary>What keeps the yaw drive from taking commands; null if nothing.</summary>
    public Obstacle? Obstacle =>
        double.IsFinite(LibraryStart) ? Obstacle.LibraryYaws : Manoeuvre.Rate == 0 ? Obstacle.NoYawRate : null;
}

/// <summary>
/// The command that chooses among aerofoil tables: the controller library's, or else mean + amplitude cos(azimuth + phase).
/// </summary>
public sealed record AerofoilCommandParameters(bool FromLibrary, double Mean = 0, double Amplitude = 0, double Phase = 0);

/// <summary>A turbine's control.</summary>
/// <param name="Order">The degree, 1 or 2, of the extrapolation that the super controller's commands pass through.</param>
public sealed record ControlParameters(
    int Blades, double TimeStep, int Order, PitchParameters Pitch, GeneratorParameters Generator, YawParameters Yaw,
    BrakeParameters? Brake = null, AerofoilCommandParameters? Aerofoils = null, BladedParameters? Library = null);
