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
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Read(PlaneLayout layout, in PlaneView first, in PlaneView second, Patch* patches, int count)
    {
        var length = layout.ProfileLength;
        var inRegisters = Avx512F.IsSupported && length <= RegisterTableLength;
        var inverseStep = All((float)(1 / layout.RadialStep));
        var rim = All(layout.Radii - 1);
        var one = Vector512<float>.One;
        for (var patch = patches; patch < patches + count; patch++)
        {
            if (patch->Inside.ExtractMostSignificantBits() == 0)
            {
                continue;
            }

            // By symmetry, work in the first quadrant. There a cell's radii start at its inner corner and span at most four nodes.
            Vector512<float> y = Vector512.Abs(patch->Y) * inverseStep, z = Vector512.Abs(patch->Z) * inverseStep;
            Vector512<float> y0 = Vector512.Floor(y), z0 = Vector512.Floor(z), y1 = y0 + one, z1 = z0 + one;
            Vector512<float> y00 = y0 * y0, y11 = y1 * y1;
            var innerRadius = Vector512.Sqrt(Fma(z0, z0, y00));
            var inner = Vector512.MinNative(Vector512.Floor(innerRadius), rim);
            var node = Vector512.ConvertToInt32Native(inner);

            var near = (one - patch->Fraction) * first.Scale;
            var far = patch->Fraction * second.Scale;
            var axial = new Segment(first.Profiles, second.Profiles, node, near, far, inRegisters);
            var radial = new Segment(first.Profiles + length, second.Profiles + length, node, near, far, inRegisters);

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
    private readonly struct Segment
    {
        private readonly Vector512<float> value;
        private readonly Vector512<float> slope;
        private readonly Vector512<float> firstKink;
        private readonly Vector512<float> secondKink;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Segment(float* first, float* second, Vector512<int> node, Vector512<float> near, Vector512<float> far, bool inRegisters)
        {
            Vector512<float> f1, f2, f3;
            if (Avx512F.IsSupported && inRegisters)
            {
                RegisterTable a = new(first), b = new(second);
                Vector512<int> node1 = node + Vector512<int>.One, node2 = node + Vector512.Create(2), node3 = node + Vector512.Create(3);
                value = Fma(near, a.At(node), far * b.At(node));
                f1 = Fma(near, a.At(node1), far * b.At(node1));
                f2 = Fma(near, a.At(node2), far * b.At(node2));
                f3 = Fma(near, a.At(node3), far * b.At(node3));
            }
            else
            {
                FromMemory(first, second, node, near, far, out var block);
                (value, f1, f2, f3) = (block.A, block.B, block.C, block.D);
            }

            slope = f1 - value;
            firstKink = f2 - f1 - slope;
            secondKink = f3 - f2 - (f2 - f1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> At(Vector512<float> past0, Vector512<float> past1, Vector512<float> past2) =>
            Fma(past2, secondKink, Fma(past1, firstKink, Fma(past0, slope, value)));

        /// <summary>A lane's four nodes are adjacent, so they are one load.</summary>
        [MethodImpl(MethodImplOptions.NoInlining)]
        private static void FromMemory(
            float* first, float* second, Vector512<int> node, Vector512<float> near, Vector512<float> far, out Block block)
        {
            Unsafe.SkipInit(out block);
            var floats = (float*)Unsafe.AsPointer(ref block);
            for (var lane = 0; lane < Count; lane++)
            {
                var at = ((int*)&node)[lane];
                Vector128.FusedMultiplyAdd(
                    Vector128.Create(((float*)&near)[lane]), Vector128.Load(first + at), ((float*)&far)[lane] * Vector128.Load(second + at))
                    .Store(floats + PlaceInBlock(lane));
            }

            Transpose(floats);
        }
    }

    private readonly record struct Block(Vector512<float> A, Vector512<float> B, Vector512<float> C, Vector512<float> D);
}
