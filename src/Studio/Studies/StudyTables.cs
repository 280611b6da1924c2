using System.Text;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Studies;

/// <summary>A study's results as CSV. A figure that is not known is an empty cell.</summary>
internal static class StudyTables
{
    private const string TurbinesName = "study.turbines.csv", DirectionsName = "study.directions.csv";
    private const string CasesName = "study.cases.csv", YawName = "study.yaw.csv";

    /// <summary>The names of all the files that a study may write.</summary>
    public static IEnumerable<string> Names => [TurbinesName, DirectionsName, CasesName, YawName];

    /// <summary>Each table's name, and what writes it at a path.</summary>
    public static IEnumerable<(string Name, Action<string> Write)> Of(StudyResults results) =>
    [
        (TurbinesName, Turbines(results)), (DirectionsName, Directions(results)), (CasesName, Cases(results)),
        .. results.Steering is { } steering ? [(YawName, Yaws(results, steering))] : Array.Empty<(string, Action<string>)>(),
    ];

    private static Action<string> Turbines(StudyResults results)
    {
        var turbines = results.Turbines;
        List<Column<int>> columns =
        [
            new("turbine", n => n + 1), new("name", n => turbines[n].Name), .. Energy<int>(n => turbines[n].Energy),
            new("easting_m", n => turbines[n].East), new("northing_m", n => turbines[n].North),
        ];
        foreach (var (load, channel) in results.Loads.Index())
        {
            columns.Add(new($"DEL_{channel.Name}_kNm", n => turbines[n].Loads[load].Value));
            columns.Add(new($"DEL_{channel.Name}_error_kNm", n => turbines[n].Loads[load].Error));
            columns.Add(new($"DEL_{channel.Name}_free_kNm", n => turbines[n].FreeLoads[load]));
        }

        columns.AddRange(results.Steering is { } steering ? Effect<int>(results, "steering_", "GWh", n => steering.Turbines[n]) : []);
        return Table(Enumerable.Range(0, turbines.Count), columns);
    }

    private static Action<string> Directions(StudyResults results) => Table(results.Directions,
    [
        new("direction_deg", row => row.Direction), new("frequency", row => row.Frequency), .. Energy<DirectionYear>(row => row.Energy),
        .. results.Turbines.Select((_, n) =>
            new Column<DirectionYear>($"T{n + 1}_wake_loss_percent", row => 100 * row.Turbines[n].WakeLoss.Value)),
    ]);

    private static Action<string> Cases(StudyResults results) => Table(results.Cases,
    [
        new("case", row => row.Name), new("direction_deg", row => row.Direction), new("speed_m_s", row => row.Speed),
        new("ti", row => row.Intensity), new("seed", row => row.Seed), new("steered", row => row.IsSteered ? 1 : 0),
        new("status", row => row.Failure is null ? "done" : $"failed: {row.Failure}"),
        new("from_s", row => row.Start), new("to_s", row => row.End),
        new("power_kW", row => row.Power), new("free_power_kW", row => row.FreePower),
        .. results.Turbines.Select((_, n) => new Column<CaseSummary>($"T{n + 1}_power_kW", row => row.Powers[n])),
    ]);

    private static Action<string> Yaws(StudyResults results, Steering steering) => Table(
        steering.Table.SelectMany(wind => results.Turbines.Select((_, n) => (Wind: wind, Turbine: n))),
        [
            new("direction_deg", row => row.Wind.Direction), new("speed_m_s", row => row.Wind.Speed),
            new("turbine", row => row.Turbine + 1), new("name", row => results.Turbines[row.Turbine].Name),
            new("yaw_deg", row => row.Wind.Offsets[row.Turbine]),
            new("farm_gain_percent", row => 100 * row.Wind.Gain.Value), new("farm_gain_error_percent", row => 100 * row.Wind.Gain.Error),
            .. Effect<(YawRow Wind, int Turbine)>(results, "", "kW", row => row.Wind.Turbines[row.Turbine]),
        ]);

    private static Column<T>[] Energy<T>(Func<T, AnnualEnergy> energy) =>
    [
        new("energy_GWh", row => energy(row).Net.Value), new("gross_GWh", row => energy(row).Gross),
        new("wake_loss_percent", row => 100 * energy(row).WakeLoss.Value), new("energy_error_GWh", row => energy(row).Net.Error),
    ];

    private static Column<T>[] Effect<T>(StudyResults results, string prefix, string unit, Func<T, SteeringEffect> effect) =>
    [
        new($"{prefix}gain_{unit}", row => effect(row).Gain.Value), new($"{prefix}gain_error_{unit}", row => effect(row).Gain.Error),
        .. results.Loads.Select((channel, load) =>
            new Column<T>($"{prefix}DEL_{channel.Name}_change_percent", row => 100 * effect(row).LoadChanges[load])),
    ];

    // Headings are our own words, which need neither quotes nor a guard against formulas.
    private static Action<string> Table<T>(IEnumerable<T> rows, List<Column<T>> columns) => path => CsvFile.Write(
        path, columns.Select(column => column.Heading.AsMemory()).Cast<object>(),
        rows.Select(row => columns.Select(column => column.Cell(row))),
        isAscii: rows.All(row => columns.TrueForAll(column => column.Cell(row) is not string text || Ascii.IsValid(text))));

    private sealed record Column<T>(string Heading, Func<T, object> Cell);
}
