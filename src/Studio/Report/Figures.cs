namespace ClusterFarm.Studio.Report;

/// <summary>A table of the report, which appears both on the page and as a CSV file.</summary>
/// <param name="Rows">Cells that are text or numbers.</param>
internal sealed record Figures(string[] Headings, IReadOnlyList<object[]> Rows)
{
    public static Figures Power(FarmResults results) => new(
        [
            "turbine", "name", "power (kW)", "wake loss (%)", "free-stream power (kW)", "inflow", "x (m)", "y (m)", "yaw (deg)",
            "measured against",
        ],
        [
            .. results.Turbines.Select(turbine => new object[]
            {
                turbine.Number, turbine.Outline.Name, turbine.Power, turbine.Loss, turbine.Reference.Power, turbine.Inflow,
                turbine.Outline.Hub.X, turbine.Outline.Hub.Y, Math.Round(double.RadiansToDegrees(turbine.Yaw), 2), turbine.Reference.Basis,
            }),
            ["farm", "", results.Power, results.Loss, results.Reference, "", double.NaN, double.NaN, double.NaN, ""],
        ]);

    public static Figures Statistics(FarmResults results, Func<ChannelSummary, bool> wanted) => new(
        ["source", "channel", "unit", "mean", "deviation", "least", "greatest"],
        [.. results.Tables.SelectMany(table => table.Channels.Where(wanted).Select(channel => new object[]
        {
            table.Name, channel.Name, channel.Unit, channel.Mean, channel.Deviation, channel.Least, channel.Greatest,
        }))]);

    public static Figures Loads(FarmResults results) => new(
        ["source", "channel", "unit", "Wöhler exponent", "1-Hz equivalent range"],
        [.. results.Tables.SelectMany(table => table.Channels.Where(channel => channel.Exponent is not null).Select(channel => new object[]
        {
            table.Name, channel.Name, channel.Unit, channel.Exponent!.Value, channel.EquivalentLoad,
        }))]);

    public static Figures Timing(FarmResults results) => new(
        ["phase", "mean over ranks (s)", "slowest rank (s)"],
        [.. (results.Run?.Phases ?? []).Select(phase => new object[] { phase.Name, phase.Mean, phase.Max })]);
}
