using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>A rectangle of a plane's grid nodes.</summary>
public readonly record struct PlaneWindow(int FirstColumn, int FirstRow, int Columns, int Rows)
{
    /// <summary>The smallest window that holds both; an empty one adds nothing.</summary>
    public PlaneWindow Union(PlaneWindow other)
    {
        if (Columns == 0 || other.Columns == 0)
        {
            return Columns == 0 ? other : this;
        }

        int column = Math.Min(FirstColumn, other.FirstColumn), row = Math.Min(FirstRow, other.FirstRow);
        return new(column, row,
            Math.Max(FirstColumn + Columns, other.FirstColumn + other.Columns) - column,
                Math.Max(FirstRow + Rows, other.FirstRow + other.Rows) - row);
    }
}

/// <summary>What a plane is wanted for where it is sent.</summary>
[Flags]
public enum PlaneUses
{
    /// <summary>Nothing, or only as the end of the volume before it.</summary>
    None = 0,

    /// <summary>The volume between it and the next plane is merged.</summary>
    StartsVolume = 1,

    /// <summary>The wind is averaged over it, to move it.</summary>
    Velocity = 2,

    /// <summary>The ambient wind is averaged over it: it is the plane at the rotor.</summary>
    Ambient = 4,
}

/// <summary>
/// A plane's geometry, and its deficit where it lies: in a wake of this rank, or in a message from another. The memory must not move,
/// and must be readable for <see cref="Overhang"/> bytes past the profiles.
/// </summary>
public unsafe struct PlaneView
{
    /// <summary>How far a vector load can reach beyond the profiles.</summary>
    public const int Overhang = 2 * Lanes.Count * sizeof(float);

    /// <summary>The index of the turbine that shed it.</summary>
    public int Turbine { get; init; }

    /// <summary>Its position in the wake.</summary>
    public int Slot { get; init; }

    /// <summary>What it is wanted for.</summary>
    public PlaneUses Uses { get; set; }

    /// <summary>Its centre (m).</summary>
    public Vec3 Centre { get; init; }

    /// <summary>Its unit normal.</summary>
    public Vec3 Normal { get; init; }

    /// <summary>The wake diameter (m).</summary>
    public double WakeDiameter { get; init; }

    /// <summary>The factor on both profiles of a polar plane, or on the unpacked cross-flow of a Cartesian one.</summary>
    public float Scale { get; init; }

    /// <summary>The two profiles.</summary>
    public float* Profiles { get; init; }

    /// <summary>The window of the first grid.</summary>
    public float* Grids { get; init; }

    /// <summary>The floats from one grid to the next.</summary>
    public int GridStride { get; init; }

    /// <summary>The part of the grids that is here.</summary>
    public PlaneWindow Window { get; init; }

    /// <summary>Writes a part of a whole plane's grids without gaps.</summary>
    /// <param name="next">The plane whose turn is next. Wakes outgrow the caches, so the same part of it is fetched meanwhile.</param>
    [MethodImpl(Lanes.Kernel)]
    public readonly void CopyGrids(PlaneWindow part, int grids, in PlaneView next, Span<float> destination)
    {
        // Whole rows follow each other in memory.
        var (runs, length) = part.Columns == Window.Columns ? (1, part.Rows * part.Columns) : (part.Rows, part.Columns);
        for (var grid = 0; grid < grids; grid++)
        {
            var at = grid * GridStride + part.FirstRow * Window.Columns + part.FirstColumn;
            for (var run = 0; run < runs; run++, at += Window.Columns)
            {
                Lanes.Prefetch(next.Grids + at, length * sizeof(float));
                new ReadOnlySpan<float>(Grids + at, length).CopyTo(destination[((grid * runs + run) * length)..]);
            }
        }
    }
}
