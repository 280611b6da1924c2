using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads WAMIT's numeric output files into SI units. Entries that a file leaves out are zero.</summary>
/// <param name="stem">The line that gives the files' path without extension.</param>
/// <param name="length">The length that made the data dimensionless (m).</param>
internal sealed class WamitFiles(Entry stem, double length, SeaParameters sea)
{
    /// <summary>The most frequencies of a quadratic transfer function.</summary>
    public const int MaxPairedFrequencies = 1000;

    /// <summary>The hydrostatic stiffness, from the <c>.hst</c> file.</summary>
    public double[] Hydrostatics()
    {
        var matrix = new double[36];
        var rows = Rows(".hst", "i, j and C", 3);
        if (rows.Count is > 1 and < 36 && rows.Index().All(entry => 6 * entry.Item.Mode(0) + entry.Item.Mode(1) == entry.Index))
        {
            WarnCutShort(rows[^1], $"the matrix ends after {rows.Count} of its 36 entries");
        }

        foreach (var row in rows)
        {
            var (i, j) = (row.Mode(0), row.Mode(1));
            matrix[6 * i + j] = sea.Density * sea.Gravity * Scale(2, i, j) * row.Values[2];
        }

        return matrix;
    }

    /// <summary>The added mass at infinite frequency, and the damping at each finite one, from the <c>.1</c> file.</summary>
    public (double[] AddedMass, double[] Frequencies, double[] Damping) Radiation()
    {
        var rows = Rows(".1", "the period, i, j, A and B", 4);
        var frequencies = Frequencies(rows, 0);
        if (!rows.Exists(row => row.Values[0] == 0))
        {
            throw new InputException(new(rows[0].Where.File), "has no added mass at infinite frequency; add the rows of period 0");
        }

        CheckLastPeriod(rows);
        var (mass, damping) = (new double[36], new double[36 * frequencies.Length]);
        foreach (var row in rows)
        {
            var (period, i, j) = (row.Values[0], row.Mode(1), row.Mode(2));
            if (period == 0)
            {
                mass[6 * i + j] = sea.Density * Scale(3, i, j) * row.Values[3];
            }
            else if (period > 0)
            {
                var value = row.Values.Length > 4
                    ? row.Values[4]
                    : throw new InputException(row.Where, "a finite period needs both A and B");
                damping[36 * Array.BinarySearch(frequencies, Frequency(period)) + 6 * i + j] =
                    sea.Density * Frequency(period) * Scale(3, i, j) * value;
            }
        }

        return (mass, frequencies, damping);
    }

    /// <summary>The excitation at the waves' heading and at the frequencies of the <c>.1</c> file, from the <c>.3</c> file.</summary>
    public Complex[] Excitation(double[] frequencies)
    {
        var rows = Rows(".3", "the period, heading, i, modulus, phase, real and imaginary part", 7).FindAll(row => row.Values[0] > 0);
        var own = Frequencies(rows, 0);
        if (own.Length == 0 || own.Length != frequencies.Length
            || own.Zip(frequencies).Any(pair => Math.Abs(pair.First / pair.Second - 1) > 1e-3))
        {
            throw stem.Failure(
                $"has {own.Length} finite periods in its .3 file and {frequencies.Length} in its .1 file; they must be the same ones");
        }

        var weight = HeadingWeights(rows, 1);
        var values = new Complex[6 * own.Length];
        CheckLastPeriod(rows);

        // As in the other files, a repeated entry replaces the earlier one.
        foreach (var row in Enumerable.Reverse(rows).DistinctBy(row => (row.Values[0], row.Values[1], row.Values[2])).Reverse())
        {
            var i = row.Mode(2);
            values[6 * Array.BinarySearch(own, Frequency(row.Values[0])) + i] +=
                weight(row.Values[1]) * sea.Density * sea.Gravity * Scale(2, i) * new Complex(row.Values[5], row.Values[6]);
        }

        return values;
    }

    /// <summary>Second-order loads at the waves' heading: mean drift from file 7, 8 or 9, or every pair from file 10, 11 or 12.</summary>
    public DriftTransfer Drift(int file, DriftModel model, Band band)
    {
        // A full file has a second period, which moves every later column along by one.
        var pairs = file >= 10 ? 1 : 0;
        var columns = $"{(pairs == 1 ? "two periods" : "the period")}, two headings, i, modulus, phase, real and imaginary part";
        var rows = Rows(pairs == 1 ? $".{file}d" : $".{file}", columns, 8 + pairs);
        rows.RemoveAll(row => row.Values[0] <= 0 || row.Values[pairs] <= 0 || row.Values[3 + pairs] < 0);
        var frequencies = Frequencies(rows, 0, pairs);
        if (frequencies.Length is 0 or > MaxPairedFrequencies)
        {
            throw stem.Failure($"has {frequencies.Length} finite periods in its file {file}, which needs 1 to {MaxPairedFrequencies}");
        }

        var weight = HeadingWeights(rows, 1 + pairs);
        Dictionary<(int First, int Second, double Heading1, double Heading2, int Mode), Complex> given = [];
        foreach (var row in rows.FindAll(row => weight(row.Values[1 + pairs]) * weight(row.Values[2 + pairs]) != 0))
        {
            var (first, second) = (
                Array.BinarySearch(frequencies, Frequency(row.Values[0])), Array.BinarySearch(frequencies, Frequency(row.Values[pairs])));
            var (heading1, heading2, mode) = (row.Values[1 + pairs], row.Values[2 + pairs], row.Mode(3 + pairs));
            var value = sea.Density * sea.Gravity * Scale(1, mode) * new Complex(row.Values[6 + pairs], row.Values[7 + pairs]);

            // The function is Hermitian, so a file need hold only half of it.
            given[(first, second, heading1, heading2, mode)] = value;
            given.TryAdd((second, first, heading2, heading1, mode), Complex.Conjugate(value));
        }

        var covered = given.Keys.Select(key => (key.First, key.Second)).Distinct().Count();
        if (model == DriftModel.Full && covered < frequencies.Length * frequencies.Length)
        {
            WarnCutShort(rows[^1], $"{frequencies.Length} periods need every pair, but some pairs have no row");
        }

        var values = new Complex[6 * frequencies.Length * (pairs == 1 ? frequencies.Length : 1)];
        foreach (var ((first, second, heading1, heading2, mode), value) in given)
        {
            // File 8 comes from the conservation of momentum, which gives only surge, sway and yaw.
            var share = file == 8 && mode is >= 2 and <= 4 ? 0 : weight(heading1) * weight(heading2);
            values[6 * (pairs * first * frequencies.Length + second) + mode] += share * value;
        }

        return new(model, frequencies, values, band);
    }

