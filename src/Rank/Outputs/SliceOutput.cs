using System.Numerics;
using ClusterFarm.Decomposition;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Outputs;

/// <summary>One series of slices through the disturbed wind, linear between the two layers of nodes around it.</summary>
internal sealed class SliceOutput : IDisposable
{
    private readonly RankShare share;
    private readonly int axis;
    private readonly GridCell cell;
    private readonly SheetGather gather;
    private readonly Vector4[] piece;
    private readonly Vector4[] columns;
    private readonly FieldSeries? series;

    /// <param name="axis">The axis normal to the slice.</param>
    /// <param name="open">Opens the series on its grid; called on the writing rank only.</param>
    public SliceOutput(RankShare share, int axis, double coordinate, int writer, Func<Grid, FieldSeries> open)
    {
        var grid = share.Deck.Domain;
        (this.share, this.axis, cell) = (share, axis, GridCell.At(grid, axis, coordinate));
        gather = new(share.World, writer, axis == 0 ? grid.CountY : grid.CountX, axis == 2 ? grid.CountY : grid.CountZ, PieceOf);
        piece = new Vector4[gather.OwnPiece.Count];
        columns = new Vector4[piece.Length == 0 ? 0 : 2 * share.Domain!.Nodes.CountY * share.Domain.ColumnStride];
        if (share.World.Rank == writer)
        {
            series = open(axis switch
            {
                0 => grid with { Origin = grid.Origin with { X = coordinate }, CountX = 1 },
                1 => grid with { Origin = grid.Origin with { Y = coordinate }, CountY = 1 },
                _ => grid with { Origin = grid.Origin with { Z = coordinate }, CountZ = 1 },
            });
        }
    }

    public void Write(int frame, double time)
    {
        if (piece.Length > 0)
        {
            Evaluate(share.Domain!, gather.OwnPiece);
        }

        var sheet = gather.Gather(piece);
        series?.BeginFrame(frame, time);
        series?.Write(sheet);
        series?.EndFrame();
    }

    public void Dispose() => series?.Dispose();

    private Block PieceOf(int rank)
    {
        Block cells = share.Partition.Cells(rank), nodes = share.Partition.OwnedNodes(rank);
        var layers = share.Deck.Domain.CountZ;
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
