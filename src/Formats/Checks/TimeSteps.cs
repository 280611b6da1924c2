using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Checks;

/// <summary>Checks that the time steps nest.</summary>
internal static class TimeSteps
{
    /// <summary>Whether a step is a whole fraction of a longer one, to the five digits to which people type a third.</summary>
    public static bool Divides(double part, double whole) => Math.Abs(Math.Round(whole / part) * part - whole) <= 2e-5 * whole;

    /// <summary>The longest step up to <paramref name="part"/> that divides <paramref name="whole"/>.</summary>
    public static double Divisor(double part, double whole) => whole / Math.Ceiling(whole / part);

    public static void Check(Fleet fleet, FarmClock clock, SharedMooringSettings? mooring)
    {
        if (mooring is not null && !Divides(mooring.Step, clock.Step))
        {
            fleet.Deck["DT_Mooring"].Error(
                $"does not divide DT_Low = {clock.Step}; use {MooringStep(fleet, mooring.Step, clock.Step):G7}");
            return;
        }

        (string name, double step) = mooring is null ? ("DT_Low", clock.Step) : ("DT_Mooring", mooring.Step);
        foreach (TurbineDeck? turbine in fleet.Turbines.Distinct())
        {
            if (turbine is not null && !Divides(turbine.TimeStep, step))
            {
                fleet.Deck.Problems.Error(
                    turbine.TimeStepLocation,
                    $"DT = {turbine.TimeStep} does not divide the farm's {name} = {step}; use {Divisor(turbine.TimeStep, step):G7}");
            }
        }
    }

    /// <summary>Warns of each turbine's file whose first row of output would come after the last time level.</summary>
    public static void WarnOfEmptyTables(Fleet fleet, FarmClock clock)
    {
        Problems problems = fleet.Deck.Problems;
        foreach (TurbineDeck turbine in fleet.Turbines.OfType<TurbineDeck>().Distinct())
        {
            string file = turbine.TimeStepLocation.File;
            if (problems.Inputs.Number(file, "TStart") is not (double start, Location where))
            {
                continue;
            }

            double interval = problems.Inputs.Number(file, "DT_Out")?.Value ?? turbine.TimeStep;
            double first = Math.Ceiling(start / interval - 1e-9) * interval;
            if (first > clock.End + turbine.TimeStep / 2)
            {
                problems.Warn(
                    where, $"TStart = {start} puts the first row at {first:G7} s, but the farm's run ends at {clock.End:G7} s, "
                    + "so this turbine's table will be empty; lower it, or raise the farm's TMax");
            }
        }
    }

    /// <summary>A step near the given one that divides the farm's, and that the turbines' own divide if there is such a one.</summary>
    private static double MooringStep(Fleet fleet, double given, double whole)
    {
        const int MostTried = 100_000;
        double[] steps = [.. fleet.Turbines.OfType<TurbineDeck>().Select(turbine => turbine.TimeStep).Distinct()];
        var longest = Divisor(Math.Max(given, steps.DefaultIfEmpty().Max()), whole);
        return Enumerable.Range(0, MostTried).Select(more => whole / (Math.Round(whole / longest) + more))
            .FirstOrDefault(step => steps.All(own => Divides(own, step)), longest);
    }
}
