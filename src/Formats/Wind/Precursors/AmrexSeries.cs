using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>The AMReX plotfiles of one sub-volume: folders named by a prefix and a number that rises evenly.</summary>
internal sealed class AmrexSeries : SnapshotSeries
{
    private const double TimeTolerance = 1e-6, PlaceTolerance = 1e-8;
    private readonly string prefix;
    private readonly int digits;
    private readonly long first, stride;
    private readonly double startTime, step;

    /// <param name="prefix">The folders' path up to their number.</param>
    /// <param name="start">The number of time zero, with its leading zeros.</param>
    /// <param name="step">The time between the snapshots that are wanted (s).</param>
    /// <param name="stride">The rise of the number in that time, if another sub-volume has shown it.</param>
    public AmrexSeries(string prefix, string start, double step, long? stride, Problems problems)
    {
        (this.prefix, digits, first, this.step) = (prefix, start.Length, long.Parse(start), step);
        string folder = Existing(prefix + start);
        var plotfile = new Plotfile(folder);
        Grid = MakeGrid(plotfile.Origin, plotfile.Spacing, plotfile.Counts, new(folder));
        plotfile.CheckData();
        startTime = Plotfile.TimeOf(folder);
        this.stride = stride ?? FindStride();
        problems.Inputs.Add(new(folder), "grid", Describe(Grid));
    }

    public override Grid Grid { get; }

    public long Stride => stride;

    public override void Read(int index, GridWindow window, Span<float> values) => Open(index).Read(window, values);

    internal override void Check(int index) => Open(index).CheckData();

    private static string Existing(string folder) =>
        Directory.Exists(folder) ? folder : throw new InputException(new(folder), "this plotfile does not exist");

    private string FolderOf(long number) => prefix + number.ToString().PadLeft(digits, '0');

    private long FindStride()
    {
        string name = Path.GetFileName(prefix), parent = Path.GetDirectoryName(Path.GetFullPath(prefix))!;
        List<long> later = [];
        foreach (string folder in Directory.EnumerateDirectories(parent))
        {
            string own = Path.GetFileName(folder);
            if (own.StartsWith(name, StringComparison.Ordinal) && long.TryParse(own[name.Length..], out long number) && number > first)
            {
                later.Add(number);
            }
        }

        later.Sort();
        foreach (long number in later)
        {
            double elapsed = Plotfile.TimeOf(FolderOf(number)) - startTime;
            if (Math.Abs(elapsed - step) <= TimeTolerance)
            {
                return number - first;
            }

            if (elapsed > step)
            {
                throw new InputException(
                    new(FolderOf(number)), $"it is {elapsed:G8} s after the start, and no plotfile is at {step:G8} s; "
                    + "use a time step that is a multiple of the precursor's");
            }
        }

        // With no second snapshot any stride will do: a run of one level needs none, and a longer one is told what is missing.
        return later.Count > 0 ? later[^1] - first + 1 : 1;
    }

    private Plotfile Open(int index)
    {
        string folder = Existing(FolderOf(first + index * stride));
        double elapsed = Plotfile.TimeOf(folder) - startTime;
        if (Math.Abs(elapsed - index * step) > TimeTolerance * (1 + index))
        {
            throw new InputException(
                new(folder), $"it is {elapsed:G8} s after the start, not {index * step:G8} s; plotfiles must be evenly spaced");
        }

        var plotfile = new Plotfile(folder);
        Grid own = MakeGrid(plotfile.Origin, plotfile.Spacing, plotfile.Counts, new(folder));
        bool same = (own.Origin - Grid.Origin).Length + (own.Spacing - Grid.Spacing).Length <= PlaceTolerance
            && own with { Origin = Grid.Origin, Spacing = Grid.Spacing } == Grid;
        return same ? plotfile : throw new InputException(new(folder), $"it has {Describe(own)}, but the first has {Describe(Grid)}");
    }
}
