using ClusterFarm.Formats;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>Reads a table of power and thrust against wind speed. Either may be given as a coefficient.</summary>
internal sealed class CurveSheet
{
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

    public CurveSheet(string path, double diameter, Problems problems)
    {
        (sheet, var check) = (Sheet.Read(path, problems), new CurveCheck(diameter));
        var columns = sheet.FindColumns([Wind, Power, Thrust], [Wind, PowerCoefficient, Thrust]) ?? Unheaded();
        var speeds = sheet.Numbers(columns[0]);
        var (powers, thrusts) = (sheet.Numbers(columns[1]), sheet.Numbers(columns[2]));
        var (isCoefficient, isForce) = (columns[1].Quantity == PowerCoefficient, columns[2].Unit.Dimension == Dimension.Force);
        CurvePoint[] points = [.. speeds.Select((speed, row) => new CurvePoint(
            speed, isCoefficient ? powers[row] * speed * check.Force(speed) : powers[row],
            !isForce ? thrusts[row] : speed > 0 ? thrusts[row] / check.Force(speed) : 0))];
        Account = sheet.Account("wind speed", column =>
            isCoefficient && column == columns[1] ? $"turned into power with {CurveCheck.AirDensity} kg/m³"
            : column == columns[2] ? isForce ? $"turned into a coefficient with {CurveCheck.AirDensity} kg/m³" : "the coefficient Ct"
            : null);
        RequireInOrder(points);
        Curves = [.. points.OrderBy(point => point.WindSpeed)];
        check.RequirePossible(Curves, new(path), "check --diameter, and name the unit (W, kW or MW) in the power's heading", problems);
    }

    /// <summary>The curves, by rising wind speed.</summary>
    public CurvePoint[] Curves { get; }

    /// <summary>Lines that say how the table was read.</summary>
    public IReadOnlyList<string> Account { get; }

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
}
