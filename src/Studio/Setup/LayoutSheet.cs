using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Spreadsheets;
using static ClusterFarm.Studio.Setup.LayoutHeadings;

namespace ClusterFarm.Studio.Setup;

/// <summary>Reads a table of turbines: places on a map or on the globe, and perhaps names, elevations, yaws and types.</summary>
internal sealed class LayoutSheet
{
    // Beyond a right angle the wind would come from behind. A larger number is more likely a compass heading.
    private const double MostYaw = 90;

    private static readonly Quantity Hemisphere = new("hemisphere", []);
    private readonly Sheet sheet;
    private readonly double? diameter;
    private readonly Dictionary<int, string> remarks = [];

    /// <param name="diameter">The rotors' diameter (m), if all have the same.</param>
    public LayoutSheet(string path, double? diameter, Problems problems)
    {
        (sheet, this.diameter) = (Sheet.Read(path, problems), diameter);
        var columns = sheet.FindColumns([Easting, Northing], [Longitude, Latitude]) ?? sheet.TakeByOrder([Easting, Northing], Unheaded());
        if (sheet.Rows.Count > SetupOptions.MostTurbines)
        {
            throw new InputException(new(path), $"{sheet.Rows.Count} turbines exceed the limit of {SetupOptions.MostTurbines}");
        }

        var (east, north) = (sheet.InUnitOf(columns[0], columns[1]), sheet.InUnitOf(columns[1], columns[0]));
        var isAngular = east.Unit.Dimension == Dimension.Angle;
        if (isAngular != (north.Unit.Dimension == Dimension.Angle))
        {
            throw new InputException(new(path), $"{east} is in {east.Unit.Name}, but {north} in {north.Unit.Name}; use one kind of unit");
        }

        var (elevation, yaw, type) = (sheet.FindOptional(Elevation), sheet.FindOptional(Yaw), sheet.FindOptional(LayoutHeadings.Type));
        var (x, y) = (Coordinates(east, East, West), Coordinates(north, North, South));
        var (z, yaws) = (elevation is null ? null : Heights(elevation), yaw is null ? null : Yaws(yaw));
        var names = sheet.FindOptional(Name, anyOfSeveral: true) ?? UnheadedNames(Math.Min(east.Index, north.Index));
        Site[] sites = [.. sheet.Rows.Select((row, n) => new Site("", x[n], y[n], row.Where)
        {
            Name = Text(row, names) is [_, ..] name ? name : $"T{n + 1}",
            Z = z?[n] ?? 0,
            Yaw = yaws?[n],
            Type = Text(row, type),
        })];
        Sites = isAngular ? Globe.Project(sites) : sites;
        Account = sheet.Account("turbine", column => remarks.GetValueOrDefault(column.Index));
    }

    /// <summary>The turbines, in metres east and north.</summary>
    public Site[] Sites { get; }

    /// <summary>Lines that say how the table was read.</summary>
    public IReadOnlyList<string> Account { get; }

    private static string Text(SheetRow row, SheetColumn? column) =>
        column is null ? "" : CsvFile.Unescape(row[column.Index]).ReplaceLineEndings(" ");

    private int[] Unheaded()
    {
        var rows = sheet.NumberRows;
        int[] columns = [.. rows[0].NumberColumns];
        var isNumbered = IsRunningNumber(rows, columns[0]);
        const string Remedy = "Head their columns \"x\" and \"y\", \"easting\" and \"northing\", or \"longitude\" and \"latitude\"";
        if (sheet.AboveNumbers is { IsMarked: false } above && columns.Count(column => above[column].Length > 0) > 1)
        {
            throw new InputException(above.Where,
                $"which of \"{new Token(string.Join(", ", above.Cells)).Shown}\" are the coordinates? {Remedy}");
        }

        return columns.Length == 2 && !(isNumbered && rows.Count > 1) ? columns
            : columns.Length == 3 && isNumbered ? columns[1..]
            : throw new InputException(rows[0].Where, $"which of these {columns.Length} numbers are the coordinates? {Remedy}");
    }

    private static bool IsRunningNumber(IReadOnlyList<SheetRow> rows, int column) =>
        NumberStyle.Parse(rows[0][column], '.') is (0 or 1) and var first
        && rows.Select((row, n) => NumberStyle.Parse(row[column], '.') == first + n).All(follows => follows);

    /// <summary>A column before the coordinates that can only be names: words that all differ, or a running number.</summary>
    private SheetColumn? UnheadedNames(int before) => Enumerable.Range(0, before).Where(sheet.IsLeftOut)
        .Where(column => IsRunningNumber(sheet.Rows, column) || (sheet.Rows.DistinctBy(row => row[column]).Count() == sheet.Rows.Count
            && !sheet.Rows.All(row => NumberStyle.IsMeasure(row[column]))))
        .Take(1).Select(column => sheet.Take(Name, column)).FirstOrDefault();

