using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Report;

/// <summary>The ambient wind of a run: from the case's own wind files if they are at hand, and otherwise from its outputs.</summary>
/// <param name="Case">The case with its wind; null if that cannot be read.</param>
/// <param name="Speed">A typical speed at the hubs (m/s).</param>
/// <param name="Direction">Where the wind blows to at each time (rad, anticlockwise from x); null if nothing says.</param>
internal sealed record Inflow(FarmCase? Case, double Speed, Func<double, double>? Direction)
{
    // Gusts alone turn the mean of a short run by this much (rad).
    private const double Scatter = 5 * Math.PI / 180;
    private const int MostTimes = 2000, MostHubs = 8;

    /// <summary>From the case's wind files; null if they are gone, are a precursor, or end before the results do.</summary>
    public static Inflow? FromInputs(FarmOutline outline, double end)
    {
        if (outline.WindType is null || end > outline.Duration + outline.Step || Load(outline) is not { } farm)
        {
            return null;
        }

        var count = (int)Math.Clamp(end / outline.Step, 1, MostTimes);
        double[] times = [.. Enumerable.Range(0, count + 1).Select(level => level * Math.Max(end, outline.Step) / count)];
        var winds = new Vec3[times.Length];
        var hubs = Math.Min(MostHubs, outline.Turbines.Count);
        foreach (var turbine in Enumerable.Range(0, hubs).Select(n => n * outline.Turbines.Count / hubs))
        {
            var (probe, hub) = (new AmbientProbe(farm, turbine), outline.Turbines[turbine].Hub - farm.Deck.Turbines[turbine].Position);
            winds = [.. winds.Select((sum, at) => sum + probe.Sample(times[at], hub) / hubs)];
        }

        var speed = winds.Average(wind => wind.Length);
        return WindDirection.OfUniform(farm.Wind) is { } direction
            ? new(farm, speed, direction)
            : Steady(farm, speed, outline.IsAlongStated ? null : winds.Aggregate((sum, wind) => sum + wind), outline.StatedDirection);
    }

    /// <summary>From the slice or the tables, or else from the direction that the deck states.</summary>
    /// <param name="trustsDeck">Whether the wind's deck is taken to be the run's.</param>
    public static Inflow FromOutputs(FarmOutline outline, TableFile? farm, TableFile turbine, FlowField? flow, bool trustsDeck)
    {
        var point = Mean(farm, "W1VAmbX", "W1VAmbY") ?? Mean(turbine, "Wind1VelX", "Wind1VelY");
        var speeds = farm?.Find("RtVAmbT1") ?? turbine.Find("Wind1VelX") ?? turbine.Find("RtVAvgxh") ?? [];
        var stated = trustsDeck && outline.WindType is not (null or FarmOutline.UniformWind) ? outline.StatedDirection : null;
        var measured = stated is not null && outline.IsAlongStated ? null : flow is { Wind.Length: > 0 } ? flow.Wind : point;
        return Steady(null, point?.Length ?? speeds.Where(speed => speed > 0).DefaultIfEmpty(8).Average(), measured, stated);

        static Vec3? Mean(TableFile? table, string x, string y) => table?.Find(x) is { } along && table.Find(y) is { } across
            && new Vec3(along.Average(), across.Average(), 0) is { Length: > 0 } mean ? mean : null;
    }

    /// <summary>The direction in each spell of a period (rad); along x if it is not known.</summary>
    public double[] Directions(Period period) =>
        [.. Enumerable.Range(0, period.Spells).Select(spell => Direction?.Invoke(period.Middle(spell)) ?? 0)];

    /// <summary>The mean of those directions, as a unit vector.</summary>
    public Vec3 Downwind(Period period) => Along(Directions(period).Average());

    /// <summary>The unit vector of a direction.</summary>
    public static Vec3 Along(double direction) => new(Math.Cos(direction), Math.Sin(direction), 0);

    private static Inflow Steady(FarmCase? farm, double speed, Vec3? measured, double? stated)
    {
        var found = measured is { } wind ? Math.Atan2(wind.Y, wind.X) : stated;
        var agrees = found - stated is { } difference && Math.Abs(Math.IEEERemainder(difference, Math.Tau)) < Scatter;
        return new(farm, speed, (agrees ? stated : found) is { } direction ? _ => direction : null);
    }

    // A small disk stands in for a turbine that ClusterFarm cannot run, since only the wind is wanted.
    private static FarmCase? Load(FarmOutline outline)
    {
        var problems = new Problems();
        var turbines = outline.Turbines.DistinctBy(turbine => turbine.File).ToDictionary(turbine => turbine.File, turbine =>
            turbine.Design.Deck ?? new CurveTurbineDeck(
                new(1, turbine.Design.HubHeight ?? turbine.Diameter / 2, [default, default]) { TimeStep = outline.Step }, "", default));
        return problems.Try(() => FarmCase.Load(
            outline.Path,
            new() { Physics = outline.Physics, ReadTurbine = (path, _, _, _) => turbines.GetValueOrDefault(Path.GetFullPath(path)) },
            problems));
    }
}
