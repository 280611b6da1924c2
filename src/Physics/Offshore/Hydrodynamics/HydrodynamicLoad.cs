using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A file of hydrodynamic channels, with a row for each step.</summary>
public sealed record HydroTable(IReadOnlyList<HydroChannel> Channels, IRowSink Sink);

/// <summary>The sea's load on one platform: Cummins' equation for a potential-flow body, plus strip theory.</summary>
public sealed class HydrodynamicLoad : IPlatformLoad
{
    private readonly HydrodynamicModel model;
    private readonly StripHull hull;
    private readonly SeaTables waves;
    private readonly RadiationMemory? memory;
    private readonly IReadOnlyList<HydroChannel> channels;
    private readonly HydroTable[] tables;
    private readonly bool massTurns;
    private readonly double[] addedMass = new double[36];
    private readonly float[] excitation = new float[16], hullWaves, gauges, row;
    private Instant now;

    /// <summary>Puts a platform in the sea.</summary>
    /// <param name="origin">The turbine's place in a sea that crosses the farm; zero for a sea of its own.</param>
    /// <param name="channels">The columns of the turbine's own table.</param>
    public HydrodynamicLoad(HydrodynamicModel model, Vec3 origin, IReadOnlyList<HydroChannel> channels, params HydroTable[] tables)
    {
        (this.model, this.channels, this.tables) = (model, channels, tables);
        (hull, waves) = (model.Hull, model.WavesAt(origin));
        memory = model.Kernel is { } kernel ? new(kernel) : null;
        (hullWaves, gauges) = (new float[waves.Hull.Width], new float[waves.Gauges.Width]);
        row = new float[tables.Sum(table => table.Channels.Count)];
        massTurns = !hull.Mass.IsEmpty;
    }

    /// <inheritdoc/>
    public ReadOnlySpan<double> AddedMass => addedMass;

    /// <inheritdoc/>
    public int ChannelCount => channels.Count;

    /// <inheritdoc/>
    public Vec6 Start(in PlatformMotion motion)
    {
        UpdateAddedMass(motion);
        return Advance(0, motion);
    }

