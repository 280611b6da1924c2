using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The cross-flow of a Cartesian plane, which never changes but by a factor, as two 16-bit integers in the room of one float. The planes
/// outgrow the caches, and this takes a third off them. Each component is rounded by at most 1.5 × 10⁻⁵ of the plane's fastest cross-flow.
/// </summary>
internal static class PackedFlow
{
    private const int Bits = 16;

    /// <summary>The speed (m/s), as shed, of 1 in an unpacked component.</summary>
    public static double Unit(in PlaneState state) => Math.Sqrt(state.CrossFlowPeak) * (1.0 / short.MaxValue / (1 << Bits));

    [MethodImpl(Lanes.Inline)]
    public static Lane Lateral(Lane packed) => (LaneInt.BitsOf(packed) << Bits).AsNumbers();

    /// <summary>The lateral bits count as its lowest, which packing allows for.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Lane Vertical(Lane packed) => LaneInt.BitsOf(packed).AsNumbers();

    /// <summary>Writes the two components of a plane's grid as shed (m/s), one grid after the other.</summary>
    public static unsafe void Unpack(WakePlane plane, int gridLength, float* destination)
    {
        Lane unit = (float)Unit(plane.State);
        for (var node = 0; node < gridLength; node += Lane.Width)
        {
            var packed = Lane.Load(plane.Values.Pointer + gridLength + node);
            (unit * Lateral(packed)).Store(destination + node);
            (unit * Vertical(packed)).Store(destination + gridLength + node);
        }
    }

    /// <summary>The reverse, once the plane has its peak. It restores the integers that were unpacked.</summary>
    public static unsafe void Pack(float* source, int gridLength, WakePlane plane)
    {
        Lane perSpeed = plane.State.CrossFlowPeak > 0 ? (float)(short.MaxValue / Math.Sqrt(plane.State.CrossFlowPeak)) : 0;
        for (var node = 0; node < gridLength; node += Lane.Width)
        {
            var lateral = LaneInt.Round(perSpeed * Lane.Load(source + node));
            var vertical = LaneInt.Round(perSpeed * Lane.Load(source + gridLength + node) - lateral.AsNumbers() * (1f / (1 << Bits)));
            ((vertical << Bits) + lateral).AsLane().Store(plane.Values.Pointer + gridLength + node);
        }
    }
}
