using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads the strip-theory tables of a HydroDyn file, and cuts each member into elements.</summary>
internal sealed class MemberReader
{
    /// <summary>The most nodes of all members together.</summary>
    public const int MaxNodes = 20_000;

    private readonly Deck deck;
    private readonly SeaParameters sea;
    private readonly bool hasBuoyancyColumns, hasShapeColumns;
    private readonly KeyedTable plates, joints, sizes;
    private readonly MemberCoefficients coefficients;
    private readonly Dictionary<TableRow, StripJoint> madeJoints = [];
    private readonly Dictionary<int, (double Level, double Density)> fills = [];
    private readonly DepthTable growth;
    private int nodes;

    private MemberReader(Deck deck, SeaParameters sea)
    {
        (this.deck, this.sea) = (deck, sea);
        (hasBuoyancyColumns, hasShapeColumns) = (!deck.Has("WaveMod"), deck.Has("NPropSetsCyl"));
        (plates, joints) = (new(deck["NAxCoef"], "AxCoefID"), new(deck["NJoints"], "JointID"));
        sizes = new(deck["NPropSets|NPropSetsCyl"], "PropSetID");
        coefficients = new(deck, hasBuoyancyColumns, sea.Numerics);
        growth = new(deck["NMGDepths"], "MGDpth");
        foreach (var row in TableRow.After(deck["NFillGroups"], holdsLists: true))
        {
            var count = row.Whole(0, "FillNumM", Bounds.Between(1, MaxNodes));
            var density = row.Cell(count + 2, "FillDens").IsDefault ? sea.Density : row.Real(count + 2, "FillDens", Bounds.NonNegative);
            for (var i = 1; i <= count; i++)
            {
                if (!fills.TryAdd(row.Whole(i, $"FillMList({i})"), (row.Real(count + 1, "FillFSLoc"), density)))
                {
                    throw row.Failure(i, "FillMList", "is filled twice; list each member once");
                }
            }
        }
    }

    public static IReadOnlyList<StripMember> Read(Deck deck, SeaParameters sea)
    {
        var rows = TableRow.After(deck["NMembers"]);
        if (rows.Length == 0)
        {
            return [];
        }

        HashSet<int> numbers = [];
        if (Array.Find(rows, row => !numbers.Add(row.Whole(0, "MemberID"))) is { } repeated)
        {
            throw repeated.Failure(0, "MemberID", "is used twice; give each row its own");
        }

        var reader = new MemberReader(deck, sea);
        var members = Array.ConvertAll(rows, reader.Member);
        foreach (var unknown in reader.fills.Keys.Except(numbers))
        {
            deck["NFillGroups"].Error($"lists member {unknown}, which is not in the table of members");
        }

        return members;
    }

    private static InputException Refusal(TableRow row, int position, string column, string what, string remedy) =>
        row.Failure(position, column, $"asks for {what}, which ClusterFarm does not model; {remedy}{Refusals.Library}");

