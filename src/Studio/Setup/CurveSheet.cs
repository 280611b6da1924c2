using ClusterFarm.Formats;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>Reads a table of power and thrust against wind speed. Either may be given as a coefficient.</summary>
internal sealed class CurveSheet
{
    // The standard atmosphere's, to which published curves refer (kg/m³)
    private const double AirDensity = 1.225;

    // A wrong unit misses by a factor of 1000, and a diameter in feet or a radius by 4 or more.
    private const double LeastPowerCoefficient = 0.01, UsualPowerCoefficient = 0.15, BetzLimit = 16.0 / 27;

    private const string OtherSpeeds =
        "rotor tip generator gen shaft rot rotational rotation rpm direction dir std gust ratio tsr drehzahl blade";

    public static readonly Quantity Wind = new(
        "wind speed", Unit.Speeds,
        "wind windspeed ws wsp viento vent vento windgeschwindigkeit windsnelheid vindhastighed vindhastighet wiatru vhub uhub ветра",
        "speed velocity geschwindigkeit velocidad vitesse velocita velocidade predkosc скорость", "u v mps")
    {
        Also = "hub height mean avg free stream inflow inf bin m nabenhohe",
        Never = $"{OtherSpeeds} power kw mw",
    };

    private static readonly Quantity Power = new(
        "power", Unit.Powers, "power pwr leistung potencia puissance potenza vermogen effekt moc мощность", "p pel kw mw")
    {
        Also = "electrical electric elec el elektrische electrica electrique generator gen output active net curve wind",
        Never = "cp ct sound schall reactive density db dba",
    };

    private static readonly Quantity PowerCoefficient = new("power coefficient", Unit.Ratios, "cp") { Also = "power electrical" };

    private static readonly Quantity Thrust = new(
        "thrust", [.. Unit.Ratios, .. Unit.Forces], "ct", "thrust schub schubkraft empuje poussee spinta empuxo stuwkracht")
    {
        Also = "force rotor curve aero aerodynamic",
    };

    private readonly Sheet sheet;
    private readonly double diameter;

    public CurveSheet(string path, double diameter, Problems problems)
    {
        (sheet, this.diameter) = (Sheet.Read(path, problems), diameter);
        var columns = sheet.FindColumns([Wind, Power, Thrust], [Wind, PowerCoefficient, Thrust]) ?? Unheaded();
        var speeds = sheet.Numbers(columns[0]);
        var (powers, thrusts) = (sheet.Numbers(columns[1]), sheet.Numbers(columns[2]));
        var (isCoefficient, isForce) = (columns[1].Quantity == PowerCoefficient, columns[2].Unit.Dimension == Dimension.Force);
        CurvePoint[] points = [.. speeds.Select((speed, row) => new CurvePoint(
            speed, isCoefficient ? powers[row] * speed * Force(speed) : powers[row],
            !isForce ? thrusts[row] : speed > 0 ? thrusts[row] / Force(speed) : 0))];
        Account = sheet.Account("wind speed", column =>
            isCoefficient && column == columns[1] ? $"turned into power with {AirDensity} kg/m³"
            : column == columns[2] ? isForce ? $"turned into a coefficient with {AirDensity} kg/m³" : "the coefficient Ct"
            : null);
        RequireInOrder(points);
        Curves = [.. points.OrderBy(point => point.WindSpeed)];
        RequirePossible(new(path), problems);
    }

    /// <summary>The curves, by rising wind speed.</summary>
    public CurvePoint[] Curves { get; }

    /// <summary>Lines that say how the table was read.</summary>
    public IReadOnlyList<string> Account { get; }

    /// <summary>The dynamic pressure times the rotor's area (N).</summary>
    private double Force(double speed) => Math.PI / 8 * AirDensity * diameter * diameter * speed * speed;

    // A heading that names some of the columns shows that the order would be wrong as well.
    private SheetColumn[] Unheaded()
    {
        var row = sheet.NumberRows[0];
        int[] columns = [.. row.NumberColumns];
        var above = sheet.AboveNumbers is { Width: > 1 } words ? words : null;
        var known = above?.Cells.Any(cell => new[] { Wind, Power, PowerCoefficient, Thrust }.Any(kind => kind.Fit(new(cell)) > 0));
        return columns.Length == 3 && known != true
            ? sheet.TakeByOrder([Wind, Power, Thrust], columns)
            : throw new InputException((above ?? row).Where,
                "curves need columns of wind speed, power and thrust; head them \"wind (m/s)\", \"power (kW)\" and \"Ct\"");
    }

    private void RequireInOrder(CurvePoint[] points)
    {
        var sense = points[^1].WindSpeed < points[0].WindSpeed ? -1 : 1;
        for (var row = 0; row < points.Length; row++)
        {
            var (speed, power, thrust) = points[row];
            var complaint = points.Length < 2 ? "curves need two rows; give more wind speeds"
                : speed < 0 || (row > 0 && sense * speed <= sense * points[row - 1].WindSpeed)
                    ? $"the wind speed {speed:G6} is out of order; speeds must rise from 0 or more, each once"
                : thrust is < 0 or > 2 ? $"the thrust coefficient {thrust:G4} must be from 0 to 2; "
                    + "if it is a force or in per cent, name the unit (N, kN, MN or %) in the heading"
                : Math.Abs(power) > 1e9 ? $"the power of {power / 1e6:G4} MW is no turbine's; correct it or its unit"
                : null;
            if (complaint is not null)
            {
                throw new InputException(sheet.Rows[row].Where, complaint);
            }
        }
    }

    /// <summary>Holds the curves against momentum theory, which shows up a wrong column, unit or diameter.</summary>
    private void RequirePossible(Location file, Problems problems)
    {
        // From 5 to 9 m/s every turbine is near its best; below 3 m/s rounding can spoil the coefficient.
        var model = new CurveTurbineModel(diameter, diameter, Curves);
        var usual = Enumerable.Range(5, 5).Select(speed => model.At(Math.Clamp(speed, Curves[0].WindSpeed, Curves[^1].WindSpeed)));
        var (best, most) = (usual.MaxBy(Coefficient), Curves.Where(point => point.WindSpeed >= 3).Select(Coefficient).Append(0).Max());
        var typical = Math.Min(Coefficient(best), Curves.Length > 3 ? most : double.MaxValue);
        var message = $"with a diameter of {diameter} m these powers reach a power coefficient of {(most >= 1 ? most : typical):G3}; "
            + "check --diameter, and name the unit (W, kW or MW) in the power's heading";
        if (most >= 1 || !(typical > LeastPowerCoefficient))
        {
            throw new InputException(file, message);
        }

        if (typical < UsualPowerCoefficient || Curves.Any(point => point.WindSpeed >= 5 && Coefficient(point) > BetzLimit))
        {
            problems.Warn(file, message);
        }

        // The power is the thrust times the wind through the rotor, which is slower than the free wind.
        var point = Curves.Where(point => point.WindSpeed >= 3).DefaultIfEmpty(best).MaxBy(Coefficient);
        if (point.ThrustCoefficient < Coefficient(point))
        {
            problems.Warn(file, $"at {point.WindSpeed:G4} m/s the thrust coefficient {point.ThrustCoefficient:G3} is less than the power "
                + $"coefficient {Coefficient(point):G3}, which no rotor can do; if the thrust is a force, name its unit in the heading");
        }
    }

    private double Coefficient(CurvePoint point) => point.WindSpeed > 0 ? point.Power / (point.WindSpeed * Force(point.WindSpeed)) : 0;
}
