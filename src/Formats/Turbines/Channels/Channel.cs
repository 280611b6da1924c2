using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>What the placeholders of a channel's name stand for.</summary>
/// <param name="Blade">The blade, from 0.</param>
/// <param name="Number">The number of the gauge, node or point in the name, from 1; 0 if there is none.</param>
/// <param name="Component">0, 1 or 2 for x, y or z.</param>
/// <param name="Node">The model's node that the number stands for.</param>
/// <param name="Point">The place that the deck gives for this channel: a wind probe, the nacelle's sensor, or the shaft's gauge.</param>
public readonly record struct ChannelPlace(int Blade = 0, int Number = 0, int Component = 0, int Node = 0, Vec3 Point = default);

/// <summary>A family of output channels that read something of type <typeparamref name="T"/>.</summary>
/// <param name="Names">
/// Equivalent names, separated by blanks. In a name, # is a blade, @ a gauge, node or point from 1 to 9, and * is x, y or z.
/// A name followed by =x, =y or =z stands for that component.
/// </param>
/// <param name="Unit">As printed, without the parentheses.</param>
/// <param name="Read">The value in SI units and radians.</param>
public sealed record Channel<T>(string Names, string Unit, string Meaning, Func<T, ChannelPlace, double> Read)
{
    /// <summary>A family with three components.</summary>
    public Channel(string names, string unit, string meaning, Func<T, ChannelPlace, Vector3> vector)
        : this(names, unit, meaning, (source, place) => vector(source, place)[place.Component])
    {
    }

    /// <summary>The factor from SI units to the printed one.</summary>
    public double Scale => Unit switch
    {
        "kN" or "kN-m" or "kW" => 1e-3,
        "deg" or "deg/s" or "deg/s^2" => 1 / Units.Degree,
        "rpm" => 1 / Units.Rpm,
        _ => 1,
    };

    /// <summary>What a name in upper case stands for, or null if it is none of this family's.</summary>
    public ChannelPlace? Match(string name) => ChannelPattern.Match(Names, name);
}

/// <summary>Channels that OpenFAST knows, but that this turbine lacks.</summary>
/// <param name="Names">As those of a <see cref="Channel{T}"/>; one that ends in ~ stands for all that begin so.</param>
/// <param name="Need">What they would need, as it follows "needs".</param>
public sealed record AbsentChannels(string Names, string Need);

/// <summary>The channels of one list in a module's file.</summary>
/// <param name="Absent">These go before the table, so that a deck's switches can take channels out of it.</param>
public sealed record ChannelSet<T>(Channel<T>[] Table, params AbsentChannels[] Absent)
{
    /// <summary>The same without some channels, if a condition holds.</summary>
    public ChannelSet<T> Lacking(bool condition, string names, string need) =>
        condition ? this with { Absent = [.. Absent, new(names, need)] } : this;
}
