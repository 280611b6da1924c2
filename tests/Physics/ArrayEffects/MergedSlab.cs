using System.Numerics;
using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

internal static class MergedSlab
{
    /// <summary>(Δu, Δv, Δw, amplitude) by columns, once all of a merger's strips have been merged at one x.</summary>
    public static unsafe Vector4[] Take(WakeMerger merger)
    {
        var nodes = new Vector4[merger.Strips * Patch.Side * merger.ColumnStride];
        fixed (Vector4* first = nodes)
        {
            for (var strip = 0; strip < merger.Strips; strip++)
            {
                if (merger.TryTake(strip, out var merged))
                {
                    merged.Write(first + strip * Patch.Side * merger.ColumnStride);
                }
            }
        }

        return nodes;
    }
}
