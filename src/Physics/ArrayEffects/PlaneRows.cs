using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The rows of a Cartesian plane's grids that lie between two heights, to be asked for before they are read. Wakes outgrow the caches, and
/// the loop that reads the rows would wait for a few lines at a time.
/// </summary>
internal readonly unsafe struct PlaneRows
{
    private readonly float* start;
    private readonly int gridStride;

    /// <summary>Those between two heights above the ground (m).</summary>
    [MethodImpl(Lanes.Inline)]
    public PlaneRows(in PlaneView plane, PlaneLayout layout, double lowest, double highest)
    {
        var window = plane.Window;
        var rowsPerMetre = 1 / (layout.RadialStep * Math.Sqrt(1 - plane.Normal.Z * plane.Normal.Z));
        var axis = -layout.FirstNode - window.FirstRow;
        var first = Clamped((lowest - plane.Centre.Z) * rowsPerMetre + axis, window.Rows);
        var end = Clamped((highest - plane.Centre.Z) * rowsPerMetre + axis + 2, window.Rows);
        start = plane.Grids + first * window.Columns;
        (Length, gridStride) = ((end - first) * window.Columns, plane.GridStride);
    }

    /// <summary>The floats that they take in each grid.</summary>
    public int Length { get; }

    /// <summary>Asks for all of them in a range of grids.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Prefetch(int firstGrid, int endGrid)
    {
        for (var grid = firstGrid; grid < endGrid; grid++)
        {
            Lanes.Prefetch(start + grid * gridStride, Length * sizeof(float));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static int Clamped(double row, int rows) => double.ConvertToIntegerNative<int>(double.ClampNative(row, 0, rows));

    /// <summary>
    /// Asks for them in the two grids of the deficit a little at a time, twice as many nodes as a patch has, so that the wait for memory is
    /// spent on arithmetic.
    /// </summary>
    [method: MethodImpl(Lanes.Inline)]
    public struct Fetcher(in PlaneRows rows)
    {
        /// <summary>The grids that it covers.</summary>
        public const int Grids = 2;

        private readonly float* end = rows.start + (rows.Length > 0 ? rows.Length + Lanes.Count : 0);
        private readonly nint toFlow = rows.gridStride;
        private float* next = rows.start;

        [MethodImpl(Lanes.Inline)]
        public void Fetch()
        {
            if (next >= end)
            {
                return;
            }

            Lanes.Prefetch(next);
            Lanes.Prefetch(next + toFlow);
            if (Lane.Width == Lanes.Count)
            {
                Lanes.Prefetch(next + Lanes.Count);
                Lanes.Prefetch(next + toFlow + Lanes.Count);
            }

            next += 2 * Lane.Width;
        }
    }
}

/// <summary>
/// Keeps memory ahead of the merging of tilted planes. At one x they cut the grid in bands, one above the other, and a plane is read in the
/// two bands that it parts.
/// </summary>
internal sealed class RowForesight(PlaneLayout layout)
{
    /// <summary>Whole rows are fetched unless they hold more than this many nodes for each that reads them.</summary>
    private const int MostFetchedPerNode = 4;

    // The plane that was asked for last, by its position in the wake set.
    private int foreseen = -1;

    /// <summary>
    /// Sees to it that a volume's rows between two heights (m) have been asked for, and returns those of the plane after it; or null, if
    /// some nodes would read too little of them.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public PlaneRows? Look(ReadOnlySpan<PlaneView> planes, int first, double lowest, double highest, int nodes)
    {
        ref readonly var second = ref planes[first + 1];
        if (((highest - lowest) / layout.RadialStep + 2) * second.Window.Columns > MostFetchedPerNode * nodes)
        {
            return null;
        }

        if (foreseen != first + 1)
        {
            new PlaneRows(planes[first], layout, lowest, highest).Prefetch(0, layout.GridCount);
            new PlaneRows(second, layout, lowest, highest).Prefetch(0, layout.GridCount);
        }

        if (first + 2 == planes.Length || second.Normal.Z == 0)
        {
            foreseen = -1;
            return default(PlaneRows);
        }

        foreseen = first + 2;
        var rise = second.Normal.Dot(planes[foreseen].Centre - second.Centre) / second.Normal.Z;
        var (nearer, farther) = rise < 0 ? (2 * rise, rise) : (rise, 2 * rise);
        var coming = new PlaneRows(planes[foreseen], layout, lowest + nearer, highest + farther);
        coming.Prefetch(PlaneRows.Fetcher.Grids, layout.GridCount);
        return coming;
    }
}
