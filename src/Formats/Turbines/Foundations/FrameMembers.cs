using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>SubDyn's tables of sections, links and cosine matrices, and the members that are made of them.</summary>
internal sealed class FrameMembers
{
    // How far the rows of a cosine matrix may be from unit length, from right angles and from the member, as typed to a few digits.
    private const double Skew = 1e-3;
    private readonly KeyedTable tubes, general, cosines;
    private readonly KeyedTable? rectangles, links;
    private readonly bool hasTypes;

    /// <summary>Reads the tables after that of the members, up to that of the masses.</summary>
    public FrameMembers(SubDynLines lines)
    {
        KeyedTable Sections(string keyword) => new(lines.Table(keyword).Rows, "PropSetID");

        // Release 4.0 adds springs to the six tables of 3.0, and 4.1 rectangles. Older decks, which all still read, have four.
        int tables = lines.TablesAhead();
        (hasTypes, HasSprings) = (tables > 4, tables > 6);
        tubes = Sections("NPropSets");
        rectangles = tables > 7 ? Sections("NPropSetsRec") : null;
        general = Sections("NXPropSets");
        if (hasTypes)
        {
            lines.Table("NCablePropSets");
            links = Sections("NRigidPropSets");
        }

        if (HasSprings)
        {
            lines.Table("NSpringPropSets");
        }

        cosines = new(lines.Table("NCOSMs").Rows, "COSMID");
    }

    /// <summary>Whether the file has the table that came with release 4.0.</summary>
    public bool HasSprings { get; }

    /// <summary>The member of a row.</summary>
    /// <param name="span">From its first joint to its second.</param>
    public FrameMember Read(TableRow row, int from, int to, Vec3 span, int divisions)
    {
        string type = hasTypes ? row.Word(5, "MType") : "1";
        Func<double, CrossSection>? sectionAt = type switch
        {
            "1" or "1C" => Tube(row),
            "1R" or "-1" when rectangles is not null => Rectangle(row),
            "2" => throw row.Refusal(5, "MType", "a cable", "use a slender beam of the same EA"),
            "3" => null,
            "4" => General(row),
            "5" => throw row.Refusal(5, "MType", "a spring member", "use a short beam, or an SSIfile at the ground"),
            _ => throw row.Failure(5, "MType", $"must be 1 (a tube), {(rectangles is null ? "" : "1r (a rectangle), ")}3 (a link) or 4"),
        };
        if (span.Length == 0)
        {
            throw row.Failure(2, "MJointID2", "is at the same place as MJointID1; a member needs a length");
        }

        if (sectionAt is null)
        {
            return new(from, to, []) { LinkDensity = Uniform(row, links!).Real(1, "MatDens", Bounds.NonNegative) };
        }

        FrameMember beam = new(from, to, [.. Enumerable.Range(0, divisions).Select(element => sectionAt((element + 0.5) / divisions))]);
        return rectangles is not null ? beam with { Spin = double.DegreesToRadians(row.Real(6, "MSpin")) }
            : hasTypes && row.HasNumber(6, out double matrix) && matrix > 0 ? beam with { Axes = Axes(row, span.Normalized()) }
            : beam;
    }

    private static Material MaterialOf(TableRow section) => new(
        section.Real(1, "YoungE", Bounds.Positive), section.Real(2, "ShearG", Bounds.Positive),
        section.Real(3, "MatDens", Bounds.Positive));

    private static TableRow Uniform(TableRow member, KeyedTable table) =>
        table.NamedBy(member, 3, "MPropSetID1") is var first && first == table.NamedBy(member, 4, "MPropSetID2")
            ? first
            : throw member.Failure(4, "MPropSetID2", "must equal MPropSetID1, since only tubes and rectangles can taper");

    /// <summary>A member's material, and what gives one of its dimensions at a share of its length.</summary>
    private static (Material Material, Func<int, string, double, double> Size) Tapered(TableRow member, KeyedTable table, int wallColumn)
    {
        (TableRow first, TableRow second) = (table.NamedBy(member, 3, "MPropSetID1"), table.NamedBy(member, 4, "MPropSetID2"));
        double Size(TableRow section, int position, string column)
        {
            double wall = section.Real(wallColumn, "XsecT", Bounds.NonNegative);
            return position == wallColumn ? wall
                : section.Real(position, column, Bounds.Positive) is var size && size >= 2 * wall ? size
                : throw section.Failure(wallColumn, "XsecT", $"is more than half of {column}; use 0 for a solid section");
        }

        return MaterialOf(first) == MaterialOf(second)
            ? (MaterialOf(first), (at, column, share) => double.Lerp(Size(first, at, column), Size(second, at, column), share))
            : throw member.Failure(4, "MPropSetID2", "has another YoungE, ShearG or MatDens than MPropSetID1; split the member there");
    }

    private Func<double, CrossSection> Tube(TableRow member)
    {
        var (material, size) = Tapered(member, tubes, 5);
        return share => CrossSection.Tube(material, size(4, "XsecD", share), size(5, "XsecT", share));
    }

    private Func<double, CrossSection> Rectangle(TableRow member)
    {
        var (material, size) = Tapered(member, rectangles!, 6);
        return share => CrossSection.Rectangle(material, size(4, "XsecSa", share), size(5, "XsecSb", share), size(6, "XsecT", share));
    }

    private Func<double, CrossSection> General(TableRow member)
    {
        TableRow row = Uniform(member, general);
        double Value(int position, string column) => row.Real(position, column, Bounds.Positive);
        CrossSection section = new(
            MaterialOf(row), Value(4, "XsecA"), (Value(5, "XsecAsx"), Value(6, "XsecAsy")), (Value(7, "XsecJxx"), Value(8, "XsecJyy")),
            Value(9, "XsecJ0"), rectangles is null ? Value(9, "XsecJ0") : Value(10, "XsecJt"));
        return _ => section;
    }

    /// <summary>The rows of a cosine matrix are the section's axes.</summary>
    private (Vec3 X, Vec3 Y) Axes(TableRow member, Vec3 along)
    {
        TableRow matrix = cosines.NamedBy(member, 6, "COSMID");
        double Entry(int row, int column) => matrix.Real(3 * (row - 1) + column, $"COSM{row}{column}");
        Vec3 Row(int row) => new(Entry(row, 1), Entry(row, 2), Entry(row, 3));
        Vec3 x = (Row(1) - Row(1).Dot(along) * along).Normalized(), y = along.Cross(x);
        return (Row(1) - x).Length + (Row(2) - y).Length + (Row(3) - along).Length < 3 * Skew
            ? (x, y)
            : throw member.Failure(
                6, "COSMID", "must name three right-handed unit rows, of which the last runs along the member; or use -1");
    }
}
