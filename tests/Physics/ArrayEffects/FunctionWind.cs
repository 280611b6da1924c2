using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

/// <summary>Ambient wind from a function of place and high-resolution slice.</summary>
internal sealed class FunctionWind(Grid grid, Func<Vec3, int, Vec3> wind, bool mayHoldNaN = false) : IAmbientGrid
{
    public bool MayHoldNaN => mayHoldNaN;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        for (var node = 0; node < (endY - startY) * columnStride; node++)
        {
            var value = wind(grid.Node(i, startY + node / columnStride, node % columnStride), slice);
            destination[node] = new((float)value.X, (float)value.Y, (float)value.Z, 0);
        }
    }
}
