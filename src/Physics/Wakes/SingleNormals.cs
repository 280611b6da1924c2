using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// Plane normals in single precision, rounded after every operation as in FAST.Farm's standard build. There the angle between two planes
/// comes from a cosine near 1, so its last bit moves a curved volume by metres. Agreeing with FAST.Farm takes the same bit.
/// </summary>
internal static class SingleNormals
{
    /// <summary>Cosines nearer to 1 than this count as parallel planes.</summary>
    private const float Parallel = 100 * 1.1920929e-7f;

    /// <summary>The nearest single-precision vector to a direction.</summary>
    public static Vec3 Round(Vec3 direction)
    {
        var unit = direction.Normalized();
        return new((float)unit.X, (float)unit.Y, (float)unit.Z);
    }

    /// <summary>One step of equation 4.223, which keeps a share of the last normal.</summary>
    public static Vec3 Filter(Vec3 last, Vec3 input, float keep)
    {
        var blend = new Vec3(Blend(last.X, input.X), Blend(last.Y, input.Y), Blend(last.Z, input.Z));
        var length = MathF.Sqrt(Dot(blend, blend));
        return new((float)blend.X / length, (float)blend.Y / length, (float)blend.Z / length);

        float Blend(double state, double value) => (float)state * keep + (float)value * (1 - keep);
    }

    /// <summary>The cosine and sine of the angle between two normals.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (double Cosine, double Sine) Angle(Vec3 a, Vec3 b)
    {
        var cosine = Dot(a, b);
        return (cosine, 1 - Math.Abs(cosine) <= Parallel ? 0 : MathF.Sqrt(1 - cosine * cosine));
    }

    [MethodImpl(Lanes.Inline)]
    private static float Dot(Vec3 a, Vec3 b) => (float)a.X * (float)b.X + (float)a.Y * (float)b.Y + (float)a.Z * (float)b.Z;
}
