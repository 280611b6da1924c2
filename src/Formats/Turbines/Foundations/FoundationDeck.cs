using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>A turbine's fixed foundation: SubDyn's frame, in the sea of HydroDyn's file if there is one. Immutable.</summary>
internal sealed class FoundationDeck
{
    // Modes whose frequencies differ by less than this share are a pair that symmetry makes.
    private const double Twins = 1e-6;
    private readonly HullDeck? hull;
    private readonly FrameOutput output;
    private readonly FrameChannelNames names;
    private readonly List<FrameChannel> channels = [];
    private readonly List<Column> columns = [];
    private readonly Lazy<FrameGauges> gauges;

    /// <param name="hull">The sea, with or without members in it.</param>
    public FoundationDeck(SubDynFile file, HullDeck? hull)
    {
        (this.hull, output) = (hull, file.Output);
        Model = Reduce(file, hull);
        WarnOfModes(file.ModeCount);
        names = new(output.Nodes, Model.ModeCount, hull?.Members is null ? 0 : hull.Model.Sea.Depth - hull.Model.Sea.Level);
        foreach (ChannelName name in output.Names)
        {
            (FrameReading? found, int sign) = name.Resolve(names.Find);
            Add(name.Text, found, sign);
            if (found is null)
            {
                file.Deck.Problems.Warn(name.Where, $"{Token.Shorten(name.Text, 40)} {names.WhyNot(name.Text)}; its column is zero");
            }
        }

        if (output.AllMembers.Flag())
        {
            AddAllMembers(file.Frame.Members);
        }

        // A channel's series takes half the room of a node's two.
        double bytes = hull?.Members is null ? 0 : HydrodynamicModel.TableBytes(hull.Model.Sea, channels.Count / 2);
        output.AllMembers.Require(
            bytes <= OffshoreDeck.MaxTableBytes,
            $"and the list make {channels.Count} channels, whose waves take over 1 GB; ask for fewer, or lower WaveTMax");
        gauges = new(() => new(
            Model,
            [.. channels.Select(channel => channel.Gauge), .. (hull?.Channels ?? []).Select(Foundation.GaugeFor).OfType<FrameGauge>()]));
    }

    public FoundationModel Model { get; }

    /// <summary>The columns that SubDyn's file adds to the turbine's table.</summary>
    public IEnumerable<Column> Columns => output.InTurbineTable ? columns : [];

    public Foundation Create(TurbineSite site) => new(Model, gauges.Value, site.SharesSea ? site.Position : default, hull?.Create(site))
    {
        Channels = output.InTurbineTable ? channels : [],
        Table = output.OwnTable is { } table && channels.Count > 0
            ? new(channels, site.OpenTable(site.OutputRoot + ".SD", table with { Columns = columns }), output.Interval)
            : null,
    };

    /// <summary>The unit of a channel of the sea or the frame, listed or not, and what reads it; null if there is none.</summary>
    public (string Unit, Func<PlatformMotion, double> Read)? FindChannel(string name, Foundation foundation) =>
        hull?.FindChannel(name, foundation.Sea!) ?? (new ChannelName(name, default).Resolve(names.Find) is ({ } found, int sign)
            ? (found.Unit, motion => (float)(sign * foundation.Read(found.Gauge, motion)))
            : null);

    private static FoundationModel Reduce(SubDynFile file, HullDeck? hull)
    {
        try
        {
            return new(file.Frame, hull?.Members is null ? null : hull.Model.Sea, hull?.Members);
        }
        catch (UnsoundFrameException unsound)
        {
            throw file.JointRows[unsound.Joint].Failure(0, "JointID", unsound.IsLoose
                ? "is not held; join it by members to the rest, and check the stiffness of those members and of the soil"
                : "is fixed, but also tied to the tower or, by rigid links, to another fixed joint; free one of the two");
        }
    }

    private void WarnOfModes(Entry count)
    {
        if (Model.LeavesModesStatic)
        {
            count.Warn(
                $"keeps more than {FoundationModel.MaxModes} modes; "
                + $"those above {Model.DryFrequencies.ElementAt(Model.ModeCount - 1):G3} Hz only deflect statically");
        }
        else if (Model.DryFrequencies.Skip(Model.ModeCount - 1).ToArray() is [var last, var next] && next - last < Twins * next)
        {
            count.Warn($"keeps one of two modes at {last:G4} Hz, whose direction is then arbitrary; use {Model.ModeCount + 1}");
        }
    }

    private void Add(string name, FrameReading? reading, int sign = 1)
    {
        columns.Add(new(name, reading is null ? "INVALID" : $"({reading.Unit})"));
        channels.Add(new(reading?.Gauge ?? default, sign));
    }

    private void AddAllMembers(IReadOnlyList<FrameMember> members)
    {
        for (int index = 0; index < 2 * members.Count; index++)
        {
            (int member, int end) = Math.DivRem(index, 2);
            int node = end * (members[member].Nodes - 1);
            foreach (string load in FrameChannelNames.SectionLoads)
            {
                Add($"M{member + 1}J{end + 1}{load}", FrameChannelNames.OfNode(load.ToUpperInvariant(), member, node));
            }
        }
    }
}
