using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>A window of a stored field, with z fastest and then y.</summary>
internal sealed class FieldBlock(GridWindow window, int columnStride, int room)
{
    public GridWindow Window => window;

    public AlignedArray<Vector4> Nodes { get; } = new(checked(room * window.CountY * columnStride));

    public int StrideY => columnStride;

    public int StrideX => window.CountY * columnStride;

    /// <summary>The x indices that are this many apart share their memory.</summary>
    public int Period { get; set; } = window.CountX;

    /// <summary>Where in memory an x index lies.</summary>
    public int PlaceOf(int i) => (i - window.StartX) % Period;

    public Span<Vector4> Columns(int place, int startY, int endY) =>
        Nodes.Span.Slice(place * StrideX + (startY - window.StartY) * columnStride, (endY - startY) * columnStride);
}

/// <summary>
/// What a rank keeps of the field that moves the planes. A plane is averaged as soon as the sweep along x has passed it, so the owned
/// nodes take turns in a ring of a few x indices, which stays in cache. Only the edges that border on other ranks are kept for longer.
/// </summary>
public sealed class TransportField
{
    /// <summary>
    /// For disks that slant, the first place of the ring is copied after its last, for the cells between them. A shorter ring copies too
    /// much.
    /// </summary>
    private const int ShortestRing = 6;

    private readonly FieldBlock[] edges;
    private bool copiesFirst;

    /// <param name="nodes">The corners of this rank's cells.</param>
    /// <param name="owned">Those that are computed here; the rest are the halo.</param>
    internal TransportField(GridWindow nodes, GridWindow owned, int columnStride)
    {
        // The system gives no memory to the places that the ring does not come to use.
        Ring = new(owned, columnStride, owned.CountX + 1);
        Halo =
        [
            .. Edge(owned.EndX < nodes.EndX, nodes with { StartX = nodes.EndX - 2 }),
            .. Edge(owned.EndY < nodes.EndY, nodes with { EndX = owned.EndX, StartY = nodes.EndY - 2 }),
        ];
        edges =
        [
            .. Edge(owned.StartX > 0, owned with { EndX = owned.StartX + 1 }),
            .. Edge(owned.StartY > 0, owned with { EndY = owned.StartY + 1 }),
            .. Halo,
        ];

        FieldBlock[] Edge(bool exists, GridWindow window) => exists ? [new(window, columnStride, window.CountX)] : [];
    }

    /// <summary>The owned nodes.</summary>
    internal FieldBlock Ring { get; }

    /// <summary>The corners of the cells that touch the halo. No cell is in two of these.</summary>
    internal FieldBlock[] Halo { get; }

    /// <summary>The columns startY ≤ j &lt; endY at one x, on an edge that is another rank's halo.</summary>
    public ReadOnlySpan<Vector4> ReadEdge(int i, int startY, int endY)
    {
        foreach (var edge in edges)
        {
            if (edge.Window.Intersection(new(i, i + 1, startY, endY)) is { CountX: 1 } shared && shared.CountY == endY - startY)
            {
                return edge.Columns(edge.PlaceOf(i), startY, endY);
            }
        }

        throw new ArgumentException("The columns lie on no edge.");
    }

    /// <summary>Keeps those of the columns startY ≤ j &lt; endY at one x that lie on an edge or in the halo.</summary>
    public void WriteEdges(int i, int startY, int endY, ReadOnlySpan<Vector4> columns)
    {
        foreach (var edge in edges)
        {
            if (edge.Window.Intersection(new(i, i + 1, startY, endY)) is { CountX: 1, CountY: > 0 } shared)
            {
                columns.Slice((shared.StartY - startY) * edge.StrideY, shared.CountY * edge.StrideY)
                    .CopyTo(edge.Columns(edge.PlaceOf(i), shared.StartY, shared.EndY));
            }
        }
    }

    /// <summary>Starts a sweep in which no plane reads more than a number of x indices.</summary>
    /// <param name="anySlants">Whether a disk is read by cells, and not at one x.</param>
    internal void Begin(int longestRead, bool anySlants) =>
        (Ring.Period, copiesFirst) = (Math.Min(Math.Max(longestRead, anySlants ? ShortestRing : 1), Ring.Window.CountX), anySlants);

    /// <summary>Where to write owned columns, which are then to be given to <see cref="Keep"/>.</summary>
    internal Span<Vector4> Columns(int i, int startY, int endY) => Ring.Columns(Ring.PlaceOf(i), startY, endY);

    internal void Keep(int i, int startY, int endY, ReadOnlySpan<Vector4> columns)
    {
        if (copiesFirst && Ring.PlaceOf(i) == 0)
        {
            columns.CopyTo(Ring.Columns(Ring.Period, startY, endY));
        }

        WriteEdges(i, startY, endY, columns);
    }
}
