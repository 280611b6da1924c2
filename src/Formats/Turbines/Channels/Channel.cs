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
    public ChannelPlace? Match(string name)
    {
        foreach (Range range in Names.AsSpan().Split(' '))
        {
            ReadOnlySpan<char> pattern = Names.AsSpan(range);
            bool fixedAxis = pattern is [.., '=', _];
            ChannelPlace? place = pattern.Length == name.Length + (fixedAxis ? 2 : 0)
                ? new(Component: fixedAxis ? pattern[^1] - 'x' : 0)
                : null;
            for (int index = 0; index < name.Length && place is { } known; index++)
            {
                place = (pattern[index], name[index]) switch
                {
                    ('#', >= '1' and <= '3') => known with { Blade = name[index] - '1' },
                    ('@', >= '1' and <= '9') => known with { Number = name[index] - '0' },
                    ('*', >= 'X' and <= 'Z') => known with { Component = name[index] - 'X' },
                    (not ('#' or '@' or '*') and char wanted, char given) when char.ToUpperInvariant(wanted) == given => known,
                    _ => null,
                };
            }

            if (place is not null)
            {
                return place;
            }
        }

        return null;
    }
}
