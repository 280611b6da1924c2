using System.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>The two sequences of uniform numbers in [0, 1) that OpenFAST builds its seas from. Both have 24 bits.</summary>
internal static class WaveRandom
{
    private const int Modulus = 1 << 24;

    /// <summary>Lüscher's subtract-with-borrow generator (1994) at luxury level 3: 24 of every 223 terms.</summary>
    public static IEnumerable<double> Ranlux(int seed)
    {
        const int Lag = 24, ShortLag = 10, Block = 223;
        var history = new int[Lag]; // term n is kept at n mod 24
        var congruential = seed == 0 ? 314159265 : Math.Abs((long)seed);
        for (var age = 1; age <= Lag; age++)
        {
            congruential = 40014 * congruential % 2147483563;
            history[Lag - age] = (int)(congruential % Modulus);
        }

        var borrow = history[0] == 0 ? 1 : 0;
        for (var n = 0L; ; n++)
        {
            var difference = history[(n + Lag - ShortLag) % Lag] - history[n % Lag] - borrow;
            borrow = difference < 0 ? 1 : 0;
            var term = history[n % Lag] = difference + borrow * Modulus;
            if (n % Block < Lag)
            {
                yield return (term == 0 ? 1.0 / Modulus : term) / Modulus;
            }
        }
    }

    /// <summary>Blackman and Vigna's xoshiro256** (2018), seeded as GNU Fortran seeds it from two integers.</summary>
    public static IEnumerable<double> Xoshiro(int firstSeed, int secondSeed)
    {
        var seed = ((ulong)(uint)firstSeed << 32) | (uint)secondSeed;
        var (a, b, c, d) = (seed ^ 0xbd0c5b6e50c2df49, seed ^ 0xd46061cd46e1df38, seed ^ 0xbb4f4d4ed6103544, seed ^ 0x114a583d0756ad39);
        while (true)
        {
            yield return (double)((BitOperations.RotateLeft(b * 5, 7) * 9) >> 40) / Modulus;
            (a, b, c, d) = (a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), BitOperations.RotateLeft(d ^ b, 45));
        }
    }
}
