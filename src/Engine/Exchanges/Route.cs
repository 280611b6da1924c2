using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>
/// Carries the entries of an array to or from the ranks that they belong to, one message for each such rank. Both sides list the
/// entries that they have in common in one order, so the messages hold only values.
/// </summary>
internal sealed class Route
{
    private readonly Communicator world;
    private readonly (int Rank, int[] Entries)[] peers;

    /// <param name="entries">Each entry's place in the array and its rank, in the order that both sides agree on.</param>
    public Route(Communicator world, IEnumerable<(int Place, int Rank)> entries)
    {
        this.world = world;
        peers = [.. entries.GroupBy(entry => entry.Rank, entry => entry.Place).Select(peer => (peer.Key, peer.ToArray()))];
    }

    public void Send<T>(T[] values) where T : unmanaged
    {
        foreach (var (rank, entries) in peers)
        {
            var message = world.Rent();
            var room = Payload.Append<T>(message, entries.Length);
            for (var i = 0; i < entries.Length; i++)
            {
                room[i] = values[entries[i]];
            }

            world.Send(rank, Tag.Mooring, message);
        }
    }

    public void Receive<T>(T[] values) where T : unmanaged
    {
        foreach (var (rank, entries) in peers)
        {
            using var message = world.Receive(rank, Tag.Mooring);
            var arrived = Payload.Read<T>(message);
            for (var i = 0; i < entries.Length; i++)
            {
                values[entries[i]] = arrived[i];
            }
        }
    }
}
