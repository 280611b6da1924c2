using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>
/// Frozen turbulence (Taylor's hypothesis): planes of wind that are carried along x, and interpolated linearly in y and z.
/// Beyond its edges the field holds their values; whether that is acceptable is decided before a run.
/// </summary>
public sealed class FullField : InflowField
{
    /// <summary>The stored numbers.</summary>
    public required WindPlanes Planes { get; init; }

    /// <summary>What makes velocities of them. Finding that can take a pass over the file, so it waits until it is needed.</summary>
    public required Lazy<PlaneScaling> Scaling { get; init; }

    /// <summary>The planes in time.</summary>
    public required PlaneTiming Timing { get; init; }

    /// <summary>The spacing of the columns (m), which are centred on y = 0.</summary>
    public required double SpacingY { get; init; }

    /// <summary>The spacing of the rows (m).</summary>
    public required double SpacingZ { get; init; }

    /// <summary>The height of the lowest row (m).</summary>
    public required double Bottom { get; init; }

    /// <summary>The speed at which the planes travel (m/s).</summary>
    public required double Speed { get; init; }

    /// <summary>The x of the first plane at time zero (m).</summary>
    public required double Start { get; init; }

    /// <summary>The mean wind, where the planes hold only fluctuations; these then fade to zero between the grid and the ground.</summary>
    public MeanProfile? Profile { get; init; }

    /// <summary>Whether the first two columns are extrapolated for one more spacing towards −y, as before release 3.5.</summary>
    public bool ExtendsFirstCell { get; init; }

    /// <summary>The y of the last column (m).</summary>
    public double HalfWidth => (Planes.Columns - 1) * SpacingY / 2;

    /// <summary>The height of the highest row (m).</summary>
    public double Top => Bottom + (Planes.Rows - 1) * SpacingZ;

    /// <summary>Whether the wind is defined between the lowest row and the ground.</summary>
    public bool ReachesGround => Profile is not null || Planes.TowerPoints > 0;

    /// <summary>The time (s) of the file that is at x at a given time.</summary>
    public double FileTime(double x, double time) => time + (Start - x) / Speed;

    /// <inheritdoc/>
    public override IAmbientGrid Open(Grid grid, GridWindow window, AmbientClock clock) =>
        Frame.IsAligned ? new AlignedGrid(this, grid, window, clock)
        : Frame.IsLevel ? new TurnedGrid(this, grid, clock)
        : new TiltedGrid(this, grid, clock);

    /// <inheritdoc/>
    public override double MeanSpeed(double height)
    {
        if (Profile is not null)
        {
            return Math.Abs(Profile.At(0, height));
        }

        const int Samples = 64;
        Vector4 sum = default;
        for (long sample = 0; sample < Samples; sample++)
        {
            int plane = (int)(sample * Planes.Planes / Samples);
            sum += Sample([new(plane, 1), new(plane, 0)], 0, height);
        }

        return sum.Length() / Samples;
    }

    /// <summary>The column before a y, and the fraction of the way to the next.</summary>
    internal (int Column, float Fraction) ColumnAt(double y)
    {
        double position = (y + HalfWidth) / SpacingY;
        return ExtendsFirstCell && position < 0 ? (0, (float)Math.Max(position, -1)) : Locate(position, Planes.Columns);
    }

    /// <summary>The rows of a height: neighbours, or one row twice.</summary>
    internal RowPair RowsAt(double z)
    {
        double below = (Bottom - z) / SpacingZ;
        if (z <= 0)
        {
            return default;
        }

        if (below <= 0.001 || !ReachesGround)
        {
            (int row, float fraction) = Locate(-below, Planes.Rows);
            return new(row, row + 1, 1 - fraction, fraction);
        }

        int points = Planes.TowerPoints;
        if (below < points - 1)
        {
            (int point, float fraction) = Locate(below, points);
            return new(-2 - point, -1 - point, fraction, 1 - fraction);
        }

        return new(-points, -points, (float)(z / (Bottom - Math.Max(points - 1, 0) * SpacingZ)), 0);
    }

    /// <summary>The velocity at one place of a blend of planes, without the mean profile.</summary>
    internal Vector4 Sample(ReadOnlySpan<PlaneWeight> blend, double y, double z)
    {
        (PlaneScaling scaling, RowPair pair, (int column, float fraction)) = (Scaling.Value, RowsAt(z), ColumnAt(y));
        Span<Vector4> nodes = [default, default];
        Planes.ReadColumn(blend, column, fraction, pair.Lower, nodes[..(pair.Upper - pair.Lower + 1)]);
        return scaling.ScaleOf(pair.Lower) * (pair.LowerWeight * nodes[0] + pair.UpperWeight * nodes[1])
            + pair.LowerWeight * scaling.OffsetOf(Planes.Rows, column, fraction, pair.Lower)
            + pair.UpperWeight * scaling.OffsetOf(Planes.Rows, column, fraction, pair.Upper);
    }

    private static (int, float) Locate(double position, int count)
    {
        int index = Math.Clamp((int)position, 0, count - 2);
        return (index, (float)Math.Clamp(position - index, 0, 1));
    }
}
