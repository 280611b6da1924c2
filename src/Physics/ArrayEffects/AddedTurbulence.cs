using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>The box of wake-added turbulence as it drifts through the farm with the mean wind at the rotors.</summary>
public sealed class AddedTurbulence(TurbulenceBox box)
{
    private readonly Vector4[] column = new Vector4[box.Grid.CountZ];
    private Vec3 offset;
    private Vec3 farmWind;

    /// <summary>The mean ambient wind at the rotors one step ago (m/s); zero at first.</summary>
    public Vec3 FarmWind => farmWind;

    /// <summary>Moves the box through one time step (s).</summary>
    public void Advance(Vec3 meanWind, double timeStep) => (farmWind, offset) = (meanWind, offset + timeStep * meanWind);

    /// <summary>Saves or restores the box's place.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("turbulence offset", ref offset);
        archive.Sync("farm wind", ref farmWind);
    }

    /// <summary>
    /// Adds the box's nearest values to a column of a grid, each scaled by the amplitude in the W of its merged deficit. The signs of the
    /// drift along y and z are FAST.Farm's, against the cross-flow.
    /// </summary>
    /// <param name="lag">How long before the present level the box is taken (s).</param>
    internal void AddTo(Grid grid, int i, int j, double lag, ReadOnlySpan<Vector4> merged, Span<Vector4> destination)
    {
        var shift = offset - lag * farmWind;
        var foot = grid.Node(i, j, 0) + new Vec3(-shift.X, shift.Y, shift.Z);
        var (spacing, isRead) = (box.Grid.Spacing, false);
        for (var k = 0; k < grid.CountZ; k++)
        {
            if (merged[k].W == 0)
            {
                continue;
            }

            if (!isRead)
            {
                box.ReadColumn(Nearest(foot.X / spacing.X, box.Grid.CountX), Nearest(foot.Y / spacing.Y, box.Grid.CountY), column);
                isRead = true;
            }

            destination[k] += merged[k].W * column[Nearest((foot.Z + k * grid.Spacing.Z) / spacing.Z, column.Length)];
        }
    }

    private static int Nearest(double position, int count)
    {
        var node = (int)(position + Math.CopySign(0.5, position));
        return (uint)node < (uint)count ? node : (node % count + count) % count;
    }
}
