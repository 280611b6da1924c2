using ClusterFarm.Formats;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Studio.Setup;

/// <summary>Momentum theory for the published curves of a rotor of some diameter (m).</summary>
internal sealed class CurveCheck(double diameter)
{
    /// <summary>The standard atmosphere's density, to which published curves refer (kg/m³).</summary>
    public const double AirDensity = 1.225;

    /// <summary>The most points of a curve in a YAML file.</summary>
    public const int MostPoints = 10_000;

    // A wrong unit misses by a factor of 1000, and a diameter in feet or a radius by 4 or more.
    private const double LeastPowerCoefficient = 0.01, UsualPowerCoefficient = 0.15, BetzLimit = 16.0 / 27;

    /// <summary>A turbine in other air: it acts as in the wind of the same power density (IEC 61400-12-1, for pitch control).</summary>
    public static CurveTurbineModel InAir(CurveTurbineModel model, double density) => model with
    {
        AirDensity = density,
        Curves = [.. model.Curves.Select(point => point with { WindSpeed = point.WindSpeed * Math.Cbrt(model.AirDensity / density) })],
    };

    /// <summary>The dynamic pressure times the rotor's area (N).</summary>
    public double Force(double speed) => Math.PI / 8 * AirDensity * diameter * diameter * speed * speed;

    /// <summary>Holds the curves against momentum theory, which shows up a wrong column, unit or diameter.</summary>
    /// <param name="remedy">What to look at if the power does not fit the rotor.</param>
    public void RequirePossible(IReadOnlyList<CurvePoint> curves, Location file, string remedy, Problems problems)
    {
        // From 5 to 9 m/s every turbine is near its best; below 3 m/s rounding can spoil the coefficient.
        var model = new CurveTurbineModel(diameter, diameter, curves);
        var usual = Enumerable.Range(5, 5).Select(speed => model.At(Math.Clamp(speed, curves[0].WindSpeed, curves[^1].WindSpeed)));
        var (best, most) = (usual.MaxBy(Coefficient), curves.Where(point => point.WindSpeed >= 3).Select(Coefficient).Append(0).Max());
        var typical = Math.Min(Coefficient(best), curves.Count > 3 ? most : double.MaxValue);
        var message = $"with a diameter of {diameter} m these powers reach a power coefficient of {(most >= 1 ? most : typical):G3}; "
            + remedy;
        if (most >= 1 || !(typical > LeastPowerCoefficient))
        {
            throw new InputException(file, message);
        }

        if (typical < UsualPowerCoefficient || curves.Any(point => point.WindSpeed >= 5 && Coefficient(point) > BetzLimit))
        {
            problems.Warn(file, message);
        }

        // The power is the thrust times the wind through the rotor, which is slower than the free wind.
        var point = curves.Where(point => point.WindSpeed >= 3).DefaultIfEmpty(best).MaxBy(Coefficient);
        if (point.ThrustCoefficient < Coefficient(point))
        {
            problems.Warn(file, $"at {point.WindSpeed:G4} m/s the thrust coefficient {point.ThrustCoefficient:G3} is less than the power "
                + $"coefficient {Coefficient(point):G3}, which no rotor can do; if the thrust is a force, name its unit in the heading");
        }
    }

    private double Coefficient(CurvePoint point) => point.WindSpeed > 0 ? point.Power / (point.WindSpeed * Force(point.WindSpeed)) : 0;
}
