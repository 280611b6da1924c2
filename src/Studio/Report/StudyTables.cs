using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Studio.Report;

/// <summary>The tables of a study's page.</summary>
internal static class StudyTables
{
    private const int MostOffsets = 12;

    public static Estimate Percent(Estimate share) => new(100 * share.Value, 100 * share.Error);

    /// <summary>The greatest of the turbines' changes in one load (per cent); NaN if none is known.</summary>
    public static double WorstChange(IEnumerable<SteeringEffect> effects, int load) =>
        100 * effects.Select(effect => effect.LoadChanges[load]).Aggregate(double.NaN, double.MaxNumber);

    public static Figures Turbines(StudyResults results) => new Columns<TurbineYear>(results.Turbines)
        .Add("turbine", turbine => turbine.Name)
        .AddEnergy(turbine => turbine.Energy)
        .Add("east (m)", turbine => turbine.East)
        .Add("north (m)", turbine => turbine.North).Figures;

    public static Figures Directions(StudyResults results) => new Columns<DirectionYear>(results.Directions)
        .Add("from (deg)", sector => sector.Direction)
        .Add("share of the year (%)", sector => 100 * sector.Frequency)
        .AddEnergy(sector => sector.Energy).Figures;

    /// <summary>For each load, the turbine that bears most of it.</summary>
    public static Figures WorstLoads(StudyResults results)
    {
        var worst = results.Loads.Select((load, index) =>
        {
            var turbine = results.Turbines.MaxBy(turbine => turbine.Loads[index].Value)!;
            var range = turbine.Loads[index];
            return (Load: load, Name: double.IsNaN(range.Value) ? "not known" : turbine.Name, Range: range, Free: turbine.FreeLoads[index]);
        });
        return new Columns<(FatigueChannel Load, string Name, Estimate Range, double Free)>([.. worst])
            .Add("load", row => row.Load.Name)
            .Add("greatest at", row => row.Name)
            .AddEstimate("range", row => row.Range)
            .Add("without wakes", row => row.Free)
            .Add("unit", row => row.Load.Unit)
            .Add("Wöhler exponent", row => (double)row.Load.Exponent)
            .Add("meaning", row => row.Load.Meaning).Figures;
    }

    public static Figures Loads(StudyResults results)
    {
        var columns = new Columns<TurbineYear>(results.Turbines).Add("turbine", turbine => turbine.Name);
        foreach (var (index, load) in results.Loads.Index())
        {
            columns.AddEstimate($"{load.Name} ({load.Unit})", turbine => turbine.Loads[index])
                .Add("without wakes", turbine => turbine.FreeLoads[index]);
        }

        return columns.Figures;
    }

    /// <summary>The winds in which some turbine is yawed.</summary>
    public static YawRow[] Steered(Steering steering) => [.. steering.Table.Where(row => row.Offsets.Any(offset => offset != 0))];

    public static Figures Yaw(StudyResults results, Steering steering)
    {
        var columns = new Columns<YawRow>(Steered(steering))
            .Add("from (deg)", row => row.Direction)
            .Add("speed (m/s)", row => row.Speed)
            .AddEstimate("gain in power (%)", row => Percent(row.Gain));
        foreach (var (index, load) in results.Loads.Index())
        {
            columns.Add($"{load.Name} (%)", row => WorstChange(row.Turbines, index));
        }

        return columns.Add("offsets (deg)", Offsets).Figures;

        string Offsets(YawRow row)
        {
            var yawed = results.Turbines.Zip(row.Offsets).Where(pair => pair.Second != 0).ToList();
            return yawed.Exists(pair => double.IsNaN(pair.Second)) ? "not known"
                : string.Join(", ", yawed.Take(MostOffsets).Select(pair => $"{pair.First.Name} {pair.Second:+0.#;−0.#}"))
                    + (yawed.Count > MostOffsets ? $", and {yawed.Count - MostOffsets} more" : "");
        }
    }

    public static Figures Effects(StudyResults results, Steering steering)
    {
        var columns = new Columns<(TurbineYear Turbine, SteeringEffect Effect)>([.. results.Turbines.Zip(steering.Turbines)])
            .Add("turbine", row => row.Turbine.Name)
            .AddEstimate("gain (GWh)", row => row.Effect.Gain);
        foreach (var (index, load) in results.Loads.Index())
        {
            columns.Add($"change in {load.Name} (%)", row => 100 * row.Effect.LoadChanges[index]);
        }

        return columns.Figures;
    }

    public static Figures Cases(StudyResults results) => new Columns<CaseSummary>(results.Cases)
        .Add("case", run => run.Name)
        .Add("from (deg)", run => run.Direction)
        .Add("speed (m/s)", run => run.Speed)
        .Add("TI (%)", run => 100 * run.Intensity)
        .Add("seed", run => (double)run.Seed)
        .Add("power (kW)", run => run.Failure is null ? run.Power : double.NaN)
        .Add("without wakes (kW)", run => run.FreePower)
        .Add("averaged over (s)", run => run.Failure is null ? $"{run.Start:0}–{run.End:0}" : "")
        .Add("remark", run => run.Failure is not null ? "failed" : run.IsSteered ? "steered" : "").Figures;

    /// <summary>Builds a table column by column.</summary>
    private sealed class Columns<TRow>(IReadOnlyList<TRow> rows)
    {
        private readonly List<(string Heading, Func<TRow, object> Cell)> columns = [];

        public Figures Figures => new(
            [.. columns.Select(column => column.Heading)], [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())]);

        public Columns<TRow> Add(string heading, Func<TRow, object> cell)
        {
            columns.Add((heading, cell));
            return this;
        }

        /// <summary>Adds a value and, if any row has one, its error to two digits.</summary>
        public Columns<TRow> AddEstimate(string heading, Func<TRow, Estimate> cell)
        {
            Add(heading, row => cell(row).Value);
            return rows.Any(row => cell(row).Error > 0) ? Add("±", row => double.Parse(cell(row).Error.ToString("G2"))) : this;
        }

        public Columns<TRow> AddEnergy(Func<TRow, AnnualEnergy> energy) => AddEstimate("net energy (GWh)", row => energy(row).Net)
            .Add("gross energy (GWh)", row => energy(row).Gross)
            .AddEstimate("wake loss (%)", row => Percent(energy(row).WakeLoss));
    }
}
