using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Probes;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;

namespace ClusterFarm.Rank.Outputs;

/// <summary>
/// The farm's own table. Each channel is evaluated where its turbine or cell is, and rank 0 puts the row together. The values are sent
/// rather than gathered, so that no other rank waits.
/// </summary>
internal sealed class FarmTable : IFarmObserver
{
    private readonly Communicator world;
    private readonly double start;
    private readonly FarmChannel[] own;

    // Rank 0 only: the ranks that hold channels, and their columns in the order in which they send them.
    private readonly (int Rank, int[] Columns)[] sources = [];
    private readonly float[] row = [];
    private readonly IRowSink? writer;

    public FarmTable(Communicator world, FarmDeck deck, ChannelReader reader, Func<string, TableSettings, IRowSink> open)
    {
        (this.world, start) = (world, deck.Outputs.Start);
        var channels = deck.Outputs.Channels;
        var byRank = Enumerable.Range(0, channels.Count).Where(column => reader.Applies(channels[column]))
            .OrderBy(column => (channels[column].Turbine, channels[column].Distance, channels[column].Point.X, column))
            .ToLookup(column => reader.RankOf(channels[column]));
        own = [.. byRank[world.Rank].Select(column => channels[column])];
        if (world.Rank == 0 && channels.Count > 0)
        {
            (sources, row) = ([.. byRank.Select(columns => (columns.Key, columns.ToArray()))], new float[channels.Count]);
            var table = deck.Outputs.Table;
            var columns = table.Columns.Select((column, at) => reader.Applies(channels[at]) ? column : column with { Unit = "INVALID" });
            writer = open(deck.Root, table with { Columns = [.. columns] });
        }
    }

    public void Observe(Farm farm)
    {
        if (farm.Time < start)
        {
            return;
        }

        if (own.Length > 0)
        {
            var message = world.Rent();
            farm.Probes.Channels.Read(own, Payload.Append<float>(message, own.Length));
            world.Send(0, Tag.Row, message);
        }

        foreach (var (rank, columns) in sources)
        {
            using var message = world.Receive(rank, Tag.Row);
            var values = Payload.Read<float>(message);
            for (var at = 0; at < columns.Length; at++)
            {
                row[columns[at]] = values[at];
            }
        }

        writer?.Write(farm.Time, row);
    }
}
