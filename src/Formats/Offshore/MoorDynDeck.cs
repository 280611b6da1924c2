using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>A MoorDyn (version 2) file: a turbine's own lines, or the farm's. Immutable.</summary>
public sealed class MoorDynDeck
{
    /// <summary>The most segments of all lines together.</summary>
    public const int MaxSegments = 1_000_000;

    /// <summary>The warning for lines that were still moving when their relaxation ended.</summary>
    public const string Unsettled = "the mooring lines had not settled to threshIC by TMaxIC; the run starts with them as they are";

    // No mooring line stretches to this multiple of its length.
    private const double MostStretch = 1.5;

    private readonly double subStep;
    private readonly TableRow[] lineRows;

    /// <summary>Reads a file.</summary>
    /// <param name="water">What the file's options fall back on.</param>
    /// <param name="step">The interval at which the lines are coupled to the platforms (s).</param>
    /// <param name="turbines">The number of turbines in the farm, or null for a turbine's own file.</param>
    public MoorDynDeck(Deck deck, SeaParameters water, double step, int? turbines)
    {
        var sections = new MoorDynSections(deck, turbines is null ? Refusals.Library : "");
        var options = new MoorDynOptions(sections, water, step);
        Dictionary<string, TableRow> types = [];
        foreach (var row in sections.Table("LINE TYPES"))
        {
            if (!types.TryAdd(row.Word(0, "Name"), row))
            {
                throw row.Failure(0, "Name", "is used twice; give each type its own");
            }
        }

        PointRows = sections.Table("POINTS");
        MooringPoint[] points = [.. PointRows.Select((row, index) => ReadPoint(row, index, options.Parameters.Depth, turbines, sections))];
        lineRows = sections.Table("LINES");
        MooringLine[] lines = [.. lineRows.Select((row, index) => ReadLine(row, index, types, points.Length, sections))];
        if (lines.Sum(line => (long)line.Segments) > MaxSegments)
        {
            throw lineRows[^1].Failure(5, "NumSegs", $"takes the file beyond {MaxSegments} segments; use fewer");
        }

        Parameters = options.Parameters with { Points = points, Lines = lines };
        CheckPoints(deck, turbines > 1);
        subStep = LineStability.Step(Parameters, step);
        CheckStep(deck, options.StepLocation);
        if (turbines is null)
        {
            CheckSpans(_ => default, deck.Problems);
        }

        Output = MooringOutput.Listed(sections.ChannelNames(), Parameters, options.OutputInterval, deck.Problems);
        WritesOutput = options.WritesOutput && Output.Channels.Count > 0;
        var flagged = lineRows.Select((row, index) => MooringOutput.Flagged(row, index, lines[index], options.OutputInterval));
        LineOutputs = [.. flagged.OfType<MooringOutput>()];
    }

    /// <summary>The lines, the points and the options.</summary>
    public MooringParameters Parameters { get; }

    /// <summary>The channels of the OUTPUTS section.</summary>
    public MooringOutput Output { get; }

    /// <summary>Whether they go to a file of their own.</summary>
    public bool WritesOutput { get; }

    /// <summary>The files that the lines' flags ask for.</summary>
    public IReadOnlyList<MooringOutput> LineOutputs { get; }

    internal TableRow[] PointRows { get; }

    /// <summary>An estimate of a line's processor time per simulated second (µs).</summary>
    internal double Cost(MooringLine line) => 0.006 * (line.Segments + 1) / subStep;

    /// <summary>Warns of a line that joins a point to itself, or cannot reach from one held end to the other.</summary>
    /// <param name="origin">The place of a turbine, counted from 0.</param>
    internal void CheckSpans(Func<int, Vec3> origin, Problems problems)
    {
        Vec3 Place(MooringPoint point) => point.Kind == PointKind.Fairlead ? point.Position + origin(point.Turbine) : point.Position;
        foreach (var (index, line) in Parameters.Lines.Index())
        {
            var (a, b) = (Parameters.Points[line.PointA], Parameters.Points[line.PointB]);
            var span = a.Kind == PointKind.Free || b.Kind == PointKind.Free ? 0 : (Place(a) - Place(b)).Length;
            if (line.PointA == line.PointB)
            {
                problems.Warn(lineRows[index].Where, $"AttachA and AttachB of line {index + 1} are the same point, so it holds nothing");
            }
            else if (span > MostStretch * line.Length)
            {
                problems.Warn(
                    lineRows[index].Where,
                    $"UnstrLen = {line.Length:G6} m, but points {line.PointA + 1} and {line.PointB + 1} are {span:G4} m apart; check the "
                    + "length and the points, of which a fairlead is given in its own turbine's coordinates");
            }
        }
    }

    private static void RequireNumber(TableRow row, int index)
    {
        if (row.Whole(0, "ID") != index + 1)
        {
            throw row.Failure(0, "ID", $"must be {index + 1}: rows are numbered from 1, without gaps");
        }
    }

