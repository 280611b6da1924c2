using System.Numerics;
using System.Runtime.InteropServices;
using Wide = System.Numerics.Vector<float>;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// The inverse Fourier transform, x[n] = Σ X[k] exp(2πi k n/N), of many lines at once, one in each lane. Libraries transform one line
/// at a time in double precision, which takes about ten times as long for a box. It is Cooley and Tukey's, in steps of radix 4.
/// </summary>
internal sealed class BatchTransform
{
    /// <summary>The lines come in multiples of this, which fills the widest vector.</summary>
    public const int Lanes = 16;

    private readonly int length;
    private readonly int[] slots;
    private readonly (float Sin, float Cos)[] roots;

    /// <param name="length">N, a power of two.</param>
    public BatchTransform(int length)
    {
        (this.length, slots, roots) = (length, new int[length], new (float, float)[length]);
        for (var k = 0; k < length; k++)
        {
            slots[k] = (slots[k >> 1] >> 1) + (k & 1) * (length / 2);
            var (sine, cosine) = double.SinCosPi(2.0 * k / length);
            roots[k] = ((float)sine, (float)cosine);
        }
    }

    /// <summary>The row in which X[k] must stand: k with its bits reversed. The results are in order.</summary>
    public int Slot(int k) => slots[k];

    /// <summary>Transforms N rows in place. Each holds the lines' real parts, and then their imaginary parts.</summary>
    public unsafe void Inverse(Span<float> rows)
    {
        var width = MemoryMarshal.Cast<float, Wide>(rows).Length / (2 * length);
        fixed (float* first = rows)
        {
            var done = 1;
            if (BitOperations.Log2((uint)length) % 2 == 1)
            {
                Pairs((Wide*)first, 2 * width);
                done = 2;
            }

            for (; done < length; done *= 4)
            {
                Fours((Wide*)first, width, done);
            }
        }
    }

    private unsafe void Pairs(Wide* rows, nint rowLength)
    {
        for (var pair = rows; pair < rows + length * rowLength; pair += 2 * rowLength)
        {
            for (var at = pair; at < pair + rowLength; at++)
            {
                (at[0], at[rowLength]) = (at[0] + at[rowLength], at[0] - at[rowLength]);
            }
        }
    }

    /// <summary>Joins each four transforms of a length into one.</summary>
    private unsafe void Fours(Wide* rows, nint width, int done)
    {
        var (apart, turn) = (2 * width * done, length / (4 * done));
        for (var group = rows; group < rows + 2 * width * length; group += 4 * apart)
        {
            for (var k = 0; k < done; k++)
            {
                // With reversed bits, the second quarter takes the square of the root, and the third the root itself.
                var (once, twice, thrice) = (roots[k * turn], roots[2 * k * turn], roots[3 * k * turn]);
                Wide cosB = new(twice.Cos), sinB = new(twice.Sin), cosC = new(once.Cos), sinC = new(once.Sin);
                Wide cosD = new(thrice.Cos), sinD = new(thrice.Sin);
                for (Wide* a = group + 2 * width * k, end = a + width; a < end; a++)
                {
                    Wide* b = a + apart, c = b + apart, d = c + apart;
                    Wide realB = cosB * *b - sinB * b[width], imaginaryB = sinB * *b + cosB * b[width];
                    Wide realC = cosC * *c - sinC * c[width], imaginaryC = sinC * *c + cosC * c[width];
                    Wide realD = cosD * *d - sinD * d[width], imaginaryD = sinD * *d + cosD * d[width];
                    Wide realSum = *a + realB, imaginarySum = a[width] + imaginaryB;
                    Wide realGap = *a - realB, imaginaryGap = a[width] - imaginaryB;
                    *a = realSum + (realC + realD);
                    *c = realSum - (realC + realD);
                    a[width] = imaginarySum + (imaginaryC + imaginaryD);
                    c[width] = imaginarySum - (imaginaryC + imaginaryD);
                    *b = realGap - (imaginaryC - imaginaryD);
                    *d = realGap + (imaginaryC - imaginaryD);
                    b[width] = imaginaryGap + (realC - realD);
                    d[width] = imaginaryGap - (realC - realD);
                }
            }
        }
    }
}
