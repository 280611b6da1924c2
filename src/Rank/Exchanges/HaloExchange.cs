using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Decomposition;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Exchanges;

/// <summary>Completes the wind field on a rank's cells with the layer of nodes that its neighbours own.</summary>
internal sealed class HaloExchange(RankShare share)
{
    private readonly HaloPlan plan = HaloPlan.Of(share.Partition, share.World.Rank);

    public void Exchange()
    {
        foreach (var (rank, nodes) in plan.Sends)
        {
            var message = share.World.Rent();
            var room = Payload.Append<Vector4>(message, (int)nodes.Count * share.Domain!.ColumnStride);
            for (var i = nodes.StartX; i < nodes.EndX; i++)
            {
                var columns = share.Domain.Columns(i, nodes.StartY, nodes.EndY);
                columns.CopyTo(room[((i - nodes.StartX) * columns.Length)..]);
            }

            share.World.Send(rank, Tag.Halo, message);
        }

        foreach (var (rank, nodes) in plan.Receives)
        {
            using var message = share.World.Receive(rank, Tag.Halo);
            var values = Payload.Read<Vector4>(message);
            for (var i = nodes.StartX; i < nodes.EndX; i++)
            {
                var columns = share.Domain!.Columns(i, nodes.StartY, nodes.EndY);
                values.Slice((i - nodes.StartX) * columns.Length, columns.Length).CopyTo(columns);
            }
        }
    }
}
