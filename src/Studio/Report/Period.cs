namespace ClusterFarm.Studio.Report;

/// <summary>The averaging period (s), cut into spells that are long beside a rotor's response to a gust.</summary>
internal sealed record Period(double Start, double End)
{
    private const double SpellLength = 10;
    private const int MostSpells = 200;

    public int Spells { get; } = (int)Math.Clamp((End - Start) / SpellLength, 1, MostSpells);

    /// <summary>The time in the middle of a spell.</summary>
    public double Middle(int spell) => Start + (spell + 0.5) * (End - Start) / Spells;

    /// <summary>A channel's means over the period; null without the channel.</summary>
    public Means? Average(double[] times, float[]? values)
    {
        if (values is null)
        {
            return null;
        }

        var (sums, counts) = (new double[Spells], new int[Spells]);
        for (var row = 0; row < times.Length; row++)
        {
            if (times[row] >= Start && float.IsFinite(values[row]))
            {
                var spell = End > Start ? (int)Math.Min((times[row] - Start) / (End - Start) * Spells, Spells - 1) : 0;
                sums[spell] += values[row];
                counts[spell]++;
            }
        }

        return counts.Sum() == 0 ? null : new(sums.Sum() / counts.Sum(), [.. sums.Zip(counts, (sum, count) => sum / count)]);
    }
}

/// <summary>A channel's mean over the averaging period, and over each of its spells (NaN for a spell without a row).</summary>
internal sealed record Means(double Whole, double[] Spells);
