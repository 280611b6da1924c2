using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Engine.Probes;

/// <summary>A slice through the disturbed wind, linear between the two layers of nodes around it.</summary>
public sealed class WindSlice
{
    private readonly Partition partition;
    private readonly DomainWind? domain;
    private readonly int axis, layers;
    private readonly GridCell cell;
    private readonly SheetGather gather;
    private readonly Vector4[] piece;
    private readonly Vector4[] columns;

    internal WindSlice(Communicator world, Grid grid, Partition partition, DomainWind? domain, int axis, double coordinate, int root)
    {
        (this.partition, this.domain, this.axis, layers, cell) =
            (partition, domain, axis, grid.CountZ, GridCell.At(grid, axis, coordinate));
        gather = new(world, root, axis == 0 ? grid.CountY : grid.CountX, axis == 2 ? grid.CountY : grid.CountZ, PieceOf);
        piece = new Vector4[gather.OwnPiece.Count];
        columns = new Vector4[piece.Length == 0 ? 0 : 2 * domain!.Nodes.CountY * domain.ColumnStride];
        Grid = axis switch
        {
            0 => grid with { Origin = grid.Origin with { X = coordinate }, CountX = 1 },
            1 => grid with { Origin = grid.Origin with { Y = coordinate }, CountY = 1 },
            _ => grid with { Origin = grid.Origin with { Z = coordinate }, CountZ = 1 },
        };
    }

    /// <summary>The slice's nodes.</summary>
    public Grid Grid { get; }

    /// <summary>The wind at them (m/s), x fastest, on the root; empty elsewhere. All ranks call it.</summary>
    public ReadOnlySpan<Vector4> Read()
    {
        if (piece.Length > 0)
        {
            Evaluate(domain!, gather.OwnPiece);
        }

        return gather.Gather(piece);
    }

    private Block PieceOf(int rank)
    {
        Block cells = partition.Cells(rank), nodes = partition.OwnedNodes(rank);
        return axis switch
        {
            0 => cell.Index >= cells.StartX && cell.Index < cells.EndX ? new(nodes.StartY, nodes.EndY, 0, layers) : default,
            1 => cell.Index >= cells.StartY && cell.Index < cells.EndY ? new(nodes.StartX, nodes.EndX, 0, layers) : default,
            _ => nodes,
        };
    }

    private void Evaluate(DomainWind wind, Block own)
    {
        int stride = wind.ColumnStride, width = own.EndX - own.StartX, height = own.EndY - own.StartY;
        var between = cell with { Index = 0 };
        if (axis == 0)
        {
            wind.Evaluate(WindField.Full, cell.Index, own.StartX, own.EndX, 0, height, columns);
            wind.Evaluate(WindField.Full, cell.Index + 1, own.StartX, own.EndX, 0, height, columns.AsSpan(width * stride));
        }

        for (var a = 0; a < width; a++)
        {
            if (axis == 1)
            {
                wind.Evaluate(WindField.Full, own.StartX + a, cell.Index, cell.Index + 2, 0, height, columns);
            }
            else if (axis == 2)
            {
                wind.Evaluate(WindField.Full, own.StartX + a, own.StartY, own.EndY, cell.Index, cell.Index + 2, columns);
            }

            for (var b = 0; b < height; b++)
            {
                piece[b * width + a] = axis switch
                {
                    0 => between.Blend(columns, a * stride + b, width * stride),
                    1 => between.Blend(columns, b, stride),
                    _ => cell.Blend(columns, b * stride, 1),
                };
            }
        }
    }
}
