using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Engine.Probes;

/// <summary>What it takes to fill the boxes of a rank's turbines.</summary>
internal sealed record OwnBoxes(List<OwnedTurbine> Turbines, WakeSet Wakes, WindFields Fields, FarmClock Clock);

/// <summary>
/// Whole wind fields, x fastest. The low-resolution one goes through its rank a layer at a time, so that none holds it all.
/// </summary>
public sealed class WindVolumes
{
    private readonly Communicator world;
    private readonly DomainWind? domain;
    private readonly SheetGather gather;
    private readonly OwnBoxes boxes;
    private readonly BoxWind? box;
    private readonly int layers;

    // This rank's nodes, or a box's, with x fastest.
    private readonly Vector4[] reordered;
    private readonly Vector4[] columns;

    internal WindVolumes(Communicator world, Grid grid, Partition partition, DomainWind? domain, OwnBoxes boxes, int root)
    {
        (this.world, this.domain, this.boxes, layers) = (world, domain, boxes, grid.CountZ);
        gather = new(world, root, grid.CountX, grid.CountY, partition.OwnedNodes);
        box = boxes.Turbines.Count > 0 ? boxes.Fields.Box() : null;
        reordered = new Vector4[Math.Max(gather.OwnPiece.Count * layers, box is null ? 0 : boxes.Turbines[0].Box.Grid.NodeCount)];
        columns = new Vector4[domain is null ? 0 : domain.Nodes.CountY * domain.ColumnStride];
    }

    /// <summary>Hands each layer of the field that moves the planes to the root, from the bottom up. All ranks call it.</summary>
    /// <param name="take">Null on the other ranks.</param>
    public void ReadDomain(Action<ReadOnlySpan<Vector4>>? take)
    {
        var own = gather.OwnPiece;
        for (var i = own.StartX; i < own.EndX; i++)
        {
            domain!.Evaluate(WindField.Transport, i, own.StartY, own.EndY, 0, layers, columns);
            Reorder(columns, domain.ColumnStride, i - own.StartX, own.EndX - own.StartX, own.EndY - own.StartY, layers);
        }

        for (var k = 0; k < layers; k++)
        {
            var layer = gather.Gather(reordered.AsSpan(k * (int)own.Count, (int)own.Count));
            take?.Invoke(layer);

            // Otherwise the senders would run ahead, and their layers pile up on the root.
            world.Barrier();
        }
    }

    /// <summary>The wind at the present level in the box of one of this rank's turbines, by its place among them.</summary>
    public ReadOnlySpan<Vector4> ReadBox(int place, int level)
    {
        var target = boxes.Turbines[place].Box;
        var grid = target.Grid;
        box!.Bind(target, level, boxes.Clock.IsLast(level), boxes.Wakes);
        for (var i = 0; i < grid.CountX; i++)
        {
            Reorder(box.FirstSlice(i), box.ColumnStride, i, grid.CountX, grid.CountY, grid.CountZ);
        }

        return reordered.AsSpan(0, (int)grid.NodeCount);
    }

    private void Reorder(ReadOnlySpan<Vector4> source, int stride, int i, int countX, int countY, int countZ)
    {
        for (var j = 0; j < countY; j++)
        {
            for (var k = 0; k < countZ; k++)
            {
                reordered[(k * countY + j) * countX + i] = source[j * stride + k];
            }
        }
    }
}
