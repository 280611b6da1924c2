using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Finds which grid nodes at one x lie in a wake volume, and where. It computes with the nodes' indices in the whole grid, so that a
/// node has the same numbers on every rank, and a plane has the same numbers in the two volumes that share it.
/// </summary>
internal unsafe struct VolumeLocator
{
    /// <summary>Keeps a square that is divided by away from zero.</summary>
    private const float LeastSquare = 1e-12f;

    /// <summary>
    /// Between normals this near (rad), blending the planes' axes differs from turning them by an eighth of its square: 0.1 mm at 200 m,
    /// which is the round-off of a node's place.
    /// </summary>
    private const double SlightTurn = 2e-3;

    private readonly Vector3 span, normal, turn;
    private readonly Arc arc;
    private readonly BlendedFrame frame;
    private readonly bool isCurved, isNearlyPrism;
    private readonly float radius, mostProduct;

    // The first centre's y and z from the grid's origin, and the spacings along them (m).
    private readonly Vector2 centre, spacing;
    private Face start, end;
    private float offsetX;

    /// <param name="strict">Whether a node exactly on the first plane is left out.</param>
    public VolumeLocator(in WakeVolume volume, ReadOnlySpan<PlaneView> planes, Grid grid, bool strict)
    {
        (span, normal, turn) = (Narrow(volume.Span), Narrow(volume.StartNormal), Narrow(volume.Turn));
        (isCurved, arc) = (volume.IsCurved, volume.IsCurved ? new(volume) : default);
        isNearlyPrism = !isCurved && volume.Turn.Dot(volume.Turn) < SlightTurn * SlightTurn;
        var first = planes[0].Centre - grid.Origin;
        frame = isNearlyPrism ? new(planes[0].Normal, planes[1].Normal, volume.Span, first, grid.Spacing) : default;
        (radius, mostProduct) = ((float)volume.Radius, strict ? -1e-30f : 0);
        (centre, spacing) = (new((float)first.Y, (float)first.Z), new((float)grid.Spacing.Y, (float)grid.Spacing.Z));
        (start, end) = (new(planes[0], grid), new(planes[1], grid));
    }

    /// <summary>Whether the planes are yawed so much less than they are tilted that rows waste fewer lanes than blocks.</summary>
    public readonly bool SuitsRows => Patch.Side * Math.Abs(start.PerColumn) <= Math.Abs(start.PerLayer);

    /// <summary>Turns to the nodes at an x (m).</summary>
    [MethodImpl(Lanes.Inline)]
    public void MoveTo(double x, ReadOnlySpan<PlaneView> planes)
    {
        offsetX = (float)(x - planes[0].Centre.X);
        start.MoveTo(x, planes[0]);
        end.MoveTo(x, planes[1]);
    }

    /// <summary>Narrows a range of layers to those that can lie between the planes in some columns. Tilted planes leave few.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly void CullLayers(int firstColumn, int lastColumn, ref int startZ, ref int endZ)
    {
        if (start.PerLayer * end.PerLayer > LeastSquare)
        {
            var (startLow, startHigh) = start.Crossings(firstColumn, lastColumn);
            var (endLow, endHigh) = end.Crossings(firstColumn, lastColumn);
            float low = MathF.Ceiling(float.MinNative(startLow, endLow)), high = MathF.Floor(float.MaxNative(startHigh, endHigh)) + 1;
            (startZ, endZ) = (Within(low, startZ, endZ), Within(high, startZ, endZ));
        }

        [MethodImpl(Lanes.Inline)]
        static int Within(float layer, int start, int end) =>
            float.ConvertToIntegerNative<int>(float.MinNative(float.MaxNative(layer, start), end));
    }

