namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>One point of a turbine's published curves.</summary>
/// <param name="WindSpeed">The undisturbed wind speed (m/s).</param>
/// <param name="Power">The electrical power (W).</param>
public readonly record struct CurvePoint(double WindSpeed, double Power, double ThrustCoefficient);

/// <summary>A turbine known only by its size (m) and its curves, whose wind speeds rise.</summary>
public sealed record CurveTurbineModel(double Diameter, double HubHeight, IReadOnlyList<CurvePoint> Curves)
{
    /// <summary>The fixed yaw angle (rad), anticlockwise from above.</summary>
    public double Yaw { get; init; }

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
