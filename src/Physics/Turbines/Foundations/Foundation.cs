using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A channel of a foundation: a gauge, and −1 if it is asked for with its sign reversed.</summary>
public readonly record struct FrameChannel(FrameGauge Gauge, int Sign = 1);

/// <summary>A foundation's channels on their way to a table of their own, with a row every so many steps.</summary>
public sealed record FrameTable(IReadOnlyList<FrameChannel> Channels, IRowSink Sink, int Interval);

/// <summary>
/// One turbine's fixed foundation. Once a step it sums the weight and the water's loads into generalised forces; the frame's own answer
/// to them is its <see cref="ElasticBase"/>, which the structure steps.
/// </summary>
public sealed class Foundation : ISupport
{
    private readonly FoundationModel model;
    private readonly WaveTrain? train;
    private readonly WaveTable? velocityTable, forceTable;
    private readonly List<Instrument> instruments = [];
    private readonly StripVectors drag;
    private readonly Blocks<LaneField> velocities;
    private readonly float[] atRest, slopes, rates, forces;
    private readonly double[] coordinates;
    private float[]? row;
    private double time;

    /// <summary>Stands a foundation in its sea.</summary>
    /// <param name="gauges">The gauges that will be read often. Any other costs a pass over the waves when it is first read.</param>
    /// <param name="origin">The turbine's place in a sea that crosses the farm; zero for a sea of its own.</param>
    /// <param name="sea">The sea's gauges and tables, without members of its own.</param>
    public Foundation(FoundationModel model, FrameGauges gauges, Vec3 origin = default, HydrodynamicLoad? sea = null)
    {
        (this.model, Sea) = (model, sea);
        sea?.ReadMembers = (channel, motion) => GaugeFor(channel) is { } gauge ? Read(gauge, motion) : null;
        int count = model.Shapes.Length, dragged = model.Loads.Water?.Dragged ?? 0;
        WaveTable[]? sums = null;
        if (model.Loads.Water is { Sea.Waves: not null } water)
        {
            train = new(water.Sea, origin);
            (velocityTable, sums) = model.Loads.Tabulate(train, model.Work, gauges.Sums);
        }

        forceTable = sums?[0];
        instruments.Add(new(gauges, sums?[1]));
        (drag, velocities) = (new(dragged, 1, (_, _) => default), new(2 * StripVectors.BlocksFor(dragged)));
        atRest = Array.ConvertAll(model.Work, sum => (float)model.Loads.AtRest(sum));
        slopes = [.. model.Work.SelectMany(sum => Enumerable.Range(0, 6).Select(coordinate => (float)model.Loads.Slope(sum, coordinate)))];
        (rates, forces, coordinates) = (new float[count], new float[forceTable?.Width ?? count], new double[3 * count]);
    }

    /// <summary>The sea's own gauges and tables, whose columns come first.</summary>
    public HydrodynamicLoad? Sea { get; }

    /// <summary>The columns that the frame adds to the turbine's table.</summary>
    public IReadOnlyList<FrameChannel> Channels { get; init; } = [];

    /// <summary>The frame's own table, if it has one.</summary>
    public FrameTable? Table { get; init; }

    /// <inheritdoc/>
    public bool Reacts => true;

    /// <inheritdoc/>
    public int ChannelCount => (Sea?.ChannelCount ?? 0) + Channels.Count;

    /// <summary>The part that the structure steps, which the turbine hands over before it starts.</summary>
    internal ElasticBase Base { get; set; } = null!;

    /// <summary>The gauge that a channel of the water's needs on a frame; none for a channel of the sea or of the platform alone.</summary>
    public static FrameGauge? GaugeFor(HydroChannel channel) =>
        channel.Quantity == HydroQuantity.TotalLoad ? new(FrameQuantity.WaterLoad, channel.Index)
        : channel.IsOnMember
            ? new(FrameQuantity.Point, channel.Index)
            {
                Point = channel.Point,
                Derivative = channel.Quantity - HydroQuantity.PointDisplacement,
            }
            : null;

