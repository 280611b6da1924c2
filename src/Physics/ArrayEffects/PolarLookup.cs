using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the deficit of polar planes. FAST.Farm first spreads the profiles on a square grid and then interpolates that bilinearly,
/// which smooths the wake's edge; here the four corners of a cell are formed on demand, with the same result and no grid. By symmetry it
/// works in the first quadrant, where a cell's radii start at its inner corner and span at most four nodes of a profile.
/// </summary>
internal sealed unsafe class PolarLookup(PlaneLayout layout)
{
    private const int NodesPerCell = 4;
    private readonly LaneArray<Cell> scratch = new(PatchBatch.Capacity);
    private readonly float inverseStep = (float)(1 / layout.RadialStep);

    public void Read(PatchBatch batch, in PlaneView first, in PlaneView second)
    {
        FindCells(batch);
        ReadProfiles(batch, first, second);
        Interpolate(batch);
    }

    [MethodImpl(Lanes.Kernel)]
    private void FindCells(PatchBatch batch)
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        Lane perStep = inverseStep, rim = layout.Radii - 1;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            ref var cell = ref cells[index];
            Lane y = Floor(Abs(patch.Y) * perStep), z = Floor(Abs(patch.Z) * perStep);
            var radius = Radius(y, z);
            cell.InnerRadius.Value = radius;
            LaneInt.Truncate(Min(radius, rim)).Store(cell.FirstNode.Integers);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void ReadProfiles(PatchBatch batch, in PlaneView first, in PlaneView second)
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        float* axialA = first.Profiles, axialB = second.Profiles;
        float* radialA = axialA + layout.ProfileLength, radialB = axialB + layout.ProfileLength;
        Lane fadeA = first.Scale, fadeB = second.Scale;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            ref var cell = ref cells[index];
            Lane near = (1 - patch.Fraction) * fadeA, far = patch.Fraction * fadeB;
            var node = cell.FirstNode.Integers;
            if (TableWindow.TryPlace(LaneInt.Load(node), patch.Inside, NodesPerCell, out var window))
            {
                cell.Axial.Read(window, axialA, axialB, near, far);
                cell.Radial.Read(window, radialA, radialB, near, far);
            }
            else
            {
                cell.Axial.Read(node, axialA, axialB, near, far);
                cell.Radial.Read(node, radialA, radialB, near, far);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Interpolate(PatchBatch batch)
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        Lane perStep = inverseStep, rim = layout.Radii - 1;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            ref var cell = ref cells[index];
            Lane y = Abs(patch.Y) * perStep, z = Abs(patch.Z) * perStep;
            Lane y0 = Floor(y), z0 = Floor(z), y1 = y0 + 1, z1 = z0 + 1, upperY = y - y0, upperZ = z - z0;
            Lane inner = cell.InnerRadius, firstNode = Min(Floor(inner), rim);
            Lane far = upperY * upperZ, beside = upperY - far, above = upperZ - far, near = 1 - upperY - above;

            // The inner corner lies before the second node, or beyond the rim, where the profiles are flat. Only it can lie on the axis.
            var outward = near / Max(inner, 1) * cell.Radial.At(inner - firstNode);
            Lane3 sum = new(near * cell.Axial.At(inner - firstNode), outward * y0, outward * z0);
            AddCorner(ref sum, cell, firstNode, y1, z0, beside, isFar: false);
            AddCorner(ref sum, cell, firstNode, y0, z1, above, isFar: false);
            AddCorner(ref sum, cell, firstNode, y1, z1, far, isFar: true);
            patch.Axial.Value = sum.X;
            patch.Lateral.Value = TimesSign(sum.Y, patch.Y);
            patch.Vertical.Value = TimesSign(sum.Z, patch.Z);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Lane Radius(Lane y, Lane z) => Sqrt(Fma(z, z, y * y));

    /// <summary>Adds the axial deficit at a corner, and the radial one resolved along y and z. Lengths are in radial steps.</summary>
    /// <param name="isFar">Whether it is the corner opposite the inner one, which alone can lie beyond the third node.</param>
    [MethodImpl(Lanes.Inline)]
    private static void AddCorner(ref Lane3 sum, in Cell cell, Lane firstNode, Lane y, Lane z, Lane weight, bool isFar)
    {
        var radius = Radius(y, z);
        var pastFirst = radius - firstNode;
        var pastSecond = Max(pastFirst - 1, 0);
        Lane axial = cell.Axial.At(pastFirst, pastSecond), radial = cell.Radial.At(pastFirst, pastSecond);
        if (isFar)
        {
            var pastThird = Max(pastFirst - 2, 0);
            axial = Fma(pastThird, cell.Axial.SecondKink, axial);
            radial = Fma(pastThird, cell.Radial.SecondKink, radial);
        }

        var outward = weight / radius * radial;
        sum = new(Fma(weight, axial, sum.X), Fma(outward, y, sum.Y), Fma(outward, z, sum.Z));
    }

    /// <summary>A lane's cell of the square grid, and the parts of the profiles that it spans.</summary>
    private struct Cell
    {
        public LaneField InnerRadius;
        public LaneField FirstNode;
        public Segment Axial;
        public Segment Radial;
    }

    /// <summary>Four nodes of a profile, blended between two planes: a value, a slope and the two changes of slope that follow.</summary>
    private struct Segment
    {
        public LaneField SecondKink;
        private LaneField value, slope, firstKink;

        /// <summary>The profile up to the second node.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly Lane At(Lane pastFirst) => Fma(pastFirst, slope, value);

        /// <summary>The profile up to the third.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly Lane At(Lane pastFirst, Lane pastSecond) => Fma(pastSecond, firstKink, Fma(pastFirst, slope, value));

        [MethodImpl(Lanes.Inline)]
        public void Read(in TableWindow window, float* first, float* second, Lane near, Lane far) => Set(
            Fma(near, window.Read(first, 0), far * window.Read(second, 0)),
            Fma(near, window.Read(first, 1), far * window.Read(second, 1)),
            Fma(near, window.Read(first, 2), far * window.Read(second, 2)),
            Fma(near, window.Read(first, 3), far * window.Read(second, 3)));

        /// <summary>A lane's four nodes are adjacent, so they are one quad.</summary>
        [MethodImpl(Lanes.Inline)]
        public void Read(int* node, float* first, float* second, Lane near, Lane far)
        {
            Lane f0 = Blend(node, 0, first, second, near, far), f1 = Blend(node, 1, first, second, near, far);
            Lane f2 = Blend(node, 2, first, second, near, far), f3 = Blend(node, 3, first, second, near, far);
            Quads.Transpose(ref f0, ref f1, ref f2, ref f3);
            Set(f0, f1, f2, f3);
        }

        [MethodImpl(Lanes.Inline)]
        private static Lane Blend(int* node, [ConstantExpected] byte place, float* first, float* second, Lane near, Lane far) =>
            Fma(Quads.Spread(near, place), Quads.Load(first, node + place), Quads.Spread(far, place) * Quads.Load(second, node + place));

        [MethodImpl(Lanes.Inline)]
        private void Set(Lane f0, Lane f1, Lane f2, Lane f3)
        {
            value.Value = f0;
            slope.Value = f1 - f0;
            firstKink.Value = f2 - f1 - (f1 - f0);
            SecondKink.Value = f3 - f2 - (f2 - f1);
        }
    }
}
