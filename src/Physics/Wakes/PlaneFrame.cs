using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The in-plane axes that belong to a normal: one horizontal, to the left, and one pointing up.</summary>
public readonly record struct PlaneFrame(Vec3 Lateral, Vec3 Upward)
{
    /// <summary>The axes of a unit normal that is not vertical.</summary>
    [MethodImpl(Lanes.Inline)]
    public static PlaneFrame Of(Vec3 normal)
    {
        var horizontal = normal.X * normal.X + normal.Y * normal.Y;
        var scale = 1 / Math.Sqrt(horizontal);
        return new(scale * new Vec3(-normal.Y, normal.X, 0), scale * new Vec3(-normal.X * normal.Z, -normal.Y * normal.Z, horizontal));
    }

    /// <summary>How far a square of unit half-side in this frame reaches along each farm axis.</summary>
    public Vec3 SquareReach
    {
        [MethodImpl(Lanes.Inline)]
        get => new(Math.Abs(Lateral.X) + Math.Abs(Upward.X), Math.Abs(Lateral.Y) + Math.Abs(Upward.Y), Math.Abs(Upward.Z));
    }

    /// <summary>How far a disk of unit radius in this frame reaches along each farm axis.</summary>
    public Vec3 DiskReach
    {
        [MethodImpl(Lanes.Inline)]
        get => new(
            Math.Sqrt(Lateral.X * Lateral.X + Upward.X * Upward.X), Math.Sqrt(Lateral.Y * Lateral.Y + Upward.Y * Upward.Y),
            Math.Abs(Upward.Z));
    }
}
