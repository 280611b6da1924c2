using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The line types, points and lines of a MoorDyn file. Version 1 has other columns, and another order.</summary>
internal sealed class MoorDynTables
{
    private static readonly string[] SeabedWords = ["SEABED", "GROUND", "FLOOR", "DEPTH", "ANCHOR"];
    private readonly bool isVersion1;
    private readonly Dictionary<string, TableRow> types = [];

    /// <param name="turbines">The number of turbines in the farm, or null for a turbine's own file.</param>
    public MoorDynTables(MoorDynSections sections, double depth, int? turbines)
    {
        isVersion1 = sections.IsVersion1;
        foreach (var row in sections.Table("LINE TYPES", "NTypes"))
        {
            _ = row.Word(0, "Name");
            if (!types.TryAdd(row.Cell(0, "Name").Text, row))
            {
                throw row.Failure(0, "Name", "is used twice; give each type its own");
            }
        }

        PointRows = sections.Table("POINTS", "NConnects");
        Points = [.. PointRows.Select((row, index) => ReadPoint(row, index, depth, turbines))];
        LineRows = sections.Table("LINES", "NLines");
        Lines = [.. LineRows.Select(ReadLine)];
        if (Lines.Sum(line => (long)line.Segments) > MoorDynDeck.MaxSegments)
        {
            throw LineRows[^1].Failure(
                isVersion1 ? 3 : 5, "NumSegs", $"takes the file beyond {MoorDynDeck.MaxSegments} segments; use fewer");
        }
    }

    public TableRow[] PointRows { get; }

    public TableRow[] LineRows { get; }

    public MooringPoint[] Points { get; }

    public MooringLine[] Lines { get; }

    private static void RequireNumber(TableRow row, int index)
    {
        if (row.Whole(0, "ID") != index + 1)
        {
            throw row.Failure(0, "ID", $"must be {index + 1}: rows are numbered from 1, without gaps");
        }
    }

    private static (PointKind Kind, int Turbine) ReadHolder(TableRow row, int? turbines) =>
        MooringChannelNames.Split(row.Word(1, "Type")) switch
        {
            ("FIXED" or "FIX" or "ANCHOR", _, _) => (PointKind.Fixed, 0),
            ("FREE" or "POINT" or "P" or "CONNECT" or "CON", _, _) => (PointKind.Free, 0),
            ("VESSEL" or "VES" or "COUPLED" or "CPLD", _, _) => (PointKind.Fairlead, 0),
            ("TURBINE" or "T", >= 1 and var number, _) when number <= (turbines ?? 1) => (PointKind.Fairlead, number - 1),
            ("TURBINE" or "T", _, _) => throw row.Failure(
                1, "Type", turbines is null ? "must be Vessel in a turbine's own file" : $"must name a turbine from 1 to {turbines}"),
            ("BODY", _, _) => throw row.Refusal(1, "Type", "a body", $"use Fixed, Free or {(turbines is null ? "Vessel" : "Turbine1")}"),
            _ => throw row.Failure(1, "Type", "must be Fixed, Free, Vessel or Turbine1, Turbine2 and so on"),
        };

    private static void RefuseOtherElasticity(TableRow row)
    {
        foreach (var (position, column) in (ReadOnlySpan<(int, string)>)[(3, "EA"), (4, "BA"), (5, "EI")])
        {
            var cell = row.Cell(position, column);
            if (!cell.TryReal(out _) && (cell.Text.AsSpan().ContainsAny("|/\\") || Path.GetExtension(cell.Text) is [_, >= 'A', _, ..]))
            {
                throw row.Refusal(position, column, "a tabulated or viscoelastic line", "give one number");
            }
        }

        if (row.Real(5, "EI") != 0)
        {
            throw row.Refusal(5, "EI", "bending stiffness", "use 0");
        }

        if (row.HasNumber(10, out var lift) && lift > 0)
        {
            throw row.Refusal(10, "Cl", "vortex-induced vibration", "use 0");
        }
    }

