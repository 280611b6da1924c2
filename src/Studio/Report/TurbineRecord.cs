using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Report;

/// <summary>What the tables say of one turbine over the averaging period. Each part is null if they do not have it.</summary>
/// <param name="Power">Its power (kW).</param>
/// <param name="Wind">The wind along its shaft, wakes included (m/s).</param>
/// <param name="Ambient">The ambient wind along its shaft, over a disk about twice as wide (m/s).</param>
/// <param name="Yaw">Its yaw in each spell (rad).</param>
internal sealed record TurbineRecord(TableSummary? Table, Means? Power, Means? Wind, Means? Ambient, double[]? Yaw)
{
    private static readonly string[] YawChannels = ["NacYaw", "YawPzn", "YawPzp", "NacYawP", "YawPos", "Yaw"];

    public static TurbineRecord Of(int number, TurbineOutline turbine, TableFile? table, TableFile? farm, Period period, SeriesRoom room)
    {
        var (x, y) = (Farm($"RtAxsXT{number}"), Farm($"RtAxsYT{number}"));
        double[]? yaw = x is not null && y is not null ? [.. y.Spells.Zip(x.Spells, Math.Atan2)]
            : YawChannels.Select(name => Own(table?.Find(name))).FirstOrDefault(found => found is not null) is { } degrees
                ? Array.ConvertAll(degrees.Spells, double.DegreesToRadians)
            : turbine.Design.KeepsYaw ? [.. Enumerable.Repeat(turbine.Design.InitialYaw ?? 0, period.Spells)]
            : null;
        return new(
            table is null ? null : room.OfTurbine(number, table),
            Own(table is null ? null : TableSummary.Power(table)?.Values), Own(table?.Find("RtVAvgxh")) ?? Farm($"RtVRelT{number}"),
            Farm($"RtVAmbT{number}"), yaw);

        Means? Own(float[]? values) => period.Average(table?.Times ?? [], values);

        Means? Farm(string channel) => period.Average(farm?.Times ?? [], farm?.Find(channel));
    }
}
