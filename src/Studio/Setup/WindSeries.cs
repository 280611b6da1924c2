using System.Globalization;
using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Spreadsheets;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Studio.Setup;

/// <summary>The wind at hub height at one time.</summary>
/// <param name="Time">From the start of the run (s).</param>
/// <param name="Direction">The compass direction from which it comes (deg), continued beyond 0 and 360 so that it never jumps.</param>
internal readonly record struct WindPoint(double Time, double Speed, double Direction);

/// <summary>A wind that changes everywhere at once, linearly between the rows of a table.</summary>
internal sealed class WindSeries
{
    private const double MostSpeed = 50;

    private static readonly Quantity Time = new("time", Unit.Times, "time timestamp datetime zeit tiempo temps tempo tijd tid date", "t")
    {
        Also = "utc local stamp elapsed simulation sim",
    };

    private static readonly Quantity Direction = new(
        "direction", Unit.Angles,
        "direction dir wd wdir winddir windrichtung richtung direccion direzione direcao windrichting vindretning")
    {
        Also = "wind viento vent vento from north compass hub height mean avg true meteorological",
        Never = "to towards toward nacelle",
    };

    private static readonly string[] Stamps =
        ["yyyy-MM-dd HH:mm:ss.FFFK", "yyyy-MM-dd HH:mmK", "d.M.yyyy H:mm:ss", "d.M.yyyy H:mm", "H:mm:ss"];

    /// <param name="duration">The length of the run (s); by default the table's.</param>
    public WindSeries(string path, double? duration, Problems problems)
    {
        var sheet = Sheet.Read(path, problems);
        var columns = sheet.FindColumns([Time, CurveSheet.Wind, Direction]) ?? throw new InputException(new(path),
            "a series needs columns headed \"time (s)\", \"speed (m/s)\" and \"direction (deg)\", which is where the wind comes from");
        var isStamped = sheet.Rows[0][columns[0].Index].Contains(':');
        var times = isStamped ? [.. sheet.Rows.Select(row => Seconds(row, row[columns[0].Index]))] : sheet.Numbers(columns[0]);
        var (speeds, directions) = (sheet.Numbers(columns[1]), sheet.Numbers(columns[2]));
        var points = new WindPoint[times.Length];
        for (var row = 0; row < points.Length; row++)
        {
            var complaint = row > 0 && times[row] <= times[row - 1] ? "this time is not after the one before; times must rise"
                : speeds[row] is < 0 or > MostSpeed ? $"the speed {speeds[row]:G6} m/s must be from 0 to {MostSpeed}"
                : Math.Abs(directions[row]) > 720 ? $"the direction {directions[row]:G6} must be in degrees, from 0 to 360"
                : null;
            var before = row > 0 ? points[row - 1].Direction : directions[row] % 360;
            points[row] = complaint is null
                ? new(Math.Round(times[row] - times[0], 6), speeds[row], before + Math.IEEERemainder(directions[row] - before, 360))
                : throw new InputException(sheet.Rows[row].Where, complaint + "; correct the row, or remove it if a value is missing");
        }

        Duration = duration ?? points[^1].Time;
        Points = points.Length < 2
            ? throw new InputException(new(path), "a series needs two rows; give a steady wind with --wind and --direction")
            : Until(points, Duration);
        Account = sheet.Account("time", column =>
            column == columns[0] ? $"{(isStamped ? "from the clock; " : "")}the run starts at the first row"
                + (Duration > points[^1].Time ? $", and keeps the last wind after {points[^1].Time} s" : "")
            : column == columns[2] ? "where the wind comes from, clockwise from north; it turns the short way between rows"
            : null);
    }

    /// <summary>The wind from the start to the end of the run.</summary>
    public WindPoint[] Points { get; }

    /// <summary>The length of the run (s).</summary>
    public double Duration { get; }

    /// <summary>Lines that say how the table was read.</summary>
    public IReadOnlyList<string> Account { get; }

    /// <summary>The speed, averaged over the run (m/s).</summary>
    public double MeanSpeed =>
        Points.Zip(Points[1..], (from, to) => (to.Time - from.Time) * (from.Speed + to.Speed) / 2).Sum() / Points[^1].Time;

    /// <summary>The least and the greatest angle by which the wind has turned anticlockwise since the start (deg).</summary>
    public (double Least, double Most) Turn =>
        (Points[0].Direction - Points.Max(point => point.Direction), Points[0].Direction - Points.Min(point => point.Direction));

    /// <summary>InflowWind's uniform wind file, for a farm whose x axis lies along the first wind.</summary>
    public string UniformFile(double shear)
    {
        var text = new StringBuilder("! Time (s), speed (m/s), direction (deg, from +X towards -Y), lift, shears across, by power law "
            + "and linear, gust\n");
        foreach (var (time, speed, direction) in Points)
        {
            double[] row = [time, speed, direction - Points[0].Direction, 0, 0, shear, 0, 0];
            text.AppendJoin(' ', row.Select(DeckTemplate.Number)).Append('\n');
        }

        return text.ToString();
    }

    private static WindPoint[] Until(WindPoint[] points, double end)
    {
        double[] times = [.. points.Select(point => point.Time)];
        return [.. points.Where(point => point.Time < end), new(end, AtEnd(point => point.Speed), AtEnd(point => point.Direction))];

        double AtEnd(Func<WindPoint, double> value) =>
            LinearSpline.InterpolateSorted(times, [.. points.Select(value)]).Interpolate(Math.Min(end, times[^1]));
    }

    // Dates with slashes may begin with the day or the month, and 10:30 may be hours or minutes.
    private static double Seconds(SheetRow row, string cell) => DateTimeOffset.TryParseExact(
        cell.Replace('T', ' '), Stamps, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var stamp)
        ? (stamp - DateTimeOffset.UnixEpoch).TotalSeconds
        : throw new InputException(
            row.Where, $"the time \"{new Token(cell).Shown}\" is not understood; write it as 2024-03-01 10:30, as 10:30:00, or in seconds");
}
