using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;

namespace ClusterFarm.Studio.Studies;

/// <summary>A study's checked inputs and its jobs. Every rank finds the same plan, and threads may share one.</summary>
public sealed class StudyPlan
{
    // With two seeds, a gain would have to be 13 times its standard error to be trusted; with three, 4.3 times.
    private const int LeastUnseenSeeds = 3;

    // A curve that is found by running has points this far apart (m/s) up to a speed above any rated one, and twice as far beyond.
    private const double CurveStep = 0.5, AboveRated = 15;

    private readonly Dictionary<Condition, CaseTiming> timings;

    /// <summary>Reads and checks the inputs. Bad ones are an <see cref="InputException"/>.</summary>
    /// <param name="problems">Takes the warnings.</param>
    public StudyPlan(StudyOptions options, Problems problems)
    {
        (Options, Farm) = (options, new(options, problems));
        Climate = new(options.Rose, options.Directions, own => own is { } given && !options.GivesIntensity ? given : Farm.Setup.Intensity);
        var speeds = new SpeedChoice(Farm, Climate, options.Speeds);
        Winds = [.. Climate.Sectors.Select(sector => Array.ConvertAll(
            speeds.For(sector), speed => new Condition(sector.Direction, speed, sector.IntensityAt(speed))))];
        timings = Winds.SelectMany(winds => winds).ToDictionary(wind => wind, wind => CaseTiming.Of(Farm, wind));
        IsSteady = !Farm.Decks.AddsTurbulence && timings.Keys.All(wind => wind.Intensity == 0);
        if (!IsSteady)
        {
            Farm.Decks.SizeBoxes(speeds.Fastest, problems);
        }

        Seeds = [.. Enumerable.Range(0, IsSteady ? 1 : options.Seeds).Select(n => unchecked(Farm.Setup.Seed + n))];
        UnseenSeeds = !options.OptimizesYaw ? []
            : IsSteady ? Seeds
            : [.. Enumerable.Range(1, Math.Max(LeastUnseenSeeds, options.Seeds - 1)).Select(n => unchecked(Farm.Setup.Seed + n))];
        CurveJobs = [.. Farm.Kinds.Where(turbine => Farm.Curves[turbine] is null).GroupBy(Farm.FirstOfType).SelectMany(CurvePoints)];
        Warn(problems);
    }

    /// <summary>What was asked for.</summary>
    public StudyOptions Options { get; }

    /// <summary>One of its cases, read as a run would; its files are gone.</summary>
    public FarmCase Sample => Farm.Sample;

    /// <summary>One line on the farm.</summary>
    public string Title =>
        $"{Wording.Count(Farm.Count, "turbine")} ({string.Join(", ", Farm.Fleet.Types.Select(type => type.Kind).Distinct())})";

    /// <summary>Lines that say how the user's files were read.</summary>
    public IEnumerable<string> Account => [.. Farm.Fleet.Account, .. Options.Rose.Notes, Climate.Account];

    /// <summary>How the plain cases come about, in words.</summary>
    public string Scope => $"{Wording.Count(Winds.Count(winds => winds.Length > 0), "direction")}, "
        + (Winds.Where(winds => winds.Length > 0).DistinctBy(winds => winds.Length).Count() > 1 ? "up to " : "")
        + $"{Wording.Count(Winds.Max(winds => winds.Length), "speed")}, "
        + (IsSteady ? "steady wind" : Wording.Count(Seeds.Union(UnseenSeeds).Count(), "seed"));

    internal StudyFarm Farm { get; }

    internal Climate Climate { get; }

    /// <summary>The winds that are simulated in each of the climate's sectors, by rising speed.</summary>
    internal Condition[][] Winds { get; }

    /// <summary>Whether seeds would make no difference.</summary>
    internal bool IsSteady { get; }

    /// <summary>The seeds of the energy and the loads. A search for yaw offsets sees the first.</summary>
    internal int[] Seeds { get; }

    /// <summary>The seeds on which yaw offsets are confirmed.</summary>
    internal int[] UnseenSeeds { get; }

    /// <summary>The points of the curves that must be found by running.</summary>
    internal StudyJob[] CurveJobs { get; }

    /// <summary>The jobs that need no result of another.</summary>
    public IEnumerable<StudyJob> Cases() =>
        [.. Winds.SelectMany(winds => winds).SelectMany(wind => Seeds.Union(UnseenSeeds).Select(seed => Plain(wind, seed))), .. CurveJobs];

    /// <summary>A search for every wind whose first case has a result, if yaw offsets are wanted.</summary>
    public IEnumerable<StudyJob> Searches(Func<StudyJob, JobResult?> results) => Winds
        .SelectMany(winds => Options.OptimizesYaw ? winds : [])
        .Select(wind => Search(wind) with { Baseline = results(Plain(wind, Seeds[0])) })
        .Where(job => job.Baseline is { Failure: null });

