using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Report;

/// <summary>A turbine as the report shows it.</summary>
/// <param name="Hub">The place of its tower, at hub height (m).</param>
/// <param name="Yaw">Its initial yaw (rad).</param>
internal sealed record TurbineOutline(string Name, Vec3 Hub, double Diameter, double Yaw);

/// <summary>
/// The little that a report needs of a deck. It is read without the checks of a run, because outputs are often kept without the wind
/// files, and FAST.Farm's may come from turbine models that we lack.
/// </summary>
/// <param name="Slice">The number of the horizontal slice nearest to the hubs; 0 if there is none.</param>
internal sealed record FarmOutline(string Root, string Title, IReadOnlyList<TurbineOutline> Turbines, int Slice, Vec3 Downwind)
{
    public static FarmOutline Read(string path, Problems problems)
    {
        var ignored = new Problems();
        var deck = Deck.Open(path, new(path), ignored, FarmLayout.Lines);
        var root = Path.ChangeExtension(path, null);
        var table = deck["NumTurbines"].Table("the turbine table (NumTurbines)", deck["NumTurbines"].Count(minimum: 1));
        var (x, y, z) = (table.ColumnAt(0, "WT_X"), table.ColumnAt(1, "WT_Y"), table.ColumnAt(2, "WT_Z"));
        var guess = deck.Find("RotorDiamRef")?.Real(Bounds.Positive) ?? deck["dr"].Real(Bounds.Positive) * deck["NumRadii"].Count(2) / 1.5;
        var heights = deck["NOutDisWindXY"].Count() is > 0 and var count ? deck["OutDisWindZ"].Reals(count) : [];
        if (ignored.All.FirstOrDefault(problem => problem.IsError) is { } error)
        {
            throw new InputException(error.Where, error.Message);
        }

        var names = Names(root + CaseWriter.SitesSuffix, x, y, problems);
        Dictionary<string, TurbineEnvelope?> sizes = [];
        List<TurbineOutline> turbines = [];
        for (var n = 0; n < x.Length; n++)
        {
            var (file, where) = (table.Cell(n, 3, "WT_FASTInFile").Text, table.Rows[n].Where);
            var size = sizes[file] = sizes.TryGetValue(file, out var known)
                ? known
                : ignored.Try(() => TurbineFiles.Read(DeckPath.Resolve(file, where, ignored), where, deck.Version!, new()))?.Envelope;
            turbines.Add(new(
                names?[n] ?? $"T{n + 1}", new(x[n], y[n], z[n] + (size?.Apex.Z ?? 0.7 * guess)),
                2 * size?.Radius ?? guess, size?.Yaws[0] ?? 0));
        }

        var hub = turbines.Average(turbine => turbine.Hub.Z);
        var slice = heights.Length == 0 ? 0 : 1 + Array.IndexOf(heights, heights.MinBy(height => Math.Abs(height - hub)));
        var inflow = deck["Mod_AmbWind"].Whole() is 2 or 3
            ? ignored.Try(() => Deck.OpenNamed(deck["InflowFile"].File(), deck["InflowFile"].Where, ignored))
            : null;
        var (sine, cosine) = double.SinCosPi((inflow?.Find("PropagationDir")?.Real() ?? 0) / 180);
        return new(root, deck.Title, turbines, slice, new(cosine, -sine, 0));
    }

    /// <summary>The names that came with the layout, unless the turbines have been moved since.</summary>
    private static string[]? Names(string path, double[] x, double[] y, Problems problems)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var sheet = Sheet.Read(path, new());
            Quantity[] wanted = [new("name", [], "name"), new("x", Unit.Lengths, "downwind"), new("y", Unit.Lengths, "leftward")];
            var columns = sheet.FindColumns(wanted)
                ?? throw new InputException(new(path), "the columns name, downwind and leftward are not all there");
            return sheet.Numbers(columns[1]).SequenceEqual(x)
                && sheet.Numbers(columns[2]).SequenceEqual(y)
                    ? [.. sheet.Rows.Select(row => CsvFile.Unescape(row[columns[0].Index]))]
                    : throw new InputException(new(path), "these places are not the WT_X and WT_Y of the case, row by row");
        }
        catch (InputException failure)
        {
            problems.Warn(failure.Problem.Where, failure.Problem.Message + "; the turbines are shown by number");
            return null;
        }
    }
}
