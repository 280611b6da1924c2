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

    private static Wave Pair(SeaParameters sea, in Wave n, in Wave m, int sign, Complex product)
    {
        var (rootN, rootM) = (n.Frequency / Math.Sqrt(sea.Gravity), m.Frequency / Math.Sqrt(sea.Gravity));
        var (rn, rm) = (rootN * rootN, rootM * rootM);
        var roots = rootN + sign * rootM;
        var wavenumber = n.Wavenumber + sign * m.Wavenumber;
        var frequency = n.Frequency + sign * m.Frequency;
        var coupling = n.Wavenumber * m.Wavenumber - sign * rn * rm;
        var forcing = rootM * (n.Wavenumber * n.Wavenumber - rn * rn) + sign * rootN * (m.Wavenumber * m.Wavenumber - rm * rm);
        var d = (roots * forcing + 2 * roots * roots * coupling) / (roots * roots - wavenumber * Math.Tanh(wavenumber * sea.Depth));
        var elevation = ((d - coupling) / (rootN * rootM) + rn + rm) / 4;
        var potential = sea.Gravity * sea.Gravity * d / (4 * n.Frequency * m.Frequency * frequency);
        return new(n.Index + sign * m.Index, frequency, wavenumber, elevation * product, potential * product);
    }
}
