using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>The mooring of a turbine's deck. Turbines that start in one pose settle alike, so that is computed once.</summary>
/// <param name="step">The turbine's time step (s).</param>
public sealed class TurbineMooringModel(MooringParameters parameters, double step)
{
    private readonly Lock gate = new();
    private (PointMotion[] Starts, MooringSystem System, bool Settled)? relaxed;

    /// <summary>An estimate of the processor time per simulated second (µs).</summary>
    public double Cost => parameters.Lines.Sum(line => parameters.Cost(line, step));

    internal MooringParameters Parameters => parameters;

    internal double Step => step;

    internal int[] Lines { get; } = [.. Enumerable.Range(0, parameters.Lines.Count)];

    /// <summary>Settles a system with its fairleads at the given places, and says whether its tensions became steady.</summary>
    internal bool Settle(MooringSystem system, PointMotion[] starts)
    {
        lock (gate)
        {
            if (relaxed is not { } known || !known.Starts.AsSpan().SequenceEqual(starts))
            {
                var fresh = new MooringSystem(parameters, Lines);
                relaxed = known = ([.. starts], fresh, fresh.Settle(starts, own => own));
            }

            system.CopyFrom(known.System);
            return known.Settled;
        }
    }
}

/// <summary>A turbine's own lines, advanced with each of its steps.</summary>
public sealed class TurbineMooring : IPlatformLoad
{
    private readonly TurbineMooringModel model;
    private readonly IReadOnlyList<MooringChannel> channels;
    private readonly MooringTable[] tables;
    private readonly Action unsettled;
    private readonly MooringSystem system;
    private readonly Fairleads fairleads;
    private readonly PointMotion[] motions;
    private readonly Vec3[] pulls;
    private readonly double[] noMass = new double[36];

    /// <summary>Moors one turbine.</summary>
    /// <param name="channels">The columns of the turbine's own table.</param>
    /// <param name="unsettled">Is called if the lines still move when the time allowed for settling is over.</param>
    public TurbineMooring(TurbineMooringModel model, IReadOnlyList<MooringChannel> channels, MooringTable[] tables, Action unsettled)
    {
        (this.model, this.channels, this.tables, this.unsettled) = (model, channels, tables, unsettled);
        var ends = model.Parameters.FairleadEnds(model.Lines);
        (system, fairleads) = (new(model.Parameters, model.Lines), new(model.Parameters, ends, default));
        (motions, pulls) = (new PointMotion[ends.Length], new Vec3[ends.Length]);
    }

    /// <inheritdoc/>
    public ReadOnlySpan<double> AddedMass => noMass;

    /// <inheritdoc/>
    public int ChannelCount => channels.Count;

    /// <inheritdoc/>
    public Vec6 Start(in PlatformMotion motion)
    {
        fairleads.Move(motion, motions);
        if (!model.Settle(system, motions))
        {
            unsettled();
        }

        return Finish(0, motion);
    }

    /// <inheritdoc/>
    public Vec6 Advance(double time, in PlatformMotion motion)
    {
        fairleads.Move(motion, motions);
        system.Advance(model.Step, motions, curved: true);
        return Finish(time, motion);
    }

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination) => system.Read(channels, destination);

    /// <summary>The present value of any channel of these lines.</summary>
    public float Read(MooringChannel channel) => system.Read(channel);

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        Array.ForEach(model.Lines, line => system.Sync(archive, line));
        system.Measure();
    }

    private Vec6 Finish(double time, in PlatformMotion motion)
    {
        foreach (var table in tables)
        {
            table.Record(system, time, model.Step);
        }

        system.ReadPulls(pulls);
        return fairleads.Load(motion, pulls);
    }
}
