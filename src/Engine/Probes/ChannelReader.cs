using System.Numerics;
using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.FarmQuantity;

namespace ClusterFarm.Engine.Probes;

/// <summary>Evaluates the farm's channels at the present level, each on the rank where its turbine or cell is.</summary>
public sealed class ChannelReader
{
    private readonly Communicator world;
    private readonly Grid grid;
    private readonly Partition partition;
    private readonly Dictionary<int, OwnedTurbine> turbines;
    private readonly DomainWind? domain;
    private readonly Func<FarmControl?> control;
    private readonly WindField disturbed;
    private readonly WakeStation station;
    private readonly Vector4[] columns;
    private (int Place, float Value)[] outgoing = [];
    private (int Turbine, double Distance)? located;
    private (Vec3 Point, WindField Field, Vec3 Wind)? probed;

    internal ChannelReader(
        Communicator world, FarmModel model, Partition partition, List<OwnedTurbine> own, DomainWind? domain, Func<FarmControl?> control)
    {
        (this.world, grid, this.partition, this.domain, this.control) = (world, model.Domain, partition, domain, control);
        turbines = own.ToDictionary(turbine => turbine.Index);
        disturbed = model.Numerics.ProbesSampleFullField ? WindField.Full : WindField.Transport;
        (station, columns) = (new(model.Wakes.Radii), new Vector4[2 * (domain?.ColumnStride ?? 0)]);
    }

    private SignalCounts Signals => control()?.Signals ?? default;

    private ISuperController Super => control()!.SuperController!;

    /// <summary>Whether a channel has values. Which of a super controller's signals exist is known only once it runs.</summary>
    public bool Applies(in FarmChannel channel) => channel.Quantity switch
    {
        Invalid => false,
        ControllerMeasurement => channel.Index < Signals.Measurements,
        ControllerCommand => channel.Index < Signals.Commands,
        GlobalCommand => channel.Index < Signals.GlobalCommands,
        _ => true,
    };

    /// <summary>The rank that can evaluate a channel.</summary>
    public int RankOf(in FarmChannel channel) => channel.Quantity switch
    {
        AmbientWind or DisturbedWind or FullWind =>
            partition.OwnerOfCell(GridCell.At(grid, 0, channel.Point.X).Index, GridCell.At(grid, 1, channel.Point.Y).Index),
        ControllerMeasurement or ControllerCommand or GlobalCommand => 0,
        _ => partition.OwnerOfTurbine(channel.Turbine),
    };

    /// <summary>Evaluates channels that apply and are this rank's. Those of one place in a wake are quickest side by side.</summary>
    public void Read(ReadOnlySpan<FarmChannel> channels, Span<float> values)
    {
        (located, probed) = (null, null);
        for (var at = 0; at < channels.Length; at++)
        {
            values[at] = Value(channels[at]);
        }
    }

    /// <summary>Evaluates any channels for all ranks, which call it together. One that does not apply is zero.</summary>
    internal void ReadEverywhere(ReadOnlySpan<FarmChannel> channels, Span<float> values)
    {
        (located, probed, outgoing) = (null, null, outgoing.Length < channels.Length ? new (int, float)[channels.Length] : outgoing);
        var count = 0;
        for (var at = 0; at < channels.Length; at++)
        {
            if (Applies(channels[at]) && RankOf(channels[at]) == world.Rank)
            {
                outgoing[count++] = (at, Value(channels[at]));
            }
        }

        values.Clear();
        foreach (var (place, value) in world.AllGather<(int, float)>(outgoing.AsSpan(0, count)).All)
        {
            values[place] = value;
        }
    }

    /// <summary>Adding zero turns a negative zero into the plain one.</summary>
    private float Value(in FarmChannel channel) => (float)(channel.Scale * Evaluate(channel)) + 0f;

