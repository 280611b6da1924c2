using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>The three low-resolution fields.</summary>
public enum WindField
{
    /// <summary>Without wakes.</summary>
    Ambient,

    /// <summary>With the part of the wakes that moves the planes.</summary>
    Transport,

    /// <summary>With all of the wakes.</summary>
    Full,
}

/// <summary>
/// The low-resolution wind on the nodes around one rank's cells. The field that moves the planes is stored only where and
/// while an averaging disk reads it; any field can be evaluated elsewhere on demand.
/// </summary>
public sealed unsafe class DomainWind
{
    private readonly IAmbientGrid ambient;
    private readonly WakeMerger merger;
    private readonly WakeProjection projection;
    private readonly AddedTurbulence? turbulence;
    private readonly AlignedArray<Vector4> strip;
    private readonly bool[] needed;
    private readonly bool mergesShares;
    private readonly List<GridWindow> reads = [];
    private int level;

    // The level's wakes, until something first needs them merged.
    private WakeSet? unprepared;

    /// <summary>Makes room for a window of a grid.</summary>
    /// <param name="nodes">The corners of this rank's cells.</param>
    /// <param name="owned">Those that are computed here; the rest are the halo.</param>
    public DomainWind(
        Grid grid, GridWindow nodes, GridWindow owned, IAmbientGrid ambient,
        PlaneLayout layout, ArrayParameters array, bool firstVolumeOnly, AddedTurbulence? turbulence)
    {
        (Owned, mergesShares) = (owned, layout.HasShapes);
        (Grid, Nodes, this.ambient, projection, this.turbulence) = (grid, nodes, ambient, array.Projection, turbulence);
        merger = new(layout, array.Merging, firstVolumeOnly, nodes.CountX, nodes.CountY, grid.CountZ);
        Transport = new(nodes, owned, ColumnStride);
        strip = new(Patch.Side * ColumnStride);
        needed = new bool[nodes.CountX * merger.Strips];
    }

    /// <summary>The whole grid.</summary>
    public Grid Grid { get; }

    /// <summary>The nodes held here.</summary>
    public GridWindow Nodes { get; }

    /// <summary>The nodes computed here.</summary>
    public GridWindow Owned { get; }

    /// <summary>What is kept of the field that moves the planes.</summary>
    public TransportField Transport { get; }

    /// <summary>The nodes from one column to the next.</summary>
    public int ColumnStride => merger.ColumnStride;

    /// <summary>Where the ambient wind comes from.</summary>
    public IAmbientGrid Ambient => ambient;

    /// <summary>The nodes at which ambient wind was evaluated so far.</summary>
    public long NodesFilled { get; private set; }

    /// <summary>The patches of 16 nodes taken through a wake volume so far.</summary>
    public long PatchesMerged => merger.NodesMerged / Lanes.Count;

    /// <summary>The nodes here that the disk of each of the level's planes can read; none if the plane is not averaged.</summary>
    public ReadOnlySpan<GridWindow> Reads => CollectionsMarshal.AsSpan(reads);

    internal bool MayHoldNaN => ambient.MayHoldNaN;

    /// <summary>Whether all points of a plane's disk have one x, and none of them can touch terrain.</summary>
    internal bool IsReadAtOneX(in PlaneView plane) => plane.Normal is { Y: 0, Z: 0 } && !MayHoldNaN;

    /// <summary>Turns to a level, and notes which nodes lie under the planes' disks.</summary>
    public void Begin(int timeLevel, WakeSet wakes, AveragingDisks disks)
    {
        (level, unprepared) = (timeLevel, wakes);
        MarkNeeded(wakes, disks);
    }

    /// <summary>Evaluates and stores the transport field on those of them that this rank owns at one x.</summary>
    public void Assemble(int i)
    {
        // Until this level's volumes are sorted, the merger's are those of the level before, whose planes may be gone.
        if (unprepared is null)
        {
            merger.Prefetch(i + 1);
        }

        var row = needed.AsSpan((i - Nodes.StartX) * merger.Strips, merger.Strips);
        for (var end = 0; row[end..].IndexOf(true) is var gap and >= 0;)
        {
            var start = end + gap;
            end = row[start..].IndexOf(false) is var run and >= 0 ? start + run : row.Length;
            int startY = Nodes.StartY + Patch.Side * start, endY = Math.Min(Nodes.StartY + Patch.Side * end, Owned.EndY);
            if (startY < endY)
            {
                var columns = Transport.Columns(i, startY, endY);
                Evaluate(WindField.Transport, i, startY, endY, 0, Grid.CountZ, columns);
                Transport.Keep(i, startY, endY, columns);
            }
        }
    }

