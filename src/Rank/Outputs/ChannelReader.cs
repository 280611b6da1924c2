using System.Numerics;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Rank.Exchanges;
using ClusterFarm.Rank.Simulation;
using static ClusterFarm.Formats.Farm.FarmQuantity;

namespace ClusterFarm.Rank.Outputs;

/// <summary>Evaluates the farm's channels at the present level, in SI units and radians.</summary>
internal sealed class ChannelReader(RankShare share, ControlExchange? control)
{
    private readonly FarmOutputs outputs = share.Deck.Outputs;
    private readonly WakeStation station = new(share.Deck.Wakes.Radii);
    private readonly Vector4[] columns = new Vector4[2 * (share.Domain?.ColumnStride ?? 0)];
    private (int Turbine, int Distance) located;
    private (int Point, WindField Field, Vec3 Wind) probed;

    /// <summary>The rank that can evaluate a channel.</summary>
    public int RankOf(FarmChannel channel)
    {
        if (channel.Quantity is AmbientWind or DisturbedWind)
        {
            var point = outputs.Points[channel.Index];
            return share.Partition.OwnerOfCell(
                GridCell.At(share.Deck.Domain, 0, point.X).Index, GridCell.At(share.Deck.Domain, 1, point.Y).Index);
        }

        return channel.Quantity is ControllerMeasurement or ControllerCommand or GlobalCommand
            ? 0 : share.Partition.OwnerOfTurbine(channel.Turbine);
    }

    /// <summary>Drops what was kept from the last level.</summary>
    public void Forget() => (located, probed) = ((-1, -1), (-1, default, default));

    public double Read(FarmChannel channel) => channel.Quantity switch
    {
        AmbientWind => Probe(channel.Index, WindField.Ambient)[channel.Component],
        DisturbedWind =>
            Probe(channel.Index, share.Deck.Numerics.ProbesSampleFullField ? WindField.Full : WindField.Transport)[channel.Component],
        ControllerMeasurement => control!.Measurements(channel.Turbine)[channel.Index],
        ControllerCommand => control!.Commands(channel.Turbine)[channel.Index],
        GlobalCommand => control!.GlobalCommands[channel.Index],
        WakeAxis => Station(channel).Axis[channel.Component],
        WakePosition => Station(channel).Position[channel.Component],
        WakeVelocity => Station(channel).Velocity[channel.Component],
        WakeDiameter => Station(channel).Diameter,
        AxialDeficit => Profile(channel, WakeProfile.AxialDeficit),
        RadialDeficit => Profile(channel, WakeProfile.RadialDeficit),
        FarmQuantity.EddyViscosity => Profile(channel, WakeProfile.Viscosity),
        AmbientViscosity => Profile(channel, WakeProfile.AmbientViscosity),
        ShearViscosity => Profile(channel, WakeProfile.ShearViscosity),
        _ => AtRotor(channel, share.Turbine(channel.Turbine)),
    };

    private double AtRotor(FarmChannel channel, OwnedTurbine turbine)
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
            ThrustCoefficient => rotor.ThrustCoefficient[outputs.Radii[channel.Radius]],
            _ => throw new ArgumentOutOfRangeException(nameof(channel)),
        };
    }

    private double Profile(FarmChannel channel, WakeProfile kind) => Station(channel).Profile(kind, outputs.Radii[channel.Radius]);

    private WakeStation Station(FarmChannel channel)
    {
        if (located != (channel.Turbine, channel.Index))
        {
            located = (channel.Turbine, channel.Index);
            station.Locate(share.Turbine(channel.Turbine).Wake, outputs.Distances[channel.Index]);
        }

        return station;
    }

    /// <summary>The wind at an output point, and zero inside terrain.</summary>
    private Vec3 Probe(int index, WindField field)
    {
        if (probed.Point != index || probed.Field != field)
        {
            var (point, grid) = (outputs.Points[index], share.Deck.Domain);
            GridCell x = GridCell.At(grid, 0, point.X), y = GridCell.At(grid, 1, point.Y), z = GridCell.At(grid, 2, point.Z);
            var wind = Vector4.Lerp(AtX(field, x.Index, y, z), AtX(field, x.Index + 1, y, z), x.Fraction);
            probed = (index, field, float.IsNaN(wind.X + wind.Y + wind.Z) ? default : new(wind.X, wind.Y, wind.Z));
        }

        return probed.Wind;
    }

    private Vector4 AtX(WindField field, int i, GridCell y, GridCell z)
    {
        share.Domain!.Evaluate(field, i, y.Index, y.Index + 2, z.Index, z.Index + 2, columns);
        return Vector4.Lerp(z.Blend(columns, 0, 1), z.Blend(columns, share.Domain.ColumnStride, 1), y.Fraction);
    }
}
