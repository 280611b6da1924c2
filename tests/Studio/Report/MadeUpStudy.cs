using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Tests.Studio.Report;

/// <summary>A study's results without a simulation: turbines of 20 GWh gross on a grid, in a wind that favours the west.</summary>
internal static class MadeUpStudy
{
    public const string Markup = "</script><img src=x>";

    /// <param name="fails">Whether the case from the north fails.</param>
    public static StudyResults Of(int turbines, int directions, bool fails = false)
    {
        double[] bands = [0.15, 0.35, 0.28, 0.14, 0.06, 0.02];
        var sectors = Enumerable.Range(0, directions).Select(index =>
        {
            var from = 360.0 * index / directions;
            var (sine, cosine) = double.SinCos(double.DegreesToRadians(from));
            var share = (1 - 0.7 * sine) / directions;
            var kept = fails && index == 0 ? double.NaN : 1 - 0.3 * Math.Pow(sine, 4) - 0.05 * cosine * cosine;
            var each = Enumerable.Range(0, turbines)
                .Select(n => new AnnualEnergy(20 * share, new(20 * share * Math.Pow(kept, n % 3), 0.1 * share)));
            return new DirectionYear(from, 360.0 / directions, [.. bands.Select(band => band * share)], Sum(each), [.. each]);
        }).ToList();
        var sites = Enumerable.Range(0, turbines).Select(n => new TurbineYear(
            n == 1 ? Markup : $"T{n + 1}", 424_000 + 560 * (n % 10) + 70 * (n / 10), 6_151_000 - 560 * (n / 10), 126,
            Sum(sectors.Select(sector => sector.Turbines[n])), [new(fails ? double.NaN : 3000 + 100 * (n % 7), 42)], [2900])).ToList();
        SteeringEffect[] effects =
            [.. sites.Select((_, n) => new SteeringEffect(new(n % 2 == 0 ? -0.1 : 0.3, 0.02), [n % 2 == 0 ? 0.035 : -0.01]))];
        var cases = sectors.Select((sector, index) => new CaseSummary(
            $"d{sector.Direction}", sector.Direction, 8, 0.08, 1, false, 100, 700, [1500], 1800, fails && index == 0 ? Markup : null));
        return new(
            Markup, [("Physics", "calibrated"), (Markup, Markup)], Sum(sites.Select(site => site.Energy)), sites, sectors, [.. cases],
            fails ? [$"d0: {Markup}"] : [], [$"A note on {Markup}"])
        {
            Loads = [new("RootMyb1", "the blade's flapwise moment", "kN-m", 10)],
            Steering = new([4, 5, 6], new(fails ? double.NaN : 0.1 * turbines, 0.01 * turbines), effects,
            [
                new(0, 8, new double[turbines], new(0, 0), effects),
                new(270, 8, [.. sites.Select((_, n) => n % 2 == 0 ? 20.0 : 0)], new(0.052, 0.004), effects),
            ]),
        };
    }

    private static AnnualEnergy Sum(IEnumerable<AnnualEnergy> parts) =>
        new(parts.Sum(part => part.Gross), new(parts.Sum(part => part.Net.Value), parts.Sum(part => part.Net.Error)));
}
