namespace ClusterFarm.Studio.Report;

/// <summary>The numbers from which the report's script draws its maps and bars.</summary>
internal static class PageData
{
    // A node of the flow is a byte: the top of the colour scale, and a node without a value.
    private const byte TopLevel = 254, Missing = 255;

    public static object Of(FarmResults results) => new
    {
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
            Table = results.TableIndex(turbine),
        }),
        Loads = results.Tables.SelectMany(table => table.Channels.Select(channel => (Source: table.Name, Channel: channel)))
            .Where(load => load.Channel.Exponent is not null)
            .GroupBy(
                load => (load.Channel.Name, load.Channel.Unit, load.Channel.Exponent),
                load => new { Name = load.Source, Value = load.Channel.EquivalentLoad },
                (channel, bars) => new { channel.Name, channel.Unit, channel.Exponent, Bars = bars }),
        Flow = results.Flow is null ? null : Flow(results.Flow),
        Phases = results.Run?.Phases ?? [],
    };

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

        byte[] Levels(float[] values) => Array.ConvertAll(
            values, value => float.IsFinite(value) ? (byte)Math.Round(TopLevel * Math.Clamp((value - low) / (high - low), 0, 1)) : Missing);
    }
}
