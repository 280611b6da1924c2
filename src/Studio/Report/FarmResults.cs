using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Report;

/// <summary>One turbine's results.</summary>
/// <param name="Table">Its channels; null if it wrote none.</param>
/// <param name="Inflow">Whether it stands free or in a wake, in a word.</param>
/// <param name="Power">Its mean power (kW).</param>
/// <param name="Yaw">Its mean yaw from the wind (rad); NaN if that is not known.</param>
internal sealed record TurbineResult(
    int Number, TurbineOutline Outline, TableSummary? Table, string Inflow, double Power, double Yaw, Reference Reference)
{
    /// <summary>The loss to wakes and yaw (per cent).</summary>
    public double Loss => WakeLosses.Percent(Power, Reference.Power);
}

/// <summary>Everything that a report shows. Tables are read one at a time, and only their summaries kept.</summary>
internal sealed class FarmResults
{
    // A rotor settles within this time, and an averaging period is of use from this length (s).
    private const double Settling = 30, ShortestPeriod = 60;

    private readonly Problems problems;
    private readonly HashSet<string> powerChannels = [];
    private readonly SeriesRoom room;
    private readonly double[] times;
    private readonly float[] farmPower;

    /// <param name="start">The start of the averaging period (s); by default the time the wakes take to cross the farm.</param>
    /// <param name="detail">The turbines and channels whose series stay whole.</param>
    public FarmResults(string deck, double? start, Problems problems, params string[] detail)
    {
        this.problems = problems;
        Outline = new(deck, problems);
        var first = Enumerable.Range(1, Outline.Turbines.Count).Select(ReadTurbine).FirstOrDefault(table => table is not null)
            ?? throw NoResults();
        var farm = Outline.HasChannels ? TableSummary.Read(Outline.Root, problems) : null;
        End = first.Times[^1];
        var inputs = Inflow.FromInputs(Outline, End);
        Start = start ?? UsualStart(inputs ?? Inflow.FromOutputs(Outline, farm, first, flow: null, trustsDeck: true), first.Times[0]);
        if (start is not null && !(Start >= 0 && Start < End))
        {
            throw new InputException(new("--from"), $"{Start} s is outside the run; use a time from 0 to less than {End} s");
        }

        room = new(Outline.Turbines, Start, detail);
        times = first.Times;
        farmPower = new float[times.Length];
        var period = new Period(Start, End);
        Flow = ReadFlow(Outline.IsFinishedBy(End, TableSummary.StepOf(first)) ? Math.Max(End, Outline.LastStep) : End);
        var records = ReadTurbines(farm, period);
        var inflow = inputs ?? Inflow.FromOutputs(Outline, farm, first, Flow, trustsDeck: true);
        var losses = new WakeLosses(Outline.Turbines, records, inflow, period);
        if (!losses.FitsWindFiles)
        {
            problems.Warn(new(Outline.InflowPath!), "this is not the wind that the free turbines recorded, so it is not used; "
                + "if it was changed after the run, run the case again");
            inflow = Inflow.FromOutputs(Outline, farm, first, Flow, trustsDeck: false);
            losses = new(Outline.Turbines, records, inflow, period);
        }

        Downwind = inflow.Direction is null ? null : inflow.Downwind(period);
        Turbines = [.. losses.References().Select((reference, n) => new TurbineResult(
            n + 1, Outline.Turbines[n], records[n].Table, Downwind is null ? "" : losses.Upwind[n] is null ? "free" : "waked",
            records[n].Power?.Whole ?? double.NaN, losses.Misalignment(n) ?? double.NaN, reference))];
        OtherTables = [.. ReadOthers(farm)];
        room.CheckNames();
        var written = Enumerable.Range(1, Turbines.Count).Select(n => TableSummary.Find(Stem(n))).OfType<string>()
            .Max(File.GetLastWriteTimeUtc);
        var caveats = new Caveats(Outline, problems);
        caveats.OfLength(records);
        caveats.OfWakes(losses.Upwind, inflow.Speed, period);
        caveats.OfReferences(Turbines, inflow);
        caveats.OfEdits(written);
        Run = RunRecord.Read(Outline.Root, written, problems);
    }

    public FarmOutline Outline { get; }

    /// <summary>The start of the averaging period (s).</summary>
    public double Start { get; }

    public double End { get; }

    /// <summary>The direction in which the mean wind blows; null if nothing says.</summary>
    public Vec3? Downwind { get; }

    public FlowField? Flow { get; }

    public IReadOnlyList<TurbineResult> Turbines { get; }

    /// <summary>The tables that belong to no one turbine.</summary>
    public IReadOnlyList<TableSummary> OtherTables { get; }

    public RunRecord? Run { get; }

    /// <summary>The channels from which power was taken.</summary>
    public IEnumerable<string> PowerChannels => powerChannels.Order();

