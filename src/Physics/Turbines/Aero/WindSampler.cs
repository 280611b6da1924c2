using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Collects vectors of points in the base frame, and gets the wind at all of them in one call. It is a handle.</summary>
internal readonly unsafe struct WindSampler
{
    // x, y, z, u, v and w, one after the other
    private readonly Blocks<float> buffer;
    private readonly float* first;
    private readonly nint count;

    // Null while the base frame is the turbine's own
    private readonly Pose? pose;

    public WindSampler(Pose pose, int vectors)
    {
        (buffer, count, this.pose) = (new(6 * vectors * Lane.Width), vectors * Lane.Width, pose.IsUpright ? null : pose);
        first = (float*)Unsafe.AsPointer(ref buffer[0]);
    }

    [MethodImpl(Inline)]
    public void Place(int at, Lane3 point)
    {
        if (pose is not null)
        {
            point = Lane3.Spread(pose.Origin) + Forms.TransposeTimes(pose.Base, point);
        }

        float* x = Start(at);
        nint stride = count;
        point.X.Store(x);
        point.Y.Store(x + stride);
        point.Z.Store(x + 2 * stride);
    }

    [MethodImpl(Inline)]
    public void Sample(ITurbineWind wind, double time) => wind.Sample(time, Row(0), Row(1), Row(2), Row(3), Row(4), Row(5));

    /// <summary>The wind at a vector of points, in the base frame.</summary>
    [MethodImpl(Inline)]
    public Lane3 Wind(int at)
    {
        nint stride = count;
        float* u = Start(at) + 3 * stride;
        Lane3 wind = new(Lane.Load(u), Lane.Load(u + stride), Lane.Load(u + 2 * stride));
        return pose is null ? wind : Forms.Times(pose.Base, wind);
    }

    [MethodImpl(Inline)]
    private Span<float> Row(int row) => new(first + row * count, (int)count);

    [MethodImpl(Inline)]
    private float* Start(int at) => first + (uint)(at * Lane.Width);
}
