using ClusterFarm.Formats;
using MathNet.Numerics.Statistics;

namespace ClusterFarm.Studio.Studies;

/// <summary>Turns the results of a study's jobs into its <see cref="StudyResults"/>.</summary>
/// <param name="results">Gives a job's result or failure; null if it was not run, since a job before it failed.</param>
public sealed class StudySummary(StudyPlan plan, Func<StudyJob, JobResult?> results)
{
    private readonly StudyFarm farm = plan.Farm;
    private readonly YearSums sums = new(plan, results);
    private readonly int[] loads = [.. Enumerable.Range(0, plan.Farm.HasBlades ? TurbineMeter.Loads.Count : 0)];
    private readonly Dictionary<int, Year> plainYears = [];

    /// <param name="warnings">Those that reading the inputs gave.</param>
    public StudyResults Results(IEnumerable<Problem> warnings)
    {
        StudyJob[] jobs = [.. plan.Cases(), .. plan.Searches(results), .. plan.Confirmations(results)];
        Year[] years = [.. plan.Seeds.Select(PlainYear)];
        Year[] freeYears = [.. plan.Seeds.Where(_ => farm.HasBlades).Select(seed =>
            sums.Of(wind => Done(StudyPlan.Plain(wind, seed)) is { Free: var free } ? (free, free) : null))];
        return new(
            plan.Title,
            StudyNotes.Settings(plan),
            new(sums.Gross.Sum(direction => direction.Sum()), Over(years, year => year.Total)),
            [.. farm.Fleet.Map.Select((site, n) => new TurbineYear(
                site.Name, site.X, site.Y, farm.Fleet.Turbines[n].Diameter,
                new(sums.Gross.Sum(direction => direction[n]), Over(years, year => year.OfTurbine(n))),
                [.. loads.Select(load => Lifetime(years, n, load))], [.. loads.Select(load => Lifetime(freeYears, n, load).Value)]))],
            [.. plan.Climate.Sectors.Select((sector, n) => new DirectionYear(
                sector.Direction, sector.Width, Bands(sector), new(sums.Gross[n].Sum(), Over(years, year => year.Energy[n].Sum())),
                [.. sums.Gross[n].Select((gross, turbine) => new AnnualEnergy(gross, Over(years, year => year.Energy[n][turbine])))]))],
            [.. jobs.Where(job => job.Kind is JobKind.Plain or JobKind.Steered).Select(Case)],
            [.. jobs.Where(job => results(job) is { Failure: not null }).Select(job => $"{job.Name}: {results(job)!.Failure}")],
            StudyNotes.Of(plan, warnings, jobs.Select(job => (job.Name, results(job)?.Warnings ?? []))))
        {
            Loads = [.. loads.Select(load => TurbineMeter.Loads[load])],
            Steering = plan.Options.OptimizesYaw ? Steer() : null,
        };
    }

    private static double[] Bands(Sector sector) =>
    [
        .. StudyResults.SpeedBands.Select(edge => sector.Speeds
            .Where(share => StudyResults.SpeedBands.Last(lower => lower <= share.Speed) == edge).Sum(share => share.Frequency)),
    ];

    /// <summary>The load whose damage is the mean of some loads' damages.</summary>
    private static double Equivalent(IEnumerable<double> damages, int load) =>
        Math.Pow(damages.Average(), 1.0 / TurbineMeter.Loads[load].Exponent);

    private JobResult? Done(StudyJob? job) => job is not null && results(job) is { Failure: null } result ? result : null;

    private Year PlainYear(int seed) => plainYears.TryGetValue(seed, out var year)
        ? year
        : plainYears[seed] = sums.Of(wind => Done(StudyPlan.Plain(wind, seed)) is { } done ? (done.Turbines, done.Free) : null);

    /// <summary>The mean of a figure over some seeds, and its standard error.</summary>
    private Estimate Over<T>(IEnumerable<T> seeds, Func<T, double> figure)
    {
        double[] values = [.. seeds.Select(figure)];
        var mean = values.Average();
        return new(mean, plan.IsSteady && !double.IsNaN(mean) ? 0 : values.StandardDeviation() / Math.Sqrt(values.Length));
    }

    private Estimate Lifetime(Year[] years, int turbine, int load) => Over(years, year => Equivalent([year.Damage[turbine][load]], load))
        with
    { Value = Equivalent(years.Select(year => year.Damage[turbine][load]), load) };

    private CaseSummary Case(StudyJob job)
    {
        var (wind, period) = (job.Wind, plan.Period(job.Wind));
        return new(
            job.Name, wind.Direction, wind.Speed, wind.Intensity, job.Seed, job.Kind == JobKind.Steered, period.Start, period.End,
            Powers(Done(job)?.Turbines), Powers(Done(StudyPlan.Plain(wind, job.Seed))?.Free).Sum(), results(job)?.Failure);
    }

    private double[] Powers(TurbineStatistics[]? turbines) =>
        [.. Enumerable.Range(0, farm.Count).Select(turbine => turbines?[turbine].Power ?? double.NaN)];

    private Steering Steer()
    {
        Year[] plain = [.. plan.UnseenSeeds.Select(PlainYear)];
        Year[] steered = [.. plan.UnseenSeeds.Select(seed => sums.Of(wind =>
            (Done(plan.Steered(wind, seed, results)), Done(StudyPlan.Plain(wind, seed))) is ({ } with, { } without)
                ? (with.Turbines, without.Free)
                : null))];
        return new(
            plan.IsSteady ? [] : plan.UnseenSeeds,
            Over(steered.Zip(plain), pair => pair.First.Total - pair.Second.Total),
            [.. Enumerable.Range(0, farm.Count).Select(n => new SteeringEffect(
                Over(steered.Zip(plain), pair => pair.First.OfTurbine(n) - pair.Second.OfTurbine(n)),
                [.. loads.Select(load => Lifetime(steered, n, load).Value / Lifetime(plain, n, load).Value - 1)]))],
            [.. plan.Winds.SelectMany(winds => winds).Select(Row)]);
    }

    private YawRow Row(Condition wind)
    {
        TurbineStatistics[]?[] plain = [.. plan.UnseenSeeds.Select(seed => Done(StudyPlan.Plain(wind, seed))?.Turbines)];
        TurbineStatistics[]?[] steered = [.. plan.UnseenSeeds.Select(seed => Done(plan.Steered(wind, seed, results))?.Turbines)];
        double[][] gains = [.. steered.Zip(plain, (with, without) => Powers(with).Zip(Powers(without), (a, b) => a - b).ToArray())];
        var power = plain.Average(turbines => Powers(turbines).Sum());
        return new(
            wind.Direction, wind.Speed, Done(plan.Search(wind))?.Offsets ?? Powers(null),
            Over(gains, gain => gain.Sum() == 0 ? 0 : gain.Sum() / power),
            [.. Enumerable.Range(0, farm.Count).Select(n => new SteeringEffect(
                Over(gains, gain => gain[n]), [.. loads.Select(load => Load(steered, n, load) / Load(plain, n, load) - 1)]))]);

        static double Load(TurbineStatistics[]?[] seeds, int turbine, int load) => Equivalent(
            seeds.Select(turbines => Math.Pow(turbines?[turbine].Loads[load] ?? double.NaN, TurbineMeter.Loads[load].Exponent)), load);
    }
}
