using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads the strip-theory tables of a HydroDyn file.</summary>
internal sealed class MemberReader
{
    /// <summary>The most nodes of all members together.</summary>
    public const int MaxNodes = 20_000;

    private readonly Deck deck;
    private readonly SeaParameters sea;
    private readonly bool isFixed, hasBuoyancyColumns, hasShapeColumns;
    private readonly KeyedTable plates, joints, sizes;
    private readonly MemberCoefficients coefficients;
    private readonly Dictionary<TableRow, StripJoint> madeJoints = [];
    private readonly Dictionary<int, (double Level, double Density)> fills = [];
    private readonly DepthTable growth;
    private int nodes;

    private MemberReader(Deck deck, SeaParameters sea, bool isFixed)
    {
        (this.deck, this.sea, this.isFixed) = (deck, sea, isFixed);
        (hasBuoyancyColumns, hasShapeColumns) = (!deck.Has("WaveMod"), deck.Has("NPropSetsRec|NPropSetsCyl"));
        (plates, joints) = (new(deck["NAxCoef|NAxCoefs"], "AxCoefID"), new(deck["NJoints"], "JointID"));
        sizes = new(deck["NPropSets|NPropSetsCyl"], "PropSetID");
        coefficients = new(deck, hasBuoyancyColumns, sea.Numerics);
        growth = new(deck["NMGDepths"], "MGDpth");
        foreach (var row in TableRow.After(deck["NFillGroups"], holdsLists: true))
        {
            var count = row.Whole(0, "FillNumM", Bounds.Between(1, MaxNodes));
            var density = row.Cell(count + 2, "FillDens").IsDefault ? sea.Density : row.Real(count + 2, "FillDens", Plausible.Density);
            for (var i = 1; i <= count; i++)
            {
                if (!fills.TryAdd(row.Whole(i, $"FillMList({i})"), (row.Real(count + 1, "FillFSLoc", Plausible.Offset), density)))
                {
                    throw row.Failure(i, "FillMList", "is filled twice; list each member once");
                }
            }
        }
    }

    /// <summary>The members by their numbers, in the order of their table.</summary>
    /// <param name="isFixed">Whether they are a foundation's, and so may go into the seabed.</param>
    public static OrderedDictionary<int, StripMember> Read(Deck deck, SeaParameters sea, bool isFixed)
    {
        var rows = TableRow.After(deck["NMembers"]);
        OrderedDictionary<int, StripMember> members = [];
        if (rows.Length == 0)
        {
            return members;
        }

        HashSet<int> numbers = [];
        if (Array.Find(rows, row => !numbers.Add(row.Whole(0, "MemberID"))) is { } repeated)
        {
            throw repeated.Failure(0, "MemberID", "is used twice; give each row its own");
        }

        var reader = new MemberReader(deck, sea, isFixed);
        Array.ForEach(rows, row => members.Add(row.Whole(0, "MemberID"), reader.Member(row)));
        foreach (var unknown in reader.fills.Keys.Except(numbers))
        {
            deck["NFillGroups"].Error($"lists member {unknown}, which is not in the table of members");
        }

        return members;
    }

    /// <summary>The place that a row of the table of joints gives.</summary>
    public static Vec3 Position(TableRow joint) => new(
        joint.Real(1, "Jointxi", Plausible.Offset), joint.Real(2, "Jointyi", Plausible.Offset), joint.Real(3, "Jointzi", Plausible.Offset));

