using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>
/// A uniformly loaded disk without inertia. The wind normal to it, averaged over its area, picks the power and the thrust coefficient
/// from the curves. It yaws at its drive's rate, and follows a power limit, a stop and a start within one step.
/// </summary>
public sealed class CurveTurbine : ITurbine
{
    private const int Rings = 4, Spokes = 8;

    private readonly CurveTurbineModel model;
    private readonly IRowSink? output;
    private readonly WindProbes probes = new(Rings * Spokes);
    private readonly Vec3 hub;
    private readonly float[] row = new float[Channels.Count];
    private Vec3 axis, meanWind;
    private long step;

    // What the operator has asked for, and what holds at the present instant
    private Settings ordered, present;

    /// <summary>Makes a turbine, ready to be started or restored.</summary>
    /// <param name="output">Takes a row of the <see cref="Channels"/> at every step.</param>
    public CurveTurbine(CurveTurbineModel model, IRowSink? output = null)
    {
        (this.model, this.output, hub) = (model, output, model.HubHeight * Vec3.UnitZ);
        ordered = present = new(model.Yaw, double.PositiveInfinity, Running: true);
        Face(model.Yaw);
    }

    /// <summary>The columns of a row. They bear the names of the same quantities of a turbine with blades.</summary>
    public static IReadOnlyList<(string Name, string Unit)> Channels { get; } =
        [("RtVAvgxh", "m/s"), ("GenPwr", "kW"), ("RotThrust", "kN"), ("RtAeroCt", "-"), ("NacYaw", "deg")];

    /// <summary>The operating point, with the wind along the axis and the thrust coefficient in that wind.</summary>
    private CurvePoint Operation
    {
        get
        {
            // A skewed rotor induces less, and so works as if in a stronger wind than the one along its axis, (C7).
            var speed = meanWind.Dot(axis);
            var gain = model.YawExponent < 3 && speed > 0 ? Math.Pow(meanWind.Length / speed, 1 - model.YawExponent / 3) : 1;
            var point = present.Running ? model.At(gain * speed).Curtailed(present.PowerLimit) : default;
            return new(speed, point.Power, gain * gain * point.ThrustCoefficient);
        }
    }

    /// <inheritdoc/>
    public void Start(ITurbineWind wind) => Evaluate(wind);

    /// <inheritdoc/>
    public void Advance(int steps, ITurbineWind wind)
    {
        for (var end = step + steps; step < end;)
        {
            step++;
            var yaw = present.Yaw;
            if (yaw != ordered.Yaw)
            {
                yaw = YawDrive.Turn(yaw, ordered.Yaw, model.YawRate, model.TimeStep).Angle;
                Face(yaw);
            }

            present = ordered with { Yaw = yaw };
            Evaluate(wind);
        }
    }

    /// <inheritdoc/>
    public string? Refusal(in TurbineCommand command) => command.Fault ?? (command.Pitches ? Obstacle.NoBlades.Reason : null);

    /// <inheritdoc/>
    public void Command(in TurbineCommand command)
    {
        this.RequireAble(command);
        ordered = new(command.Yaw ?? ordered.Yaw, command.PowerLimit ?? ordered.PowerLimit, command.Running ?? ordered.Running);
    }

    /// <inheritdoc/>
    public TurbineChannel? FindChannel(string name)
    {
        var column = Channels.Select(channel => channel.Name.ToUpperInvariant()).ToList().IndexOf(name.ToUpperInvariant());
        return column < 0 ? null : new(Channels[column].Unit, () => Row()[column]);
    }

    /// <inheritdoc/>
    public void ReadRotor(RotorState destination)
    {
        (destination.Axis, destination.Hub, destination.Diameter) = (axis, hub, model.Diameter);
        (destination.RelativeWind, destination.RelativeSpeed) = (meanWind, meanWind.Dot(axis));
        Array.Clear(destination.TorqueCoefficient);

        // The outermost loaded node takes a part of the coefficient, so that the wake's trapezoidal ∫ Ct r dr is the disk's on any grid.
        var coefficient = Operation.ThrustCoefficient;
        var remaining = model.Diameter * model.Diameter / 8;
        destination.ThrustCoefficient[0] = coefficient;
        for (var node = 1; node < destination.ThrustCoefficient.Length; node++)
        {
            var weight = node * destination.RadialStep * destination.RadialStep;
            destination.ThrustCoefficient[node] = coefficient * Math.Clamp(remaining / weight, 0, 1);
            remaining -= weight;
        }
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("step", ref step);
        archive.Sync("mean wind", ref meanWind);
        if (archive.Version >= 2)
        {
            archive.Sync("operator's commands", ref ordered);
            archive.Sync("settings", ref present);
            Face(present.Yaw);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
    }

    /// <summary>Each point stands for an equal area, and alternate rings are staggered.</summary>
    private void Face(double yaw)
    {
        axis = new(Math.Cos(yaw), Math.Sin(yaw), 0);
        var left = Vec3.UnitZ.Cross(axis);
        for (var point = 0; point < probes.Count; point++)
        {
            var (ring, spoke) = Math.DivRem(point, Spokes);
            var radius = model.Diameter / 2 * Math.Sqrt((ring + 0.5) / Rings);
            var (sine, cosine) = double.SinCosPi((2.0 * spoke + ring % 2) / Spokes);
            probes.Place(point, hub + radius * (cosine * left + sine * Vec3.UnitZ));
        }
    }

    private void Evaluate(ITurbineWind wind)
    {
        var time = step * model.TimeStep;
        probes.Sample(wind, time);
        meanWind = probes.MeanWind();
        output?.Write(time, Row());
    }

    private float[] Row()
    {
        var (speed, power, coefficient) = Operation;
        var thrust = Math.PI / 8 * model.AirDensity * model.Diameter * model.Diameter * speed * speed * coefficient;
        ReadOnlySpan<float> values =
            [(float)speed, (float)(power / 1000), (float)(thrust / 1000), (float)coefficient, (float)double.RadiansToDegrees(present.Yaw)];
        values.CopyTo(row);
        return row;
    }

    private readonly record struct Settings(double Yaw, double PowerLimit, bool Running);
}
