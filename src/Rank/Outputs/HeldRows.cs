using System.Runtime.InteropServices;
using ClusterFarm.Physics;

namespace ClusterFarm.Rank.Outputs;

/// <summary>
/// Keeps a rank's output rows back for as long as a snapshot could undo them, so that the files hold one history: the one that leads to
/// the farm's last state. The rows between snapshots form a tree, whose trunk is written as soon as no snapshot branches off it.
/// </summary>
internal sealed class HeldRows : IDisposable
{
    // The last stretch that has been written, and the one that takes new rows. They are the same while nothing is held.
    private Stretch written, present;

    public HeldRows() => written = present = new(null);

    /// <summary>Whether there is a mark to go back to.</summary>
    public bool IsHolding => present != written;

    /// <summary>The way into a sink that can be undone.</summary>
    public IRowSink Through(IRowSink sink) => new Gate(this, sink);

    /// <summary>Marks the present point of the history.</summary>
    public Stretch Mark()
    {
        var mark = present;
        (mark.IsMarked, present) = (true, new(mark));
        return mark;
    }

    /// <summary>Goes on from a mark. The rows since the latest mark are dropped.</summary>
    public void GoTo(Stretch mark)
    {
        var left = present;
        present = new(mark);
        Prune(left);
    }

    /// <summary>Gives a mark up, and writes what can no longer be undone.</summary>
    public void Forget(Stretch mark)
    {
        mark.IsMarked = false;
        Prune(mark);
        while (!written.IsMarked && written.Branches is [var only])
        {
            Write(only);
        }
    }

    /// <summary>Writes the history up to the present. No mark may be used afterwards.</summary>
    public void Dispose()
    {
        Stack<Stretch> path = [];
        for (var stretch = present; stretch != written; stretch = stretch.Before!)
        {
            path.Push(stretch);
        }

        while (path.TryPop(out var stretch))
        {
            Write(stretch);
        }
    }

    private void Prune(Stretch stretch)
    {
        for (; stretch is { IsMarked: false, Branches: [], Before: { } before } && stretch != present; stretch = before)
        {
            before.Branches.Remove(stretch);
        }
    }

    private void Write(Stretch stretch)
    {
        (written, stretch.Before) = (stretch, null);
        var values = CollectionsMarshal.AsSpan(stretch.Values);
        foreach (var (sink, time, length) in stretch.Rows)
        {
            sink.Write(time, values[..length]);
            values = values[length..];
        }

        (stretch.Rows, stretch.Values) = ([], []);
    }

    /// <summary>The rows from one mark to the next.</summary>
    internal sealed class Stretch
    {
        public Stretch(Stretch? before) => (Before = before)?.Branches.Add(this);

        public Stretch? Before { get; set; }

        public List<Stretch> Branches { get; } = [];

        /// <summary>Whether a snapshot lies at its end.</summary>
        public bool IsMarked { get; set; }

        public List<(IRowSink Sink, double Time, int Length)> Rows { get; set; } = [];

        public List<float> Values { get; set; } = [];
    }

    private sealed class Gate(HeldRows held, IRowSink sink) : IRowSink
    {
        public void Write(double time, ReadOnlySpan<float> values)
        {
            if (held.IsHolding)
            {
                held.present.Rows.Add((sink, time, values.Length));
                held.present.Values.AddRange(values);
            }
            else
            {
                sink.Write(time, values);
            }
        }
    }
}
