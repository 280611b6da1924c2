using System.Numerics;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A wave of a panel code's table: the index of its frequency, and its heading (degrees).</summary>
public readonly record struct PanelWave(int Frequency, double Heading);

/// <summary>One component, from 0, of the load of a pair of waves of unit amplitude (SI units).</summary>
/// <param name="Second">The same as the first, for a load of the first order.</param>
public readonly record struct PanelLoad(PanelWave First, PanelWave Second, int Component, Complex Value);

/// <summary>
/// Takes a panel code's wave loads, which are given at some headings, to the sea's own by linear interpolation. Entries that are not
/// given are zero, and of repeated ones the last counts.
/// </summary>
public sealed class PanelLoads
{
    // Headings are printed to about this many degrees.
    private const double Tolerance = 1e-3;

    private readonly IReadOnlyList<PanelLoad> loads;
    private readonly int frequencies;
    private readonly double lower, upper, fraction;

    private PanelLoads(IReadOnlyList<PanelLoad> loads, int frequencies, double[] headings, double heading)
    {
        var place = Bracket.Find(headings, heading);
        (this.loads, this.frequencies) = (loads, frequencies);
        (lower, upper, fraction) = (headings[place.Lower], headings[place.Upper], place.Fraction);
    }

    /// <summary>The loads at a heading (degrees); null if the table's headings do not reach around it.</summary>
    /// <param name="frequencies">The number of the table's frequencies.</param>
    public static PanelLoads? At(IReadOnlyList<PanelLoad> loads, int frequencies, double heading)
    {
        double[] headings = [.. loads.Select(load => load.First.Heading).Distinct().Order()];
        var turnsToReach = Math.Ceiling((headings[0] - Tolerance - heading) / 360);
        foreach (var turned in (ReadOnlySpan<double>)[heading, heading + 360 * turnsToReach])
        {
            if (turned >= headings[0] - Tolerance && turned <= headings[^1] + Tolerance)
            {
                return new(loads, frequencies, headings, turned);
            }
        }

        return null;
    }

    /// <summary>Six components for each frequency, of loads that are linear in the wave.</summary>
    public Complex[] FirstOrder()
    {
        var values = new Complex[6 * frequencies];
        foreach (var ((wave, _, component), value) in Given(mirror: null))
        {
            values[6 * wave.Frequency + component] += Weight(wave) * value;
        }

        return values;
    }

    /// <summary>Six components for each frequency, of the mean load of each wave alone.</summary>
    public Complex[] MeanDrift() => Pairs(Complex.Conjugate, rows: 1, out _);

    /// <summary>Six components for each pair of frequencies, by rows. The function is Hermitian, so half of it will do.</summary>
    /// <param name="isWhole">Whether every pair has some entry.</param>
    public Complex[] Differences(out bool isWhole) => Pairs(Complex.Conjugate, frequencies, out isWhole);

    /// <summary>The same for sum frequencies, whose function is symmetric.</summary>
    /// <param name="isWhole">Whether every pair has some entry.</param>
    public Complex[] Sums(out bool isWhole) => Pairs(value => value, frequencies, out isWhole);

    private double Weight(PanelWave wave) => wave.Heading == lower ? 1 - fraction : wave.Heading == upper ? fraction : 0;

    private Complex[] Pairs(Func<Complex, Complex> mirror, int rows, out bool isWhole)
    {
        var values = new Complex[6 * rows * frequencies];
        var covered = new bool[rows * frequencies];
        foreach (var ((first, second, component), value) in Given(mirror))
        {
            var pair = (rows > 1 ? first.Frequency * frequencies : 0) + second.Frequency;
            values[6 * pair + component] += Weight(first) * Weight(second) * value;
            covered[pair] = true;
        }

        isWhole = !covered.Contains(false);
        return values;
    }

    /// <summary>The entries that have a weight, once each.</summary>
    /// <param name="mirror">What an entry becomes when its two waves change places, for a table that may leave those out.</param>
    private Dictionary<(PanelWave First, PanelWave Second, int Component), Complex> Given(Func<Complex, Complex>? mirror)
    {
        Dictionary<(PanelWave, PanelWave, int), Complex> given = [];
        foreach (var (first, second, component, value) in loads.Where(load => Weight(load.First) * Weight(load.Second) != 0))
        {
            given[(first, second, component)] = value;
            if (mirror is not null)
            {
                given.TryAdd((second, first, component), mirror(value));
            }
        }

        return given;
    }
}
