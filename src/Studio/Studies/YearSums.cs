using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Studio.Studies;

/// <summary>A year of one seed. Whatever a case without a result is part of is NaN.</summary>
/// <param name="Energy">By direction and turbine (GWh).</param>
/// <param name="Damage">By turbine and load: the mean over the year of the 1-Hz equivalent load to the power of its exponent.</param>
internal sealed record Year(double[][] Energy, double[][] Damage)
{
    public double Total => Energy.Sum(direction => direction.Sum());

    public double OfTurbine(int turbine) => Energy.Sum(direction => direction[turbine]);
}

/// <summary>Weights a study's cases by its rose.</summary>
internal sealed class YearSums
{
    // A year of 8,760 hours turns kW into GWh.
    private const double YearInMillionHours = 8760e-6;

    private readonly StudyPlan plan;
    private readonly StudyFarm farm;
    private readonly PowerCurve?[] curves;
    private readonly Dictionary<double, double> inductions = [];

    public YearSums(StudyPlan plan, Func<StudyJob, JobResult?> results)
    {
        (this.plan, farm) = (plan, plan.Farm);
        var points = plan.CurveJobs.ToLookup(job => job.Turbine);
        var found = farm.Kinds.ToDictionary(first => first, first => points[first].All(job => results(job) is { Failure: null })
            ? new PowerCurve([.. points[first].Select(job => Point(job.Wind.Speed, results(job)!.Turbines[0]))])
            : null);
        curves = [.. farm.Curves.Select((given, turbine) => given ?? found[farm.FirstOfType(turbine)])];
        Gross = [.. plan.Climate.Sectors.Select(sector => ByTurbine(turbine => Energy(sector, turbine, _ => 1)))];

        static CurvePoint Point(double speed, TurbineStatistics alone) => new(speed, 1000 * alone.Power, alone.Thrust);
    }

    /// <summary>The energy without wakes (GWh), by direction and turbine: the power curve, in the wind at the hub.</summary>
    public double[][] Gross { get; }

    /// <param name="caseOf">Gives the turbines in a wind, in the farm and without wakes; null if either is not known.</param>
    public Year Of(Func<Condition, (TurbineStatistics[] Waked, TurbineStatistics[] Free)?> caseOf)
    {
        var (energy, damage) = (new double[Gross.Length][], ByTurbine(_ => new double[TurbineMeter.Loads.Count]));
        for (var direction = 0; direction < Gross.Length; direction++)
        {
            var (sector, winds) = (plan.Climate.Sectors[direction], plan.Winds[direction]);
            var cases = Array.ConvertAll(winds, wind => caseOf(wind));
            if (winds.Length == 0 || Array.Exists(cases, known => known is null))
            {
                energy[direction] = winds.Length == 0 ? Gross[direction] : ByTurbine(_ => double.NaN);
                Array.ForEach(winds.Length == 0 ? [] : damage, loads => Array.Fill(loads, double.NaN));
                continue;
            }

            energy[direction] = ByTurbine(turbine =>
            {
                (double Speed, TurbineStatistics Waked, TurbineStatistics Free)[] own =
                    [.. winds.Zip(cases, (wind, known) => (wind.Speed, known!.Value.Waked[turbine], known.Value.Free[turbine]))];
                AddDamage(sector, turbine, [.. own.Select(at => (at.Speed, at.Waked.Loads))], damage[turbine]);
                return curves[turbine] is { } curve
                    ? Energy(sector, turbine, new WakeEfficiency(curve, farm.HubFactors[turbine], Induction, own).At)
                    : double.NaN;
            });
        }

        return new(energy, damage);
    }

    /// <summary>The mean over a year of a load to the power of its exponent, by Miner's rule. A turbine at rest takes no damage.</summary>
    /// <param name="speeds">The simulated speeds (m/s), between and beyond which the equivalent load is taken to be linear.</param>
    /// <param name="running">The winds in which the turbine runs.</param>
    private static double Damage(double[] speeds, double[] loads, int exponent, IEnumerable<SpeedShare> running) =>
        running.Sum(share => share.Frequency * Math.Pow(Math.Max(0, Interpolation.Continued(speeds, loads, share.Speed)), exponent));

    private T[] ByTurbine<T>(Func<int, T> value) => [.. Enumerable.Range(0, farm.Count).Select(value)];

    private IEnumerable<SpeedShare> Running(Sector sector, int turbine) => sector.Speeds.Where(share => farm.Runs(turbine, share.Speed));

    private double Energy(Sector sector, int turbine, Func<double, double> efficiency) => curves[turbine] is { } curve
        ? YearInMillionHours * Running(sector, turbine)
            .Sum(share => share.Frequency * curve.Power(farm.HubFactors[turbine] * share.Speed) * efficiency(share.Speed))
        : double.NaN;

    private void AddDamage(Sector sector, int turbine, (double Speed, double[] Loads)[] cases, double[] damage)
    {
        for (var load = 0; load < damage.Length; load++)
        {
            double[] loads = [.. cases.Select(at => at.Loads[load])];
            damage[load] += Array.Exists(loads, double.IsNaN)
                ? double.NaN
                : Damage([.. cases.Select(at => at.Speed)], loads, TurbineMeter.Loads[load].Exponent, Running(sector, turbine));
        }
    }

    /// <summary>The turbines' mean induction in one of the rose's speeds (m/s); NaN if a curve is not known.</summary>
    private double Induction(double speed) => inductions.TryGetValue(speed, out var known)
        ? known
        : inductions[speed] = ByTurbine(turbine => curves[turbine]?.Induction(farm.HubFactors[turbine] * speed) ?? double.NaN).Average();
}
