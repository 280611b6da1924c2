using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>
/// A uniformly loaded disk without inertia. The wind normal to it, averaged over its area, picks the power and the thrust coefficient
/// from the curves. Its rows hold that wind (m/s), the power (kW), the thrust (kN), the thrust coefficient and the yaw (deg).
/// </summary>
public sealed class CurveTurbine : ITurbine
{
    private const int Rings = 4, Spokes = 8;

    private readonly CurveTurbineModel model;
    private readonly IRowSink output;
    private readonly WindProbes probes = new(Rings * Spokes);
    private readonly Vec3 axis, hub;
    private long step;
    private Vec3 meanWind;

    /// <summary>Makes a turbine that writes a row at every step.</summary>
    public CurveTurbine(CurveTurbineModel model, IRowSink output)
    {
        (this.model, this.output) = (model, output);
        axis = new(Math.Cos(model.Yaw), Math.Sin(model.Yaw), 0);
        hub = model.HubHeight * Vec3.UnitZ;

        // Each point stands for an equal area, and alternate rings are staggered.
        var left = Vec3.UnitZ.Cross(axis);
        for (var point = 0; point < probes.Count; point++)
        {
            var (ring, spoke) = Math.DivRem(point, Spokes);
            var radius = model.Diameter / 2 * Math.Sqrt((ring + 0.5) / Rings);
            var (sine, cosine) = double.SinCosPi((2.0 * spoke + ring % 2) / Spokes);
            probes.Place(point, hub + radius * (cosine * left + sine * Vec3.UnitZ));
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
            Evaluate(wind);
        }
    }

    /// <inheritdoc/>
    public void ReadRotor(RotorState destination)
    {
        (destination.Axis, destination.Hub, destination.Diameter) = (axis, hub, model.Diameter);
        (destination.RelativeWind, destination.RelativeSpeed) = (meanWind, meanWind.Dot(axis));
        Array.Clear(destination.TorqueCoefficient);

        // The outermost loaded node takes a part of the coefficient, so that the wake's trapezoidal ∫ Ct r dr is the disk's on any grid.
        var coefficient = model.At(destination.RelativeSpeed).ThrustCoefficient;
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
    }

    /// <inheritdoc/>
    public void Dispose()
    {
    }

    private void Evaluate(ITurbineWind wind)
    {
        var time = step * model.TimeStep;
        probes.Sample(wind, time);
        meanWind = probes.MeanWind();
        var (speed, power, coefficient) = model.At(meanWind.Dot(axis));
        var thrust = Math.PI / 8 * model.AirDensity * model.Diameter * model.Diameter * speed * speed * coefficient;
        output.Write(
            time,
            [(float)speed, (float)(power / 1000), (float)(thrust / 1000), (float)coefficient, (float)double.RadiansToDegrees(model.Yaw)]);
    }
}
