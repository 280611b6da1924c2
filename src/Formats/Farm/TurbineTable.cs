using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Farm;

/// <summary>The rows of the primary file that place the turbines.</summary>
internal sealed class TurbineTable
{
    /// <summary>The most turbines of a farm.</summary>
    public const int MaxTurbines = 100_000;

    private readonly DeckTable table;

    public TurbineTable(Deck deck)
    {
        Entry count = deck["NumTurbines"];
        table = count.Table("the turbine table (NumTurbines)", count.Whole(Bounds.Between(1, MaxTurbines)));
        if (count.Index + 1 < deck.Lines.Count && (IsRow(deck.Lines[count.Index + 1]) || IsRow(deck.Lines[count.Index + 2])))
        {
            throw new InputException(count.Where, "two heading lines must follow NumTurbines, with the names and units of the columns");
        }

        if (table.End < deck.Lines.Count && IsRow(deck.Lines[table.End]))
        {
            throw count.Failure($"does not count the row on line {deck.Lines[table.End].Where.Line}; raise it, or remove the spare rows");
        }

        Positions = Triples(0, "WT_#", FieldOptions.Place);
        Dictionary<string, string?> found = [];
        string?[] files = new string?[Positions.Count];
        for (int row = 0; row < files.Length; row++)
        {
            (string name, Location where) = (table.Cell(row, 3, "WT_FASTInFile").Text.Trim().Replace('\\', '/'), Where(row));
            deck.Problems.Inputs.Add(where, "WT_FASTInFile", name);
            if (!found.TryGetValue(name, out files[row]))
            {
                found[name] = files[row] = deck.Problems.Try(() => DeckPath.ExistingFile(name, "WT_FASTInFile", where, deck.Problems));
            }
        }

        Files = files;
    }

    public IReadOnlyList<Vec3> Positions { get; }

    /// <summary>Each turbine's main file; null where it does not exist.</summary>
    public IReadOnlyList<string?> Files { get; }

    public Location Where(int turbine) => table.Rows[turbine].Where;

    /// <summary>The boxes of the last six columns.</summary>
    public Grid[] Boxes(int countX, int countY, int countZ) =>
        [.. Triples(4, "#0_High", FieldOptions.Place).Zip(
            Triples(7, "d#_High", FieldOptions.Extent), (origin, spacing) => new Grid(origin, spacing, countX, countY, countZ))];

    public TurbinePlacement[] Place(FarmGrids grids) =>
        [.. Positions.Select((position, turbine) => new TurbinePlacement(position, Files[turbine]!, grids.Boxes[turbine], Where(turbine)))];

    private static bool IsRow(DeckLine line) =>
        line.Tokens is [{ StartsLikeNumber: true }, { StartsLikeNumber: true }, { StartsLikeNumber: true }, _, ..];

    /// <param name="name">The columns' name, with # for the axis.</param>
    private Vec3[] Triples(int first, string name, Bounds bounds)
    {
        double[] x = table.ColumnAt(first, name.Replace('#', 'X'), bounds), y = table.ColumnAt(first + 1, name.Replace('#', 'Y'), bounds);
        double[] z = table.ColumnAt(first + 2, name.Replace('#', 'Z'), bounds);
        return [.. x.Select((_, row) => new Vec3(x[row], y[row], z[row]))];
    }
}
