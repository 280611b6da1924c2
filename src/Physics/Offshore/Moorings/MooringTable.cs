namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>Mooring channels that are to be recorded together.</summary>
/// <param name="Name">What tells it from the mooring's other recordings.</param>
/// <param name="Interval">The time between rows (s); 0 for a row at every step.</param>
public sealed record MooringRecording(string Name, IReadOnlyList<MooringChannel> Channels, double Interval);

/// <summary>Mooring channels on their way to a table.</summary>
/// <param name="Interval">The time between rows (s); 0 for a row at every step.</param>
public sealed record MooringTable(IReadOnlyList<MooringChannel> Channels, double Interval, IRowSink Sink)
{
    private readonly float[] row = new float[Channels.Count];

    /// <summary>Whether the step at a time has a row: the one nearest to each positive multiple of the interval has.</summary>
    public static bool IsDue(double time, double step, double interval) =>
        interval <= 0 || (time >= interval / 2 && Math.Abs(Math.IEEERemainder(time, interval)) < step / 2);

    /// <summary>Writes a row if one is due.</summary>
    public void Record(MooringSystem system, double time, double step)
    {
        if (IsDue(time, step, Interval))
        {
            system.Read(Channels, row);
            Sink.Write(time, row);
        }
    }
}