    /// <summary>
    /// Narrows a range of columns, for the row of patches that starts at each lane's layer, to those that can lie between the planes. The
    /// range is short if they are yawed, and ends before it starts if it is empty.
    /// </summary>
    /// <param name="layers">Those in a patch.</param>
    [MethodImpl(Lanes.Inline)]
    public readonly void CullColumns(Lane layer, int layers, ref Lane firstColumn, ref Lane lastColumn)
    {
        var reach = 0.5f * (layers - 1);
        var middle = layer + reach;
        Lane startLeft = start.Distance(firstColumn, middle), startRight = start.Distance(lastColumn, middle);
        Lane endLeft = end.Distance(firstColumn, middle), endRight = end.Distance(lastColumn, middle);
        float startSlack = start.Slack(reach), endSlack = end.Slack(reach);
        var isAhead = (Min(startLeft, startRight) > startSlack) & (Min(endLeft, endRight) > endSlack);
        var isBehind = (Max(startLeft, startRight) < -startSlack) & (Max(endLeft, endRight) < -endSlack);
        if (start.PerColumn * end.PerColumn > LeastSquare)
        {
            // Both distances change in the same sense along y, so beyond the places where they vanish they have the same sign.
            float startRate = 1 / start.PerColumn, endRate = 1 / end.PerColumn;
            Lane startCrossing = firstColumn - startLeft * startRate, endCrossing = firstColumn - endLeft * endRate;
            float startReach = startSlack * Math.Abs(startRate), endReach = endSlack * Math.Abs(endRate);
            firstColumn = Max(firstColumn, Min(startCrossing - startReach, endCrossing - endReach));
            lastColumn = Min(lastColumn, Max(startCrossing + startReach, endCrossing + endReach));
        }

        lastColumn = Select(isAhead | isBehind | (firstColumn > lastColumn), -Lanes.Count, lastColumn);
    }

    /// <summary>
    /// Fills in the patches at a batch's places: their nodes' coordinates in the interpolated plane, and its normal. It drops those that
    /// have no node in the volume. Reversed volumes count.
    /// </summary>
    public readonly void Locate(PatchBatch batch) => Locate(batch, radius);

    /// <summary>
    /// The same for rows in a volume without tilt, where each lane stands for a whole column of nodes. Z is that of its lowest node.
    /// </summary>
    public readonly void LocateColumns(PatchBatch batch) => Locate(batch, float.MaxValue);

    [MethodImpl(Lanes.Inline)]
    private readonly void Locate(PatchBatch batch, float height)
    {
        FindFractions(batch);
        if (isNearlyPrism)
        {
            ProjectOnPrism(batch, height);
        }
        else
        {
            Project(batch, height);
        }
    }

    /// <summary>Leaves each node's column in Y and its layer in Z.</summary>
    [MethodImpl(Lanes.Kernel)]
    private readonly void FindFractions(PatchBatch batch)
    {
        var patches = batch.Patches;
        var places = batch.Places;
        Lane columns = batch.Shape.IsRow ? Indices : Quads.Places, layers = batch.Shape.IsRow ? 0 : Quads.Numbers, most = mostProduct;
        Lane3 startTerms = start.Terms, endTerms = end.Terms;
        nint kept = 0;
        for (PatchPlace* place = places, last = places + batch.Count; place < last; place++)
        {
            Lane column = columns + place->Column, layer = layers + place->Layer;
            Lane behind = Face.Distance(startTerms, column, layer), ahead = Face.Distance(endTerms, column, layer);

            // A node on the second plane belongs to the next volume.
            var between = (Abs(ahead) > 0) & (behind * ahead <= most);
            var patch = patches[kept];
            patch.Inside.Value = between;
            patch.Fraction.Value = between & (behind / (behind - ahead));
            patch.Y.Value = column;
            patch.Z.Value = layer;
            places[kept].Sums = place->Sums;
            kept += Any(between) ? 1 : 0;
        }

        batch.Count = (int)kept;
    }

