using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>The files of one grid, one for each instant. Safe to share between threads.</summary>
public abstract class SnapshotSeries
{
    /// <summary>The grid of the first file.</summary>
    public abstract Grid Grid { get; }

    /// <summary>Reads a window of a snapshot: (u, v, w) for each node, x fastest, then y, then z.</summary>
    /// <exception cref="InputException">The file is missing, damaged or of another grid.</exception>
    public abstract void Read(int index, GridWindow window, Span<float> values);

    /// <summary>Checks that a snapshot exists and has the right header, without reading its values.</summary>
    internal abstract void Check(int index);

    /// <summary>The grid that a header describes, if it is usable and within the limits.</summary>
    private protected static Grid MakeGrid(Vec3 origin, Vec3 spacing, Vec3 counts, Location where)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            int limit = axis == 2 ? FarmGrids.MaxUp : FarmGrids.MaxAcross;
            if (!(counts[axis] >= 2 && counts[axis] <= limit && double.IsInteger(counts[axis])))
            {
                throw new InputException(
                    where, $"the header gives {counts[axis]} nodes along {"xyz"[axis]}, but there must be 2 to {limit}");
            }

            if (!(spacing[axis] is >= 1e-6 and <= 1e6 && Math.Abs(origin[axis]) <= 1e8))
            {
                throw new InputException(
                    where, $"the header gives origin {origin[axis]} and spacing {spacing[axis]} along {"xyz"[axis]}; "
                    + "the spacing must be from 1e-6 to 1e6 m, and the origin within 1e8 m");
            }
        }

        return new(origin, spacing, (int)counts.X, (int)counts.Y, (int)counts.Z);
    }

    /// <summary>A grid as messages show it.</summary>
    private protected static string Describe(Grid grid) =>
        $"{grid.CountX} x {grid.CountY} x {grid.CountZ} nodes from ({grid.Origin.X}, {grid.Origin.Y}, {grid.Origin.Z}) "
        + $"with spacing ({grid.Spacing.X}, {grid.Spacing.Y}, {grid.Spacing.Z})";
}
