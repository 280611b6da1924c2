using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Report;

/// <summary>One turbine's results.</summary>
/// <param name="Table">Its channels; null if it wrote none.</param>
/// <param name="Power">Its mean power (kW).</param>
/// <param name="Reference">The mean power of its like in the free stream (kW).</param>
internal sealed record TurbineResult(int Number, TurbineOutline Outline, TableSummary? Table, bool IsFree, double Power, double Reference)
{
    /// <summary>The wake loss (per cent).</summary>
    public double Loss => WakeLosses.Percent(Power, Reference);
}

/// <summary>Everything that a report shows. Tables are read one at a time, and only their summaries kept.</summary>
internal sealed class FarmResults
{
    private const int TraceBudget = 1_500_000;
    private readonly Problems problems;
    private readonly HashSet<string> powerChannels = [];
    private readonly double[] times;
    private readonly float[] farmPower;

    /// <param name="start">The start of the averaging period (s); by default the time the wakes take to cross the farm.</param>
    public FarmResults(string deck, double? start, Problems problems)
    {
        this.problems = problems;
        Outline = FarmOutline.Read(deck, problems);
        var first = Enumerable.Range(1, Outline.Turbines.Count).Select(ReadTurbine).FirstOrDefault(table => table is not null)
            ?? throw new InputException(new(deck), $"there are no results, such as {Outline.Root}.T1.out; run the case first");
        var farm = TableSummary.Read(Outline.Root, problems);
        End = first.Times[^1];
        Start = start ?? Math.Round(Math.Clamp(CrossingTime(farm, first), first.Times[0], (first.Times[0] + End) / 2));
        if (start is not null && !(Start >= 0 && Start < End))
        {
            throw new InputException(new("--from"), $"{Start} s is outside the run; use a time from 0 to less than {End} s");
        }

        var every = first.Times.Length / 5000 + 1;
        times = [.. first.Times.Where((_, row) => row % every == 0)];
        farmPower = new float[times.Length];
        Flow = Outline.Slice > 0 ? ReadFlow() : null;
        Downwind = Flow is { Wind.Length: > 0 } ? Flow.Wind.Normalized() : Outline.Downwind;
        Turbines = ReadTurbines();
        OtherTables = [.. ReadOthers(farm)];
        Run = RunRecord.Read(Outline.Root, problems);
    }

    public FarmOutline Outline { get; }

    /// <summary>The start of the averaging period (s).</summary>
    public double Start { get; }

    public double End { get; }

    /// <summary>The direction in which the mean wind blows.</summary>
    public Vec3 Downwind { get; }

    public FlowField? Flow { get; }

    public IReadOnlyList<TurbineResult> Turbines { get; }

    /// <summary>The tables that belong to no one turbine.</summary>
    public IReadOnlyList<TableSummary> OtherTables { get; }

    public RunRecord? Run { get; }

    /// <summary>The channels from which power was taken.</summary>
    public IEnumerable<string> PowerChannels => powerChannels.Order();

    /// <summary>The farm's mean power (kW); NaN unless every turbine has one.</summary>
    public double Power => Turbines.Sum(turbine => turbine.Power);

    /// <summary>What the farm would make without wakes (kW).</summary>
    public double Reference => Turbines.Sum(turbine => turbine.Reference);

    /// <summary>The farm's wake loss (per cent).</summary>
    public double Loss => WakeLosses.Percent(Power, Reference);

    public IEnumerable<TableSummary> Tables => OtherTables.Concat(Turbines.Select(turbine => turbine.Table).OfType<TableSummary>());

    /// <summary>The run's warnings, and then the report's own.</summary>
    public IEnumerable<string> Warnings => (Run?.Warnings ?? []).Concat(problems.All.Select(problem => problem.ToString()));

    private TableFile? ReadTurbine(int number) => TableSummary.Read($"{Outline.Root}.T{number}", problems);

    private double CrossingTime(TableFile? farm, TableFile turbine)
    {
        var places = Outline.Turbines.Select(outline => outline.Hub.Dot(Outline.Downwind)).ToList();
        var speeds = farm?.Find("RtVAmbT1") ?? turbine.Find("Wind1VelX") ?? turbine.Find("RtVAvgxh") ?? [];
        var wind = speeds.Where(speed => speed > 0).DefaultIfEmpty(8).Average();
        return Math.Max(30, (places.Max() - places.Min() + 2 * Outline.Turbines[0].Diameter) / CasePlan.WakeSpeed(wind));
    }

    private FlowField? ReadFlow()
    {
        try
        {
            return FlowField.Read(Outline.Root, Outline.Slice, Start);
        }
        catch (InputException failure)
        {
            problems.Warn(failure.Problem.Where, failure.Problem.Message + "; the flow field is left out");
            return null;
        }
    }

    private TurbineResult[] ReadTurbines()
    {
        var outlines = Outline.Turbines;
        var (tables, powers) = (new TableSummary?[outlines.Count], new double[outlines.Count]);
        for (var n = 0; n < outlines.Count; n++)
        {
            var table = ReadTurbine(n + 1);
            tables[n] = table is null ? null : TableSummary.Of(outlines[n].Name, table, Start, TraceBudget / outlines.Count);
            powers[n] = table is null ? double.NaN : AddPower(table);
            if (double.IsNaN(powers[n]))
            {
                problems.Warn(new($"{Outline.Root}.T{n + 1}.out"), table is null
                    ? "this turbine's results are missing"
                    : "this table has no power in the averaging period; list GenPwr or RotPwr among the turbine's channels");
            }
        }

        var free = WakeLosses.FreeStream(outlines, Downwind);
        var references = WakeLosses.References(outlines, free, powers);
        return [.. outlines.Select((outline, n) => new TurbineResult(n + 1, outline, tables[n], free[n], powers[n], references[n]))];
    }

    /// <summary>Adds a turbine's power to the farm's, whatever its output step, and returns its mean.</summary>
    private double AddPower(TableFile table)
    {
        if (TableSummary.Power(table) is not var (channel, values))
        {
            return double.NaN;
        }

        powerChannels.Add(channel);
        for (int index = 0, row = 0; index < times.Length; index++)
        {
            while (row + 1 < values.Length && table.Times[row + 1] <= times[index])
            {
                row++;
            }

            farmPower[index] += values[row];
        }

        return values.Where((value, row) => table.Times[row] >= Start && float.IsFinite(value)).Select(value => (double)value)
            .DefaultIfEmpty(double.NaN).Average();
    }

    private IEnumerable<TableSummary> ReadOthers(TableFile? farm)
    {
        if (!double.IsNaN(Power))
        {
            yield return new("Whole farm", times[0], times[^1], [ChannelSummary.Of(new("Power", "(kW)"), times, farmPower, Start, 600)]);
        }

        if (farm is { Columns.Count: > 0 })
        {
            yield return TableSummary.Of("Farm channels", farm, Start, TraceBudget / 4);
        }

        if (TableSummary.Read(Outline.Root + ".FarmMD.MD", problems) is { } moorings)
        {
            yield return TableSummary.Of("Shared moorings", moorings, Start, TraceBudget / 4);
        }
    }
}
