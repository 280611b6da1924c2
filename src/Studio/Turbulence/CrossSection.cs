using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wide = System.Numerics.Vector<float>;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// One thread's work space, in which it draws the modes of one wave number along x and transforms them across the wind. It takes sixteen
/// wave numbers along y at a time, one in each lane, together with their mirror images.
/// </summary>
internal sealed class CrossSection
{
    private const int Lanes = BatchTransform.Lanes, Row = 2 * Lanes, Components = 3, Quad = 4;
    private readonly MannBox box;
    private readonly ModeVariances modes;
    private readonly BatchTransform alongY, alongZ;
    private readonly DiskSampler sampler = new();

    // The rows of the transform along z, for u, v and w and then for their mirror images
    private readonly float[] strips;

    // The rows of the transform along y, for u, v and w. Lines beyond the box's height fill the last vector.
    private readonly float[][] planes;
    private readonly int height;

    // Where the random numbers of one lane go, in the order in which they are drawn, without and with the mirror image
    private readonly int[] single, paired;
    private readonly WideCovariance[] factors;
    private readonly float[] energies = new float[2 * Lanes];

    public CrossSection(MannBox box, ModeVariances modes)
    {
        (this.box, this.modes, alongY, alongZ) = (box, modes, new(box.CountY), new(box.CountZ));
        height = Math.Max(Lanes, box.CountZ);
        strips = new float[2 * Components * StripLength];
        planes = new float[Components][];
        for (var component = 0; component < Components; component++)
        {
            planes[component] = new float[2 * height * (box.CountY + 1)];
        }

        factors = new WideCovariance[box.CountZ * Lanes / Vector<double>.Count];
        (single, paired) = (Places(Components), Places(2 * Components));

        int[] Places(int count)
        {
            var places = new int[count * box.CountZ];
            for (var draw = 0; draw < places.Length; draw++)
            {
                places[draw] = draw % count * StripLength + alongZ.Slot(draw / count) * Row;
            }

            return places;
        }
    }

    // A spare row keeps the strips from falling into the same sets of the cache.
    private int StripLength => (box.CountZ + 1) * Row;

    /// <summary>Makes the planes of a wave number along x, and returns their share of the variance of u.</summary>
    public double Generate(int i)
    {
        sampler.Seed(unchecked(box.Seed * 1_000_003 + i));
        var variance = 0.0;
        for (var first = 0; first <= box.CountY / 2; first += Lanes)
        {
            var count = Math.Min(Lanes, box.CountY / 2 + 1 - first);
            for (var lane = 0; lane < count; lane++)
            {
                sampler.Draw(HasMirror(first + lane) ? paired : single, strips.AsSpan(lane));
            }

            Factorise(i, first, count);
            Colour(count);
            for (var strip = 0; strip < 2 * Components; strip++)
            {
                alongZ.Inverse(strips.AsSpan(strip * StripLength, box.CountZ * Row));
            }

            for (var lane = 0; lane < count; lane++)
            {
                variance += 2.0 * energies[lane] + (HasMirror(first + lane) ? 2.0 * energies[Lanes + lane] : 0);
            }

            for (var strip = 0; strip < 2 * Components; strip++)
            {
                for (var lane = 0; lane < count; lane += Quad)
                {
                    Turn(strip, lane, first + lane);
                }
            }
        }

        return variance;
    }

    /// <summary>Writes a component's real plane, and then its imaginary plane.</summary>
    public void Transform(int component, Span<float> destination)
    {
        var plane = planes[component];
        alongY.Inverse(plane.AsSpan(0, 2 * height * box.CountY));
        for (var row = 0; row < 2 * box.CountY; row++)
        {
            plane.AsSpan(row * height, box.CountZ).CopyTo(destination[((row % 2 * box.CountY + row / 2) * box.CountZ)..]);
        }
    }

    /// <summary>A complex normal number of unit variance from a point in the unit disk (Marsaglia's polar method).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MakeNormal(ref Wide real, ref Wide imaginary)
    {
        // Rounding may have put the point on the rim, and a lane without a mode holds anything.
        var squared = Vector.MinNative(Vector.MaxNative(real * real + imaginary * imaginary, new(1e-30f)), Wide.One);
        var factor = Vector.SquareRoot(Vector.Abs(Vector.Log(squared)) / squared);
        real *= factor;
        imaginary *= factor;
    }

    private bool HasMirror(int j) => j > 0 && j < box.CountY / 2;

