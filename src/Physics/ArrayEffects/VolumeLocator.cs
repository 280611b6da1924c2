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

    private readonly Vector3 span, normal, turn;
    private readonly Arc arc;
    private readonly bool isCurved;
    private readonly float radius, onPlane, spacingY, spacingZ;
    private Face start, end;
    private float offsetX;

    /// <param name="strict">Whether a node exactly on the first plane is left out.</param>
    public VolumeLocator(in WakeVolume volume, ReadOnlySpan<PlaneView> planes, Grid grid, bool strict)
    {
        (span, normal, turn) = (Narrow(volume.Span), Narrow(volume.StartNormal), Narrow(volume.Turn));
        (isCurved, arc) = (volume.IsCurved, volume.IsCurved ? new(volume) : default);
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
    /// The same for a volume without tilt, where each lane stands for a whole column of nodes. Z is then that of the lowest, wherever it is.
    /// </summary>
    public readonly void LocateColumns(PatchBatch batch) => Locate(batch, areColumns: true);

    [MethodImpl(Lanes.Kernel)]
    private readonly void Locate(PatchBatch batch, bool areColumns)
    {
        var patches = batch.Patches;
        var places = batch.Places;
        Lane columns = areColumns ? Indices : Quads.Places, layers = areColumns ? 0 : Quads.Numbers;
        nint kept = 0;
        for (PatchPlace* place = places, last = places + batch.Count; place < last; place++)
        {
            Lane y = (columns + place->Column) * spacingY, z = (layers + place->Layer) * spacingZ;
            Lane behind = start.Distance(y, z), ahead = end.Distance(y, z);
            var between = ((behind >= onPlane) & (ahead < 0)) | ((behind <= -onPlane) & (ahead > 0));
            var fraction = between & (behind / (behind - ahead));
            ref var patch = ref patches[kept];
            patch.Inside.Value = between;
            patch.Fraction.Value = fraction;
            patch.Y.Value = y;
            patch.Z.Value = z;
            places[kept] = *place;
            kept += Any(between) ? 1 : 0;
        }

        batch.Count = (int)kept;
        Project(batch, areColumns ? float.MaxValue : radius);
    }

    [MethodImpl(Lanes.Kernel)]
    private readonly void Project(PatchBatch batch, float height)
    {
        var patches = batch.Patches;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            Lane fraction = patch.Fraction;
            var axis = ((Lane3)normal).Plus(fraction, turn);
            var flat = Max(Fma(axis.X, axis.X, axis.Y * axis.Y), LeastSquare);
            Lane horizontal = Sqrt(flat), length = Sqrt(Fma(axis.Z, axis.Z, flat));
            var inverseBoth = 1 / (horizontal * length);
            var inverseHorizontal = inverseBoth * length;

            var offset = new Lane3(offsetX, patch.Y - start.CentreY, patch.Z - start.CentreZ) - fraction * (Lane3)span;
            if (isCurved)
            {
                offset -= arc.Bulge(fraction);
            }

            var lateral = (axis.X * offset.Y - axis.Y * offset.X) * inverseHorizontal;
            var upward = (flat * offset.Z - axis.Z * Fma(axis.X, offset.X, axis.Y * offset.Y)) * inverseBoth;
            var inside = patch.Inside & (Abs(lateral) <= radius) & (Abs(upward) <= height);
            patch.Inside.Value = inside;
            patch.Y.Value = lateral & inside;
            patch.Z.Value = upward & inside;
            patch.Normal.Value = inverseBoth * horizontal * axis;
            patch.InverseHorizontal.Value = inverseHorizontal * length;
        }
    }

    private static Vector3 Narrow(Vec3 value) => new((float)value.X, (float)value.Y, (float)value.Z);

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
        public readonly Lane Distance(Lane y, Lane z) => Fma(y - CentreY, NormalY, Fma(z - CentreZ, NormalZ, FromX));

        /// <summary>How much the distance can change within some height.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly float Slack(float height) => Math.Abs(NormalZ) * height + RoundOff;
    }
}
