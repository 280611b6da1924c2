using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Spreadsheets;
using static ClusterFarm.Studio.Roses.RoseHeadings;

namespace ClusterFarm.Studio.Roses;

/// <summary>Reads a wind rose as a spreadsheet saved it: a row for each bin, a row for each Weibull sector, or a matrix.</summary>
public sealed class RoseSheet
{
    private const string Forms = "a rose needs columns headed \"direction\", \"speed\" and \"frequency\", or \"direction\", \"frequency\", "
        + "\"A\" and \"k\", or a matrix of directions by speeds. Give the middle of each class, and where the wind comes from";

    // No rose has classes of speed up to this (m/s), and every rose of several directions goes beyond it (deg).
    private const double AboveSpeeds = 60;

    private readonly string path;
    private readonly Sheet sheet;
    private readonly Problems problems;

    private RoseSheet(string path, Problems problems) =>
        (this.path, sheet, this.problems) = (path, Sheet.Read(path, problems, RoseLabels.IsLabel), problems);

    /// <summary>Reads a rose, or throws an <see cref="InputException"/>.</summary>
    /// <param name="problems">Takes the warnings of what is left out or in doubt.</param>
    public static WindRose Read(string path, Problems problems) => Path.GetExtension(path).ToUpperInvariant() is ".TAB" or ".LIB" or ".GWC"
        ? throw new InputException(new(path), "WAsP's files are not read; save the sectors' direction, frequency, A and k as CSV")
        : new RoseSheet(path, problems).Read();

    private static double? Plain(string cell) => NumberStyle.Parse(cell.Replace(',', '.'), '.');

    private WindRose Read() =>
        sheet.FindColumns([Direction, Frequency, Scale, Shape], [Direction, Frequency, Speed]) is { } columns ? FromRows(columns)
        : sheet.FindMatrix() is { } labels ? FromMatrix(labels)
        : FromRows(Unheaded());

    // Four columns may be bins with an intensity or sectors, and a heading that names some columns shows that the order is unsure.
    private SheetColumn[] Unheaded()
    {
        var row = sheet.NumberRows[0];
        var above = sheet.AboveNumbers is { Width: > 1 } words ? words : null;
        var known = above?.Cells.Any(cell => new[] { Direction, Speed, Frequency, Scale, Shape }.Any(kind => kind.Fit(new(cell)) > 0));
        return row.NumberColumns.ToArray() is [_, _, _] columns && known != true
            && sheet.TakeByOrder([Direction, Speed, Frequency], columns) is [var direction, var speed, var frequency]
            ? [direction, frequency, speed]
            : throw new InputException((above ?? row).Where, Forms);
    }

    /// <param name="columns">The direction, the frequency, and the speed or Weibull's two.</param>
    private WindRose FromRows(SheetColumn[] columns)
    {
        var (direction, frequency, speed, shape) = (columns[0], columns[1], columns[2], columns.ElementAtOrDefault(3));
        if (sheet.FindOptional(UpperEnd, anyOfSeveral: true) is { } end)
        {
            throw new InputException(new(path), $"{end} gives where each class ends; give one column with its middle, or ranges as 345-15");
        }

        var intensity = sheet.FindOptional(Intensity);
        var weights = sheet.Numbers(frequency);
        var byCalm = sheet.Rows.Zip(weights).ToLookup(row => IsCalm(row.First), row => row.Second);
        (var calm, weights) = (byCalm[true].Sum(), [.. byCalm[false]]);
        sheet.SetAside(IsCalm);
        if (weights.Length == 0 || byCalm[true].Any(weight => weight < 0))
        {
            throw new InputException(new(path), "the calm must have a frequency of 0 or more, and winds beside it; correct the table");
        }

        var (directions, compass) = Directions(direction);
        var speeds = shape is null ? Speeds(speed) : sheet.Numbers(speed);
        var shapes = shape is null ? null : sheet.Numbers(shape);
        var intensities = intensity is null ? null : sheet.Numbers(intensity);
        var isPercent = intensity is { Stated: null } && intensities!.All(value => value is 0 or >= 1) && intensities!.Max() > 0;
        var entries = sheet.Rows.Select((row, at) => new RoseEntry(
            row.Where, directions[at], speeds[at], weights[at], intensities?[at] * (isPercent ? 0.01 : 1), shapes?[at])).ToList();
        var notes = sheet.Account(shape is null ? "bin" : "sector", column =>
            column == direction ? $"where the wind comes from, clockwise from north{(compass.Remark is { } names ? $"; {names}" : "")}"
            : column == speed ? "at hub height"
            : column == intensity && isPercent ? "all are 1 or more, so they are read as per cent"
            : null);
        if (shape is null && speed.Heading.HasAny("mean avg average") && directions.Distinct().Count() == directions.Length)
        {
            problems.Warn(new(path), "each direction has one speed, its mean, which gives another energy than the spread of speeds about "
                + "it; give Weibull's A and k, or a row for each speed");
        }

        return new RoseTally(new(path), problems) { StatedSum = SumOf(frequency) }.Rose(entries, calm, notes);

        bool IsCalm(SheetRow row) => RoseLabels.IsCalm(row[direction.Index]);
    }

