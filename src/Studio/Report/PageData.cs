using System.Text.Json;
using System.Text.Json.Serialization;

namespace ClusterFarm.Studio.Report;

/// <summary>The numbers that the page's script draws, as JSON. Its encoder escapes every character that means something in HTML.</summary>
internal static class PageData
{
    private static readonly JsonSerializerOptions Settings = new(JsonSerializerDefaults.Web) { Converters = { new ShortNumbers() } };

    public static string Json(FarmResults results)
    {
        var tables = results.Tables.ToList();
        return JsonSerializer.Serialize(
            new
            {
                results.Start,
                Downwind = results.Downwind is { } downwind ? new[] { downwind.X, downwind.Y } : null,
                Turbines = results.Turbines.Select(turbine => new
                {
                    turbine.Outline.Name,
                    turbine.Outline.Hub.X,
                    turbine.Outline.Hub.Y,
                    turbine.Outline.Diameter,
                    Yaw = Heading(turbine, results),
                    turbine.Power,
                    turbine.Loss,
                    Table = tables.FindIndex(table => ReferenceEquals(table, turbine.Table)),
                }),
                Tables = tables.Select(table => new
                {
                    table.Name,
                    table.Start,
                    table.End,
                    Channels = table.Channels.Select(channel => new
                    {
                        channel.Name,
                        channel.Unit,
                        channel.Mean,
                        channel.Deviation,
                        channel.Exponent,
                        channel.EquivalentLoad,
                        channel.Trace,
                    }),
                }),
                Flow = results.Flow is null ? null : Flow(results.Flow),
                Phases = results.Run?.Phases ?? [],
            },
            Settings);
    }

    /// <summary>The direction of a rotor's shaft (rad): its mean if that is known, and else the deck's.</summary>
    private static double Heading(TurbineResult turbine, FarmResults results) => results.Downwind is { } wind && !double.IsNaN(turbine.Yaw)
        ? Math.Atan2(wind.Y, wind.X) + turbine.Yaw
        : turbine.Outline.Design.InitialYaw ?? 0;

    // One scale serves the mean and the film; a few extreme nodes are not allowed to stretch it.
    private static object Flow(FlowField flow)
    {
        var speeds = flow.Mean.Concat(flow.Frames[^1].Speeds).Where(float.IsFinite).DefaultIfEmpty().Order().ToArray();
        var (low, high) = (Math.Floor(speeds[speeds.Length / 1000]), Math.Ceiling(speeds[^(1 + speeds.Length / 100)] + 0.01));
        return new
        {
            Origin = new[] { flow.Grid.Origin.X, flow.Grid.Origin.Y },
            Spacing = new[] { flow.Grid.Spacing.X, flow.Grid.Spacing.Y },
            Counts = new[] { flow.Grid.CountX, flow.Grid.CountY },
            Low = low,
            High = high,
            Mean = Levels(flow.Mean),
            Frames = flow.Frames.Select(frame => new { frame.Time, Levels = Levels(frame.Speeds) }),
        };

        byte[] Levels(float[] values) => Array.ConvertAll(values, value => Trace.Level(value, low, high));
    }

    /// <summary>Seven digits, and null for NaN, which JSON lacks.</summary>
    private sealed class ShortNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(double.IsFinite(value) ? value.ToString("G7") : "null");
    }
}