    /// <summary>Metres or degrees, positive to the east or north.</summary>
    /// <param name="forwards">The words for that direction, its letter last; likewise <paramref name="backwards"/>.</param>
    private double[] Coordinates(SheetColumn column, string forwards, string backwards)
    {
        var (heading, ahead, behind) = (column.Heading, char.ToUpperInvariant(forwards[^1]), char.ToUpperInvariant(backwards[^1]));
        if (heading.HasAny("o") && column.Quantity == Longitude && !heading.HasAny(GermanLongitude))
        {
            throw new InputException(sheet.Rows[0].Where with { Line = 0 }, $"the O of {column} may mean east or west; write E or W");
        }

        var isReversed = heading.HasAny(backwards) && !heading.HasAny(forwards) && !heading.HasAny("negative");
        var opposite = backwards.Split(' ')[0];
        if (isReversed)
        {
            remarks[column.Index] = $"positive to the {opposite}";
        }

        if (column.Unit != Unit.Angles[0])
        {
            var values = column.Unit.Dimension == Dimension.Angle ? sheet.Numbers(column) : Metres(column);
            return Array.ConvertAll(values, value => isReversed ? -value : value);
        }

        var next = column.Index + 1;
        var letters = sheet.Rows.All(row => row[next].ToUpperInvariant() is [var letter] && (letter == ahead || letter == behind))
            ? sheet.Take(Hemisphere, next)
            : null;
        return [.. sheet.Rows.Select(row =>
        {
            var cell = NumberStyle.WithoutUnit(row[column.Index], Unit.Angles).Number;
            var angle = Angle.Parse(cell + Text(row, letters))
                ?? new(NumberStyle.Parse(cell, '.') ?? NumberStyle.Parse(cell, ',') ?? double.NaN, null);
            var side = angle.Hemisphere ?? (isReversed ? behind : ahead);
            var complaint = double.IsNaN(angle.Degrees) ? "must be a number of degrees, or of degrees, minutes and seconds"
                : side != ahead && side != behind ? $"must be marked {ahead} or {behind}"
                : side == behind && angle.Degrees < 0 ? $"is both negative and {opposite}; leave out either the sign or the {behind}"
                : null;
            return complaint is null
                ? side == behind ? -angle.Degrees : angle.Degrees
                : throw new InputException(row.Where, $"the {column.Quantity.Name} \"{new Token(row[column.Index]).Shown}\" {complaint}");
        })];
    }

    private double[] Metres(SheetColumn column)
    {
        var size = column.Unit.Dimension != Dimension.RotorLength ? 1 : diameter ?? throw new InputException(
            sheet.Rows[0].Where with { Line = 0 }, $"{column} is in rotor diameters, but the rotors differ in size; give metres");
        return Array.ConvertAll(sheet.Numbers(column), value => size * value);
    }

    // The wind's profile starts at z = 0, so elevations above the sea would lift the whole farm out of it.
    private double[] Heights(SheetColumn column)
    {
        var heights = Metres(column);
        var (lowest, highest) = (heights.Min(), heights.Max());
        remarks[column.Index] = highest > lowest
            ? $"the lowest, {lowest:G6} m, becomes z = 0, where the wind's profile starts; the air does not follow the ground"
            : "all the same, so the ground is flat";
        return highest - lowest <= Layout.MostRelief
            ? Array.ConvertAll(heights, height => Math.Round(height - lowest, 2))
            : throw new InputException(sheet.Rows[Array.IndexOf(heights, lowest)].Where,
                $"the elevations range from {lowest:G6} to {highest:G6} m, but may differ by {Layout.MostRelief} m; "
                + "correct them or their unit");
    }

    private double[] Yaws(SheetColumn column)
    {
        var sign = column.Heading.HasAny("cw clockwise") ? -1 : 1;
        remarks[column.Index] = $"from the wind, {(sign < 0 ? "" : "anti")}clockwise from above";
        var yaws = Array.ConvertAll(sheet.Numbers(column, blank: 0), angle => Math.Round(sign * angle, 3) + 0.0);
        return Array.FindIndex(yaws, yaw => Math.Abs(yaw) >= MostYaw) is >= 0 and var row
            ? throw new InputException(sheet.Rows[row].Where, $"the yaw of {sign * yaws[row]} degrees must be above -{MostYaw} and below "
                + $"{MostYaw}; give the angle from the wind, not a compass heading")
            : yaws;
    }
}