    /// <summary>The farm's mean power (kW); NaN unless every turbine has one.</summary>
    public double Power => Turbines.Sum(turbine => turbine.Power);

    /// <summary>What the farm would make unyawed and without wakes (kW).</summary>
    public double Reference => Turbines.Sum(turbine => turbine.Reference.Power);

    /// <summary>The farm's wake loss (per cent).</summary>
    public double Loss => WakeLosses.Percent(Power, Reference);

    public IEnumerable<TableSummary> Tables => OtherTables.Concat(Turbines.Select(turbine => turbine.Table).OfType<TableSummary>());

    /// <summary>The run's warnings, and then the report's own.</summary>
    public IEnumerable<string> Warnings => (Run?.Warnings ?? []).Concat(problems.All.Select(problem => problem.ToString()));

    /// <summary>The place of a turbine's table among <see cref="Tables"/>; -1 if it has none.</summary>
    public int TableIndex(TurbineResult turbine) =>
        turbine.Table is null ? -1 : OtherTables.Count + Turbines.Take(turbine.Number - 1).Count(other => other.Table is not null);

    private string Stem(int number) => $"{Outline.Root}.T{number}";

    private TableFile? ReadTurbine(int number) => TableSummary.Read(Stem(number), problems);

    /// <summary>Why a turbine has no rows.</summary>
    private string WhyNoRows(int number) => Outline.Turbines[number - 1].Design.OutputStart is var from && from > Outline.LastStep
        ? $"this turbine's TStart = {from} s is after the end of the run, so its table has no rows; lower TStart in "
            + $"{Path.GetFileName(Outline.Turbines[number - 1].File)}, and run the case again"
        : TableSummary.Find(Stem(number)) is null ? "this turbine's results are missing"
        : $"this table has no rows: the run ended before the first{(from > 0 ? $", at TStart = {from} s" : "")}";

    private InputException NoResults() =>
        (TableSummary.Find(Stem(1)) ?? TableSummary.Find(Outline.Root)) is null && !File.Exists(Outline.Root + ".run.json")
            ? new(new(Outline.Path), $"there are no results, such as {Stem(1)}.out; run the case first")
            : new(new(Stem(1) + ".out"), WhyNoRows(1));

    /// <summary>When the wakes have crossed the farm or, if that leaves too little, half-way through the run.</summary>
    private double UsualStart(Inflow inflow, double firstRow)
    {
        var downwind = inflow.Downwind(new(firstRow, End));
        var places = Outline.Turbines.Select(outline => outline.Hub.Dot(downwind)).ToList();
        var distance = places.Max() - places.Min() + 2 * Outline.Turbines.Max(outline => outline.Diameter);
        var crossed = Math.Max(Settling, distance / CasePlan.WakeSpeed(inflow.Speed));
        var latest = Math.Max((firstRow + End) / 2, End - ShortestPeriod);
        return Math.Min(Math.Round(Math.Clamp(crossed, firstRow, latest)), End);
    }

    /// <param name="end">The time up to which the run has written frames (s).</param>
    private FlowField? ReadFlow(double end)
    {
        try
        {
            return Outline.Slice is { } slice ? FlowField.Read(Outline.Root, slice, new(Start, end), problems) : null;
        }
        catch (InputException failure)
        {
            problems.Warn(failure.Problem.Where, failure.Problem.Message + "; the flow field is left out");
            return null;
        }
    }

    private TurbineRecord[] ReadTurbines(TableFile? farm, Period period) => [.. Outline.Turbines.Select((turbine, n) =>
    {
        var table = ReadTurbine(n + 1);
        var record = TurbineRecord.Of(n + 1, turbine, table, farm, period, room);
        AddPower(table);
        if (record.Power is null)
        {
            problems.Warn(new(Stem(n + 1) + ".out"), table is null
                ? WhyNoRows(n + 1)
                : "this table has no power in the averaging period; list GenPwr or RotPwr among the turbine's channels");
        }

        return record;
    })];

    /// <summary>Adds a turbine's power to the farm's, whatever its output step.</summary>
    private void AddPower(TableFile? table)
    {
        if (table is null || TableSummary.Power(table) is not var (channel, values))
        {
            return;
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
    }

    private IEnumerable<TableSummary> ReadOthers(TableFile? farm)
    {
        if (!double.IsNaN(Power))
        {
            yield return room.OfOther("Whole farm", new("", times, [new("Power", "(kW)")], [farmPower]));
        }

        if (farm is { Columns.Count: > 0 })
        {
            yield return room.OfOther("Farm channels", farm);
        }

        if (Outline.HasSharedMoorings && TableSummary.Read(Outline.Root + ".FarmMD.MD", problems) is { } moorings)
        {
            yield return room.OfOther("Shared moorings", moorings);
        }
    }
}