    private MooringPoint ReadPoint(TableRow row, int index, double depth, int? turbines)
    {
        RequireNumber(row, index);
        if (!isVersion1 && row.HasNumber(9, out _))
        {
            throw new InputException(
                row.Where,
                "a point has the nine columns ID, type, X, Y, Z, mass, volume, CdA and Ca; in a file of MoorDyn version 1, which has "
                + "twelve, each table must begin with its NTypes, NConnects or NLines");
        }

        var (kind, turbine) = ReadHolder(row, turbines);
        var height = row.Word(4, "Z");
        var onSeabed = Array.Exists(SeabedWords, height.Contains);
        var drag = isVersion1 ? 10 : 7;
        var (x, y) = (row.Real(2, "X", Plausible.Coordinate), row.Real(3, "Y", Plausible.Coordinate));
        return new(kind, new Vec3(x, y, onSeabed ? -depth : row.Real(4, "Z", Plausible.Coordinate)), turbine)
        {
            Mass = row.Real(5, "Mass", Plausible.Mass),
            Volume = row.Real(6, "Volume", Plausible.Volume),
            AppliedForce = isVersion1
                ? new(row.Real(7, "FX", Plausible.Load), row.Real(8, "FY", Plausible.Load), row.Real(9, "FZ", Plausible.Load))
                : default,
            DragArea = row.Real(drag, "CdA", Plausible.Area),
            AddedMass = row.Real(drag + 1, "Ca", Plausible.Coefficient),
        };
    }

    private MooringLine ReadLine(TableRow row, int index)
    {
        RequireNumber(row, index);
        if (isVersion1 && row.HasNumber(7, out var channel) && channel != 0)
        {
            throw row.Refusal(7, "CtrlChan", "a line whose length is controlled", "use 0");
        }

        var (ends, size) = isVersion1 ? (4, 2) : (2, 4);
        return new(
            ReadType(FindType(row)), ReadEnd(row, ends, "AttachA"), ReadEnd(row, ends + 1, "AttachB"),
            row.Real(size, "UnstrLen", Plausible.Length), row.Whole(size + 1, "NumSegs", Bounds.Between(1, MoorDynDeck.MaxSegments)));
    }

    /// <summary>MoorDyn tells names apart by their case; one that matches in no other way may differ in it.</summary>
    private TableRow FindType(TableRow line)
    {
        var name = line.Word(1, "LineType");
        return types.GetValueOrDefault(line.Cell(1, "LineType").Text)
            ?? (types.Values.Where(type => type.Cell(0, "Name").Is(name)).ToArray() is [var only]
                ? only
                : throw line.Failure(1, "LineType", "is not the name of a line type"));
    }

    private int ReadEnd(TableRow row, int position, string column) => MooringChannelNames.Split(row.Word(position, column)) switch
    {
        ("" or "P" or "POINT" or "C" or "CON", >= 1 and var number, var decimals)
            when number <= Points.Length && decimals.TrimEnd('0') is "" or "." => number - 1,
        ("R" or "ROD", _, _) => throw row.Refusal(position, column, "a rod", "attach the line to a point"),
        _ => throw row.Failure(position, column, $"must be a point from 1 to {Points.Length}"),
    };

    private LineType ReadType(TableRow row)
    {
        if (!isVersion1)
        {
            RefuseOtherElasticity(row);
        }

        var (drag, addedMass, axialDrag, axialAddedMass) = isVersion1 ? (7, 5, 8, 6) : (6, 7, 8, 9);
        return new(
            row.Real(1, "Diam", Plausible.Length), row.Real(2, "MassDen", Plausible.LineMass), row.Real(3, "EA", Plausible.LineStiffness),
            row.Real(4, "BA", Plausible.Load),
            row.Real(drag, "Cd", Plausible.Coefficient), row.Real(addedMass, "Ca", Plausible.Coefficient),
            row.Real(axialDrag, "CdAx", Plausible.Coefficient), row.Real(axialAddedMass, "CaAx", Plausible.Coefficient));
    }
}
