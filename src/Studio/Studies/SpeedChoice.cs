using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Studies;

/// <summary>Chooses the few speeds that are simulated. Speeds in which no turbine runs need none.</summary>
internal sealed class SpeedChoice
{
    // Energy needs speeds only where wakes cost power; fatigue needs them up to the cut-out.
    private const int UsualForEnergy = 4, UsualForLoads = 8;

    // A direction with no more speeds than this in the user's table has each simulated, unless a number is asked for.
    private const int MostListed = 8;

    // The wind in a typical wake, over the free wind
    private const double TypicalWake = 0.85;

    // Where no wake costs power, a speed still counts for this share of a typical loss, so that there is always something to choose.
    private const double LeastWeight = 1e-6;

    private readonly StudyFarm farm;
    private readonly int mostListed;
    private readonly bool isContinuous;
    private readonly double[] common;

    /// <param name="count">The most speeds in a direction; null for the usual number.</param>
    public SpeedChoice(StudyFarm farm, Climate climate, int? count)
    {
        (this.farm, mostListed, isContinuous) = (farm, count ?? MostListed, climate.IsContinuous);
        (double Speed, double Frequency)[] running =
        [
            .. climate.Sectors.SelectMany(sector => sector.Speeds).GroupBy(share => share.Speed).Where(same => IsSimulable(same.Key))
                .Select(same => (same.Key, same.Sum(share => share.Frequency))).Order(),
        ];
        Fastest = running.Length > 0 ? running[^1].Speed : SetupOptions.LeastWind;
        var wanted = count ?? (farm.HasBlades ? UsualForLoads : UsualForEnergy);
        var chosen = running.Length == 0 ? [] : farm.HasBlades ? Evenly(running, wanted) : ByLoss(running, wanted);
        common = [.. chosen.Select(Tidy).Distinct()];
    }

    /// <summary>The greatest of the rose's speeds (m/s) in which a turbine runs.</summary>
    public double Fastest { get; }

    /// <summary>The speeds (m/s) to simulate in a direction, in rising order.</summary>
    public double[] For(Sector sector)
    {
        double[] own = [.. sector.Speeds.Select(share => share.Speed).Where(IsSimulable)];
        return own.Length <= (isContinuous ? 0 : mostListed) ? own : common;
    }

    /// <summary>The middles of equal parts of the range.</summary>
    private static IEnumerable<double> Evenly((double Speed, double Frequency)[] running, int count) => Enumerable.Range(0, count)
        .Select(part => double.Lerp(running[0].Speed, running[^1].Speed, (part + 0.5) / count))
        .Select(middle => running.MinBy(bin => Math.Abs(bin.Speed - middle)).Speed);

    /// <summary>The middles of parts in which a typical wake would cost equally much energy.</summary>
    private IEnumerable<double> ByLoss((double Speed, double Frequency)[] running, int count)
    {
        var total = 0.0;
        double[] below = [.. running.Select(bin => total += bin.Frequency * farm.Kinds.Sum(turbine => Loss(turbine, bin.Speed)))];
        return Enumerable.Range(0, count).Select(part => running[Array.FindIndex(below, sum => sum >= (part + 0.5) / count * total)].Speed);
    }

    private double Loss(int turbine, double speed)
    {
        var (curve, wind) = (farm.Curves[turbine]!, farm.HubFactors[turbine] * speed);
        return Math.Max(curve.Power(wind) - curve.Power(TypicalWake * wind), LeastWeight * curve.Power(wind));
    }

    private bool IsSimulable(double speed) => speed >= SetupOptions.LeastWind && farm.Kinds.Any(turbine => farm.Runs(turbine, speed));

    /// <summary>The middle of a step through a distribution gives way to the step's end, which reads better.</summary>
    private double Tidy(double speed) => isContinuous && speed + Climate.SpeedStep / 2 is var end && IsSimulable(end) ? end : speed;
}
