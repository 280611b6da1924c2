using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>Hydrodynamic channels on their way to a table, with a row for each step.</summary>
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
    private readonly Vec3 origin;
    private readonly Vec6 buoyancy;
    private readonly bool massTurns, isTurned;
    private readonly double[] addedMass = new double[36];
    private readonly float[] excitation = new float[16], hullWaves, gauges, row;
    private Instant now;

    /// <summary>Puts a platform in the sea.</summary>
    /// <param name="origin">The turbine's place in a sea that crosses the farm; zero for a sea of its own.</param>
    /// <param name="channels">The columns of the turbine's own table.</param>
    public HydrodynamicLoad(HydrodynamicModel model, Vec3 origin, IReadOnlyList<HydroChannel> channels, params HydroTable[] tables)
    {
        (this.model, this.origin, this.channels, this.tables) = (model, origin, channels, tables);
        buoyancy = model.Body?.Buoyancy(model.Sea) ?? default;
        (hull, waves) = (model.Hull, model.WavesAt(origin));
        memory = model.Kernel is { } kernel ? new(kernel) : null;
        (hullWaves, gauges) = (new float[waves.Hull.Width], new float[waves.Gauges.Width]);
        row = new float[tables.Sum(table => table.Channels.Count)];
        (massTurns, isTurned) = (!hull.Mass.IsEmpty, !model.Heading.IsZero);
    }

    /// <summary>Where a foundation carries the members, what reads their loads and motion: it gives null for any other channel.</summary>
    internal Func<HydroChannel, PlatformMotion, double?>? ReadMembers { get; set; }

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
        now.Load = isTurned ? hull.Load(model.Heading.AsDisplacedFromHere(motion), hullWaves) : hull.Load(motion, hullWaves);
        if (model.Body is { } body)
        {
            now.Load += RigidMotion.LoadAt(motion.Arm(body.Point), AdvanceBody(body, motion));
        }

        if (massTurns || (model.Body is not null && model.Body.Point != motion.Reference))
        {
            UpdateAddedMass(motion);
            now.Load -= Inertia(motion with { Acceleration = default });
        }

        Observe(time, motion);
        return now.Load;
    }

    /// <summary>Moves the gauges on to a time and writes the tables' rows, which is all that the sea around a foundation needs.</summary>
    public void Observe(double time, in PlatformMotion motion)
    {
        now.Time = time;
        foreach (var table in tables)
        {
            Read(table.Channels, motion, row);
            table.Sink.Write(time, row.AsSpan(0, table.Channels.Count));
        }
    }

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination) => Read(channels, motion, destination);

    /// <summary>The present value of a channel; a gauge's number is its place among the model's.</summary>
    public float Read(HydroChannel channel, in PlatformMotion motion)
    {
        if (channel.Quantity == HydroQuantity.Gauge)
        {
            waves.Gauges.Sample(now.Time, gauges);
        }

        return Value(channel, motion);
    }

    /// <summary>Tabulates one more gauge in this platform's sea, and returns what reads it at the present instant.</summary>
    public Func<float> Watch(WaveGauge gauge)
    {
        var table = WaveGauges.Tabulate(new(model.Sea, origin), [gauge]);
        var values = new float[table.Width];
        return () =>
        {
            table.Sample(now.Time, values);
            return values[0];
        };
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("sea.instant", ref now);
        archive.Sync("sea.addedMass", addedMass);
        memory?.Sync(archive);
    }

    private static Vec3 SignedSquare(Vec3 v) => new(v.X * Math.Abs(v.X), v.Y * Math.Abs(v.Y), v.Z * Math.Abs(v.Z));

    /// <summary>The displacement of a point and the platform's angles, with the yaw within half a turn of zero.</summary>
    private static Vec6 Displacement(in PlatformMotion motion, Vec3 point)
    {
        var angles = motion.Displacement.Angular;
        return new(motion.Of(point).Position - point, Math.Abs(angles.Z) > Math.PI ? angles with { Z = Heading.Wrap(angles.Z) } : angles);
    }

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
        var damping = turns ? TurnedDamping(body, motion, velocity) : AdditionalDamping(body, velocity);
        now.Additional = body.Preload - RigidMotion.Multiply(body.Stiffness, displacement) - damping;
        now.Hydrostatics = turns ? YawedHydrostatics(body, displacement) : buoyancy - RigidMotion.Multiply(body.Hydrostatics, displacement);
        return now.FirstOrder + now.SecondOrder + now.Memory + now.Additional + now.Hydrostatics;
    }

    /// <summary>B₁ q̇ + B₂ (|q̇| ∘ q̇), where ∘ multiplies by components.</summary>
    private static Vec6 AdditionalDamping(PotentialFlowBody body, Vec6 velocity) => RigidMotion.Multiply(body.LinearDamping, velocity)
        + RigidMotion.Multiply(body.QuadraticDamping, new(SignedSquare(velocity.Linear), SignedSquare(velocity.Angular)));

    /// <summary>The same with matrices that are fixed to the platform.</summary>
    private static Vec6 TurnedDamping(PotentialFlowBody body, in PlatformMotion motion, Vec6 velocity)
    {
        var damping = AdditionalDamping(body, new(motion.Resolve(velocity.Linear), motion.Resolve(velocity.Angular)));
        return new(motion.Rotate(damping.Linear), motion.Rotate(damping.Angular));
    }

    /// <summary>Heave, roll and pitch alone are restored, in axes that follow the yaw.</summary>
    private Vec6 YawedHydrostatics(PotentialFlowBody body, Vec6 displacement)
    {
        Vec6 restored = new(displacement.Linear.Z * Vec3.UnitZ, displacement.Angular with { Z = 0 });
        var load = buoyancy - RigidMotion.Multiply(body.Hydrostatics, restored);
        return new(load.Linear.Z * Vec3.UnitZ, new Heading(displacement.Angular.Z).Turn(load.Angular with { Z = 0 }));
    }

    /// <summary>The load that it takes to accelerate the water and what the hull carries.</summary>
    private Vec6 Inertia(in PlatformMotion motion)
    {
        var ofMembers = !massTurns ? default
            : isTurned ? hull.Mass.Inertia(model.Heading.AsDisplacedFromHere(motion))
            : hull.Mass.Inertia(motion);
        var ofBody = model.Body is { } body
            ? RigidMotion.LoadAt(motion.Arm(body.Point), RigidMotion.Multiply(body.AddedMass, Acceleration(motion, body.Point)))
            : default;
        return ofMembers + ofBody;
    }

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
            destination[i] = Value(wanted[i], motion);
        }
    }

    private float Value(HydroChannel channel, in PlatformMotion motion) => channel.Sign * (channel.Quantity == HydroQuantity.Gauge
        ? gauges[channel.Index]
        : (float)(ReadMembers?.Invoke(channel, motion) ?? Measure(channel, motion)[channel.Index]));

    private Vec6 Measure(HydroChannel channel, in PlatformMotion motion) => (channel.Quantity, model.Body) switch
    {
        (HydroQuantity.TotalLoad, _) =>
            RigidMotion.LoadAt(-motion.Arm(default), now.Load - RigidMotion.Multiply(addedMass, motion.Acceleration)),
        (HydroQuantity.PointDisplacement, _) => Displacement(motion, channel.Point),
        (HydroQuantity.PointVelocity, _) => Velocity(motion, channel.Point),
        (HydroQuantity.PointAcceleration, _) => Acceleration(motion, channel.Point),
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
