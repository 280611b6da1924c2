using System.Numerics;
using System.Runtime.CompilerServices;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// Random points in the unit disk, the first half of Marsaglia's polar method for normal numbers. The generator is Blackman and
/// Vigna's xoshiro256**, seeded as Math.NET's is. It is written out, since a call for each number would cost more than all else.
/// </summary>
internal sealed class DiskSampler
{
    private readonly ulong[] state = new ulong[4];

    /// <summary>Starts the sequence of a seed, through SplitMix64.</summary>
    public void Seed(int seed)
    {
        var counter = (ulong)seed;
        for (var word = 0; word < state.Length; word++)
        {
            counter += 0x9E3779B97F4A7C15;
            var mixed = (counter ^ (counter >> 30)) * 0xBF58476D1CE4E5B9;
            mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
            state[word] = mixed ^ (mixed >> 31);
        }
    }

    /// <summary>Draws one point for each place, and stores its x there and its y <see cref="BatchTransform.Lanes"/> further on.</summary>
    public void Draw(ReadOnlySpan<int> places, Span<float> destination)
    {
        var (a, b, c, d) = (state[0], state[1], state[2], state[3]);
        for (var drawn = 0; drawn < places.Length;)
        {
            var x = Next(ref a, ref b, ref c, ref d);
            var y = Next(ref a, ref b, ref c, ref d);
            var place = places[drawn];
            destination[place + BatchTransform.Lanes] = (float)y;
            destination[place] = (float)x;

            // A point outside the disk is overwritten by the next. One in five is, so a branch would often be mispredicted.
            drawn += (int)(BitConverter.DoubleToUInt64Bits(x * x + y * y - 1) >> 63);
        }

        (state[0], state[1], state[2], state[3]) = (a, b, c, d);
    }

    /// <summary>A number from −1 to 1, with 53 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Next(ref ulong a, ref ulong b, ref ulong c, ref ulong d)
    {
        var bits = BitOperations.RotateLeft(b * 5, 7) * 9;
        var shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return (long)(bits >> 11) * (1.0 / (1L << 52)) - 1;
    }
}