    /// <summary>With blended axes, a node's place in its plane is a polynomial in its fraction, column and layer.</summary>
    [MethodImpl(Lanes.Kernel)]
    private readonly void ProjectOnPrism(PatchBatch batch, float height)
    {
        var patches = batch.Patches;
        Lane3 lateral = frame.Lateral.At(offsetX), upward = frame.Upward.At(offsetX);
        Lane lateralPerY = frame.Lateral.Start.Y, lateralChange = frame.Lateral.Change.Y, halfWidth = radius, halfHeight = height;
        Lane3 upwardStart = frame.Upward.Start, upwardChange = frame.Upward.Change;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            Lane fraction = patch.Fraction, y = patch.Y, z = patch.Z;
            var sideways = Fma(fraction, Fma(y, lateralChange, Fma(fraction, lateral.Z, lateral.Y)), Fma(y, lateralPerY, lateral.X));
            var up = Fma(z, upwardStart.Z, Fma(y, upwardStart.Y, upward.X));
            up = Fma(fraction, Fma(z, upwardChange.Z, Fma(y, upwardChange.Y, Fma(fraction, upward.Z, upward.Y))), up);
            patch.Y.Value = sideways;
            patch.Z.Value = up;
            patch.Inside.Value = (Abs(sideways) <= halfWidth) & (Abs(up) <= halfHeight) & patch.Inside;
        }

