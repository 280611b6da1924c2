using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Decomposition;
using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>Completes the wind field on a rank's cells with the layer of nodes that its neighbours own.</summary>
internal sealed class HaloExchange(Communicator world, Partition partition, DomainWind? domain)
{
    private readonly HaloPlan plan = HaloPlan.Of(partition, world.Rank);

    public void Exchange()
    {
        foreach (var (rank, nodes) in plan.Sends)
        {
            var message = world.Rent();
            var room = Payload.Append<Vector4>(message, (int)nodes.Count * domain!.ColumnStride);
            for (var i = nodes.StartX; i < nodes.EndX; i++)
            {
                var columns = domain.Transport.ReadEdge(i, nodes.StartY, nodes.EndY);
                columns.CopyTo(room[((i - nodes.StartX) * columns.Length)..]);
            }

            world.Send(rank, Tag.Halo, message);
        }

        foreach (var (rank, nodes) in plan.Receives)
        {
            using var message = world.Receive(rank, Tag.Halo);
            var values = Payload.Read<Vector4>(message);
            for (var i = nodes.StartX; i < nodes.EndX; i++)
            {
                var length = (nodes.EndY - nodes.StartY) * domain!.ColumnStride;
                domain.Transport.WriteEdges(i, nodes.StartY, nodes.EndY, values.Slice((i - nodes.StartX) * length, length));
            }
        }
    }
}
