using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Studio.Report;

/// <summary>The power curve of one kind of turbine, as those of that kind show it that face an undisturbed wind.</summary>
internal sealed class PeerCurve
{
    private const int SpellsInBin = 6, MostBins = 12;

    // A wind this close to one that was seen gives the same power to within about 1 %.
    private const double Margin = 0.004;

    private readonly List<(double Wind, double Power)> spells = [];
    private readonly List<(double Power, double Height)> turbines = [];

    /// <summary>Adds a turbine, with its ambient wind if that is known.</summary>
    /// <param name="height">Its hub's height (m).</param>
    public void Add(Means power, Means? wind, double height)
    {
        turbines.Add((power.Whole, height));
        spells.AddRange(power.Spells.Zip(wind?.Spells ?? [], (made, speed) => (speed, made))
            .Where(spell => double.IsFinite(spell.speed + spell.made)));
    }

    /// <summary>The mean power (kW) in a turbine's own wind; null if none of the kind has been seen in such a wind.</summary>
    public double? In(Means? wind)
    {
        if (wind is null || spells.Count == 0 || wind.Whole < (1 - Margin) * spells.Min(spell => spell.Wind)
            || wind.Whole > (1 + Margin) * spells.Max(spell => spell.Wind))
        {
            return null;
        }

        // The method of bins (IEC 61400-12-1), with the same number of spells in each. A steady wind fills only one.
        var size = (int)Math.Ceiling(spells.Count / (double)Math.Clamp(spells.Count / SpellsInBin, 1, MostBins));
        var bins = spells.Order().Chunk(size).GroupBy(bin => Math.Round(Math.Log(bin.Average(spell => spell.Wind)) / Margin))
            .Select(same => same.SelectMany(bin => bin).ToList())
            .Select(bin => (Wind: bin.Average(spell => spell.Wind), Power: bin.Average(spell => spell.Power))).ToList();
        if (bins.Count == 1)
        {
            return bins[0].Power;
        }

        var curve = LinearSpline.InterpolateSorted([.. bins.Select(bin => bin.Wind)], [.. bins.Select(bin => bin.Power)]);
        return wind.Spells.Where(double.IsFinite).Average(speed => Math.Max(0, curve.Interpolate(speed)));
    }

    /// <summary>The mean power (kW) of those whose hubs are at a height (m); null if there are none.</summary>
    public double? At(double height) =>
        turbines.Where(turbine => Math.Abs(turbine.Height - height) < 1).Average(turbine => (double?)turbine.Power);
}
