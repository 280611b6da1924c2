using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the deficit of polar planes. FAST.Farm first spreads the profiles on a square grid and then interpolates that bilinearly,
/// which smooths the wake's edge; here the four corners of a cell are formed on demand, with the same result and no grid.
/// </summary>
internal static unsafe class PolarLookup
{
    /// <summary>A way to get four successive nodes of a profile for each lane, blended between two planes.</summary>
    private interface INodeReader<TSelf> where TSelf : struct
    {
        /// <summary>Prepares to read from each lane's first node, if this way can.</summary>
        static abstract bool TryCreate(Vector512<int> node, uint active, out TSelf reader);

        Segment Read(float* first, float* second, Vector512<float> near, Vector512<float> far);
    }

    public static void Read(PlaneLayout layout, in PlaneView first, in PlaneView second, Patch* patches, int count)
    {
        var left = (1u << count) - 1;
        if (Avx512F.IsSupported)
        {
            left = Read<InRegisters>(layout, first, second, patches, left);
        }

        if (left != 0)
        {
            Read<ByLane>(layout, first, second, patches, left);
        }
    }

    /// <summary>Reads the patches whose bits are set, and returns the bits of those that the reader could not serve.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static uint Read<TReader>(PlaneLayout layout, in PlaneView first, in PlaneView second, Patch* patches, uint chosen)
        where TReader : struct, INodeReader<TReader>
    {
        var length = layout.ProfileLength;
        var inverseStep = All((float)(1 / layout.RadialStep));
        var rim = All(layout.Radii - 1);
        var one = Vector512<float>.One;
        var left = 0u;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            var index = BitOperations.TrailingZeroCount(chosen);
            var patch = patches + index;
            var active = (uint)patch->Inside.ExtractMostSignificantBits();
            if (active == 0)
            {
                continue;
            }

            // By symmetry, work in the first quadrant. There a cell's radii start at its inner corner and span at most four nodes.
            Vector512<float> y = Vector512.Abs(patch->Y) * inverseStep, z = Vector512.Abs(patch->Z) * inverseStep;
            Vector512<float> y0 = Vector512.Floor(y), z0 = Vector512.Floor(z), y1 = y0 + one, z1 = z0 + one;
            Vector512<float> y00 = y0 * y0, y11 = y1 * y1;
            var innerRadius = Vector512.Sqrt(Fma(z0, z0, y00));
            var inner = Vector512.MinNative(Vector512.Floor(innerRadius), rim);
            if (!TReader.TryCreate(Vector512.ConvertToInt32Native(inner), active, out var reader))
            {
                left |= 1u << index;
                continue;
            }

            var near = (one - patch->Fraction) * first.Scale;
            var far = patch->Fraction * second.Scale;
            var axial = reader.Read(first.Profiles, second.Profiles, near, far);
            var radial = reader.Read(first.Profiles + length, second.Profiles + length, near, far);

            Vector512<float> upperY = y - y0, upperZ = z - z0, lowerY = one - upperY, lowerZ = one - upperZ;
            Vector512<float> u = default, v = default, w = default;
            AddCorner(axial, radial, innerRadius, inner, y0, z0, lowerY * lowerZ, ref u, ref v, ref w);
            AddCorner(axial, radial, Vector512.Sqrt(Fma(z0, z0, y11)), inner, y1, z0, upperY * lowerZ, ref u, ref v, ref w);
            AddCorner(axial, radial, Vector512.Sqrt(Fma(z1, z1, y00)), inner, y0, z1, lowerY * upperZ, ref u, ref v, ref w);
            AddCorner(axial, radial, Vector512.Sqrt(Fma(z1, z1, y11)), inner, y1, z1, upperY * upperZ, ref u, ref v, ref w);
            patch->Axial = u;
            patch->Lateral = v ^ (patch->Y & All(-0f));
            patch->Vertical = w ^ (patch->Z & All(-0f));
        }

        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCorner(in Segment axial, in Segment radial, Vector512<float> radius, Vector512<float> inner,
        Vector512<float> y, Vector512<float> z, Vector512<float> weight,
        ref Vector512<float> u, ref Vector512<float> v, ref Vector512<float> w)
    {
        var past0 = radius - inner;
        var past1 = Vector512.MaxNative(past0 - Vector512<float>.One, Vector512<float>.Zero);
        var past2 = Vector512.MaxNative(past0 - All(2), Vector512<float>.Zero);
        u = Fma(weight, axial.At(past0, past1, past2), u);
        var outward = weight / Vector512.MaxNative(radius, Vector512<float>.One) * radial.At(past0, past1, past2);
        v = Fma(outward, y, v);
        w = Fma(outward, z, w);
    }

