using System.Runtime.Intrinsics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>
/// The inverse discrete Fourier transform of 16 series at once, one in each lane (Stockham's autosort, any radix).
/// A hull needs hundreds of series of a length that is no power of two, for which a library's one-at-a-time chirp transform takes seconds.
/// </summary>
internal sealed class FourierLanes
{
    private readonly (float Cos, float Sin)[] roots;
    private Entry[] values, scratch;

    /// <summary>Prepares transforms of one length, whose prime factors should be small.</summary>
    public FourierLanes(int length)
    {
        (values, scratch, roots) = (new Entry[length], new Entry[length], new (float, float)[length]);
        for (var n = 0; n < length; n++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * n / length);
            roots[n] = ((float)cos, (float)sin);
        }
    }

    /// <summary>The coefficients before <see cref="Transform"/>, and the series after it.</summary>
    public Span<Entry> Values => values;

    /// <summary>The least length of at least <paramref name="minimum"/> with no prime factor above 23, as OpenFAST chooses it.</summary>
    public static int SmoothLength(int minimum)
    {
        for (var length = Math.Max(1, minimum); ; length++)
        {
            var rest = length;
            for (var factor = 2; factor <= 23; factor++)
            {
                while (rest % factor == 0)
                {
                    rest /= factor;
                }
            }

            if (rest == 1)
            {
                return length;
            }
        }
    }

    /// <summary>Replaces c_j by Σ_j c_j exp(2πi jn/N).</summary>
    public void Transform()
    {
        var radix = 2;
        for (var done = 1; done < values.Length; done *= radix)
        {
            while (values.Length / done % radix != 0)
            {
                radix++;
            }

            Merge(done, radix);
            (values, scratch) = (scratch, values);
        }
    }

    /// <summary>
    /// Joins transforms of length <paramref name="done"/>, interleaved, into ones <paramref name="radix"/> times as long.
    /// </summary>
    private void Merge(int done, int radix)
    {
        var stride = values.Length / (done * radix);
        for (var output = 0; output < done * radix; output++)
        {
            var first = output % done * radix * stride;
            for (var series = 0; series < stride; series++)
            {
                var (real, imaginary) = (values[first + series].Real, values[first + series].Imaginary);
                for (int part = 1, turn = 0; part < radix; part++)
                {
                    turn += output * stride;
                    turn -= turn >= roots.Length ? roots.Length : 0;
                    var (cos, sin) = roots[turn];
                    ref var term = ref values[first + part * stride + series];
                    real += term.Real * cos - term.Imaginary * sin;
                    imaginary += term.Real * sin + term.Imaginary * cos;
                }

                scratch[output * stride + series] = new(real, imaginary);
            }
        }
    }

    /// <summary>One complex value of each series.</summary>
    internal readonly record struct Entry(Vector512<float> Real, Vector512<float> Imaginary);
}