    /// <summary>In SI units and radians.</summary>
    private double Evaluate(in FarmChannel channel) => channel.Quantity switch
    {
        AmbientWind => Probe(channel.Point, WindField.Ambient)[channel.Component],
        DisturbedWind => Probe(channel.Point, disturbed)[channel.Component],
        FullWind => Probe(channel.Point, WindField.Full)[channel.Component],
        ControllerMeasurement => Super.Measurements[channel.Turbine * Signals.Measurements + channel.Index],
        ControllerCommand => Super.Commands[channel.Turbine * Signals.Commands + channel.Index],
        GlobalCommand => Super.GlobalCommands[channel.Index],
        WakeAxis => Station(channel).Axis[channel.Component],
        WakePosition => Station(channel).Position[channel.Component],
        WakeVelocity => Station(channel).Velocity[channel.Component],
        WakeDiameter => Station(channel).Diameter,
        AxialDeficit => Profile(channel, WakeProfile.AxialDeficit),
        RadialDeficit => Profile(channel, WakeProfile.RadialDeficit),
        FarmQuantity.EddyViscosity => Profile(channel, WakeProfile.Viscosity),
        AmbientViscosity => Profile(channel, WakeProfile.AmbientViscosity),
        ShearViscosity => Profile(channel, WakeProfile.ShearViscosity),
        _ => AtRotor(channel, turbines[channel.Turbine]),
    };

    private static double AtRotor(in FarmChannel channel, OwnedTurbine turbine)
    {
        var (rotor, wake) = (turbine.Rotor, turbine.Wake);
        return channel.Quantity switch
        {
            RotorAxis => rotor.Axis[channel.Component],
            RotorPosition => (turbine.Box.Position + rotor.Hub)[channel.Component],
            RotorDiameter => rotor.Diameter,
            YawError => RotorAngles.Of(rotor).YawError,
            SkewAzimuth => RotorAngles.Of(rotor).SkewAzimuth,
            Skew => RotorAngles.Of(rotor).Skew,
            FilteredSkewAzimuth => wake.FilteredSkewAzimuth,
            FilteredSkew => wake.FilteredSkew,
            TurbulenceIntensity => wake.TurbulenceIntensity,
            AmbientSpeed => wake.AmbientSpeed,
            FilteredAmbientSpeed => wake.FilteredAmbientSpeed,
            RelativeSpeed => rotor.RelativeSpeed,
            RotorThrustCoefficient => wake.ThrustCoefficient,
            Circulation => wake.Circulation,
            ThrustCoefficient => rotor.ThrustCoefficient[channel.Index],
            _ => throw new ArgumentOutOfRangeException(nameof(channel)),
        };
    }

    private double Profile(in FarmChannel channel, WakeProfile kind) => Station(channel).Profile(kind, channel.Index);

    private WakeStation Station(in FarmChannel channel)
    {
        if (located != (channel.Turbine, channel.Distance))
        {
            located = (channel.Turbine, channel.Distance);
            station.Locate(turbines[channel.Turbine].Wake, channel.Distance);
        }

        return station;
    }

    /// <summary>The wind at an output point, and zero inside terrain.</summary>
    private Vec3 Probe(Vec3 point, WindField field)
    {
        if (probed?.Point != point || probed.Value.Field != field)
        {
            GridCell x = GridCell.At(grid, 0, point.X), y = GridCell.At(grid, 1, point.Y), z = GridCell.At(grid, 2, point.Z);
            var wind = Vector4.Lerp(AtX(field, x.Index, y, z), AtX(field, x.Index + 1, y, z), x.Fraction);
            probed = (point, field, float.IsNaN(wind.X + wind.Y + wind.Z) ? default : new(wind.X, wind.Y, wind.Z));
        }

        return probed.Value.Wind;
    }

    private Vector4 AtX(WindField field, int i, GridCell y, GridCell z)
    {
        domain!.Evaluate(field, i, y.Index, y.Index + 2, z.Index, z.Index + 2, columns);
        return Vector4.Lerp(z.Blend(columns, 0, 1), z.Blend(columns, domain.ColumnStride, 1), y.Fraction);
    }
}
