using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Collects vectors of points in the base frame, and gets the wind at all of them in one call.</summary>
internal sealed unsafe class WindSampler(Pose pose, int vectors)
{
    // x, y, z, u, v and w, one after the other
    private readonly Blocks<float> buffer = new(6 * vectors * Lane.Width);
    private readonly int count = vectors * Lane.Width;
    private readonly bool isUpright = pose.IsUpright;

    [MethodImpl(Inline)]
    public void Place(int at, Lane3 point)
    {
        if (!isUpright)
        {
            point = Forms.Spread(pose.Origin) + Forms.TransposeTimes(pose.Base, point);
        }

        float* x = Start(at);
        nint stride = count;
        point.X.Store(x);
        point.Y.Store(x + stride);
        point.Z.Store(x + 2 * stride);
    }

    public void Sample(ITurbineWind wind, double time)
    {
        Span<float> all = buffer.Span;
        int n = count;
        wind.Sample(time, all[..n], all.Slice(n, n), all.Slice(2 * n, n), all.Slice(3 * n, n), all.Slice(4 * n, n), all.Slice(5 * n, n));
    }

    /// <summary>The wind at a vector of points, in the base frame.</summary>
    [MethodImpl(Inline)]
    public Lane3 Wind(int at)
    {
        nint stride = count;
        float* u = Start(at) + 3 * stride;
        Lane3 wind = new(Lane.Load(u), Lane.Load(u + stride), Lane.Load(u + 2 * stride));
        return isUpright ? wind : Forms.Times(pose.Base, wind);
    }

    [MethodImpl(Inline)]
    private float* Start(int at) => (float*)Unsafe.AsPointer(ref buffer[at * Lane.Width]);
}
