using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>The axes of a wind field, turned against the farm's about the point (0, 0, pivot height).</summary>
public sealed class WindFrame
{
    private readonly Vec3 pivot;

    /// <summary>Makes the frame.</summary>
    /// <param name="direction">The propagation direction (rad); positive turns the wind towards −y.</param>
    /// <param name="upflow">The upflow angle (rad); positive turns the wind upwards.</param>
    public WindFrame(double direction, double upflow, double pivotHeight)
    {
        (double sinD, double cosD) = Math.SinCos(direction);
        (double sinU, double cosU) = Math.SinCos(upflow);
        (Along, Across, Up) = (new(cosU * cosD, -cosU * sinD, sinU), new(sinD, cosD, 0), new(-sinU * cosD, sinU * sinD, cosU));
        (pivot, IsLevel, IsAligned) = (new(0, 0, pivotHeight), upflow == 0, upflow == 0 && direction == 0);
    }

    /// <summary>The field's x axis, in the farm.</summary>
    public Vec3 Along { get; }

    /// <summary>Its y axis.</summary>
    public Vec3 Across { get; }

    /// <summary>Its z axis.</summary>
    public Vec3 Up { get; }

    /// <summary>Whether heights are the same in both frames.</summary>
    public bool IsLevel { get; }

    /// <summary>Whether the frames are the same.</summary>
    public bool IsAligned { get; }

    /// <summary>A point of the farm, in the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 ToField(Vec3 point) => IsLevel
        ? new(Along.X * point.X + Along.Y * point.Y, Across.X * point.X + Across.Y * point.Y, point.Z)
        : new Vec3(Along.Dot(point - pivot), Across.Dot(point - pivot), Up.Dot(point - pivot)) + pivot;

    /// <summary>A velocity of the field, in the farm.</summary>
    public Vec3 ToFarm(Vec3 velocity) => velocity.X * Along + velocity.Y * Across + velocity.Z * Up;

    /// <summary>A vector as grids hold it.</summary>
    internal static Vector4 Narrow(Vec3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z, 0);
}