    /// <inheritdoc/>
    public Vec6 Advance(double time, in PlatformMotion motion)
    {
        now.Time = time;
        waves.Hull.Sample(time, hullWaves);
        now.Load = hull.Load(motion, hullWaves);
        if (model.Body is { } body)
        {
            now.Load += RigidMotion.LoadAt(motion.Arm(body.Point), AdvanceBody(body, motion));
        }

        if (massTurns || (model.Body is not null && model.Body.Point != motion.Reference))
        {
            UpdateAddedMass(motion);
            now.Load -= Inertia(motion with { Acceleration = default });
        }

        foreach (var table in tables)
        {
            Read(table.Channels, motion, row);
            table.Sink.Write(time, row.AsSpan(0, table.Channels.Count));
        }

        return now.Load;
    }

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination) => Read(channels, motion, destination);

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("sea.instant", ref now);
        archive.Sync("sea.addedMass", addedMass);
        memory?.Sync(archive);
    }

    private static Vec3 SignedSquare(Vec3 v) => new(v.X * Math.Abs(v.X), v.Y * Math.Abs(v.Y), v.Z * Math.Abs(v.Z));

    private static Vec6 Displacement(in PlatformMotion motion, Vec3 point) =>
        new(motion.Of(point).Position - point, motion.Displacement.Angular);

    private static Vec6 Velocity(in PlatformMotion motion, Vec3 point) => new(motion.Of(point).Velocity, motion.Velocity.Angular);

    private static Vec6 Acceleration(in PlatformMotion motion, Vec3 point) =>
        new(motion.Of(point).Acceleration, motion.Acceleration.Angular);

    private Vec6 AdvanceBody(PotentialFlowBody body, in PlatformMotion motion)
    {
        var (displacement, velocity) = (Displacement(motion, body.Point), Velocity(motion, body.Point));
        waves.Body!.Sample(now.Time, excitation);
        now.FirstOrder = RigidMotion.ToVec6(excitation);
        now.SecondOrder = RigidMotion.ToVec6(excitation.AsSpan(WaveExcitation.SecondOrder));

        // As in OpenFAST, the memory lags by a step: it does not yet know the present velocity.
        now.Memory = memory?.Load() ?? default;
        memory?.Record(velocity);

        var turns = model.Sea.Numerics.LoadsTurnWithPlatform;
        velocity = turns ? new(motion.Resolve(velocity.Linear), motion.Resolve(velocity.Angular)) : velocity;
        var damping = RigidMotion.Multiply(body.LinearDamping, velocity)
            + RigidMotion.Multiply(body.QuadraticDamping, new(SignedSquare(velocity.Linear), SignedSquare(velocity.Angular)));
        damping = turns ? new(motion.Rotate(damping.Linear), motion.Rotate(damping.Angular)) : damping;
        now.Additional = body.Preload - RigidMotion.Multiply(body.Stiffness, displacement) - damping;
        now.Hydrostatics = turns
            ? YawedHydrostatics(body, displacement)
            : body.Buoyancy - RigidMotion.Multiply(body.Hydrostatics, displacement);
        return now.FirstOrder + now.SecondOrder + now.Memory + now.Additional + now.Hydrostatics;
    }

    /// <summary>Heave, roll and pitch alone are restored, in axes that follow the yaw.</summary>
    private static Vec6 YawedHydrostatics(PotentialFlowBody body, Vec6 displacement)
    {
        var load = body.Buoyancy - RigidMotion.Multiply(
            body.Hydrostatics, new(displacement.Linear.Z * Vec3.UnitZ, displacement.Angular with { Z = 0 }));
        var (sin, cos) = Math.SinCos(displacement.Angular.Z);
        return new(
            load.Linear.Z * Vec3.UnitZ, new(cos * load.Angular.X - sin * load.Angular.Y, sin * load.Angular.X + cos * load.Angular.Y, 0));
    }

    /// <summary>The load that it takes to accelerate the water and what the hull carries.</summary>
    private Vec6 Inertia(in PlatformMotion motion) => (massTurns ? hull.Mass.Inertia(motion) : default) + (model.Body is { } body
        ? RigidMotion.LoadAt(motion.Arm(body.Point), RigidMotion.Multiply(body.AddedMass, Acceleration(motion, body.Point)))
        : default);

    private void UpdateAddedMass(in PlatformMotion motion)
    {
        for (var column = 0; column < 6; column++)
        {
            var unit = column % 3 == 0 ? Vec3.UnitX : column % 3 == 1 ? Vec3.UnitY : Vec3.UnitZ;
            var load = Inertia(motion with { Velocity = default, Acceleration = column < 3 ? new(unit, default) : new(default, unit) });
            for (var i = 0; i < 6; i++)
            {
                addedMass[6 * i + column] = load[i];
            }
        }
    }

    private void Read(IReadOnlyList<HydroChannel> wanted, in PlatformMotion motion, Span<float> destination)
    {
        waves.Gauges.Sample(now.Time, gauges);
        for (var i = 0; i < wanted.Count; i++)
        {
            var (quantity, index, sign) = wanted[i];
            destination[i] = sign * (quantity == HydroQuantity.Gauge ? gauges[index] : (float)Measure(quantity, motion)[index]);
        }
    }

    private Vec6 Measure(HydroQuantity quantity, in PlatformMotion motion) => (quantity, model.Body) switch
    {
        (HydroQuantity.TotalLoad, _) =>
            RigidMotion.LoadAt(-motion.Arm(default), now.Load - RigidMotion.Multiply(addedMass, motion.Acceleration)),
        (HydroQuantity.OriginDisplacement, _) => Displacement(motion, default),
        (HydroQuantity.OriginVelocity, _) => Velocity(motion, default),
        (HydroQuantity.OriginAcceleration, _) => Acceleration(motion, default),
        (HydroQuantity.BodyDisplacement, { } body) => Displacement(motion, body.Point),
        (HydroQuantity.BodyVelocity, { } body) => Velocity(motion, body.Point),
        (HydroQuantity.BodyAcceleration, { } body) => Acceleration(motion, body.Point),
        (HydroQuantity.Radiation, { } body) => now.Memory - RigidMotion.Multiply(body.AddedMass, Acceleration(motion, body.Point)),
        (HydroQuantity.Excitation, _) => now.FirstOrder + now.SecondOrder,
        (HydroQuantity.FirstOrderExcitation, _) => now.FirstOrder,
        (HydroQuantity.SecondOrderExcitation, _) => now.SecondOrder,
        (HydroQuantity.Hydrostatics, _) => now.Hydrostatics,
        (HydroQuantity.AdditionalLoad, _) => now.Additional,
        _ => default,
    };

    /// <summary>The latest step's loads, which the channels show.</summary>
    private struct Instant
    {
        public double Time;
        public Vec6 Load, FirstOrder, SecondOrder, Memory, Hydrostatics, Additional;
    }
}
