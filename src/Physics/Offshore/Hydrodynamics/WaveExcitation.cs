using System.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>The wave loads on a potential-flow body, which do not depend on its motion and so are tabulated once.</summary>
internal static class WaveExcitation
{
    /// <summary>The first of the six second-order series; the first-order ones come before.</summary>
    public const int SecondOrder = 6;

    /// <summary>F₁ = Re Σ X(ω_j) a_j exp(iω_j t), and F₂ = Re Σ Σ Q(ω_j, ω_k) a_j a_k* exp i(ω_j − ω_k)t.</summary>
    public static WaveTable Tabulate(WaveTrain train, PotentialFlowBody body)
    {
        var spectra = new WaveSpectra(train, 2 * SecondOrder);
        foreach (var wave in train.Waves)
        {
            if (body.Excitation.Length > 0 && wave.Frequency <= body.Frequencies[^1])
            {
                var place = Bracket.Find(body.Frequencies, wave.Frequency);
                for (var component = 0; component < 6; component++)
                {
                    spectra[wave.Index][component] = place.Of(body.Excitation, 6, component) * wave.Elevation;
                }
            }
        }

        if (body.Drift is { } drift)
        {
            var waves = train.Waves.FindAll(wave => wave.Frequency >= drift.Frequencies[0] && wave.Frequency <= drift.Frequencies[^1]);
            var places = waves.ConvertAll(wave => Bracket.Find(drift.Frequencies, wave.Frequency));
            for (var component = 0; component < 6; component++)
            {
                AddDrift(spectra, drift, waves, places, component);
            }
        }

        return new(spectra);
    }

    private static void AddDrift(WaveSpectra spectra, DriftTransfer drift, List<Wave> waves, List<Bracket> places, int component)
    {
        var count = drift.Frequencies.Length;
        Complex Transfer(int j, int k)
        {
            var (row, column) = (places[j], places[k]);
            return (1 - row.Fraction) * column.Of(drift.Values, 6, 6 * count * row.Lower + component)
                + row.Fraction * column.Of(drift.Values, 6, 6 * count * row.Upper + component);
        }

        var diagonal = new double[waves.Count];
        for (var j = 0; j < waves.Count; j++)
        {
            diagonal[j] = (drift.Values.Length == 6 * count ? places[j].Of(drift.Values, 6, component) : Transfer(j, j)).Real;
            var elevation = waves[j].Elevation;
            spectra[0][SecondOrder + component] += diagonal[j] * elevation * Complex.Conjugate(elevation);
            for (var k = 0; k < j && drift.Model != DriftModel.Mean; k++)
            {
                // Newman's approximation in Standing's form: the geometric mean of two drift coefficients that have one sign.
                var transfer = drift.Model == DriftModel.Newman
                    ? Math.CopySign(Math.Sqrt(Math.Max(0, diagonal[j] * diagonal[k])), diagonal[j])
                    : drift.Band.Contains(waves[j].Frequency - waves[k].Frequency) ? Transfer(j, k) : 0;
                spectra[waves[j].Index - waves[k].Index][SecondOrder + component] +=
                    2 * transfer * elevation * Complex.Conjugate(waves[k].Elevation);
            }
        }
    }
}