    private static MooringPoint ReadPoint(TableRow row, int index, double depth, int? turbines, MoorDynSections sections)
    {
        RequireNumber(row, index);
        if (row.Width >= 12 && row.Cell(11, "Ca").TryReal(out _))
        {
            throw new InputException(
                row.Where, $"a point has the columns ID, type, X, Y, Z, mass, volume, CdA and Ca; {MoorDynSections.OldLayout}");
        }

        var (word, number, _) = MooringOutput.Split(row.Word(1, "Type"));
        var (kind, turbine) = word switch
        {
            "FIXED" or "FIX" or "ANCHOR" => (PointKind.Fixed, 1),
            "FREE" or "POINT" or "P" => (PointKind.Free, 1),
            "VESSEL" or "VES" or "COUPLED" or "CPLD" => (PointKind.Fairlead, 1),
            "TURBINE" or "T" when number >= 1 && number <= (turbines ?? 1) => (PointKind.Fairlead, number),
            "TURBINE" or "T" =>
                throw row.Failure(
                    1, "Type", turbines is null ? "must be Vessel in a turbine's own file" : $"must name a turbine from 1 to {turbines}"),
            "BODY" => throw sections.Refusal(row, 1, "Type", "a body", "use Fixed, Free or Vessel"),
            _ => throw row.Failure(1, "Type", "must be Fixed, Free, Vessel or Turbine1, Turbine2 and so on"),
        };
        var onSeabed = row.Word(4, "Z") is "SEABED" or "DEPTH" or "ANCHOR";
        return new(kind, new Vec3(row.Real(2, "X"), row.Real(3, "Y"), onSeabed ? -depth : row.Real(4, "Z")), turbine - 1)
        {
            Mass = row.Real(5, "Mass", Bounds.NonNegative),
            Volume = row.Real(6, "Volume", Bounds.NonNegative),
            DragArea = row.Real(7, "CdA", Bounds.NonNegative),
            AddedMass = row.Real(8, "Ca", Bounds.NonNegative),
        };
    }

    private static MooringLine ReadLine(TableRow row, int index, Dictionary<string, TableRow> types, int points, MoorDynSections sections)
    {
        RequireNumber(row, index);
        var type = types.GetValueOrDefault(row.Word(1, "LineType")) ?? throw row.Failure(1, "LineType", "is not the name of a line type");
        int End(int position, string column) => MooringOutput.Split(row.Word(position, column)) switch
        {
            ("" or "P" or "POINT", var number, "") when number >= 1 && number <= points => number - 1,
            ("R" or "ROD", _, _) => throw sections.Refusal(row, position, column, "a rod", "attach the line to a point"),
            _ => throw row.Failure(position, column, $"must be a point from 1 to {points}"),
        };
        return new(
            ReadType(type, sections), End(2, "AttachA"), End(3, "AttachB"),
            row.Real(4, "UnstrLen", Bounds.Positive), row.Whole(5, "NumSegs", Bounds.Between(1, MaxSegments)));
    }

    private static LineType ReadType(TableRow row, MoorDynSections sections)
    {
        foreach (var (position, column) in (ReadOnlySpan<(int, string)>)[(3, "EA"), (4, "BA")])
        {
            if (row.Cell(position, column).Text.AsSpan().ContainsAny("|/\\") || row.Cell(position, column).Text is [.., '.', >= 'a', _, _])
            {
                throw sections.Refusal(row, position, column, "a tabulated or viscoelastic line", "give one number");
            }
        }

        if (row.Real(5, "EI") != 0)
        {
            throw sections.Refusal(row, 5, "EI", "bending stiffness", "use 0");
        }

        if (row.Width > 10 && row.Cell(10, "Cl").TryReal(out var lift) && lift != 0)
        {
            throw sections.Refusal(row, 10, "Cl", "vortex-induced vibration", "use 0");
        }

        return new(
            row.Real(1, "Diam", Bounds.Positive), row.Real(2, "MassDen", Bounds.Positive), row.Real(3, "EA", Bounds.Positive),
            row.Real(4, "BA"),
            row.Real(6, "Cd", Bounds.NonNegative), row.Real(7, "Ca", Bounds.NonNegative),
            row.Real(8, "CdAx", Bounds.NonNegative), row.Real(9, "CaAx", Bounds.NonNegative));
    }

    /// <summary>Only a warning, since a line that stays slack survives longer steps.</summary>
    private void CheckStep(Deck deck, Location? option)
    {
        var (limit, index) = Parameters.Lines.Select((line, index) => (LineStability.LongestStep(line, Parameters.Density), index))
            .DefaultIfEmpty((double.PositiveInfinity, 0)).Min();
        if (subStep > limit && !deck.HasBadValues)
        {
            deck.Problems.Warn(
                option ?? lineRows[index].Where,
                $"steps of {subStep:G3} s are too long for line {index + 1}, which becomes unstable beyond {limit:G3} s; "
                + $"set dtM to {limit / 2:G2} among the OPTIONS, or use fewer segments");
        }
    }

    private void CheckPoints(Deck deck, bool hasSeveralTurbines)
    {
        var problems = deck.Problems;
        List<int> buried = [];
        HashSet<int> used = [.. Parameters.Lines.SelectMany(line => (int[])[line.PointA, line.PointB])];
        for (var index = 0; index < PointRows.Length; index++)
        {
            var (point, where) = (Parameters.Points[index], PointRows[index].Where);
            if (!used.Contains(index) && point.Kind == PointKind.Fairlead && point.Mass + point.Volume + point.DragArea > 0)
            {
                problems.Error(
                    where, $"point {index + 1} would load its platform but holds no line; attach one, or add its mass to the platform's");
            }
            else if (used.Contains(index) && point.Kind == PointKind.Fixed && point.Position.Z < -Parameters.Depth - 1)
            {
                buried.Add(index);
            }
            else if (hasSeveralTurbines && point.Kind == PointKind.Fairlead && PointRows[index].Cell(1, "Type").Text[0] is not ('T' or 't'))
            {
                problems.Warn(where, $"point {index + 1} names no turbine, and is put on the first; give it a type such as Turbine1");
            }
        }

        if (buried is [var first, ..] && !deck.HasBadValues)
        {
            problems.Warn(
                PointRows[first].Where,
                $"point {first + 1}{(buried.Count > 1 ? $", like {buried.Count - 1} more," : "")} is below the seabed, at z = "
                + $"{Parameters.Points[first].Position.Z:G6} m; WtrDpth is {Parameters.Depth:G6} m, so give the depth among the OPTIONS");
        }
    }
}
