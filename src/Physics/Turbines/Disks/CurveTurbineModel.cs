namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>One point of a turbine's published curves.</summary>
/// <param name="WindSpeed">The undisturbed wind speed (m/s).</param>
/// <param name="Power">The electrical power (W).</param>
public readonly record struct CurvePoint(double WindSpeed, double Power, double ThrustCoefficient)
{
    /// <summary>
    /// The point under a power limit (W). The rotor lowers its induction a, and by momentum theory its power falls as a (1 − a)² and
    /// its thrust as a (1 − a). A thrust coefficient above Betz's 8/9 is scaled as if from there.
    /// </summary>
    public CurvePoint Curtailed(double limit)
    {
        if (Power <= limit)
        {
            return this;
        }

        var full = (1 - Math.Sqrt(1 - Math.Min(ThrustCoefficient, 8.0 / 9))) / 2;
        var shareOfBetz = Math.Min(1, 27.0 / 4 * full * (1 - full) * (1 - full) * limit / Power);

        // The least root of the cubic a (1 − a)² = 4/27 × share
        var induction = 4.0 / 3 * Math.Pow(Math.Sin(Math.Asin(Math.Sqrt(shareOfBetz)) / 3), 2);
        return new(WindSpeed, limit, full > 0 ? ThrustCoefficient * induction * (1 - induction) / (full * (1 - full)) : 0);
    }
}

/// <summary>A turbine known only by its size (m) and its curves, whose wind speeds rise.</summary>
public sealed record CurveTurbineModel(double Diameter, double HubHeight, IReadOnlyList<CurvePoint> Curves)
{
    /// <summary>The yaw angle (rad), anticlockwise from above, until a command changes it.</summary>
    public double Yaw { get; init; }

    /// <summary>The rate at which it then turns (rad/s); by default the 0.5°/s that is usual for large turbines.</summary>
    public double YawRate { get; init; } = double.DegreesToRadians(0.5);

    /// <summary>
    /// The power of the cosine of its skew with which its power falls below rated wind. With 3 it meets just the wind along its axis.
    /// </summary>
    public double YawExponent { get; init; } = 3;

    /// <summary>The density (kg/m³) that turns the thrust coefficient into a force. It does not scale the power.</summary>
    public double AirDensity { get; init; } = 1.225;

    /// <summary>The time between samples of the wind, and between output rows (s).</summary>
    public double TimeStep { get; init; } = 0.5;

    /// <summary>The curves at a wind speed: linear between their points, and a stopped rotor outside them.</summary>
    public CurvePoint At(double windSpeed)
    {
        if (!(windSpeed >= Curves[0].WindSpeed && windSpeed <= Curves[^1].WindSpeed))
        {
            return new(windSpeed, 0, 0);
        }

        var upper = 1;
        while (Curves[upper].WindSpeed < windSpeed)
        {
            upper++;
        }

        var (below, above) = (Curves[upper - 1], Curves[upper]);
        var share = (windSpeed - below.WindSpeed) / (above.WindSpeed - below.WindSpeed);
        return new(
            windSpeed, double.Lerp(below.Power, above.Power, share), double.Lerp(below.ThrustCoefficient, above.ThrustCoefficient, share));
    }
}
