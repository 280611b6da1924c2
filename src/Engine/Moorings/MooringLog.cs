using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Engine.Moorings;

/// <summary>
/// The shared mooring's recordings. A line's own is made where the line is. The channels of the main one are read where their lines
/// are, and sent once a level to the rank of the first line. As in FAST.Farm, a row bears the time at which its interval began.
/// </summary>
internal sealed class MooringLog
{
    private readonly SharedMooringModel model;
    private readonly int intervals;
    private readonly double step;
    private readonly List<MooringTable> lineTables = [];
    private readonly MooringChannel[] own;
    private readonly float[] ownRows, rows;
    private readonly Route toWriter, fromReaders;
    private IRowSink? sink;

    /// <param name="intervals">The mooring's intervals in a level.</param>
    /// <param name="step">The length of one (s).</param>
    public MooringLog(Communicator world, SharedMooringModel model, Partition partition, int intervals, double step)
    {
        (this.model, this.intervals, this.step) = (model, intervals, step);
        int Reader(MooringChannel channel) => partition.OwnerOfTurbine(model.Homes[channel.Line]);
        var channels = model.Table?.Channels ?? [];
        var writer = partition.OwnerOfTurbine(model.Homes[0]);
        own = [.. channels.Where(channel => Reader(channel) == world.Rank)];
        (ownRows, rows) = (new float[intervals * own.Length], new float[writer == world.Rank ? intervals * channels.Count : 0]);
        toWriter = new(world, Enumerable.Range(0, ownRows.Length).Select(place => (place, writer)));
        fromReaders = new(world, Enumerable.Range(0, rows.Length).Select(place => (place, Reader(channels[place % channels.Count]))));
    }

    /// <summary>Opens the tables of the lines that a turbine houses.</summary>
    public void Open(int turbine, IFarmParts parts)
    {
        if (model.Table is { } table && model.Homes[0] == turbine)
        {
            sink = parts.OpenMooringTable(turbine, table);
        }

        foreach (var recording in model.LineTables.Where(recording => model.Homes[recording.Channels[0].Line] == turbine))
        {
            if (parts.OpenMooringTable(turbine, recording) is { } rowSink)
            {
                lineTables.Add(new(recording.Channels, recording.Interval, rowSink));
            }
        }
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

    /// <summary>Writes a level's rows of the main recording.</summary>
    public void Finish(int level)
    {
        toWriter.Send(ownRows);
        fromReaders.Receive(rows);
        for (var interval = 0; sink is not null && interval < intervals; interval++)
        {
            if (MooringTable.IsDue(Time(level, interval), step, model.Table!.Interval))
            {
                sink.Write(Time(level, interval), rows.AsSpan(interval * model.Table.Channels.Count, model.Table.Channels.Count));
            }
        }
    }

    private double Time(int level, int interval) => ((long)level * intervals + interval) * step;
}
