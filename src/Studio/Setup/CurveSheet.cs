using ClusterFarm.Formats;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>Reads a table of power and thrust coefficient against wind speed.</summary>
internal static class CurveSheet
{
    public static CurvePoint[] Read(string path, double diameter)
    {
        var sheet = Sheet.Read(path);
        var headed = sheet.FindColumns(["wind", "speed", "windspeed", "ws", "u", "v"], ["kw", "mw", "power", "p"], ["ct", "thrust"]);
        var columns = headed ?? sheet.NumberColumns();
        if (columns.Length != 3 || sheet.Rows.Count < 2)
        {
            throw new InputException(sheet.Rows[0].Where, "curves need two rows, and columns headed \"wind\", \"power\" and \"thrust\"");
        }

        var speeds = sheet.Numbers(columns[0], "the wind speed", columns);
        var powers = sheet.Numbers(columns[1], "the power", columns);
        var thrusts = sheet.Numbers(columns[2], "the thrust coefficient", columns);
        var unit = headed is null ? [] : sheet.Headings[columns[1]];
        var watts = unit.Contains("mw") ? 1e6 : unit.Contains("w") ? 1 : 1e3;
        CurvePoint[] curves = [.. speeds.Select((speed, row) => new CurvePoint(speed, watts * powers[row], thrusts[row]))];
        for (var row = 0; row < curves.Length; row++)
        {
            var complaint = speeds[row] < 0 || (row > 0 && speeds[row] <= speeds[row - 1])
                ? $"the wind speed {speeds[row]} is out of order; speeds must rise from 0 or more"
                : thrusts[row] is < 0 or > 2
                    ? $"the thrust coefficient {thrusts[row]} must be from 0 to 2; give Ct, not a force or per cent"
                    : null;
            if (complaint is not null)
            {
                throw new InputException(sheet.Rows[row].Where, complaint);
            }
        }

        var halfDensityArea = Math.PI / 8 * 1.225 * diameter * diameter;
        var best = speeds.Select((speed, row) => speed < 3 ? 0 : watts * powers[row] / (halfDensityArea * Math.Pow(speed, 3))).Max();
        return best is > 0.01 and < 1
            ? curves
            : throw new InputException(new(path), $"with a diameter of {diameter} m these powers reach a power coefficient of {best:G3}; "
                + "check --diameter, and name the unit (W, kW or MW) in the power's heading");
    }
}
