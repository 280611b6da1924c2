using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The channels that a HydroDyn or SeaState file asks for, and where it wants them.</summary>
internal sealed class HydroChannels
{
    private static readonly string[] Motions = ["SURGE", "SWAY", "HEAVE", "ROLL", "PITCH", "YAW"];
    private readonly Deck deck;
    private readonly List<WaveGauge> gauges;

    /// <summary>Reads the list at the end of a file.</summary>
    /// <param name="extension">What the name of the file's own table has after the turbine's, such as <c>.HD</c>.</param>
    /// <param name="gauges">Takes the wave gauges that the channels need.</param>
    public HydroChannels(Deck deck, string extension, List<WaveGauge> gauges)
    {
        (this.deck, Extension, this.gauges) = (deck, extension, gauges);
        var last = deck.Has("X_HalfWidth") ? deck["WaveKinzi"] : deck["OutSFmt"];
        if (last.Index + 1 < deck.Lines.Count && deck.Lines[last.Index + 1] is { Tokens: [{ Quoted: true }, ..] } skipped)
        {
            deck.Problems.Warn(skipped.Where, "these channels stand in the place of the list's heading, and are left out; put --- above");
        }

        foreach (var name in ChannelName.ReadList(deck, last.Index + 2))
        {
            var (found, sign) = name.Resolve(Find);
            Channels.Add(found is null ? new(HydroQuantity.None) : found.Channel with { Sign = sign });
            Columns.Add(new(name.Text, found?.Unit ?? "INVALID"));
            if (found is null)
            {
                deck.Problems.Warn(
                    name.Where, $"{Token.Shorten(name.Text, 40)} is not a channel that ClusterFarm has here; its column is zero");
            }
        }

        var destination = Channels.Count > 0 ? deck["OutSwtch"].Switch(1, 2, 3) : 2;
        InTurbineTable = destination != 1;
        OwnTable = destination == 2
            ? null
            : new(TableKind.Turbine, deck.Title, true, BinaryTable.None, true, deck["OutFmt"].Text(), Columns);
        foreach (var keyword in (ReadOnlySpan<string>)["OutAll", "HDSum", "SeaStSum"])
        {
            if (deck.Find(keyword) is { } entry && entry.Flag())
            {
                entry.Warn("asks for output that ClusterFarm does not write; the results are not affected");
            }
        }
    }

    public string Extension { get; }

    public List<HydroChannel> Channels { get; } = [];

    public List<Column> Columns { get; } = [];

    public bool InTurbineTable { get; }

    /// <summary>The file's own table, if it asks for one.</summary>
    public TableSettings? OwnTable { get; }

    private static Found? Load(HydroQuantity quantity, ReadOnlySpan<char> rest) =>
        rest is [var kind and ('F' or 'M'), >= 'X' and <= 'Z', 'I']
        ? new(new(quantity, rest[1] - 'X' + (kind == 'M' ? 3 : 0)), kind == 'M' ? "(N-m)" : "(N)")
        : null;

    /// <summary>A displacement, or the velocity or acceleration whose quantities follow it.</summary>
    private static Found? Motion(HydroQuantity displacement, string rest) => rest switch
    {
        [var kind and ('T' or 'R'), var order and ('V' or 'A'), >= 'X' and <= 'Z', 'I'] => new(
            new(displacement + (order == 'V' ? 1 : 2), rest[2] - 'X' + (kind == 'R' ? 3 : 0)),
            $"({(kind == 'R' ? "rad" : "m")}/s{(order == 'A' ? "^2" : "")})"),
        _ => Array.IndexOf(Motions, rest) is >= 0 and var index ? new(new(displacement, index), index < 3 ? "(m)" : "(rad)") : null,
    };

    private Found? Find(string name) => name switch
    {
        ['W', 'A', 'V', 'E', var number, .. "ELEV"] => Elevation(number, WaveQuantity.Elevation),
        ['W', 'A', 'V', 'E', var number, .. "ELV1"] => Elevation(number, WaveQuantity.FirstOrderElevation),
        ['W', 'A', 'V', 'E', var number, .. "ELV2"] => Elevation(number, WaveQuantity.SecondOrderElevation),
        [.. "FVEL", var number, >= 'X' and <= 'Z', 'I'] => Kinematics(number, WaveQuantity.Velocity, name[5] - 'X', "(m/s)"),
        [.. "FACC", var number, >= 'X' and <= 'Z', 'I'] => Kinematics(number, WaveQuantity.Acceleration, name[5] - 'X', "(m/s^2)"),
        [.. "FDYNP", var number] => Kinematics(number, WaveQuantity.Pressure, 0, "(Pa)"),
        _ when deck.Has("X_HalfWidth") => null,
        [.. "HYDRO", _, _, _] => Load(HydroQuantity.TotalLoad, name.AsSpan(5)),
        [.. "B1ADD", _, _, _] => Load(HydroQuantity.AdditionalLoad, name.AsSpan(5)),
        [.. "B1HDS", _, _, _] => Load(HydroQuantity.Hydrostatics, name.AsSpan(5)),
        [.. "B1RDT", _, _, _] => Load(HydroQuantity.Radiation, name.AsSpan(5)),
        [.. "B1WVS", _, _, _] => Load(HydroQuantity.Excitation, name.AsSpan(5)),
        [.. "B1WVS", _, '1', _, _] => Load(HydroQuantity.FirstOrderExcitation, name[5..].Remove(1, 1)),
        [.. "B1WVS", _, '2', _, _] => Load(HydroQuantity.SecondOrderExcitation, name[5..].Remove(1, 1)),
        ['B', '1', .. var rest] => Motion(HydroQuantity.BodyDisplacement, rest),
        ['P', 'R', 'P', .. var rest] => Motion(HydroQuantity.OriginDisplacement, rest),
        _ => null,
    };

    private Found? Elevation(char number, WaveQuantity quantity) =>
        Point(number, "NWaveElev", "WaveElevxi", "WaveElevyi", null) is { } point ? Gauge(new(quantity, point), "(m)") : null;

    private Found? Kinematics(char number, WaveQuantity quantity, int axis, string unit) =>
        Point(number, "NWaveKin", "WaveKinxi", "WaveKinyi", "WaveKinzi") is { } point ? Gauge(new(quantity, point, axis), unit) : null;

    private Found Gauge(WaveGauge gauge, string unit)
    {
        gauges.Add(gauge);
        return new(new(HydroQuantity.Gauge, gauges.Count - 1), unit);
    }

    private Vec3? Point(char number, string countKeyword, string x, string y, string? z)
    {
        var (count, index) = (deck.Find(countKeyword)?.Whole(Bounds.Between(0, 9)) ?? 0, number - '1');
        return index >= 0 && index < count
            ? new(deck[x].Reals(count)[index], deck[y].Reals(count)[index], z is null ? 0 : deck[z].Reals(count)[index])
            : null;
    }

    private sealed record Found(HydroChannel Channel, string Unit);
}