    /// <summary>The cases that try the offsets on other seeds, wherever a search has found any.</summary>
    public IEnumerable<StudyJob> Confirmations(Func<StudyJob, JobResult?> results) => Winds.SelectMany(winds => winds)
        .SelectMany(wind => UnseenSeeds.Select(seed => Steered(wind, seed, results)))
        .OfType<StudyJob>().Where(job => job.Kind == JobKind.Steered);

    /// <summary>A rough estimate of a job's processor time (s).</summary>
    public double Cost(StudyJob job) => job.Kind switch
    {
        JobKind.Plain => timings[job.Wind].Cost + timings[job.Wind].FreeCost,
        JobKind.Steered => timings[job.Wind].Cost,
        JobKind.Search => YawSearch.MostRuns * timings[job.Wind].Cost,
        _ => LoneTurbine.Cost(Sample.TurbineDecks[job.Turbine]),
    };

    /// <summary>The most that searching for yaw offsets and confirming them should add (s).</summary>
    public double SteeringCost() =>
        Options.OptimizesYaw ? timings.Values.Sum(timing => timing.Cost) * (YawSearch.MostRuns + UnseenSeeds.Length) : 0;

    /// <summary>The times (s) between which the cases of a wind are averaged.</summary>
    public (double Start, double End) Period(Condition wind) => timings[wind].Period;

    internal static StudyJob Plain(Condition wind, int seed) => new(JobKind.Plain, wind, seed);

    internal StudyJob Search(Condition wind) => new(JobKind.Search, wind, Seeds[0]);

    /// <summary>The case with the offsets of a wind: the plain one if they are all zero, and null if they are not known.</summary>
    internal StudyJob? Steered(Condition wind, int seed, Func<StudyJob, JobResult?> results) =>
        results(Search(wind)) is not { Failure: null, Offsets: var offsets } ? null
        : Array.TrueForAll(offsets, offset => offset == 0) ? Plain(wind, seed)
        : new(JobKind.Steered, wind, seed) { Offsets = offsets };

    /// <param name="type">The turbines of one type at its different heights, by the first of them.</param>
    private IEnumerable<StudyJob> CurvePoints(IGrouping<int, int> type)
    {
        var (cutIn, cutOut) = Options.Range;
        List<double> grid = [cutIn];
        while (grid[^1] < cutOut)
        {
            grid.Add(Math.Min(cutOut, Math.Round(grid[^1] + (grid[^1] < AboveRated ? CurveStep : 2 * CurveStep), 9)));
        }

        // If every speed of the rose is simulated, nothing is read between them.
        List<double> own = [.. timings.Keys.SelectMany(wind => type.Select(turbine => Farm.HubFactors[turbine] * wind.Speed))
            .Where(speed => speed >= cutIn && speed <= cutOut).Distinct().Order().DefaultIfEmpty(cutIn)];
        var isListed = Climate.Sectors.Zip(Winds).All(at => at.First.Speeds.All(share =>
            !type.Any(turbine => Farm.Runs(turbine, share.Speed)) || Array.Exists(at.Second, wind => wind.Speed == share.Speed)));
        return (isListed && own.Count < grid.Count ? own : grid)
            .Select(speed => new StudyJob(JobKind.Curve, new(Farm.Setup.Direction, speed, 0), Seed: 0) { Turbine = type.Key });
    }

    private void Warn(Problems problems)
    {
        var (rose, source) = (Options.Rose, new Location(Options.RoseFile ?? Farm.Setup.Plant?.Path ?? "--rose"));
        var hasOwn = rose.IntensityBySpeed.Count > 0 || rose.Bins.Any(bin => bin.Intensity is not null)
            || rose.Sectors.Any(sector => sector.Intensity is not null);
        if (hasOwn && Options.GivesIntensity)
        {
            problems.Warn(new("--ti"), $"{Farm.Setup.Intensity} replaces the turbulence intensities of the rose");
        }
        else if (rose.Bins.Where(bin => bin.Frequency > 0).CountBy(bin => (bin.Direction, bin.Speed)).Any(same => same.Value > 1) && hasOwn)
        {
            problems.Warn(source, "a wind that has several turbulence intensities is simulated with their mean");
        }

        if (timings.Count == 0)
        {
            problems.Warn(source, "no turbine runs in any of this rose's winds; check the unit of its speeds");
        }

        if (timings.Values.Where(timing => timing.Period.Start < timing.SpinUp).ToList() is [_, ..] hasty)
        {
            problems.Warn(new("--tmax"), $"in {Wording.Count(hasty.Count, "wind")} of {timings.Count} the averaging starts before the "
                + $"wakes have crossed the farm and the turbines have settled, which takes up to "
                + $"{hasty.Max(timing => timing.SpinUp):0} s; give more, or leave the option out");
        }
    }
}