        // A loop of its own keeps the constants of each in 16 registers.
        Lane3 firstNormal = normal, change = turn;
        Lane inverseHorizontal = frame.InverseHorizontal, inverseChange = frame.InverseHorizontalChange;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            Lane fraction = patch.Fraction;
            patch.SetNormal(firstNormal.Plus(fraction, change), Fma(fraction, inverseChange, inverseHorizontal));
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private readonly void Project(PatchBatch batch, float height)
    {
        var patches = batch.Patches;
        Lane3 firstNormal = normal, change = turn, chord = span;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            Lane fraction = patch.Fraction;
            var axis = firstNormal.Plus(fraction, change);
            var flat = Max(Fma(axis.X, axis.X, axis.Y * axis.Y), LeastSquare);
            Lane horizontal = Sqrt(flat), length = Sqrt(Fma(axis.Z, axis.Z, flat));
            var inverseBoth = 1 / (horizontal * length);
            var inverseHorizontal = inverseBoth * length;

            var offset = new Lane3(offsetX, Fma(patch.Y, spacing.X, -centre.X), Fma(patch.Z, spacing.Y, -centre.Y)) - fraction * chord;
            if (isCurved)
            {
                offset -= arc.Bulge(fraction);
            }

            var lateral = (axis.X * offset.Y - axis.Y * offset.X) * inverseHorizontal;
            var upward = (flat * offset.Z - axis.Z * Fma(axis.X, offset.X, axis.Y * offset.Y)) * inverseBoth;
            var inside = patch.Inside & (Abs(lateral) <= radius) & (Abs(upward) <= height);
            patch.Inside.Value = inside;
            patch.Y.Value = lateral;
            patch.Z.Value = upward;
            patch.SetNormal(inverseBoth * horizontal * axis, inverseHorizontal * length);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector3 Narrow(Vec3 value) => new((float)value.X, (float)value.Y, (float)value.Z);

    /// <summary>The part of a dot product that comes from y and z.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double Across(Vec3 a, Vec3 b) => a.Y * b.Y + a.Z * b.Z;

    /// <summary>An axis that changes linearly from one plane to the next.</summary>
    /// <param name="centre">The first plane's, from the grid's origin (m).</param>
    [method: MethodImpl(Lanes.Inline)]
    private readonly struct BlendedAxis(Vec3 first, Vec3 last, Vec3 span, Vec3 centre, Vec3 spacing)
    {
        /// <summary>The axis and its change, for a metre along x, a column and a layer.</summary>
        public readonly Vector3 Start = PerNode(first, spacing), Change = PerNode(last - first, spacing);

        private readonly Vector3 atOrigin = -Narrow(new(
            Across(first, centre), Across(last - first, centre) + first.Dot(span), (last - first).Dot(span)));

        /// <summary>The coordinate of node (0, 0) at an x from the first centre (m), by rising powers of its fraction.</summary>
        [MethodImpl(Lanes.Inline)]
        public Vector3 At(float offsetX) => new(Start.X * offsetX + atOrigin.X, Change.X * offsetX + atOrigin.Y, atOrigin.Z);

        [MethodImpl(Lanes.Inline)]
        private static Vector3 PerNode(Vec3 axis, Vec3 spacing) => Narrow(new(axis.X, axis.Y * spacing.Y, axis.Z * spacing.Z));
    }

    private readonly struct BlendedFrame
    {
        public readonly BlendedAxis Lateral, Upward;
        public readonly float InverseHorizontal, InverseHorizontalChange;

        [MethodImpl(Lanes.Kernel)]
        public BlendedFrame(in Vec3 firstNormal, in Vec3 lastNormal, in Vec3 span, in Vec3 centre, in Vec3 spacing)
        {
            PlaneFrame first = PlaneFrame.Of(firstNormal), last = PlaneFrame.Of(lastNormal);
            Lateral = new(first.Lateral, last.Lateral, span, centre, spacing);
            Upward = new(first.Upward, last.Upward, span, centre, spacing);
            InverseHorizontal = 1 / (float)first.Upward.Z;
            InverseHorizontalChange = 1 / (float)last.Upward.Z - InverseHorizontal;
        }
    }

    /// <summary>The centreline of a curved volume.</summary>
    private readonly struct Arc(in WakeVolume volume)
    {
        private readonly Vector3 outward = Narrow(volume.StartOutward), outwardChange = Narrow(volume.OutwardChange);
        private readonly float radius = (float)volume.StartRadius, radiusChange = (float)volume.RadiusChange;
        private readonly float startShortfall = (float)volume.Shortfall(0), endShortfall = (float)volume.Shortfall(1);
        private readonly float squaredChange = (float)volume.OutwardChange.Dot(volume.OutwardChange);

        /// <summary>
        /// The arc's departure from its chord. The radius can be kilometres, so it is written as small terms and not as the difference of
        /// large ones.
        /// </summary>
        [MethodImpl(Lanes.Inline)]
        public Lane3 Bulge(Lane fraction)
        {
            var bow = fraction - fraction * fraction;
            var shortfall = Fma(bow, squaredChange, Lerp(startShortfall, endShortfall, fraction));
            var square = Max(1 - shortfall, LeastSquare);
            var stretch = Fma(fraction, radiusChange, radius) * shortfall / (Sqrt(square) + square);
            var along = stretch * fraction - bow * radiusChange;
            return (along * (Lane3)outwardChange).Plus(stretch, outward);
        }
    }

    /// <summary>The signed distance from a plane (m), for nodes at one x.</summary>
    private struct Face(in PlaneView plane, Grid grid)
    {
        /// <summary>Far more than the round-off of a distance (m).</summary>
        private const float RoundOff = 0.05f;

        public readonly float PerColumn = (float)(plane.Normal.Y * grid.Spacing.Y), PerLayer = (float)(plane.Normal.Z * grid.Spacing.Z);
        private readonly double ofCentre = Across(plane.Normal, plane.Centre - grid.Origin);

        // That of the node in column 0 and layer 0.
        private float atOrigin;

        /// <summary>The three numbers in the form that a loop can keep in registers.</summary>
        public readonly Lane3 Terms
        {
            [MethodImpl(Lanes.Inline)]
            get => new(atOrigin, PerColumn, PerLayer);
        }

        [MethodImpl(Lanes.Inline)]
        public static Lane Distance(in Lane3 terms, Lane column, Lane layer) => Fma(column, terms.Y, Fma(layer, terms.Z, terms.X));

        [MethodImpl(Lanes.Inline)]
        public readonly Lane Distance(Lane column, Lane layer) => Distance(Terms, column, layer);

        [MethodImpl(Lanes.Inline)]
        public void MoveTo(double x, in PlaneView plane) => atOrigin = (float)(plane.Normal.X * (x - plane.Centre.X) - ofCentre);

        /// <summary>How much the distance can change within some layers.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly float Slack(float layers) => Math.Abs(PerLayer) * layers + RoundOff;

        /// <summary>The layers between which a tilted plane crosses a range of columns.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly (float Low, float High) Crossings(int firstColumn, int lastColumn)
        {
            var layersPerMetre = -1 / PerLayer;
            var middle = (atOrigin + 0.5f * (firstColumn + lastColumn) * PerColumn) * layersPerMetre;
            var reach = (0.5f * (lastColumn - firstColumn) * Math.Abs(PerColumn) + RoundOff) * Math.Abs(layersPerMetre);
            return (middle - reach, middle + reach);
        }
    }
}
