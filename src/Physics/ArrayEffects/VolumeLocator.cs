using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Finds which grid nodes at one x lie in a wake volume, and where. Node coordinates are measured from the grid's origin, so that a
/// node has the same numbers on every rank, and a plane has the same numbers in the two volumes that share it.
/// </summary>
internal readonly unsafe struct VolumeLocator
{
    private readonly Face start;
    private readonly Face end;
    private readonly float offsetX;
    private readonly float onPlane;

    /// <param name="strict">Whether a node exactly on the first plane is left out.</param>
    public VolumeLocator(in PlaneView first, in PlaneView second, Vec3 origin, double x, bool strict)
    {
        start = new(first, origin, x);
        end = new(second, origin, x);
        offsetX = (float)(x - first.Centre.X);
        onPlane = strict ? 1e-30f : 0;
    }

    /// <summary>False when no node in a rectangle can lie between the planes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayBracket(float middleY, float reachY, float middleZ, float reachZ)
    {
        float a = start.Distance(middleY, middleZ), b = end.Distance(middleY, middleZ);
        float reachA = start.Reach(reachY, reachZ), reachB = end.Reach(reachY, reachZ);
        return !((a > reachA && b > reachB) || (a < -reachA && b < -reachB));
    }

    /// <summary>The range of y outside which no node near a height lies between the planes. It is narrow if they are yawed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float From, float To) Band(float middleZ, float reachZ)
    {
        if (!start.IsYawedLike(end))
        {
            return (float.NegativeInfinity, float.PositiveInfinity);
        }

        var (a, b) = (start.Crossing(middleZ, reachZ), end.Crossing(middleZ, reachZ));
        return (float.MinNative(a.From, b.From), float.MaxNative(a.To, b.To));
    }

    /// <summary>Starts a patch, and returns whether any of its nodes lies between the planes. Reversed volumes count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Bracket(Vector512<float> y, Vector512<float> z, Patch* patch)
    {
        var behind = start.Distance(y, z);
        var ahead = end.Distance(y, z);
        var between = (Vector512.GreaterThanOrEqual(behind, All(onPlane)) & Vector512.LessThan(ahead, Vector512<float>.Zero))
            | (Vector512.LessThanOrEqual(behind, All(-onPlane)) & Vector512.GreaterThan(ahead, Vector512<float>.Zero));
        patch->Inside = between;
        patch->Fraction = between & (behind / (behind - ahead));
        patch->Y = y;
        patch->Z = z;
        return Any(between);
    }

    /// <summary>Turns bracketed nodes into coordinates in the interpolated plane, and drops those outside its square.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Locate(in WakeVolume volume, float radius, Patch* patches, int count)
    {
        Wide3 span = new(volume.Span), normal = new(volume.StartNormal), turn = new(volume.Turn);
        for (var patch = patches; patch < patches + count; patch++)
        {
            var fraction = patch->Fraction;
            Vector512<float> a = Fma(fraction, turn.X, normal.X), b = Fma(fraction, turn.Y, normal.Y), c = Fma(fraction, turn.Z, normal.Z);
            var flat = Vector512.MaxNative(Fma(a, a, b * b), All(1e-12f));
            Vector512<float> horizontal = Vector512.Sqrt(flat), length = Vector512.Sqrt(Fma(c, c, flat));
            var inverseBoth = Vector512<float>.One / (horizontal * length);
            Vector512<float> inverseLength = inverseBoth * horizontal, inverseHorizontal = inverseBoth * length;

            var x = All(offsetX) - fraction * span.X;
            var y = patch->Y - All(start.CentreY) - fraction * span.Y;
            var z = patch->Z - All(start.CentreZ) - fraction * span.Z;
            if (volume.IsCurved)
            {
                RemoveBulge(volume, fraction, ref x, ref y, ref z);
            }

            var lateral = (a * y - b * x) * inverseHorizontal;
            var upward = (flat * z - c * Fma(a, x, b * y)) * inverseBoth;
            patch->Inside &= Vector512.LessThanOrEqual(Vector512.MaxNative(Vector512.Abs(lateral), Vector512.Abs(upward)), All(radius));
            patch->Y = lateral & patch->Inside;
            patch->Z = upward & patch->Inside;
            patch->NormalX = a * inverseLength;
            patch->NormalY = b * inverseLength;
            patch->NormalZ = c * inverseLength;
            patch->InverseHorizontal = inverseHorizontal * length;
        }
    }

    /// <summary>
    /// Subtracts the arc's departure from its chord. The arc's radius can be kilometres, so the departure is written as small terms
    /// and not as the difference of large ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RemoveBulge(
        in WakeVolume volume, Vector512<float> fraction, ref Vector512<float> x, ref Vector512<float> y, ref Vector512<float> z)
    {
        Wide3 outward = new(volume.StartOutward), change = new(volume.OutwardChange);
        var bow = fraction - fraction * fraction;
        var radiusChange = All((float)volume.RadiusChange);
        var shortfall = Fma(
            bow,
            All((float)volume.OutwardChange.Dot(volume.OutwardChange)),
            Lerp(All((float)volume.Shortfall(0)), All((float)volume.Shortfall(1)), fraction));
        var square = Vector512.MaxNative(Vector512<float>.One - shortfall, All(1e-12f));
        var stretch = Fma(fraction, radiusChange, All((float)volume.StartRadius)) * shortfall / (Vector512.Sqrt(square) + square);
        var along = stretch * fraction - bow * radiusChange;
        x -= Fma(stretch, outward.X, along * change.X);
        y -= Fma(stretch, outward.Y, along * change.Y);
        z -= Fma(stretch, outward.Z, along * change.Z);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Wide3(in Vec3 value)
    {
        public readonly Vector512<float> X = Vector512.Create((float)value.X);
        public readonly Vector512<float> Y = Vector512.Create((float)value.Y);
        public readonly Vector512<float> Z = Vector512.Create((float)value.Z);
    }

    /// <summary>The signed distance from a plane, for nodes at one x.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Face(in PlaneView plane, Vec3 origin, double x)
    {
        public readonly float CentreY = (float)(plane.Centre.Y - origin.Y);
        public readonly float CentreZ = (float)(plane.Centre.Z - origin.Z);
        private readonly float fromX = (float)(plane.Normal.X * (x - plane.Centre.X));
        private readonly float normalY = (float)plane.Normal.Y;
        private readonly float normalZ = (float)plane.Normal.Z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> Distance(Vector512<float> y, Vector512<float> z) =>
            Fma(y - All(CentreY), All(normalY), Fma(z - All(CentreZ), All(normalZ), All(fromX)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Distance(float y, float z) => (y - CentreY) * normalY + (z - CentreZ) * normalZ + fromX;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsYawedLike(in Face other) => normalY * other.normalY > 1e-3f;

        /// <summary>The range of y in which the plane passes the heights around one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (float From, float To) Crossing(float middleZ, float reachZ)
        {
            var perDistance = 1 / normalY;
            float middle = CentreY - Distance(CentreY, middleZ) * perDistance, reach = Reach(0, reachZ) * Math.Abs(perDistance);
            return (middle - reach, middle + reach);
        }

        /// <summary>How much the distance can change over a rectangle, with room for round-off.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Reach(float y, float z) => Math.Abs(normalY) * y + Math.Abs(normalZ) * z + 0.05f;
    }
}
