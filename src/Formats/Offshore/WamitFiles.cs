using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads WAMIT's numeric output files into SI units. Entries that a file leaves out are zero.</summary>
/// <param name="stem">The line that gives the files' path without extension.</param>
/// <param name="length">The length that made the data dimensionless (m).</param>
/// <param name="turn">The angle from the turbine's x axis to the one from which the files count their headings (rad).</param>
internal sealed class WamitFiles(Entry stem, double length, SeaParameters sea, double turn)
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

        CheckLastPeriod(rows);
        var loads = rows.ConvertAll(row => new PanelLoad(Wave(row, own, 0, 1), Wave(row, own, 0, 1), row.Mode(2), Load(row, 2, power: 2)));
        return AtWaveHeading(loads, own.Length, rows[0]).FirstOrder();
    }

    /// <summary>Second-order loads at the waves' heading: mean drift from file 7, 8 or 9, or every pair from file 10, 11 or 12.</summary>
    /// <param name="choice">The line that gives the file's number.</param>
    public DriftTransfer Drift(Entry choice, DriftModel model, Band band)
    {
        var file = choice.Whole();
        var hasPairs = file >= 10;
        var (frequencies, loads, last) = SecondOrder(hasPairs ? $".{file}d" : $".{file}", hasPairs, choice);
        if (!hasPairs)
        {
            return new(model, frequencies, loads.MeanDrift(), band);
        }

        var values = loads.Differences(out var isWhole);
        WarnOfMissingPairs(isWhole || model != DriftModel.Full, frequencies, last);
        return new(model, frequencies, values, band);
    }

    /// <summary>Sum-frequency loads at the waves' heading, from file 10, 11 or 12.</summary>
    /// <param name="choice">The line that gives the file's number.</param>
    public SumTransfer Springing(Entry choice, Band band)
    {
        var (frequencies, loads, last) = SecondOrder($".{choice.Whole()}s", hasPairs: true, choice);
        var values = loads.Sums(out var isWhole);
        WarnOfMissingPairs(isWhole, frequencies, last);
        return new(frequencies, values, band);
    }

    private static PanelWave Wave(Row row, double[] frequencies, int period, int heading) =>
        new(Array.BinarySearch(frequencies, Frequency(row.Values[period])), row.Values[heading]);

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

    /// <param name="hasPairs">Whether the file has a second period, which moves every later column along by one.</param>
    private (double[] Frequencies, PanelLoads Loads, Row Last) SecondOrder(string extension, bool hasPairs, Entry choice)
    {
        var second = hasPairs ? 1 : 0;
        var columns = $"{(hasPairs ? "two periods" : "the period")}, two headings, i, modulus, phase, real and imaginary part";
        var (rows, mode) = (Rows(extension, columns, 8 + second, $"{stem.Keyword} with {choice.Keyword}"), 3 + second);
        rows.RemoveAll(row => row.Values[0] <= 0 || row.Values[second] <= 0 || row.Values[mode] < 0);
        var frequencies = Frequencies(rows, 0, second);
        if (frequencies.Length is 0 or > MaxPairedFrequencies)
        {
            throw stem.Failure($"has {frequencies.Length} finite periods in its {extension} file, which needs 1 to {MaxPairedFrequencies}");
        }

        // File 8 comes from the conservation of momentum, which gives only surge, sway and yaw.
        var loads = rows.ConvertAll(row => new PanelLoad(
            Wave(row, frequencies, 0, 1 + second), Wave(row, frequencies, second, 2 + second), row.Mode(mode),
            extension == ".8" && row.Mode(mode) is >= 2 and <= 4 ? 0 : Load(row, mode, power: 1)));
        return (frequencies, AtWaveHeading(loads, frequencies.Length, rows[0]), rows[^1]);
    }

    /// <summary>The load in a row that ends in the mode, modulus, phase, real and imaginary part.</summary>
    private Complex Load(Row row, int modeColumn, int power) => sea.Density * sea.Gravity * Scale(power, row.Mode(modeColumn))
        * new Complex(row.Values[modeColumn + 3], row.Values[modeColumn + 4]);

    private void WarnOfMissingPairs(bool isWhole, double[] frequencies, Row last)
    {
        if (!isWhole)
        {
            WarnCutShort(last, $"{frequencies.Length} periods need every pair, but some pairs have no row");
        }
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

    private PanelLoads AtWaveHeading(List<PanelLoad> loads, int frequencies, Row first)
    {
        var (direction, offset) = (double.RadiansToDegrees(sea.Waves!.Heading), double.RadiansToDegrees(turn));
        if (PanelLoads.At(loads, frequencies, direction - offset) is { } found)
        {
            return found;
        }

        var (least, most) = (loads.Min(load => load.First.Heading), loads.Max(load => load.First.Heading));
        var covered = least == most ? $"only the heading {least:G6}" : $"the headings {least:G6} to {most:G6}";
        var relative = turn == 0 ? "" : $", or {direction - offset:G6} to a body that PtfmRefY and PtfmRefztRot turn by {offset:G6}";
        throw new InputException(
            new(first.Where.File), $"has {covered}, but WaveDir is {direction:G6} degrees{relative}; change WaveDir or add headings");
    }

    private List<Row> Rows(string extension, string columns, int needed, string? askedBy = null)
    {
        var problems = stem.Deck.Problems;
        var path = DeckPath.ExistingFile(stem.Text().Replace('\\', '/') + extension, askedBy ?? stem.Keyword, stem.Where, problems);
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
