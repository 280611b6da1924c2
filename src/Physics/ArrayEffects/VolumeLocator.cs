using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Finds which grid nodes at one x lie in a wake volume, and where. Node coordinates are measured from the grid's origin, so that a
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
    private readonly float radius, onPlane, spacingY, spacingZ;
    private Face start, end;
    private float offsetX;

    /// <param name="strict">Whether a node exactly on the first plane is left out.</param>
    public VolumeLocator(in WakeVolume volume, ReadOnlySpan<PlaneView> planes, Grid grid, bool strict)
    {
        (span, normal, turn) = (Narrow(volume.Span), Narrow(volume.StartNormal), Narrow(volume.Turn));
        (isCurved, arc) = (volume.IsCurved, volume.IsCurved ? new(volume) : default);
        isNearlyPrism = !isCurved && volume.Turn.Dot(volume.Turn) < SlightTurn * SlightTurn;
        frame = isNearlyPrism ? new(planes[0].Normal, planes[1].Normal, volume.Span) : default;
        (radius, onPlane) = ((float)volume.Radius, strict ? 1e-30f : 0);
        (spacingY, spacingZ) = ((float)grid.Spacing.Y, (float)grid.Spacing.Z);
        (start, end) = (new(planes[0], grid.Origin), new(planes[1], grid.Origin));
    }

    /// <summary>Turns to the nodes at an x (m).</summary>
    [MethodImpl(Lanes.Inline)]
    public void MoveTo(double x, ReadOnlySpan<PlaneView> planes)
    {
        offsetX = (float)(x - planes[0].Centre.X);
        start.FromX = (float)(planes[0].Normal.X * (x - planes[0].Centre.X));
        end.FromX = (float)(planes[1].Normal.X * (x - planes[1].Centre.X));
    }

    /// <summary>
    /// Narrows a range of columns, for the row of patches that starts at each lane's layer, to those that can lie between the planes. The
    /// range is empty in most rows if the planes are tilted, and short if they are yawed.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public readonly void Cull(Lane layer, ref Lane firstColumn, ref Lane lastColumn)
    {
        var reachZ = 0.5f * (Quads.PerVector - 1) * spacingZ;
        var z = layer * spacingZ + reachZ;
        Lane left = firstColumn * spacingY, right = lastColumn * spacingY;
        Lane startLeft = start.Distance(left, z), startRight = start.Distance(right, z);
        Lane endLeft = end.Distance(left, z), endRight = end.Distance(right, z);
        float startSlack = start.Slack(reachZ), endSlack = end.Slack(reachZ);
        var isAhead = (Min(startLeft, startRight) > startSlack) & (Min(endLeft, endRight) > endSlack);
        var isBehind = (Max(startLeft, startRight) < -startSlack) & (Max(endLeft, endRight) < -endSlack);
        if (start.NormalY * end.NormalY > LeastSquare)
        {
            // Both distances change in the same sense along y, so beyond the places where they vanish they have the same sign.
            float startRate = 1 / (start.NormalY * spacingY), endRate = 1 / (end.NormalY * spacingY);
            Lane startCrossing = firstColumn - startLeft * startRate, endCrossing = firstColumn - endLeft * endRate;
            float startReach = startSlack * Math.Abs(startRate), endReach = endSlack * Math.Abs(endRate);
            firstColumn = Max(firstColumn, Min(startCrossing - startReach, endCrossing - endReach));
            lastColumn = Min(lastColumn, Max(startCrossing + startReach, endCrossing + endReach));
        }

        lastColumn = Select(isAhead | isBehind | (firstColumn > lastColumn), -Patch.Side, lastColumn);
    }

    /// <summary>
    /// Fills in the patches at a batch's places: their nodes' coordinates in the interpolated plane, and its normal. It drops those that
    /// have no node in the volume. Reversed volumes count.
    /// </summary>
    public readonly void Locate(PatchBatch batch) => Locate(batch, areColumns: false);

    /// <summary>
    /// The same for a volume without tilt, where each lane stands for a whole column of nodes. Z is that of its lowest node.
    /// </summary>
    public readonly void LocateColumns(PatchBatch batch) => Locate(batch, areColumns: true);

    [MethodImpl(Lanes.Inline)]
    private readonly void Locate(PatchBatch batch, bool areColumns)
    {
        var height = areColumns ? float.MaxValue : radius;
        FindFractions(batch, areColumns);
        if (isNearlyPrism)
        {
            ProjectOnPrism(batch, height);
        }
        else
        {
            Project(batch, height);
        }
    }

    /// <summary>Leaves each node's offset from the first centre in Y and Z.</summary>
    [MethodImpl(Lanes.Kernel)]
    private readonly void FindFractions(PatchBatch batch, bool areColumns)
    {
        var patches = batch.Patches;
        var places = batch.Places;
        Lane columns = areColumns ? Indices : Quads.Places, layers = areColumns ? 0 : Quads.Numbers;
        Lane stepY = spacingY, stepZ = spacingZ, least = onPlane, most = -onPlane;
        Lane startY = start.CentreY, startZ = start.CentreZ, endY = end.CentreY, endZ = end.CentreZ;
        Lane3 startSlopes = new(start.FromX, start.NormalY, start.NormalZ), endSlopes = new(end.FromX, end.NormalY, end.NormalZ);
        nint kept = 0;
        for (PatchPlace* place = places, last = places + batch.Count; place < last; place++)
        {
            Lane y = (columns + place->Column) * stepY, z = (layers + place->Layer) * stepZ;
            Lane fromY = y - startY, fromZ = z - startZ;
            Lane behind = Face.Distance(startSlopes, fromY, fromZ), ahead = Face.Distance(endSlopes, y - endY, z - endZ);
            var between = ((behind >= least) & (ahead < 0)) | ((behind <= most) & (ahead > 0));
            var fraction = between & (behind / (behind - ahead));
            ref var patch = ref patches[kept];
            patch.Inside.Value = between;
            patch.Fraction.Value = fraction;
            patch.Y.Value = fromY;
            patch.Z.Value = fromZ;
            places[kept] = *place;
            kept += Any(between) ? 1 : 0;
        }

        batch.Count = (int)kept;
    }

    /// <summary>With blended axes, a node's place in its plane is a polynomial in its fraction and its offset.</summary>
    [MethodImpl(Lanes.Kernel)]
    private readonly void ProjectOnPrism(PatchBatch batch, float height)
    {
        var patches = batch.Patches;
        Lane3 lateral = frame.Lateral.At(offsetX), upward = frame.Upward.At(offsetX);
        Lane lateralPerY = frame.Lateral.Start.Y, lateralChange = frame.Lateral.Change.Y, halfWidth = radius, halfHeight = height;
        Lane3 upwardStart = frame.Upward.Start, upwardChange = frame.Upward.Change;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            Lane fraction = patch.Fraction, y = patch.Y, z = patch.Z;
            var sideways = Fma(fraction, Fma(y, lateralChange, Fma(fraction, lateral.Z, lateral.Y)), Fma(y, lateralPerY, lateral.X));
            var up = Fma(z, upwardStart.Z, Fma(y, upwardStart.Y, upward.X));
            up = Fma(fraction, Fma(z, upwardChange.Z, Fma(y, upwardChange.Y, Fma(fraction, upward.Z, upward.Y))), up);
            patch.Inside.Value &= (Abs(sideways) <= halfWidth) & (Abs(up) <= halfHeight);
            patch.Y.Value = sideways;
            patch.Z.Value = up;
        }

        // A loop of its own keeps the constants of each in 16 registers.
        Lane3 firstNormal = normal, change = turn;
        Lane inverseHorizontal = frame.InverseHorizontal, inverseChange = frame.InverseHorizontalChange;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            Lane fraction = patch.Fraction;
            patch.Normal.Value = firstNormal.Plus(fraction, change);
            patch.InverseHorizontal.Value = Fma(fraction, inverseChange, inverseHorizontal);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private readonly void Project(PatchBatch batch, float height)
    {
        var patches = batch.Patches;
        Lane3 firstNormal = normal, change = turn, chord = span;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            Lane fraction = patch.Fraction;
            var axis = firstNormal.Plus(fraction, change);
            var flat = Max(Fma(axis.X, axis.X, axis.Y * axis.Y), LeastSquare);
            Lane horizontal = Sqrt(flat), length = Sqrt(Fma(axis.Z, axis.Z, flat));
            var inverseBoth = 1 / (horizontal * length);
            var inverseHorizontal = inverseBoth * length;

            var offset = new Lane3(offsetX, patch.Y, patch.Z) - fraction * chord;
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
            patch.Normal.Value = inverseBoth * horizontal * axis;
            patch.InverseHorizontal.Value = inverseHorizontal * length;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector3 Narrow(Vec3 value) => new((float)value.X, (float)value.Y, (float)value.Z);

    /// <summary>An axis that changes linearly from one plane to the next.</summary>
    [method: MethodImpl(Lanes.Inline)]
    private readonly struct BlendedAxis(Vec3 first, Vec3 last, Vec3 span)
    {
        public readonly Vector3 Start = Narrow(first), Change = Narrow(last - first);
        private readonly float startAlongSpan = (float)first.Dot(span), changeAlongSpan = (float)(last - first).Dot(span);

        /// <summary>The coordinate of a node that is off the first centre along x alone (m), by rising powers of its fraction.</summary>
        [MethodImpl(Lanes.Inline)]
        public Vector3 At(float offsetX) => new(Start.X * offsetX, Change.X * offsetX - startAlongSpan, -changeAlongSpan);
    }

    private readonly struct BlendedFrame
    {
        public readonly BlendedAxis Lateral, Upward;
        public readonly float InverseHorizontal, InverseHorizontalChange;

        [MethodImpl(Lanes.Kernel)]
        public BlendedFrame(in Vec3 firstNormal, in Vec3 lastNormal, in Vec3 span)
        {
            PlaneFrame first = PlaneFrame.Of(firstNormal), last = PlaneFrame.Of(lastNormal);
            Lateral = new(first.Lateral, last.Lateral, span);
            Upward = new(first.Upward, last.Upward, span);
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

    /// <summary>The signed distance from a plane, for nodes at one x.</summary>
    private struct Face(in PlaneView plane, Vec3 origin)
    {
        /// <summary>Far more than the round-off of a distance (m).</summary>
        private const float RoundOff = 0.05f;

        public readonly float CentreY = (float)(plane.Centre.Y - origin.Y), CentreZ = (float)(plane.Centre.Z - origin.Z);
        public readonly float NormalY = (float)plane.Normal.Y, NormalZ = (float)plane.Normal.Z;

        /// <summary>The part of the distance that comes from x.</summary>
        public float FromX;

        [MethodImpl(Lanes.Inline)]
        public readonly Lane Distance(Lane y, Lane z) => Distance(new(FromX, NormalY, NormalZ), y - CentreY, z - CentreZ);

        /// <summary>The same from the part that comes from x and the normal's y and z, for an offset from the centre.</summary>
        [MethodImpl(Lanes.Inline)]
        public static Lane Distance(in Lane3 slopes, Lane y, Lane z) => Fma(y, slopes.Y, Fma(z, slopes.Z, slopes.X));

        /// <summary>How much the distance can change within some height.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly float Slack(float height) => Math.Abs(NormalZ) * height + RoundOff;
    }
}