    private (double[] Degrees, Compass Compass) Directions(SheetColumn column)
    {
        var compass = new Compass(sheet.Rows.Select(row => row[column.Index]));
        var degrees = sheet.Numbers(column, spelled: cell => compass.Degrees(cell) ?? RoseLabels.MiddleDirection(cell));
        RequireDegrees(degrees, column.Stated, sheet.Rows[0].Where);
        return (degrees, compass);
    }

    private double[] Speeds(SheetColumn column) =>
        sheet.Numbers(column, spelled: cell => RoseLabels.IsCalm(cell) ? 0 : RoseLabels.MiddleSpeed(cell) * column.Unit.Size);

    /// <summary>Sectors' numbers and radians would pass for a narrow fan of northerly winds.</summary>
    private static void RequireDegrees(double[] directions, Unit? stated, Location where)
    {
        double[] all = [.. directions.Distinct().Order()];
        var areNumbers = all[0] is 0 or 1 && all[^1] <= 72 && all.Index().All(one => one.Item == all[0] + one.Index);
        if (stated is null && all.Length >= 4 && (areNumbers || (all[0] >= -Math.PI - 0.01 && all[^1] <= Math.Tau + 0.01)))
        {
            throw new InputException(where, $"the directions run only from {all[0]:G4} to {all[^1]:G4}, as sectors' numbers or radians do; "
                + "give each sector's middle, and name the unit (deg or rad) in the heading");
        }
    }

    private WindRose FromMatrix(SheetRow labels)
    {
        int[] places = [.. labels.NumberColumns];
        if ((long)places.Length * sheet.Rows.Count > RoseTally.MostEntries)
        {
            throw new InputException(new(path), $"a rose may have {RoseTally.MostEntries} bins; this has more, so use wider classes");
        }

        var corner = new Heading(labels[0]);
        var isAcross = AreDirections(places.Select(place => labels[place]));
        if (isAcross == AreDirections(sheet.Rows.Select(row => row[0])) || corner.HasAny("to towards toward"))
        {
            throw new InputException(labels.Where, Forms);
        }

        var side = sheet.Take(isAcross ? Speed : Direction, 0);
        var cells = Array.ConvertAll(places, place => sheet.Take(Frequency, place));
        var weights = Array.ConvertAll(cells, column => sheet.Numbers(column, spelled: cell => cell is "" or "-" ? 0 : null));
        var (downs, compass) = isAcross ? (Speeds(side), new Compass(labels.Cells[1..])) : Directions(side);
        var unit = isAcross ? Unit.Angles[0] : SpeedUnit(labels);
        var acrosses = Array.ConvertAll(places, place => Label(labels, place, unit, isAcross ? compass : null));
        var entries = sheet.Rows.SelectMany((row, down) => acrosses.Select((label, across) => new RoseEntry(
            row.Where, isAcross ? label : downs[down], isAcross ? downs[down] : label, weights[across][down], null))).ToList();
        RefuseUnlabelled(labels);
        string[] notes =
        [
            sheet.Account("row", _ => null)[0],
            $"  a matrix, with {(isAcross ? "speeds down the side and directions" : "directions down the side and speeds")} on line "
                + $"{labels.Where.Line}; speeds at hub height, in {(isAcross ? side.Unit : unit).Name}; directions that the wind comes from"
                + (compass.Remark is { } names ? $"; {names}" : ""),
        ];
        return new RoseTally(new(path), problems).Rose(entries, calm: 0, notes);
    }

    private static bool AreDirections(IEnumerable<string> labels) => labels.Any(label => Compass.IsName(label) || label.Contains('°'))
        || labels.Select(label => NumberStyle.WithoutUnit(label, Unit.Angles).Number)
            .Any(label => (RoseLabels.MiddleDirection(label) ?? Plain(label)) > AboveSpeeds);

    private static Unit SpeedUnit(SheetRow labels) =>
        labels.Cells.Select(cell => NumberStyle.WithoutUnit(cell, Unit.Speeds).Unit).OfType<Unit>()
        .Union(Speed.UnitsIn(new(labels[0]))).DefaultIfEmpty(Unit.Speeds[0]).ToList() is [var only]
        ? only
        : throw new InputException(labels.Where, "the speeds are in several units; give them in one");

    /// <param name="compass">The directions' names; null if the labels are speeds.</param>
    private static double Label(SheetRow labels, int place, Unit unit, Compass? compass)
    {
        var cell = NumberStyle.WithoutUnit(labels[place], [unit]).Number;
        var value = compass is not null ? compass.Degrees(cell) ?? RoseLabels.MiddleDirection(cell)
            : RoseLabels.IsCalm(cell) ? 0 : RoseLabels.MiddleSpeed(cell);
        return unit.Size * (value ?? Plain(cell)) ?? throw new InputException(labels.Where, $"column {place + 1} is labelled "
            + $"\"{new Token(labels[place]).Shown}\"; give the middle of its class of {(compass is null ? "speeds" : "directions")}");
    }

    // A column that is left out of a matrix takes its share of the year with it.
    private void RefuseUnlabelled(SheetRow labels)
    {
        foreach (var place in Enumerable.Range(0, labels.Width).Where(sheet.IsLeftOut))
        {
            if (!new Heading(labels[place]).HasAny(RowSieve.Totals))
            {
                throw new InputException(labels.Where, $"column {place + 1} is labelled \"{new Token(labels[place]).Shown}\", which is no "
                    + "speed or direction; correct the label, or remove the column");
            }
        }
    }
}
