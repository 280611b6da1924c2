using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Rank.Exchanges;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Outputs;

/// <summary>The farm's own table. Each channel is evaluated where its turbine or cell is, and rank 0 puts the row together.</summary>
internal sealed class FarmTable
{
    private readonly RankShare share;
    private readonly FarmOutputs outputs;
    private readonly ChannelReader reader;
    private readonly int[] ownColumns;

    // Rank 0 only: the ranks that hold channels, and their columns in the order in which they send them.
    private readonly (int Rank, int[] Columns)[] sources = [];
    private readonly float[] row = [];
    private readonly IRowSink? writer;

    public FarmTable(RankShare share, ControlExchange? control, TableSet tables)
    {
        (this.share, outputs, reader) = (share, share.Deck.Outputs, new(share, control));
        var columns = outputs.Table.Columns.ToArray();
        Dictionary<int, List<int>> byRank = [];
        for (var column = 0; column < columns.Length; column++)
        {
            if (!Applies(outputs.Channels[column], control?.Signals ?? default))
            {
                columns[column] = columns[column] with { Unit = "INVALID" };
            }
            else if (reader.RankOf(outputs.Channels[column]) is var rank && (rank == share.World.Rank || share.World.Rank == 0))
            {
                (byRank.TryGetValue(rank, out var list) ? list : byRank[rank] = []).Add(column);
            }
        }

        // The reader keeps one wake station at a time.
        foreach (var list in byRank.Values)
        {
            list.Sort((a, b) => Order(a).CompareTo(Order(b)));
        }

        ownColumns = [.. byRank.GetValueOrDefault(share.World.Rank, [])];
        if (share.World.Rank == 0 && columns.Length > 0)
        {
            (sources, row) = ([.. byRank.Select(pair => (pair.Key, pair.Value.ToArray()))], new float[columns.Length]);
            writer = tables.Open(share.Deck.Root, outputs.Table with { Columns = columns });
        }

        (int, int, int) Order(int column) => (outputs.Channels[column].Turbine, outputs.Channels[column].Index, column);
    }

    public void Write(int level)
    {
        if (share.Time(level) < outputs.Start)
        {
            return;
        }

        if (ownColumns.Length > 0)
        {
            var message = share.World.Rent();
            var room = Payload.Append<float>(message, ownColumns.Length);
            reader.Forget();
            for (var at = 0; at < room.Length; at++)
            {
                // Adding zero turns a negative zero into the plain one.
                var channel = outputs.Channels[ownColumns[at]];
                room[at] = (float)(channel.Scale * reader.Read(channel)) + 0f;
            }

            share.World.Send(0, Tag.Row, message);
        }

        foreach (var (rank, columns) in sources)
        {
            using var message = share.World.Receive(rank, Tag.Row);
            var values = Payload.Read<float>(message);
            for (var at = 0; at < columns.Length; at++)
            {
                row[columns[at]] = values[at];
            }
        }

        writer?.Write(share.Time(level), row);
    }

    /// <summary>Which of the super controller's signals exist is known only once it runs.</summary>
    private static bool Applies(FarmChannel channel, SignalCounts signals) => channel.Quantity switch
    {
        FarmQuantity.Invalid => false,
        FarmQuantity.ControllerMeasurement => channel.Index < signals.Measurements,
        FarmQuantity.ControllerCommand => channel.Index < signals.Commands,
        FarmQuantity.GlobalCommand => channel.Index < signals.GlobalCommands,
        _ => true,
    };
}