    /// <summary>Evaluates a field of the present level on columns at one x. Wakes are merged for the layers startZ ≤ k &lt; endZ.</summary>
    public void Evaluate(WindField field, int i, int startY, int endY, int startZ, int endZ, Span<Vector4> destination)
    {
        var stride = ColumnStride;
        ambient.Fill(level, 0, i, startY, endY, stride, destination);
        NodesFilled += (endY - startY) * stride;
        if (field == WindField.Ambient || (field == WindField.Transport && projection == WakeProjection.AmbientAlone))
        {
            return;
        }

        if (unprepared is not null)
        {
            merger.Prepare(unprepared, Grid, Nodes, excluded: -1);
            unprepared = null;
        }

        int startStrip = (startY - Nodes.StartY) / Patch.Side, endStrip = (endY - Nodes.StartY + Patch.Side - 1) / Patch.Side;
        merger.Merge(i, startStrip, endStrip, startZ, endZ);
        var addsTurbulence = turbulence is not null && (field == WindField.Full || projection != WakeProjection.WithoutAddedTurbulence);
        for (var s = startStrip; s < endStrip; s++)
        {
            var stripY = Nodes.StartY + Patch.Side * s;
            int from = Math.Max(stripY, startY), to = Math.Min(stripY + Patch.Side, endY);
            if (!merger.TryTake(s, out var merged))
            {
                continue;
            }

            if (field == WindField.Transport && turbulence is null && !mergesShares)
            {
                Apply(merged, from - stripY, destination.Slice((from - startY) * stride, (to - from) * stride));
                continue;
            }

            merged.Write(strip.Pointer);
            if (mergesShares)
            {
                fixed (Vector4* wind = destination.Slice((from - startY) * stride, (to - from) * stride))
                {
                    var shares = strip.Pointer + (from - stripY) * stride;
                    ShapeLookup.Scale(wind, shares, shares, (to - from) * stride);
                }
            }

            for (var j = from; addsTurbulence && j < to; j++)
            {
                var column = strip.Span.Slice((j - stripY) * stride, stride);
                turbulence!.AddTo(Grid, i, j, 0, column, column);
            }

            fixed (Vector4* wind = destination.Slice((from - startY) * stride, (to - from) * stride))
            {
                Disturb(field, (float*)wind, (float*)(strip.Pointer + (from - stripY) * stride), 4 * (to - from) * stride);
            }
        }
    }

    /// <summary>The short way to the transport field, on the columns of a merged strip from one of them on.</summary>
    private void Apply(in MergedStrip merged, int firstColumn, Span<Vector4> columns)
    {
        var isWhole = columns.Length == strip.Length;
        if (!isWhole)
        {
            columns.CopyTo(strip.Span[(firstColumn * ColumnStride)..]);
        }

        fixed (Vector4* wind = isWhole ? columns : strip.Span)
        {
            if (projection == WakeProjection.AlongAmbient)
            {
                merged.AddAlong(wind);
            }
            else
            {
                merged.AddTo(wind);
            }
        }

        if (!isWhole)
        {
            strip.Span.Slice(firstColumn * ColumnStride, columns.Length).CopyTo(columns);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Disturb(WindField field, float* wind, float* deficit, int floats)
    {
        if (projection != WakeProjection.AlongAmbient)
        {
            for (var at = 0; at < floats; at += Lane.Width)
            {
                (Lane.Load(wind + at) + Lane.Load(deficit + at)).Store(wind + at);
            }

            return;
        }

        // Still air has no direction to project on, and gets no wake in either field.
        for (var at = 0; at < floats; at += Lane.Width)
        {
            Lane undisturbed = Lane.Load(wind + at), change = Lane.Load(deficit + at);
            var square = Quads.Sum(undisturbed * undisturbed);
            if (field == WindField.Transport)
            {
                change = undisturbed * (Quads.Sum(undisturbed * change) / square);
            }

            (undisturbed + (change & (square > (float)Tolerances.Negligible))).Store(wind + at);
        }
    }

    private void MarkNeeded(WakeSet wakes, AveragingDisks disks)
    {
        needed.AsSpan().Clear();
        reads.Clear();
        var (longest, anySlants) = (0, false);
        foreach (ref readonly var plane in wakes.Planes)
        {
            var read = (plane.Uses & PlaneUses.Velocity) == 0 ? default : disks.NodesRead(plane, Nodes);
            reads.Add(read);
            longest = Math.Max(longest, read.CountX);
            anySlants |= read.CountX > 0 && !IsReadAtOneX(plane);
            int start = (read.StartY - Nodes.StartY) / Patch.Side, end = (read.EndY - Nodes.StartY + Patch.Side - 1) / Patch.Side;
            for (var i = read.StartX; i < read.EndX && start < end; i++)
            {
                needed.AsSpan((i - Nodes.StartX) * merger.Strips + start, end - start).Fill(true);
            }
        }

        Transport.Begin(longest, anySlants);
    }
}
