using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Collects blocks of points in the base frame, and gets the wind at all of them in one call.</summary>
internal sealed class WindSampler(Pose pose, int blocks)
{
    private readonly Blocks<Wide> buffer = new(6 * blocks);

    [MethodImpl(Inline)]
    public void Place(int block, in Triple point)
    {
        Triple place = Triple.Of(pose.Origin).Plus(point.X, Triple.Of(pose.Base.X)).Plus(point.Y, Triple.Of(pose.Base.Y));
        place = place.Plus(point.Z, Triple.Of(pose.Base.Z));
        (buffer[block], buffer[blocks + block], buffer[2 * blocks + block]) = (place.X, place.Y, place.Z);
    }

    public void Sample(ITurbineWind wind, double time)
    {
        Span<float> all = buffer.Floats;
        int n = blocks * Count;
        wind.Sample(time, all[..n], all.Slice(n, n), all.Slice(2 * n, n), all.Slice(3 * n, n), all.Slice(4 * n, n), all.Slice(5 * n, n));
    }

    /// <summary>The wind at a block of points, in the base frame.</summary>
    [MethodImpl(Inline)]
    public Triple Wind(int block)
    {
        Triple wind = new(buffer[3 * blocks + block], buffer[4 * blocks + block], buffer[5 * blocks + block]);
        return new(wind.Dot(pose.Base.X), wind.Dot(pose.Base.Y), wind.Dot(pose.Base.Z));
    }
}
