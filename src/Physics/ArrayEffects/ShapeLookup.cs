using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Reads planes that hold a <see cref="WakeShape"/>. What they give are shares of the ambient speed at a node.</summary>
internal static unsafe class ShapeLookup
{
    [MethodImpl(Lanes.Kernel)]
    public static void Read(PatchBatch batch, in PlaneView first, in PlaneView second)
    {
        var patches = batch.Patches;
        ref readonly WakeShape near = ref WakeShape.Of(first), far = ref WakeShape.Of(second);
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            WakeShape.Between(
                near, far, patch.Fraction, Lane.Lerp(first.Scale, second.Scale, patch.Fraction), patch.Y, patch.Z,
                ref patch.Axial, ref patch.Lateral, ref patch.Vertical, ref patch.Amplitude);
            patch.Amplitude.Value = Lane.Sqrt(patch.Amplitude);
        }
    }

    /// <summary>Turns the merged shares at some nodes, whole vectors of them, into speeds (m/s).</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Scale(Vector4* ambient, Vector4* shares, Vector4* destination, int nodes)
    {
        for (var at = 0; at < nodes; at += Quads.PerVector)
        {
            var wind = Lane.Load((float*)(ambient + at));
            (Lane.Sqrt(Quads.Sum(wind * wind)) * Lane.Load((float*)(shares + at))).Store((float*)(destination + at));
        }
    }
}