    /// <summary>
    /// Four nodes of a profile, blended between two planes, as a value, a slope and the two changes of slope that follow.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Segment(Vector512<float> f0, Vector512<float> f1, Vector512<float> f2, Vector512<float> f3)
    {
        private readonly Vector512<float> value = f0;
        private readonly Vector512<float> slope = f1 - f0;
        private readonly Vector512<float> firstKink = f2 - f1 - (f1 - f0);
        private readonly Vector512<float> secondKink = f3 - f2 - (f2 - f1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> At(Vector512<float> past0, Vector512<float> past1, Vector512<float> past2) =>
            Fma(past2, secondKink, Fma(past1, firstKink, Fma(past0, slope, value)));
    }

    /// <summary>A patch mostly lies within 32 nodes of a profile, which fit two AVX-512 registers: a look-up is one permute.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct InRegisters(int start, Vector512<int> node) : INodeReader<InRegisters>
    {
        private const int LastFirstNode = 2 * Count - 4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryCreate(Vector512<int> node, uint active, out InRegisters reader)
        {
            var some = Avx512F.PermuteVar16x32(node, Vector512.Create(BitOperations.TrailingZeroCount(active)));
            var start = Vector512.Max(some - Vector512.Create(LastFirstNode / 2), Vector512<int>.Zero);
            reader = new(start.ToScalar(), node - start);
            return (Vector512.GreaterThan((node - start).AsUInt32(), Vector512.Create((uint)LastFirstNode)).ExtractMostSignificantBits()
                & active) == 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Segment Read(float* first, float* second, Vector512<float> near, Vector512<float> far)
        {
            Vector512<float> a0 = Vector512.Load(first + start), a1 = Vector512.Load(first + start + Count);
            Vector512<float> b0 = Vector512.Load(second + start), b1 = Vector512.Load(second + start + Count);
            Vector512<int> node1 = node + Vector512<int>.One, node2 = node + Vector512.Create(2), node3 = node + Vector512.Create(3);
            return new(
                Fma(near, Avx512F.PermuteVar16x32x2(a0, node, a1), far * Avx512F.PermuteVar16x32x2(b0, node, b1)),
                Fma(near, Avx512F.PermuteVar16x32x2(a0, node1, a1), far * Avx512F.PermuteVar16x32x2(b0, node1, b1)),
                Fma(near, Avx512F.PermuteVar16x32x2(a0, node2, a1), far * Avx512F.PermuteVar16x32x2(b0, node2, b1)),
                Fma(near, Avx512F.PermuteVar16x32x2(a0, node3, a1), far * Avx512F.PermuteVar16x32x2(b0, node3, b1)));
        }
    }

    /// <summary>A lane's four nodes are adjacent, so they are one load.</summary>
    private readonly struct ByLane(Vector512<int> node) : INodeReader<ByLane>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryCreate(Vector512<int> node, uint active, out ByLane reader)
        {
            reader = new(node);
            return true;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        [SkipLocalsInit]
        public Segment Read(float* first, float* second, Vector512<float> near, Vector512<float> far)
        {
            var block = stackalloc float[4 * Count];
            var nodes = node;
            for (var lane = 0; lane < Count; lane++)
            {
                var at = ((int*)&nodes)[lane];
                Vector128.FusedMultiplyAdd(
                    Vector128.Create(((float*)&near)[lane]), Vector128.Load(first + at), ((float*)&far)[lane] * Vector128.Load(second + at))
                    .Store(block + PlaceInBlock(lane));
            }

            Transpose(block);
            return new(
                Vector512.Load(block), Vector512.Load(block + Count), Vector512.Load(block + 2 * Count), Vector512.Load(block + 3 * Count));
        }
    }
}
