using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the deficit between polar planes without tilt, as curve turbines shed them. All nodes of a column of the wind's grid then share
/// their place between the planes and across them, so the bilinear look-up of <see cref="PolarLookup"/> separates: the profiles are
/// spread on columns of the planes' square grid, those are interpolated to the four columns of a strip, and only the last step, along z,
/// is taken for every node. Without yaw all strips share the spread columns.
/// </summary>
internal sealed unsafe class UprightLookup
{
    /// <summary>On planes finer than this, in rows for each layer of the wind's grid, most of a spread column would go unread.</summary>
    private const double MostRowsPerLayer = 5;

    private readonly PlaneLayout layout;
    private readonly float inverseStep, radius;
    private float spacingZ;

    // The vectors in a column of the first quadrant, which has one row and one column beyond the rim.
    private readonly int vectors;
    private readonly LaneArray<GridNodes> quadrant;

    // For each of its vectors, the axial, lateral and vertical deficit; and for each column, the blend that it was spread from.
    private readonly AlignedArray<float> spread;
    private readonly long[] spreadFrom;
    private readonly int profileStride;

    // The two profiles between the planes, each followed by its slopes.
    private readonly AlignedArray<float> blend;

    // The four columns of a strip; and the same as a quad for each row of the quadrant, in vectors of axial, lateral and vertical deficit.
    private readonly AlignedArray<float> columns, strip;
    private readonly LaneArray<Layers> layers = new(PatchBatch.Capacity);
    private long blends;
    private float blendedAt;
    private int vectorsRead;
    private (int First, int Count) rows;
    private Vector128<float> placedFeet;
    private bool quadsShareRows;

    public UprightLookup(PlaneLayout layout)
    {
        var side = layout.Radii + 1;
        (this.layout, inverseStep, vectors) = (layout, (float)(1 / layout.RadialStep), (side + Width - 1) / Width);
        (quadrant, spread, spreadFrom) = (new(side * vectors), new(3 * side * vectors * Width), new long[side]);
        radius = (float)layout.Radius;
        profileStride = Lanes.RoundUp(layout.Radii) + Lanes.Count;
        (blend, strip, columns) = (new(4 * profileStride), new(3 * Patch.Side * vectors * Width), new(3 * Patch.Side * vectors * Width));
        for (var at = 0; at < side * vectors; at++)
        {
            quadrant.Records[at].Set(at / vectors, at % vectors * Width, layout.Radii - 1);
        }
    }

    /// <summary>Whether a volume is to be merged in this way. That does not depend on the rank.</summary>
    public static bool Suits(PlaneLayout layout, Grid grid, ReadOnlySpan<PlaneView> planes) =>
        layout is { IsPolar: true, HasShapes: false } && planes[0].Normal.Z == 0 && planes[1].Normal.Z == 0
        && grid.Spacing.Z <= MostRowsPerLayer * layout.RadialStep;

    /// <summary>Turns to a volume, and to as many rows of patches as a batch holds at most.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Begin(ReadOnlySpan<PlaneView> planes, Grid grid, int startRow, int endRow)
    {
        var lowest = grid.Origin.Z + startRow * Quads.PerVector * grid.Spacing.Z;
        var highest = grid.Origin.Z + (endRow * Quads.PerVector - 1) * grid.Spacing.Z;
        double first = planes[0].Centre.Z, second = planes[1].Centre.Z;
        var farthest = double.MaxNative(highest - double.MinNative(first, second), double.MaxNative(first, second) - lowest);
        var lastRow = double.ConvertToIntegerNative<int>(double.MinNative(farthest * inverseStep + 1.01, layout.Radii));
        (vectorsRead, rows, spacingZ) = (lastRow / Width + 1, (startRow, endRow - startRow), (float)grid.Spacing.Z);
        (blendedAt, placedFeet) = (float.NaN, Vector128.Create(float.NaN));
    }

    /// <summary>Appends the patches of a strip to a batch that has room for them.</summary>
    /// <param name="head">Located columns, of which the strip's are one quad.</param>
    /// <param name="inside">A bit for each of these that lies in the volume.</param>
    /// <param name="firstSums">The index of the sums of the strip's lowest patch.</param>
    [MethodImpl(Lanes.Inline)]
    public void Append(PatchBatch batch, Patch head, int quad, uint inside, int firstSums, ReadOnlySpan<PlaneView> planes)
    {
        // Columns outside the volume follow one that is inside, so that a quad mostly reads a single row.
        var feet = (float*)head.Z.Integers + 4 * quad;
        var isInside = Vector128.Load((float*)head.Inside.Integers + 4 * quad);
        var leader = Vector128.Create(feet[BitOperations.TrailingZeroCount(inside)]);
        var chosen = Vector128.ConditionalSelect(isInside, Vector128.Load(feet), leader);
        if (chosen != placedFeet)
        {
            PlaceLayers(chosen);
        }

        ReadColumns(head, quad, inside, planes);
        Transpose();
        ReadLayers(batch, head, quad, firstSums);
        batch.Count += rows.Count;
    }

