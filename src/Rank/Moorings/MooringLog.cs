using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Moorings;

/// <summary>
/// The shared mooring's files. A line's own file is written where the line is. The channels of the main one are read where their
/// lines are, and sent once a level to the rank of the first line. As in FAST.Farm, a row bears the time at which its interval began.
/// </summary>
internal sealed class MooringLog
{
    private readonly RankShare share;
    private readonly SharedMooringDeck deck;
    private readonly MooringOutput output;
    private readonly int intervals;
    private readonly double step;
    private readonly List<MooringTable> lineTables = [];
    private readonly MooringChannel[] own;
    private readonly float[] ownRows, rows;
    private readonly Route toWriter, fromReaders;
    private IRowSink? sink;

    /// <param name="intervals">The mooring's intervals in a level.</param>
    public MooringLog(RankShare share, SharedMooringDeck deck, int intervals)
    {
        (this.share, this.deck, output, this.intervals) = (share, deck, deck.File.Output, intervals);
        step = share.Deck.Clock.Step / intervals;
        int Reader(MooringChannel channel) => share.Partition.OwnerOfTurbine(deck.Model.Homes[channel.Line]);
        var channels = deck.File.WritesOutput ? output.Channels : [];
        var writer = share.Partition.OwnerOfTurbine(deck.Model.Homes[0]);
        own = [.. channels.Where(channel => Reader(channel) == share.World.Rank)];
        (ownRows, rows) = (new float[intervals * own.Length], new float[writer == share.World.Rank ? intervals * channels.Count : 0]);
        toWriter = new(share.World, Enumerable.Range(0, ownRows.Length).Select(place => (place, writer)));
        fromReaders = new(share.World, Enumerable.Range(0, rows.Length).Select(place => (place, Reader(channels[place % channels.Count]))));
    }

    /// <summary>Opens the files of the lines that a turbine houses among that turbine's own, to be flushed and saved with them.</summary>
    public void Open(OwnedTurbine turbine)
    {
        var root = share.Deck.Root + ".FarmMD";
        if (deck.File.WritesOutput && deck.Model.Homes[0] == turbine.Index)
        {
            sink = output.Open(root, turbine.OpenTable).Sink;
        }

        var housed = deck.File.LineOutputs.Where(file => deck.Model.Homes[file.Channels[0].Line] == turbine.Index);
        lineTables.AddRange(housed.Select(file => file.Open(root, turbine.OpenTable)));
    }

    /// <summary>Reads the lines at the end of one of a level's intervals.</summary>
    public void Record(MooringSystem system, int level, int interval)
    {
        system.Read(own, ownRows.AsSpan(interval * own.Length));
        foreach (var table in lineTables)
        {
            table.Record(system, Time(level, interval), step);
        }
    }

    /// <summary>Writes a level's rows of the main file.</summary>
    public void Finish(int level)
    {
        toWriter.Send(ownRows);
        fromReaders.Receive(rows);
        for (var interval = 0; interval < intervals; interval++)
        {
            if (MooringTable.IsDue(Time(level, interval), step, output.Interval))
            {
                sink?.Write(Time(level, interval), rows.AsSpan(interval * output.Channels.Count, output.Channels.Count));
            }
        }
    }

    private double Time(int level, int interval) => ((long)level * intervals + interval) * step;
}
