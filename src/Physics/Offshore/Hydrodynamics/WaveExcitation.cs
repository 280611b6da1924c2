using System.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>
/// The wave loads on a potential-flow body, which do not depend on its motion and so are tabulated once. Wave j has the complex
/// amplitude a_j (m) and the frequency ω_j; the transfer functions are linear between the frequencies of their tables.
/// </summary>
internal static class WaveExcitation
{
    /// <summary>The first of the six second-order series; the first-order ones come before.</summary>
    public const int SecondOrder = 6;

    /// <summary>The six series of the first order, and the six of the second.</summary>
    public static WaveTable Tabulate(WaveTrain train, PotentialFlowBody body)
    {
        var spectra = new WaveSpectra(train, 2 * SecondOrder);
        var waves = train.WavesAt(body.PhaseOrigin);
        if (body.Excitation.Length > 0)
        {
            AddFirstOrder(spectra, body, waves);
        }

        for (var component = 0; component < 6; component++)
        {
            if (body.Drift is { } drift)
            {
                AddDrift(spectra, drift, new(drift.Frequencies, drift.Values, waves, component));
            }

            if (body.Springing is { } springing)
            {
                AddSums(spectra, springing.Band, new(springing.Frequencies, springing.Values, waves, component));
            }
        }

        return new(spectra);
    }

    /// <summary>F₁ = Re Σ X(ω_j) a_j exp(iω_j t). X is constant below its table, and zero above it.</summary>
    private static void AddFirstOrder(WaveSpectra spectra, PotentialFlowBody body, List<Wave> waves)
    {
        foreach (var wave in waves.TakeWhile(wave => wave.Frequency <= body.Frequencies[^1]))
        {
            var place = Bracket.Find(body.Frequencies, wave.Frequency);
            for (var component = 0; component < 6; component++)
            {
                spectra[wave.Index][component] = place.Of(body.Excitation, 6, component) * wave.Elevation;
            }
        }
    }

    /// <summary>F₂⁻ = Re Σ Σ Q⁻(ω_j, ω_k) a_j a_k* exp i(ω_j − ω_k)t. Q⁻ is Hermitian, so each pair k &lt; j counts twice.</summary>
    private static void AddDrift(WaveSpectra spectra, DriftTransfer drift, PairTransfer transfer)
    {
        var (waves, series) = (transfer.Waves, SecondOrder + transfer.Component);
        var meanDrift = new double[waves.Count];
        for (var j = 0; j < waves.Count; j++)
        {
            var amplitude = waves[j].Elevation;
            meanDrift[j] = transfer.Diagonal(j).Real;
            spectra[0][series] += meanDrift[j] * amplitude * Complex.Conjugate(amplitude);
            for (var k = 0; k < j && drift.Model != DriftModel.Mean; k++)
            {
                var coefficient = drift.Model == DriftModel.Newman ? Newman(meanDrift[j], meanDrift[k])
                    : drift.Band.Contains(waves[j].Frequency - waves[k].Frequency) ? transfer.Between(j, k)
                    : 0;
                spectra[waves[j].Index - waves[k].Index][series] += 2 * coefficient * amplitude * Complex.Conjugate(waves[k].Elevation);
            }
        }
    }

    /// <summary>Newman's approximation in Standing's form: the geometric mean of two drift coefficients that have one sign.</summary>
    private static double Newman(double first, double second) => Math.CopySign(Math.Sqrt(Math.Max(0, first * second)), first);

    /// <summary>
    /// F₂⁺ = Re Σ Σ Q⁺(ω_j, ω_k) a_j a_k exp i(ω_j + ω_k)t. Q⁺ is symmetric, so each pair k &lt; j counts twice. Sums that the sea's step
    /// cannot resolve are left out.
    /// </summary>
    private static void AddSums(WaveSpectra spectra, Band band, PairTransfer transfer)
    {
        var (waves, series) = (transfer.Waves, SecondOrder + transfer.Component);
        var nyquist = spectra.Train.Length / 2;
        for (var j = 0; j < waves.Count; j++)
        {
            for (var k = 0; k <= j && waves[j].Index + waves[k].Index < nyquist; k++)
            {
                if (band.Contains(waves[j].Frequency + waves[k].Frequency))
                {
                    var product = (k < j ? 2 : 1) * waves[j].Elevation * waves[k].Elevation;
                    spectra[waves[j].Index + waves[k].Index][series] += transfer.Between(j, k) * product;
                }
            }
        }
    }

    /// <summary>One component of a quadratic transfer function, at the waves that lie within its table; it is zero at the others.</summary>
    private sealed class PairTransfer
    {
        private readonly Complex[] values;
        private readonly int rowLength;
        private readonly List<Bracket> places;

        public PairTransfer(double[] frequencies, Complex[] values, List<Wave> waves, int component)
        {
            (this.values, rowLength, Component) = (values, 6 * frequencies.Length, component);
            Waves = waves.FindAll(wave => wave.Frequency >= frequencies[0] && wave.Frequency <= frequencies[^1]);
            places = Waves.ConvertAll(wave => Bracket.Find(frequencies, wave.Frequency));
        }

        public List<Wave> Waves { get; }

        public int Component { get; }

        /// <summary>The value for a wave paired with itself, which a table of one row holds too.</summary>
        public Complex Diagonal(int j) => values.Length == rowLength ? places[j].Of(values, 6, Component) : Between(j, j);

        public Complex Between(int j, int k)
        {
            var (row, column) = (places[j], places[k]);
            return (1 - row.Fraction) * column.Of(values, 6, rowLength * row.Lower + Component)
                + row.Fraction * column.Of(values, 6, rowLength * row.Upper + Component);
        }
    }
}
