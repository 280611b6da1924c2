using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>What the name of one of SubDyn's channels stands for.</summary>
internal sealed record FrameReading(string Unit, FrameGauge Gauge);

/// <summary>The names of SubDyn's channels, in the spellings of every release.</summary>
/// <param name="nodes">For each row of the list of members, its nodes.</param>
/// <param name="depth">How far below the origin the point lies about which reactions are taken (m).</param>
internal sealed class FrameChannelNames((int Member, int Node)[][] nodes, int modes, double depth)
{
    /// <summary>The endings of the loads at a member's node, in the order in which OutAll writes them.</summary>
    public static readonly string[] SectionLoads =
        ["FKxe", "FKye", "FKze", "MKxe", "MKye", "MKze", "FMxe", "FMye", "FMze", "MMxe", "MMye", "MMze"];

    /// <summary>A reading at a node of a member, from the ending of its name in upper case.</summary>
    public static FrameReading? OfNode(string name, int member, int node)
    {
        FrameReading? reading = name switch
        {
            [var kind, 'K', var axis, 'E'] => Load(FrameQuantity.ElasticLoad, kind, axis),
            [var kind, 'M', var axis, 'E'] => Load(FrameQuantity.InertialLoad, kind, axis),
            ['T', 'D', _, 'S', 'S'] or ['R', 'D', _, 'E'] => Motion(FrameQuantity.NodeDisplacement, name),
            [_, 'A', _, 'E'] => Motion(FrameQuantity.NodeAcceleration, name),
            _ => null,
        };
        return reading is null ? null : reading with { Gauge = reading.Gauge with { Member = member, Node = node } };
    }

    /// <summary>Looks up a name in upper case.</summary>
    public FrameReading? Find(string name) => name switch
    {
        [.. "REACT", var kind, var axis, 'S', 'S'] => Load(FrameQuantity.Reaction, kind, axis, -depth * Vec3.UnitZ),
        ['I', 'N', 'T', 'F', '1', .. var rest] => OfInterface(rest),
        ['I', 'N', 'T', 'F', .. var rest] => OfInterface(rest),
        ['S', 'S', 'Q', 'M', .. var rest] => OfMode(rest),
        ['M', .. var rest] when rest.Split('N', 2) is [var row, [var place, .. var ending]] =>
            nodes.ElementAtOrDefault(Number(row) - 1) is { } listed && place >= '1' && place - '1' < listed.Length
                ? OfNode(ending, listed[place - '1'].Member, listed[place - '1'].Node)
                : null,
        _ => null,
    };

    /// <summary>Why a name was not found, as the rest of a sentence that begins with it.</summary>
    public string WhyNot(string typed) => typed.ToUpperInvariant().TrimStart('-', '_') switch
    {
        ['S', 'S', 'Q', 'M', ..] => $"is not of one of the {modes} modes that are kept",
        ['R', 'B', ..] => "is of a floating frame",
        ['M', >= '0' and <= '9', ..] => "is not a channel of SubDyn, or is of a node beyond NMOutputs or its NOutCnt",
        _ => "is not a channel of SubDyn",
    };

    private static int Number(string digits) => digits.Length is 1 or 2 && digits.All(char.IsAsciiDigit) ? int.Parse(digits) : 0;

    private static FrameReading? Load(FrameQuantity quantity, char kind, char axis, Vec3 about = default) =>
        (kind, axis) is ('F' or 'M', >= 'X' and <= 'Z')
            ? new(kind == 'F' ? "N" : "N*m", new(quantity, axis - 'X' + (kind == 'F' ? 0 : 3)) { Point = about })
            : null;

    private static FrameReading? Motion(FrameQuantity quantity, string name) =>
        name is [var kind and ('T' or 'R'), var order and ('D' or 'A'), var axis and >= 'X' and <= 'Z', ..]
            ? new(
                $"{(kind == 'T' ? "m" : "rad")}{(order == 'A' ? "/s^2" : "")}",
                new(quantity, axis - 'X' + (kind == 'T' ? 0 : 3)) { Derivative = order == 'A' ? 2 : 0 })
            : null;

    private static FrameReading? OfInterface(string name) => name switch
    {
        [var kind, var axis, 'S', 'S'] => Load(FrameQuantity.InterfaceLoad, kind, axis),
        [_, _, _, 'S', 'S'] or [_, 'D', _, 'E'] => Motion(FrameQuantity.Interface, name),
        _ => null,
    };

    private FrameReading? OfMode(string name)
    {
        string digits = name.TrimStart('D');
        (int derivative, int number) = (name.Length - digits.Length, Number(digits));
        return derivative <= 2 && number >= 1 && number <= modes
            ? new(derivative switch { 0 => "-", 1 => "1/s", _ => "1/s^2" }, new(FrameQuantity.Mode, number - 1) { Derivative = derivative })
            : null;
    }
}