    private static double Frequency(double period) => 2 * Math.PI / period;

    private static double[] Frequencies(List<Row> rows, params ReadOnlySpan<int> columns)
    {
        HashSet<double> found = [];
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                _ = row.Values[column] > 0 && found.Add(Frequency(row.Values[column]));
            }
        }

        double[] sorted = [.. found];
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>WAMIT leaves out entries that vanish, but much the same ones at every period.</summary>
    private void CheckLastPeriod(List<Row> rows)
    {
        var counts = rows.Where(row => row.Values[0] > 0).CountBy(row => row.Values[0]).ToDictionary();
        if (counts.Remove(rows[^1].Values[0], out var last) && counts.Count > 1 && last < counts.Values.Min()
            && counts.Values.Min() == counts.Values.Max())
        {
            WarnCutShort(rows[^1], $"the last period has {last} rows, but the others have {counts.Values.Min()}");
        }
    }

    private void WarnCutShort(Row last, string sign) =>
        stem.Deck.Problems.Warn(last.Where, $"{sign}; the rest count as zero, so restore the file if it is cut short");

    /// <summary>The length scale: one power more for each rotation among the modes.</summary>
    private double Scale(int power, int i, int j = 0) => Math.Pow(length, power + i / 3 + j / 3);

    /// <summary>The weight of each tabulated heading (degrees) in the linear interpolation to the waves' own.</summary>
    private Func<double, double> HeadingWeights(List<Row> rows, int column)
    {
        const double Tolerance = 1e-3;
        double[] headings = [.. new HashSet<double>(rows.ConvertAll(row => row.Values[column]))];
        Array.Sort(headings);
        var wanted = double.RadiansToDegrees(sea.Waves!.Heading);
        foreach (var turned in (ReadOnlySpan<double>)[wanted, wanted + 360, wanted - 360])
        {
            if (turned >= headings[0] - Tolerance && turned <= headings[^1] + Tolerance)
            {
                var (lower, upper, fraction) = Bracket.Find(headings, turned);
                return heading => heading == headings[lower] ? 1 - fraction : heading == headings[upper] ? fraction : 0;
            }
        }

        var covered = headings.Length == 1 ? $"only the heading {headings[0]:G6}" : $"the headings {headings[0]:G6} to {headings[^1]:G6}";
        throw new InputException(
            new(rows[0].Where.File), $"has {covered}, but WaveDir is {wanted:G6} degrees; change WaveDir or add headings");
    }

    private List<Row> Rows(string extension, string columns, int needed)
    {
        var problems = stem.Deck.Problems;
        var path = DeckPath.ExistingFile(stem.Text().Replace('\\', '/') + extension, stem.Keyword, stem.Where, problems);
        List<Row> rows = [];
        List<double> all = [];
        var lines = TextFile.ReadLines(path, stem.Where);
        foreach (var line in lines)
        {
            var start = all.Count;
            for (var i = 0; i < line.Tokens.Count && line.Tokens[i].TryReal(out var value); i++)
            {
                all.Add(value);
            }

            // WAMIT can put a title above the numbers.
            if (line.IsBlank || line.IsDivider || (all.Count == 0 && line.Where.Line <= 2 && !IsDamagedRow(line)))
            {
                continue;
            }

            rows.Add(all.Count - start >= needed && !line.HasDecimalCommas()
                ? new(line.Where, [.. all[start..]])
                : throw new InputException(line.Where, $"each row needs {columns}, as numbers with decimal points"));
        }

        // A number that has lost its exponent is still a number, but of another size.
        if (lines is [.., { Tokens: [.., var above] }, { Tokens: [.., var end] } final] && rows.Count > 1 && rows[^1].Where == final.Where
            && above.Text is [.., 'E', '+' or '-', _, _] && end.Text is not [.., 'E' or 'e', '+' or '-', _, _] && rows[^1].Values[^1] != 0)
        {
            problems.Warn(
                final.Where, $"the last number, {end.Shown}, lacks an exponent like the one above; restore the file if it is cut short");
        }

        problems.Inputs.Add(new(path), $"{stem.Keyword}{extension}", all.ToArray());
        return rows.Count > 0 ? rows : throw new InputException(new(path), $"has no rows; each needs {columns}");

        bool IsDamagedRow(DeckLine line) => line.Tokens.Count >= needed && line.Tokens.Skip(1).All(token => token.StartsLikeNumber);
    }

    private sealed record Row(Location Where, double[] Values)
    {
        /// <summary>A column that holds a mode from 1 to 6, counted from 0.</summary>
        public int Mode(int column) => Values[column] is >= 1 and <= 6 && double.IsInteger(Values[column])
            ? (int)Values[column] - 1
            : throw new InputException(
                Where, $"column {column + 1} holds the mode {Values[column]:G6}, but one rigid body has modes 1 to 6");
    }
}
