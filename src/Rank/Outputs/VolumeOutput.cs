using System.Numerics;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Outputs;

/// <summary>
/// The whole low-resolution field and the high-resolution boxes. Each box is written by its turbine's owner. The field goes through one
/// rank a layer at a time, so that none ever holds it all.
/// </summary>
internal sealed class VolumeOutput : IDisposable
{
    private readonly RankShare share;
    private readonly SheetGather gather;
    private readonly FieldSeries? domain;
    private readonly FieldSeries[] boxes;
    private readonly BoxWind? box;

    // This rank's nodes, or a box's, in the file's order.
    private readonly Vector4[] reordered;
    private readonly Vector4[] columns;

    public VolumeOutput(RankShare share, int writer, Func<FieldName, Grid, FieldSeries> open)
    {
        var grid = share.Deck.Domain;
        this.share = share;
        gather = new(share.World, writer, grid.CountX, grid.CountY, share.Partition.OwnedNodes);
        domain = share.World.Rank == writer ? open(FieldName.Domain, grid) : null;
        boxes = [.. share.Turbines.Select(turbine => open(FieldName.Box(turbine.Index + 1), turbine.Box.Grid))];
        box = boxes.Length > 0 ? share.NewBoxWind() : null;
        reordered = new Vector4[Math.Max(gather.OwnPiece.Count * grid.CountZ, boxes.Length > 0 ? share.Turbines[0].Box.Grid.NodeCount : 0)];
        columns = new Vector4[share.Domain is { } wind ? wind.Nodes.CountY * wind.ColumnStride : 0];
    }

    public void Write(int level, int frame)
    {
        WriteDomain(frame, share.Time(level));
        for (var at = 0; at < boxes.Length; at++)
        {
            var grid = share.Turbines[at].Box.Grid;
            box!.Bind(share.Turbines[at].Box, level, share.IsLast(level), share.Wakes);
            for (var i = 0; i < grid.CountX; i++)
            {
                Reorder(box.FirstSlice(i), box.ColumnStride, i, grid.CountX, grid.CountY, grid.CountZ);
            }

            boxes[at].BeginFrame(frame, share.Time(level));
            boxes[at].Write(reordered.AsSpan(0, (int)grid.NodeCount));
            boxes[at].EndFrame();
        }
    }

    public void Dispose()
    {
        domain?.Dispose();
        Array.ForEach(boxes, series => series.Dispose());
    }

    private void WriteDomain(int frame, double time)
    {
        var (own, layers) = (gather.OwnPiece, share.Deck.Domain.CountZ);
        for (var i = own.StartX; i < own.EndX; i++)
        {
            share.Domain!.Evaluate(WindField.Transport, i, own.StartY, own.EndY, 0, layers, columns);
            Reorder(columns, share.Domain.ColumnStride, i - own.StartX, own.EndX - own.StartX, own.EndY - own.StartY, layers);
        }

        domain?.BeginFrame(frame, time);
        for (var k = 0; k < layers; k++)
        {
            var layer = gather.Gather(reordered.AsSpan(k * (int)own.Count, (int)own.Count));
            domain?.Write(layer);

            // Otherwise the senders would run ahead, and their layers pile up on the writer.
            share.World.Barrier();
        }

        domain?.EndFrame();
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
