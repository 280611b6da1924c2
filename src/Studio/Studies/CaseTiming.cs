namespace ClusterFarm.Studio.Studies;

/// <summary>How long the cases of one wind are, in simulated time and in the processor's (s).</summary>
/// <param name="SpinUp">The time that the farm needs to settle.</param>
/// <param name="Period">The times between which it is averaged.</param>
/// <param name="Cost">A rough estimate for one run.</param>
/// <param name="FreeCost">The same without wakes.</param>
internal sealed record CaseTiming(double SpinUp, (double Start, double End) Period, double Cost, double FreeCost)
{
    // Processor times (s), rounded from whole studies: to write and read a deck, and for a step of a turbine's box and of a wake plane
    private const double PerDeck = 0.02, PerBoxNode = 2e-8, PerPlane = 2e-6, PerPlaneCell = 1e-8;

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
        var waked = free + planeSteps * (PerPlane + PerPlaneCell * cells + 1e-9 * nodes * wakes.Model.CostPerNode);
        return new(farm.Decks.SpinUp(wind, plan), period, waked, free);
    }
}
