using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>HydroDyn's three tables of strip-theory coefficients: one for all members, one by depth and one by member.</summary>
/// <param name="hasBuoyancy">Whether the tables end in the Cb columns of release 4.0.</param>
internal sealed class MemberCoefficients(Deck deck, bool hasBuoyancy, OffshoreNumerics numerics)
{
    private static readonly string[] Names = ["Cd", "Ca", "Cp", "AxCd", "AxCa", "AxCp", "Cb"];
    private TableRow? simple;
    private DepthTable? byDepth;
    private KeyedTable? byMember;

    /// <summary>The columns of the three tables, as keywords.</summary>
    public static IEnumerable<string> Columns => Names.SelectMany(name => (string[])[name, $"{name}MG"])
        .SelectMany(name => (string[])[$"Simpl{name}", $"Dpth{name}", $"Member{name}#"]);

    /// <summary>The coefficients at a node of a member.</summary>
    /// <param name="fraction">How far the node is from the end that takes the columns marked 1.</param>
    /// <param name="grown">Whether marine growth covers the node.</param>
    public (MorisonCoefficients Transverse, MorisonCoefficients Axial, double Buoyancy) At(
        TableRow member, int model, double z, double fraction, bool grown)
    {
        double Value(int index)
        {
            var (name, offset) = (Names[index] + (grown ? "MG" : ""), grown ? 1 : 0);
            if (model == 1)
            {
                return Coefficient(simple ??= ReadSimple(), 2 * index + offset, $"Simpl{name}");
            }

            if (model == 2)
            {
                // Up to 3.5, the row below gives its transverse coefficients in place of its axial ones.
                var deeper = !numerics.CoefficientsAsTabulated && !grown && index is >= 3 and < 6 ? index - 3 : index;
                byDepth ??= new(deck["NCoefDpth|NCoefDpthCyl"], "Dpth");
                return byDepth.Covers(z)
                    ? byDepth.Interpolate(z, 1 + 2 * deeper + offset, 1 + 2 * index + offset, $"Dpth{name}")
                    : throw member.Failure(
                        0, "MemberID", $"reaches z = {z:G6} m, beyond the table of depth-based coefficients; extend that table");
            }

            var row = (byMember ??= new(deck["NCoefMembers|NCoefMembersCyl"], "MemberID")).NamedBy(member, 0, "MemberID");
            var first = 1 + 4 * index + 2 * offset;
            return double.Lerp(Coefficient(row, first, $"Member{name}1"), Coefficient(row, first + 1, $"Member{name}2"), fraction);
        }

        return (new(Value(0), Value(1), Value(2)), new(Value(3), Value(4), Value(5)), hasBuoyancy ? Value(6) : 1);
    }

    /// <summary>A cell that holds a coefficient, or for the transverse Cp the word that asks for MacCamy and Fuchs's.</summary>
    public static double Coefficient(TableRow row, int position, string column) =>
        IsTransversePressure(column) && row.Cell(position, column).Is("MCF") && row.Word(position, column) == "MCF"
            ? MorisonCoefficients.ByDiffraction
            : row.Real(position, column, Plausible.Coefficient);

    private static bool IsTransversePressure(string column) =>
        column.Contains("Cp", StringComparison.Ordinal) && !column.Contains("AxCp", StringComparison.Ordinal);

    /// <summary>This table has no count to find it by: it follows the last table of cross-sections and a divider.</summary>
    private TableRow ReadSimple()
    {
        var before = deck["NPropSetsRec|NPropSets"];
        var after = TableRow.FirstValues(deck, before.Index + 1, headings: 2) + before.Count();
        return TableRow.Read(deck, "the table of simple coefficients", TableRow.FirstValues(deck, after, headings: 3), 0, 1)[0];
    }
}

/// <summary>A table whose first column is a height, falling from row to row.</summary>
internal sealed class DepthTable
{
    private readonly TableRow[] rows;
    private readonly double[] heights;

    public DepthTable(Entry count, string column)
    {
        rows = TableRow.After(count);
        Array.Reverse(rows);
        heights = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            heights[i] = rows[i].Real(0, column, i == 0 ? default : Bounds.Above(heights[i - 1]));
        }
    }

    public bool Covers(double z) => rows.Length > 0 && z >= heights[0] - 1e-6 && z <= heights[^1] + 1e-6;

    /// <summary>Interpolates between a column of the row below and one of the row above.</summary>
    public double Interpolate(double z, int columnBelow, int columnAbove, string name)
    {
        var (lower, upper, fraction) = Bracket.Find(heights, z);
        return double.Lerp(
            MemberCoefficients.Coefficient(rows[lower], columnBelow, name), MemberCoefficients.Coefficient(rows[upper], columnAbove, name),
            fraction);
    }
}
