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
            Lane y0 = Floor(y), z0 = Floor(z), upperY = y - y0, upperZ = z - z0;
            var firstNode = Min(Floor(cell.InnerRadius), rim);
            patch.Axial.Value = 0;
            patch.Lateral.Value = 0;
            patch.Vertical.Value = 0;
            AddCorner(patch, cell, firstNode, y0, z0, cell.InnerRadius, (1 - upperY) * (1 - upperZ));
            AddCorner(patch, cell, firstNode, y0 + 1, z0, Radius(y0 + 1, z0), upperY * (1 - upperZ));
            AddCorner(patch, cell, firstNode, y0, z0 + 1, Radius(y0, z0 + 1), (1 - upperY) * upperZ);
            AddCorner(patch, cell, firstNode, y0 + 1, z0 + 1, Radius(y0 + 1, z0 + 1), upperY * upperZ);
            patch.Lateral.Value = TimesSign(patch.Lateral, patch.Y);
            patch.Vertical.Value = TimesSign(patch.Vertical, patch.Z);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Lane Radius(Lane y, Lane z) => Sqrt(Fma(z, z, y * y));

    /// <summary>
    /// Adds the axial deficit at a corner, and the radial one resolved along y and z. Lengths are in radial steps. The sums go through
    /// memory, since 16 registers cannot hold them beside the profiles.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static void AddCorner(Patch patch, in Cell cell, Lane firstNode, Lane y, Lane z, Lane radius, Lane weight)
    {
        var pastFirst = radius - firstNode;
        Lane pastSecond = Max(pastFirst - 1, 0), pastThird = Max(pastFirst - 2, 0);
        patch.Axial.AddProduct(weight, cell.Axial.At(pastFirst, pastSecond, pastThird));
        var outward = weight / Max(radius, 1) * cell.Radial.At(pastFirst, pastSecond, pastThird);
        patch.Lateral.AddProduct(outward, y);
        patch.Vertical.AddProduct(outward, z);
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
        private LaneField value, slope, firstKink, secondKink;

        [MethodImpl(Lanes.Inline)]
        public readonly Lane At(Lane pastFirst, Lane pastSecond, Lane pastThird)
        {
            var straight = Fma(pastFirst, slope, value);
            var bent = Fma(pastSecond, firstKink, straight);
            return Fma(pastThird, secondKink, bent);
        }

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
            secondKink.Value = f3 - f2 - (f2 - f1);
        }
    }
}