    /// <summary>Finds the deficit on the strip's columns, at the rows of the planes' grid.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void ReadColumns(Patch head, int quad, uint inside, ReadOnlySpan<PlaneView> planes)
    {
        float* fractions = (float*)head.Fraction.Integers + 4 * quad, offsets = (float*)head.Y.Integers + 4 * quad;
        for (; inside != 0; inside &= inside - 1)
        {
            var place = BitOperations.TrailingZeroCount(inside);
            if (fractions[place] != blendedAt)
            {
                Blend(fractions[place], planes);
            }

            var across = Math.Abs(offsets[place]) * inverseStep;
            var inner = float.ConvertToIntegerNative<int>(across);
            Spread(inner);
            Spread(inner + 1);
            Interpolate(inner, across - inner, MathF.CopySign(1, offsets[place]), place);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Lane Repeat(ref LaneField field, int quad) => Quads.Repeat(Vector128.Load((float*)field.Integers + 4 * quad));

    /// <summary>Where the quad of a row of the quadrant lies in the strip.</summary>
    [MethodImpl(Lanes.Inline)]
    private static LaneInt PlaceOf(Lane row) => LaneInt.Truncate(4 * row + 2 * Width * Floor(row * (1f / Quads.PerVector)) + Quads.Places);

    /// <param name="feet">The heights of the four columns' lowest nodes above the wake's axis (m).</param>
    [MethodImpl(Lanes.Kernel)]
    private void PlaceLayers(Vector128<float> feet)
    {
        Lane foot = Quads.Repeat(feet), layer = Quads.Numbers + rows.First * Quads.PerVector, isShared = ~(Lane)0;
        Lane lastRow = Math.Min(vectorsRead * Width - 2, layout.Radii - 1);
        var records = layers.Records;
        for (nint index = 0; index < rows.Count; index++, layer += Quads.PerVector)
        {
            var height = Fma(layer, spacingZ, foot);
            var upward = Abs(height) * inverseStep;
            var row = Min(Floor(upward), lastRow);
            ref var placed = ref records[index];
            placed.Height.Value = height;
            placed.Inside.Value = Abs(height) <= radius;
            placed.Share.Value = upward - row;
            PlaceOf(row).Store(placed.Inner.Integers);
            PlaceOf(row + 1).Store(placed.Outer.Integers);
            isShared &= Equal(row, Quads.Spread(row, 0));
        }

        (placedFeet, quadsShareRows) = (feet, Every(isShared));
    }

    /// <summary>Writes where the strip's patches lie, and their deficit.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void ReadLayers(PatchBatch batch, Patch head, int quad, int firstSums)
    {
        Lane isInside = Repeat(ref head.Inside, quad), offset = Repeat(ref head.Y, quad), fraction = Repeat(ref head.Fraction, quad);
        var normal = new Lane3(Repeat(ref head.NormalX, quad), Repeat(ref head.NormalY, quad), 0);
        var (patches, records) = (batch.Patches, layers.Records);
        var places = batch.Places;
        float* axial = strip.Pointer, lateral = axial + Width, vertical = lateral + Width;
        for (nint index = 0, at = batch.Count, count = rows.Count, sums = firstSums + rows.First; index < count; index++, at++)
        {
            var patch = patches[at];
            ref var placed = ref records[index];
            var inside = placed.Inside & isInside;
            places[at].Sums = (int)(sums + index);
            patch.Inside.Value = inside;
            patch.Fraction.Value = fraction;
            patch.Y.Value = offset;
            patch.Z.Value = placed.Height;
            patch.SetNormal(normal, 1);
            Lane3 inner, outer;
            if (quadsShareRows)
            {
                int* first = placed.Inner.Integers, second = placed.Outer.Integers;
                inner = new(Quads.Load(axial, first), Quads.Load(lateral, first), Quads.Load(vertical, first));
                outer = new(Quads.Load(axial, second), Quads.Load(lateral, second), Quads.Load(vertical, second));
            }
            else
            {
                LaneInt first = LaneInt.Load(placed.Inner.Integers), second = LaneInt.Load(placed.Outer.Integers);
                inner = new(Gather(axial, first), Gather(lateral, first), Gather(vertical, first));
                outer = new(Gather(axial, second), Gather(lateral, second), Gather(vertical, second));
            }

            var deficit = inner.Plus(placed.Share, outer - inner);
            patch.Axial.Value = deficit.X;
            patch.Lateral.Value = deficit.Y;
            patch.Vertical.Value = TimesSign(deficit.Z, placed.Height);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Blend(float fraction, ReadOnlySpan<PlaneView> planes)
    {
        (blendedAt, blends) = (fraction, blends + 1);
        Lane near = (1 - fraction) * planes[0].Scale, far = fraction * planes[1].Scale;
        float* first = planes[0].Profiles, second = planes[1].Profiles, target = blend.Pointer;
        for (var profile = 0; profile < 2; profile++, target += 2 * profileStride)
        {
            for (nint node = 0, at = profile * layout.ProfileLength; node < layout.Radii; node += Width, at += Width)
            {
                var value = Fma(near, Load(first + at), far * Load(second + at));
                value.Store(target + node);
                (Fma(near, Load(first + at + 1), far * Load(second + at + 1)) - value).Store(target + profileStride + node);
            }
        }
    }

    /// <summary>Spreads the blended profiles on a column of the quadrant, unless it has them.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Spread(int column)
    {
        if (spreadFrom[column] == blends)
        {
            return;
        }

        spreadFrom[column] = blends;
        var geometry = quadrant.Records;
        float* axial = blend.Pointer, target = spread.Pointer + 3 * Width * column * vectors;
        for (nint at = column * vectors, end = at + vectorsRead, stride = profileStride; at < end; at++, target += 3 * Width)
        {
            ref var nodes = ref geometry[at];
            var profile = axial + *nodes.FirstRadius.Integers;
            var later = LaneInt.Load(nodes.LaterRadius.Integers);
            Lane past = nodes.PastRadius;
            Fma(past, Pick(Load(profile + stride), later), Pick(Load(profile), later)).Store(target);
            var radial = Fma(past, Pick(Load(profile + 3 * stride), later), Pick(Load(profile + 2 * stride), later));
            (nodes.DirectionY * radial).Store(target + Width);
            (nodes.DirectionZ * radial).Store(target + 2 * Width);
        }
    }

    /// <summary>Sets one column of the strip, which lies a share of the way from a column of the quadrant to the next.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Interpolate(int column, Lane share, Lane side, int place)
    {
        float* inner = spread.Pointer + 3 * Width * column * vectors, outer = inner + 3 * Width * vectors;
        var target = columns.Pointer + place * Width;
        for (nint at = 0, end = 3 * Width * vectorsRead; at < end; at += 3 * Width, target += 3 * Patch.Side * Width)
        {
            Lerp(Load(inner + at), Load(outer + at), share).Store(target);
            (side * Lerp(Load(inner + at + Width), Load(outer + at + Width), share)).Store(target + Patch.Side * Width);
            Lerp(Load(inner + at + 2 * Width), Load(outer + at + 2 * Width), share).Store(target + 2 * Patch.Side * Width);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Transpose()
    {
        float* source = columns.Pointer, target = strip.Pointer;
        for (var vector = 0; vector < vectorsRead; vector++, target += 3 * Patch.Side * Width)
        {
            for (var component = target; component < target + 3 * Width; component += Width, source += Patch.Side * Width)
            {
                Quads.StoreTransposed(
                    Load(source), Load(source + Width), Load(source + 2 * Width), Load(source + 3 * Width), component, 3 * Width);
            }
        }
    }

    /// <summary>A patch's heights above the axis, whether they lie on the planes, and their places between two rows of the strip.</summary>
    private struct Layers
    {
        public LaneField Height, Inside, Inner, Outer, Share;
    }

    /// <summary>
    /// A vector of successive rows in a column of the quadrant, in the order that a transpose puts right. Their radii differ by less than
    /// their number, so one vector of a profile holds them all.
    /// </summary>
    private struct GridNodes
    {
        /// <summary>The radial node at or below the innermost row; how many further each row's is; and the fraction beyond.</summary>
        public LaneField FirstRadius, LaterRadius, PastRadius;

        /// <summary>y/r and z/r.</summary>
        public LaneField DirectionY, DirectionZ;

        public void Set(int column, int firstRow, int rim)
        {
            var first = *FirstRadius.Integers = (int)Math.Min(Math.Sqrt(column * column + firstRow * firstRow), rim);
            for (var lane = 0; lane < Width; lane++)
            {
                var row = firstRow + Quads.TransposedPlace(lane);
                var radius = Math.Sqrt(column * column + row * row);
                var clipped = Math.Min(radius, rim);
                LaterRadius.Integers[lane] = (int)clipped - first;
                ((float*)PastRadius.Integers)[lane] = (float)(clipped - (int)clipped);
                ((float*)DirectionY.Integers)[lane] = (float)(column / Math.Max(radius, 1));
                ((float*)DirectionZ.Integers)[lane] = (float)(row / Math.Max(radius, 1));
            }
        }
    }
}