    private StripMember Member(TableRow row)
    {
        if (hasShapeColumns && row.Whole(5, "MSecGeom", Bounds.Between(1, 2)) != 1)
        {
            throw row.Refusal(5, "MSecGeom", "a rectangular member", "use 1, with a circular section of the same area");
        }

        var divisionColumn = hasShapeColumns ? 7 : 5;
        var model = row.Whole(divisionColumn + 1, "MCoefMod", Bounds.Between(1, 3));
        var inPotentialFlow = IsInPotentialFlow(row, divisionColumn + (hasBuoyancyColumns ? 3 : 2));
        var floats = !hasBuoyancyColumns || row.Whole(divisionColumn + 2, "MHstLMod", Bounds.Between(0, 2)) != 0;
        var outline = Outline(row, divisionColumn);
        var member = outline.Cut((z, fromLower) =>
        {
            var thickness = growth.Covers(z) ? growth.Interpolate(z, 1, 1, "MGThck") : 0;

            // Up to 3.5, the lower end takes the first end's coefficients even if it is listed second.
            var fromFirst = outline.IsTopFirst && sea.Numerics.CoefficientsAsTabulated ? 1 - fromLower : fromLower;
            var (transverse, axial, buoyancy) = coefficients.At(row, model, z, fromFirst, thickness > 0);
            var density = growth.Covers(z) ? growth.Interpolate(z, 2, 2, "MGDens") : 0;
            return new(0, 0, thickness, density, transverse, axial, floats ? buoyancy : 0);
        });
        var fill = fills.GetValueOrDefault(row.Whole(0, "MemberID"));
        return member with
        {
            InPotentialFlow = inPotentialFlow,
            FillDensity = fill.Density,
            FillLevel = fill.Level,
            LiftsBuriedFill = hasShapeColumns,
        };
    }

    private bool IsInPotentialFlow(TableRow row, int position)
    {
        var asked = row.Flag(position, "PropPot");
        if (asked && deck["PotMod"].Whole() == 0)
        {
            deck["PotMod"].Warn("leaves the members with PropPot True to strip theory alone, which OpenFAST refuses; make them False");
            return false;
        }

        return asked;
    }

    private MemberOutline Outline(TableRow row, int divisionColumn)
    {
        var outline = new MemberOutline(End(row, 1), End(row, 2), row.Real(divisionColumn, "MDivSize", Bounds.Positive));
        if (outline.First.Joint.Position == outline.Second.Joint.Position)
        {
            throw row.Failure(2, "MJointID2", "is at the same place as MJointID1; a member needs a length");
        }

        if (nodes + outline.Elements + 1 > MaxNodes)
        {
            throw row.Failure(divisionColumn, "MDivSize", $"takes the hull beyond {MaxNodes} nodes; use longer elements");
        }

        if (outline.IsTopFirst && outline.First.Radius != outline.Second.Radius)
        {
            deck.Problems.Warn(
                row.Where,
                "this tapered member is listed top first, so, as in OpenFAST, its end plates swap sizes; list its lower joint first");
        }

        nodes += (int)outline.Elements + 1;
        return outline;
    }

    /// <param name="end">1 or 2.</param>
    private MemberEnd End(TableRow member, int end)
    {
        var joint = Joint(member, end);
        var size = sizes.NamedBy(member, 2 + end, $"MPropSetID{end}");
        var radius = size.Real(1, "PropD", Plausible.Diameter) / 2;
        return new(joint, radius, Math.Max(0, radius - size.Real(2, "PropThck", Plausible.Diameter)));
    }

    private StripJoint Joint(TableRow member, int position)
    {
        var row = joints.NamedBy(member, position, $"MJointID{position}");
        if (madeJoints.TryGetValue(row, out var made))
        {
            return made;
        }

        var place = Position(row);
        if (!isFixed && place.Z < sea.Seabed - 1e-3)
        {
            throw row.Refusal(3, "Jointzi", "a member buried in the seabed without SubDyn", $"use {sea.Seabed:G6} or more");
        }

        if (row.Whole(5, "JointOvrlp") != 0)
        {
            throw row.Failure(5, "JointOvrlp", "must be 0, as in OpenFAST");
        }

        var plate = plates.NamedBy(row, 4, "JointAxID");
        double Optional(int at, string column, double otherwise) =>
            hasBuoyancyColumns && plate.HasNumber(at, out _) ? plate.Real(at, column) : otherwise;
        if (Optional(5, "AxVnCOff", 0) > 0 && Optional(6, "AxFDLoFSc", 1) != 1)
        {
            throw plate.Refusal(5, "AxVnCOff", "drag on a filtered velocity", "use 0");
        }

        MorisonCoefficients axial = new(
            plate.Real(1, "AxCd", Plausible.Coefficient), plate.Real(2, "AxCa", Plausible.Coefficient),
            plate.Real(3, "AxCp", Plausible.Coefficient));
        var dragModel = Optional(4, "AxFDMod", 0);
        return dragModel is 0 or 1
            ? madeJoints[row] = new(place, axial) { DragOnLeeSideOnly = dragModel == 1 }
            : throw plate.Failure(4, "AxFDMod", "must be 0 or 1");
    }
}
