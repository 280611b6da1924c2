using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>Ambient wind from the snapshots of a large-eddy simulation.</summary>
internal sealed class Precursor : AmbientWind
{
    private readonly SnapshotSeries domain;
    private readonly SnapshotSeries[] boxes;
    private readonly FarmClock clock;

    public Precursor(string description, SnapshotSeries domain, SnapshotSeries[] boxes, FarmClock clock)
        : base(new(domain.Grid, Array.ConvertAll(boxes, box => box.Grid))) =>
        (Description, this.domain, this.boxes, this.clock) = (description, domain, boxes, clock);

    public override string Description { get; }

    public override IAmbientGrid OpenDomain(GridWindow window) => new SnapshotGrid(domain, window, 1, clock.Levels, isBox: false);

    public override IAmbientGrid OpenBox(int turbineIndex) =>
        new SnapshotGrid(boxes[turbineIndex], GridWindow.Whole(boxes[turbineIndex].Grid), clock.Slices, clock.Levels, isBox: true);

    public override double TypicalSpeed(double height)
    {
        Grid grid = boxes[0].Grid;
        float[] values = new float[3 * grid.NodeCount];
        boxes[0].Read(0, GridWindow.Whole(grid), values);
        int layer = 3 * grid.CountX * grid.CountY;
        int k = Math.Clamp((int)Math.Round((height - grid.Origin.Z) / grid.Spacing.Z), 0, grid.CountZ - 1);
        (double sum, int count) = (0, 0);
        for (int at = k * layer; at < (k + 1) * layer; at += 3)
        {
            double speed = double.Hypot(values[at], values[at + 1]);
            (sum, count) = double.IsNaN(speed) ? (sum, count) : (sum + speed, count + 1);
        }

        return sum / Math.Max(count, 1);
    }

    /// <summary>Checks the header of every file that the run needs, or only of each grid's last. Reports one fault for each grid.</summary>
    /// <param name="duration">The line of TMax, for a series that ends early.</param>
    public void CheckFiles(bool all, Decks.Entry duration)
    {
        double shortest = double.MaxValue;
        Problem? cause = null;
        for (int grid = 0; grid <= boxes.Length; grid++)
        {
            (SnapshotSeries series, int perLevel) = grid == 0 ? (domain, 1) : (boxes[grid - 1], clock.Slices);
            int last = (clock.Levels - 1) * perLevel;
            if (!all && Fault(series, last) is null)
            {
                continue;
            }

            int good = 0;
            Problem? fault = null;
            while (good < last && (fault = Fault(series, good + 1)) is null)
            {
                good++;
            }

            if (fault is not null && (fault.Where.Line > 0 || Path.Exists(fault.Where.File) || Fault(series, last) is null))
            {
                duration.Deck.Problems.Add(fault);
            }
            else if (fault is not null && good / perLevel * clock.Step < shortest)
            {
                (shortest, cause) = (good / perLevel * clock.Step, fault);
            }
        }

        if (cause is not null)
        {
            duration.Error($"needs more of the precursor than there is: {cause.Where.File} does not exist; use TMax <= {shortest:G8}");
        }
    }

    private static Problem? Fault(SnapshotSeries series, int index)
    {
        try
        {
            series.Check(index);
            return null;
        }
        catch (InputException failure)
        {
            return failure.Problem;
        }
    }
}