    /// <inheritdoc/>
    [MethodImpl(Lanes.Kernel)]
    public Wrench Advance(long step, double time, in PlatformMotion motion, Span<float> addedMass)
    {
        this.time = time;
        if (forceTable is null)
        {
            Array.Clear(forces);
        }
        else
        {
            forceTable.Sample(time, forces);
            velocityTable!.Sample(time, velocities.Floats);
        }

        (Vec3 speed, Vec3 spin) = motion.Velocity;
        speed.ToSingle().CopyTo(rates);
        spin.ToSingle().CopyTo(rates, 3);
        Base.EstimateRates(rates.AsSpan(6));
        model.Drag?.Apply(velocities.Floats, model.DragShapes, rates, drag);
        (Vector3 shift, Vector3 turn) = (motion.Displacement.Linear.ToSingle(), motion.Displacement.Angular.ToSingle());
        StripVectors shapes = model.DragShapes;
        for (int index = 0; index < atRest.Length; index++)
        {
            Vector3 displaced =
                shift * Vector3.LoadUnsafe(ref slopes[6 * index]) + turn * Vector3.LoadUnsafe(ref slopes[6 * index + 3]);
            forces[index] += atRest[index] + Vector3.Sum(displaced) + shapes.Work(index, drag);
        }

        Wrench load = Base.Force(forces);
        Sea?.Observe(time, motion);
        if (Table is { } table && step % table.Interval == 0)
        {
            Read(table.Channels, motion, row ??= new float[table.Channels.Count]);
            table.Sink.Write(time, row);
        }

        return load;
    }

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination)
    {
        int first = Sea?.ChannelCount ?? 0;
        Sea?.ReadChannels(motion, destination[..first]);
        Read(Channels, motion, destination[first..]);
    }

    /// <summary>A gauge's present value.</summary>
    public double Read(in FrameGauge gauge, in PlatformMotion motion) => Value(gauge, Complete(motion));

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("foundation.time", ref time);
        archive.Sync("foundation.drag", drag.Floats);
        Sea?.Sync(archive);
    }

    private void Read(IReadOnlyList<FrameChannel> channels, in PlatformMotion motion, Span<float> destination)
    {
        Wrench onPlatform = Complete(motion);
        for (int index = 0; index < channels.Count; index++)
        {
            destination[index] = (float)(channels[index].Sign * Value(channels[index].Gauge, onPlatform));
        }
    }

    private Wrench Complete(in PlatformMotion motion)
    {
        for (int index = 0, count = atRest.Length; index < 6; index++)
        {
            (coordinates[index], coordinates[count + index], coordinates[2 * count + index]) =
                (motion.Displacement[index], motion.Velocity[index], motion.Acceleration[index]);
        }

        return Base.Complete(coordinates);
    }

    private double Value(in FrameGauge gauge, in Wrench onPlatform)
    {
        if (gauge.Quantity == FrameQuantity.InterfaceLoad)
        {
            return -(gauge.Component < 3 ? onPlatform.Force : onPlatform.Moment)[gauge.Component % 3];
        }

        foreach (Instrument instrument in instruments)
        {
            if (instrument.Gauges.PlaceOf(gauge) is >= 0 and int place)
            {
                return instrument.Gauges.InStillWater(place, coordinates) + instrument.Waves(place, time)
                    + instrument.Gauges.DragWeights.Work(place, drag);
            }
        }

        FrameGauges single = new(model, [gauge]);
        instruments.Add(new(single, train is null ? null : model.Loads.Tabulate(train, single.Sums).Sums[0]));
        return Value(gauge, onPlatform);
    }

    /// <summary>Some gauges, with what this turbine's waves add to them.</summary>
    private sealed class Instrument(FrameGauges gauges, WaveTable? table)
    {
        private readonly float[] sampled = new float[table?.Width ?? gauges.Sums.Length];
        private double sampledAt = -1;

        public FrameGauges Gauges => gauges;

        public float Waves(int place, double time)
        {
            if (time != sampledAt)
            {
                table?.Sample(time, sampled);
                sampledAt = time;
            }

            return sampled[place];
        }
    }
}
