using ClusterFarm.Physics;

namespace ClusterFarm.Tests.Formats.Output;

/// <summary>Keeps the rows of a table in memory, each with its time first.</summary>
internal sealed class Recording : IRowSink
{
    public List<double[]> Rows { get; } = [];

    public void Write(double time, ReadOnlySpan<float> values) => Rows.Add([time, .. values.ToArray().Select(value => (double)value)]);
}

/// <summary>A model's state, kept in memory.</summary>
internal sealed class Snapshot : StateArchive
{
    private readonly List<(string Name, byte[] Bytes)> entries = [];
    private int next = -1;

    public Snapshot(Action<StateArchive> sync) => sync(this);

    public override bool IsRestoring => next >= 0;

    public void Restore(Action<StateArchive> sync)
    {
        next = 0;
        sync(this);
        Assert.Equal(entries.Count, next);
    }

    protected override void SyncBytes(string name, Span<byte> bytes)
    {
        if (!IsRestoring)
        {
            entries.Add((name, bytes.ToArray()));
            return;
        }

        Assert.Equal((entries[next].Name, entries[next].Bytes.Length), (name, bytes.Length));
        entries[next++].Bytes.CopyTo(bytes);
    }
}
