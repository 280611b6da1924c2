using System.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>Second-order waves, bound to pairs of first-order ones (Sharma and Dean 1981, for one heading).</summary>
internal static class BoundWaves
{
    /// <summary>The terms at the sum and difference frequencies that the sea asks for. The constant set-down is left out.</summary>
    public static IEnumerable<Wave> Of(WaveTrain train)
    {
        var (difference, sum) = (train.Sea.Waves?.DifferenceBand, train.Sea.Waves?.SumBand);
        var waves = train.Waves;
        for (var n = 0; n < waves.Count && (difference ?? sum) is not null; n++)
        {
            for (var m = 0; m <= n; m++)
            {
                var (high, low) = (waves[n], waves[m]);
                if (m < n && difference?.Contains(high.Frequency - low.Frequency) == true)
                {
                    yield return Pair(train.Sea, high, low, -1, 2 * high.Elevation * Complex.Conjugate(low.Elevation));
                }

                if (high.Index + low.Index < train.Length / 2 && sum?.Contains(high.Frequency + low.Frequency) == true)
                {
                    yield return Pair(train.Sea, high, low, 1, (m < n ? 2 : 1) * high.Elevation * low.Elevation);
                }
            }
        }
    }

    /// <summary>The wave bound to waves n and m, with R = ω²/g for each.</summary>
    /// <param name="sign">1 for their sum frequency, −1 for their difference.</param>
    /// <param name="product">The product of their complex amplitudes, times the number of ways to form the pair (m²).</param>
    private static Wave Pair(SeaParameters sea, in Wave n, in Wave m, int sign, Complex product)
    {
        var wavenumber = n.Wavenumber + sign * m.Wavenumber;
        var frequency = n.Frequency + sign * m.Frequency;

        // √R, and R, which is the wavenumber that each would have in deep water.
        var (rootN, rootM) = (n.Frequency / Math.Sqrt(sea.Gravity), m.Frequency / Math.Sqrt(sea.Gravity));
        var (deepN, deepM) = (rootN * rootN, rootM * rootM);
        var roots = rootN + sign * rootM;

        // D±: the free surface's forcing, over how far the bound wave is from obeying the dispersion relation.
        var coupling = n.Wavenumber * m.Wavenumber - sign * deepN * deepM;
        var shoalingN = n.Wavenumber * n.Wavenumber - deepN * deepN;
        var shoalingM = m.Wavenumber * m.Wavenumber - deepM * deepM;
        var forcing = roots * (rootM * shoalingN + sign * rootN * shoalingM) + 2 * roots * roots * coupling;
        var detuning = roots * roots - wavenumber * Math.Tanh(wavenumber * sea.Depth);
        var response = forcing / detuning;

        var elevation = ((response - coupling) / (rootN * rootM) + deepN + deepM) / 4;
        var potential = sea.Gravity * sea.Gravity * response / (4 * n.Frequency * m.Frequency * frequency);
        return new(n.Index + sign * m.Index, frequency, wavenumber, elevation * product, potential * product);
    }
}