    /// <summary>Copies four lanes of a strip, from a wave number along y on, into their rows of a plane.</summary>
    private unsafe void Turn(int strip, int lane, int j)
    {
        fixed (float* source = &strips[strip * StripLength + lane], plane = planes[strip % Components])
        {
            float* a = plane + RowOf(j), b = plane + RowOf(j + 1), c = plane + RowOf(j + 2), d = plane + RowOf(j + 3);
            for (nint part = 0, count = box.CountZ; part < 2; part++)
            {
                var from = source + part * Lanes;
                for (nint to = part * height, end = to + count; to < end; to += Quad, from += Quad * Row)
                {
                    var (lowA, highA) = Interleave(Vector128.Load(from), Vector128.Load(from + 2 * Row));
                    var (lowB, highB) = Interleave(Vector128.Load(from + Row), Vector128.Load(from + 3 * Row));
                    (*(Vector128<float>*)(a + to), *(Vector128<float>*)(b + to)) = Interleave(lowA, lowB);
                    (*(Vector128<float>*)(c + to), *(Vector128<float>*)(d + to)) = Interleave(highA, highB);
                }
            }
        }

        // A lane without a mode goes to the spare row at the end.
        int RowOf(int waves) => 2 * height * (strip < Components
            ? waves <= box.CountY / 2 ? alongY.Slot(waves) : box.CountY
            : HasMirror(waves) ? alongY.Slot(box.CountY - waves) : box.CountY);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<float> Low, Vector128<float> High) Interleave(Vector128<float> a, Vector128<float> b) => Sse.IsSupported
        ? (Sse.UnpackLow(a, b), Sse.UnpackHigh(a, b))
        : (Vector128.Create(a[0], b[0], a[1], b[1]), Vector128.Create(a[2], b[2], a[3], b[3]));

    /// <summary>Finds the Cholesky factors of the lanes' modes. In a loop of their own, the divisions overlap.</summary>
    private void Factorise(int i, int first, int count)
    {
        var next = 0;
        for (var k = 0; k < box.CountZ; k++)
        {
            for (var lane = 0; lane < count; lane += Wide.Count)
            {
                // The files run against x (the first plane arrives first) and against y. For a real field that is a reversal of z.
                var waves = k <= box.CountZ / 2 ? -k : box.CountZ - k;
                modes.At(i, first + lane, waves, out factors[next++]);
                modes.At(i, first + lane + Vector<double>.Count, waves, out factors[next++]);
            }
        }

        foreach (ref var tensor in factors.AsSpan(0, next))
        {
            tensor.Factorise();
        }
    }

    /// <summary>Turns the strips' random points into amplitudes with the covariance of their modes.</summary>
    private void Colour(int count)
    {
        var rows = MemoryMarshal.Cast<float, Wide>(strips.AsSpan());
        var sums = MemoryMarshal.Cast<float, Wide>(energies.AsSpan());
        var (parts, strip, next) = (Lanes / Wide.Count, StripLength / Wide.Count, 0);
        sums.Clear();
        for (var k = 0; k < box.CountZ; k++)
        {
            for (var part = 0; part * Wide.Count < count; part++)
            {
                ref readonly var lower = ref factors[next++];
                ref readonly var upper = ref factors[next++];
                Wide uu = Vector.Narrow(lower.UU, upper.UU), vv = Vector.Narrow(lower.VV, upper.VV), ww = Vector.Narrow(lower.WW, upper.WW);
                Wide uv = Vector.Narrow(lower.UV, upper.UV), uw = Vector.Narrow(lower.UW, upper.UW), vw = Vector.Narrow(lower.VW, upper.VW);
                for (var side = 0; side < 2; side++, uv = -uv, vw = -vw)
                {
                    var u = rows[(side * Components * strip + alongZ.Slot(k) * 2 * parts + part)..];
                    for (var at = 0; at < Components * strip; at += strip)
                    {
                        MakeNormal(ref u[at], ref u[at + parts]);
                    }

                    for (var at = 0; at <= parts; at += parts)
                    {
                        Wide a = u[at], b = u[at + strip], c = u[at + 2 * strip];
                        u[at] = uu * a;
                        u[at + strip] = uv * a + vv * b;
                        u[at + 2 * strip] = uw * a + vw * b + ww * c;
                        sums[side * parts + part] += u[at] * u[at];
                    }
                }
            }
        }
    }
}
