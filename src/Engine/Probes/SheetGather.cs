using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Decomposition;

namespace ClusterFarm.Engine.Probes;

/// <summary>Brings a two-dimensional sheet of nodes, of which each rank holds a rectangle, to the one rank that is to have it.</summary>
/// <param name="pieceOf">A rank's rectangle in the sheet's own two indices, the faster one as x.</param>
internal sealed class SheetGather(Communicator world, int root, int width, int height, Func<int, Block> pieceOf)
{
    private readonly Vector4[] sheet = new Vector4[world.Rank == root ? width * height : 0];

    private readonly (int Rank, Block Piece)[] sources = world.Rank != root ? []
        : [.. Enumerable.Range(0, world.Size).Select(rank => (Rank: rank, Piece: pieceOf(rank))).Where(source => !source.Piece.IsEmpty)];

    public Block OwnPiece { get; } = pieceOf(world.Rank);

    /// <summary>Sends this rank's piece, and on the root returns the whole sheet.</summary>
    public ReadOnlySpan<Vector4> Gather(ReadOnlySpan<Vector4> piece)
    {
        if (!OwnPiece.IsEmpty)
        {
            world.SendArray(root, Tag.Field, piece);
        }

        foreach (var (rank, block) in sources)
        {
            using var message = world.Receive(rank, Tag.Field);
            var values = Payload.Read<Vector4>(message);
            var length = block.EndX - block.StartX;
            for (var row = block.StartY; row < block.EndY; row++)
            {
                values.Slice((row - block.StartY) * length, length).CopyTo(sheet.AsSpan(row * width + block.StartX));
            }
        }

        // A wake that is zero at a node turns a negative zero into the plain one, on some rank counts only. So make them all plain.
        foreach (ref var node in sheet.AsSpan())
        {
            node += Vector4.Zero;
        }

        return sheet;
    }
}
