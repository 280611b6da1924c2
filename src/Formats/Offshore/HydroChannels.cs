using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The channels that a HydroDyn or SeaState file asks for, and where it wants them.</summary>
internal sealed class HydroChannels
{
    /// <summary>Reads the list at the end of a file.</summary>
    /// <param name="extension">What the name of the file's own table has after the turbine's, such as <c>.HD</c>.</param>
    /// <param name="gauges">Takes the wave gauges that the channels need.</param>
    public HydroChannels(HydroChannelNames names, string extension, List<WaveGauge> gauges)
    {
        var deck = names.Deck;
        Extension = extension;
        var last = deck.Has("X_HalfWidth") ? deck["WaveKinzi"] : deck["OutSFmt"];
        if (last.Index + 1 < deck.Lines.Count && deck.Lines[last.Index + 1] is { Tokens: [{ Quoted: true }, ..] } skipped)
        {
            deck.Problems.Warn(skipped.Where, "these channels stand in the place of the list's heading, and are left out; put --- above");
        }

        foreach (var name in ChannelName.ReadList(deck, last.Index + 2))
        {
            var (found, sign) = name.Resolve(names.Find);
            Columns.Add(new(name.Text, found is null ? "INVALID" : $"({found.Unit})"));
            if (found is null)
            {
                Channels.Add(new(HydroQuantity.None));
                deck.Problems.Warn(name.Where, $"{Token.Shorten(name.Text, 40)} {names.WhyNot(name.Text)}; its column is zero");
            }
            else if (found.Gauge is { } gauge)
            {
                Channels.Add(new(HydroQuantity.Gauge, gauges.Count, sign));
                gauges.Add(gauge);
            }
            else
            {
                Channels.Add(found.Channel with { Sign = sign });
            }
        }

        var destination = Channels.Count > 0 ? deck["OutSwtch"].Switch(1, 2, 3) : 2;
        InTurbineTable = destination != 1;
        OwnTable = destination == 2
            ? null
            : new(TableKind.Turbine, deck.Title, true, BinaryTable.None, true, Format(deck["OutFmt"]), Columns);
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

    /// <summary>The format of the numbers in a module's own table.</summary>
    public static string Format(Entry entry)
    {
        var format = entry.Text();
        entry.Require(FortranFormat.TryParse(format, out _), "is not a Fortran format for one real number; use for instance \"ES11.4E2\"");
        return format;
    }
}
