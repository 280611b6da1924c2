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

    private readonly double subStep;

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
        var lineRows = sections.Table("LINES");
        MooringLine[] lines = [.. lineRows.Select((row, index) => ReadLine(row, index, types, points.Length, sections))];
        if (lines.Sum(line => (long)line.Segments) > MaxSegments)
        {
            throw lineRows[^1].Failure(5, "NumSegs", $"takes the file beyond {MaxSegments} segments; use fewer");
        }

        Parameters = options.Parameters with { Points = points, Lines = lines };
        CheckPoints(deck.Problems);
        Output = MooringOutput.Listed(sections.ChannelNames(), Parameters, options.OutputInterval, deck.Problems);
        WritesOutput = options.WritesOutput && Output.Channels.Count > 0;
        var flagged = lineRows.Select((row, index) => MooringOutput.Flagged(row, index, lines[index], options.OutputInterval));
        LineOutputs = [.. flagged.OfType<MooringOutput>()];
        subStep = Math.Min(step, Parameters.MaxStep);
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

    private void CheckPoints(Problems problems)
    {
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
                problems.Warn(
                    where, $"point {index + 1} is at z = {point.Position.Z:G6} m, below the seabed; WtrDpth is {Parameters.Depth:G6} m");
            }
        }
    }
}
