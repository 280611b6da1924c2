using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Collects vectors of points in the base frame, and gets the wind at all of them in one call.</summary>
internal sealed class WindSampler(Pose pose, int vectors)
{
    // x, y, z, u, v and w, one after the other
    private readonly LaneBlocks<LaneField> buffer = new(6 * vectors / Lane.Parts);

    [MethodImpl(Inline)]
    public void Place(int at, in Lane3 point)
    {
        Lane3 place = ((Lane3)pose.Origin).Plus(point.X, pose.Base.X).Plus(point.Y, pose.Base.Y).Plus(point.Z, pose.Base.Z);
        buffer[at].Value = place.X;
        buffer[vectors + at].Value = place.Y;
        buffer[2 * vectors + at].Value = place.Z;
    }

    public void Sample(ITurbineWind wind, double time)
    {
        Span<float> all = buffer.Floats;
        int n = vectors * Lane.Width;
        wind.Sample(time, all[..n], all.Slice(n, n), all.Slice(2 * n, n), all.Slice(3 * n, n), all.Slice(4 * n, n), all.Slice(5 * n, n));
    }

    /// <summary>The wind at a vector of points, in the base frame.</summary>
    [MethodImpl(Inline)]
    public Lane3 Wind(int at)
    {
        Lane3 wind = new(buffer[3 * vectors + at], buffer[4 * vectors + at], buffer[5 * vectors + at]);
        return new(wind.Dot(pose.Base.X), wind.Dot(pose.Base.Y), wind.Dot(pose.Base.Z));
    }
}
