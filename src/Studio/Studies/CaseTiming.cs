using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Studio.Studies;

/// <summary>How long the cases of one wind are, in simulated time and in the processor's (s).</summary>
/// <param name="SpinUp">The time that the farm needs to settle.</param>
/// <param name="Period">The times between which it is averaged.</param>
/// <param name="Cost">A rough estimate for one run.</param>
/// <param name="FreeCost">The same without wakes.</param>
internal sealed record CaseTiming(double SpinUp, (double Start, double End) Period, double Cost, double FreeCost)
{
    // Processor times (s), rounded from whole studies: to write and read a deck, and for a node of a turbine's box in a step
    private const double PerDeck = 0.02, PerBoxNode = 2e-8;

    // The same for a step of a wake plane, and for each cell of the farm's grid that it is merged into or averages
    private const double PerPlane = 1e-6, PerMergedCell = 1.5e-8, PerAveragedCell = 4e-9;

    public static CaseTiming Of(StudyFarm farm, Condition wind)
    {
        var plan = farm.Decks.Plan(wind);
        var period = farm.Decks.Period(wind, plan);
        var (wakes, levels) = (farm.Sample.Deck.Wakes, period.End / plan.Clock.LowStep);

        // A wake grows by a plane a step until it has its length.
        var full = Math.Min(levels, farm.Decks.WakeLength / (wind.Speed * plan.Clock.LowStep));
        var planeSteps = farm.Count * full * (levels - full / 2);
        var nodes = wakes.Model.IsAxisymmetric ? wakes.Radii : 4.0 * wakes.Radii * wakes.Radii;
        var cells = Math.Pow(2 * wakes.PlaneRadius / plan.Domain.Spacing.Y, 2);
        var free = PerDeck + 1e-6 * period.End * farm.Sample.TurbineDecks.Sum(deck => deck.Cost)
            + PerBoxNode * farm.Count * period.End / plan.Clock.HighStep * Math.Pow(plan.Around(plan.Sites[0]).NodeCount, 2.0 / 3);
        var perCell = PerAveragedCell / wakes.Model.LevelsPerAverage(plan.Clock.LowStep)
            + (farm.Sample.Deck.Array.Projection == WakeProjection.AmbientAlone ? 0 : PerMergedCell);
        var waked = free + planeSteps * (PerPlane + perCell * cells + 1e-9 * nodes * wakes.Model.CostPerNode);
        return new(farm.Decks.SpinUp(wind, plan), period, waked, free);
    }
}