    private StripMember Member(TableRow row)
    {
        if (hasShapeColumns && row.Whole(5, "MSecGeom") != 1)
        {
            throw Refusal(row, 5, "MSecGeom", "a rectangular member", "use 1");
        }

        var divisionColumn = hasShapeColumns ? 7 : 5;
        var model = row.Whole(divisionColumn + 1, "MCoefMod", Bounds.Between(1, 3));
        var inPotentialFlow = row.Flag(divisionColumn + (hasBuoyancyColumns ? 3 : 2), "PropPot") && deck["PotMod"].Whole() != 0;
        var floats = !hasBuoyancyColumns || row.Whole(divisionColumn + 2, "MHstLMod", Bounds.Between(0, 2)) != 0;
        var (lower, upper) = (Joint(row, 1), Joint(row, 2));
        var (lowerSize, upperSize) = (Size(row, 3), Size(row, 4));
        var rise = upper.Position - lower.Position;
        if (rise == default)
        {
            throw row.Failure(2, "MJointID2", "is at the same place as MJointID1; a member needs a length");
        }

        var flipped = (rise.Z, rise.X, rise.Y).CompareTo((0, 0, 0)) < 0;
        (lower, upper, lowerSize, upperSize) = flipped ? (upper, lower, upperSize, lowerSize) : (lower, upper, lowerSize, upperSize);
        var elements = Math.Max(1, MathF.Ceiling((float)rise.Length / (float)row.Real(divisionColumn, "MDivSize", Bounds.Positive)));
        if (nodes + elements + 1 > MaxNodes)
        {
            throw row.Failure(divisionColumn, "MDivSize", $"takes the hull beyond {MaxNodes} nodes; use longer elements");
        }

        nodes += (int)elements + 1;
        var sections = new StripSection[(int)elements + 1];
        for (var i = 0; i < sections.Length; i++)
        {
            var fraction = i / (double)elements;
            var z = Vec3.Lerp(lower.Position, upper.Position, fraction).Z;
            var thickness = growth.Covers(z) ? growth.Interpolate(z, 1, 1, "MGThck") : 0;

            // Up to 3.5, the lower end takes the first end's coefficients even if it is listed second.
            var fromFirst = flipped && sea.Numerics.CoefficientsAsTabulated ? 1 - fraction : fraction;
            var (transverse, axial, buoyancy) = coefficients.At(row, model, z, fromFirst, thickness > 0);
            sections[i] = new(
                double.Lerp(lowerSize.Outer, upperSize.Outer, fraction), double.Lerp(lowerSize.Inner, upperSize.Inner, fraction),
                thickness, growth.Covers(z) ? growth.Interpolate(z, 2, 2, "MGDens") : 0, transverse, axial, floats ? buoyancy : 0);
        }

        var fill = fills.GetValueOrDefault(row.Whole(0, "MemberID"));
        if (flipped && lowerSize.Outer != upperSize.Outer)
        {
            deck.Problems.Warn(
                row.Where,
                "this tapered member is listed top first, so, as in OpenFAST, its end plates swap sizes; list its lower joint first");
        }

        return new(lower, upper, sections)
        {
            InPotentialFlow = inPotentialFlow,
            PlatesExchanged = flipped,
            FillDensity = fill.Density,
            FillLevel = fill.Level,
        };
    }

    private (double Outer, double Inner) Size(TableRow member, int position)
    {
        var row = sizes.NamedBy(member, position, $"MPropSetID{position - 2}");
        var radius = row.Real(1, "PropD", Bounds.NonNegative) / 2;
        return (radius, Math.Max(0, radius - row.Real(2, "PropThck", Bounds.NonNegative)));
    }

    private StripJoint Joint(TableRow member, int position)
    {
        var row = joints.NamedBy(member, position, $"MJointID{position}");
        if (madeJoints.TryGetValue(row, out var made))
        {
            return made;
        }

        var place = new Vec3(row.Real(1, "Jointxi"), row.Real(2, "Jointyi"), row.Real(3, "Jointzi"));
        if (place.Z < sea.Level - sea.Depth - 1e-3)
        {
            throw Refusal(row, 3, "Jointzi", "a member buried in the seabed", $"use {sea.Level - sea.Depth:G6} or more");
        }

        if (row.Whole(5, "JointOvrlp") != 0)
        {
            throw row.Failure(5, "JointOvrlp", "must be 0, as in OpenFAST");
        }

        var plate = plates.NamedBy(row, 4, "JointAxID");
        double Optional(int at, string column, double otherwise) =>
            hasBuoyancyColumns && at < plate.Width && plate.Cell(at, column).TryReal(out _) ? plate.Real(at, column) : otherwise;
        if (Optional(5, "AxVnCOff", 0) > 0 && Optional(6, "AxFDLoFSc", 1) != 1)
        {
            throw Refusal(plate, 5, "AxVnCOff", "drag on a filtered velocity", "use 0");
        }

        MorisonCoefficients axial = new(
            plate.Real(1, "AxCd", Bounds.NonNegative), plate.Real(2, "AxCa", Bounds.NonNegative),
            plate.Real(3, "AxCp", Bounds.NonNegative));
        return madeJoints[row] = new(place, axial) { DragOnLeeSideOnly = Optional(4, "AxFDMod", 0) == 1 };
    }
}
