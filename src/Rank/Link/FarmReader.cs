using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Probes;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Rank.Link;

/// <summary>Reads a farm by the names and places that its user gives. All ranks make each call; rank 0 at least has the result.</summary>
internal sealed class FarmReader(Farm farm, FarmCase input)
{
    private readonly float[] byTurbine = new float[input.Deck.Turbines.Count];
    private readonly Dictionary<string, FarmChannel[]?> families = new(StringComparer.OrdinalIgnoreCase);
    private readonly Grid domain = input.Deck.Domain;
    private (int Axis, double Coordinate, WindSlice Slice)? last;

    /// <summary>A channel of each turbine: one of its own, or one of the farm's without its turbine's number.</summary>
    public ReadOnlySpan<float> ByTurbine(string name)
    {
        if (!families.TryGetValue(name, out var channels))
        {
            var family = input.Deck.Outputs.FindForEachTurbine(name, out var obstacle);
            channels = obstacle is null ? family : throw new RefusalException($"{name} has no values, since {obstacle}");
        }

        // YawErr is a channel of both, and the farm's exists for every kind of turbine.
        if (channels is null)
        {
            farm.Read(name, byTurbine);
        }
        else
        {
            farm.Read(channels, byTurbine);
        }

        families[name] = channels;
        return byTurbine;
    }

    /// <summary>Whether a name has been read as the turbines' own channel, which needs no wind and so can be read unasked.</summary>
    public bool IsTurbinesOwn(string name) => families.TryGetValue(name, out var channels) && channels is null;

    /// <summary>One channel of the farm's table, or of its shared moorings.</summary>
    public ReadOnlySpan<float> OfFarm(string name)
    {
        var value = byTurbine.AsSpan(0, 1);
        if (input.Deck.Outputs.Find(name, out var obstacle) is { } channel && farm.Probes.Channels.Applies(channel))
        {
            farm.Read([channel], value);
        }
        else
        {
            value[0] = input.SharedMooring?.FindChannel(name) is { } line ? farm.Read(line) : throw new RefusalException(
                obstacle is null ? $"the farm has no channel \"{name}\"" : $"{name} has no values, since {obstacle}");
        }

        return value;
    }

    /// <summary>The three components of the wind (m/s) at each of some points, given as x, y and z in turn (m).</summary>
    public ReadOnlySpan<float> Wind(bool ambient, ReadOnlySpan<double> coordinates)
    {
        var channels = new FarmChannel[coordinates.Length / 3 * 3];
        for (var at = 0; at < channels.Length; at += 3)
        {
            var point = new Vec3(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
            for (var axis = 0; axis < 3; axis++)
            {
                RequireInside(axis, point[axis]);
                channels[at + axis] = new(ambient ? FarmQuantity.AmbientWind : FarmQuantity.FullWind, Component: axis, Point: point);
            }
        }

        var values = new float[channels.Length];
        farm.Read(channels, values);
        return values;
    }

    /// <summary>The wind on a plane normal to an axis, as four floats for each node, x fastest.</summary>
    public ReadOnlySpan<float> Plane(int axis, double coordinate)
    {
        RequireInside(axis, coordinate);
        last =
            last?.Axis == axis && last.Value.Coordinate == coordinate ? last : (axis, coordinate, farm.Probes.Slice(axis, coordinate, 0));
        farm.Evaluate();
        return MemoryMarshal.Cast<Vector4, float>(last.Value.Slice.Read());
    }

    private void RequireInside(int axis, double coordinate)
    {
        if (!(coordinate >= domain.Origin[axis] && coordinate <= domain.End[axis]))
        {
            throw new RefusalException(
                $"{"xyz"[axis]} = {coordinate:G7} m is outside the domain; use {domain.Origin[axis]:G7} to {domain.End[axis]:G7}");
        }
    }
}
