using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Engine.Moorings;

/// <summary>
/// One rank's part of the farm's mooring: the lines that its turbines house, and the turbines that any line holds. These advance in
/// lock step. In each interval an end's motion goes to the rank of its line and its pull comes back, so that only ranks which a line
/// joins ever wait for each other. A turbine sums its pulls in the order of the lines, wherever they came from.
/// </summary>
internal sealed class SharedMooring
{
    private readonly Communicator world;
    private readonly FarmClock clock;
    private readonly int intervals;
    private readonly int[] rankOfLine;
    private readonly MooringSystem system;
    private readonly bool hasLines;
    private readonly List<MooredTurbine> turbines = [];
    private readonly MooringLog log;

    // The ends that this rank's turbines hold, and the ends of this rank's lines that any turbine holds.
    private readonly (Route Route, PointMotion[] Motions, Vec3[] Pulls) held, integrated;

    /// <param name="stepperOf">Makes what takes turbines through a level, a number of steps at a time.</param>
    public SharedMooring(
        Communicator world, SharedMooringModel model, FarmClock clock, Partition partition, List<OwnedTurbine> owned,
        Func<List<OwnedTurbine>, int, TurbineStepper> stepperOf)
    {
        (this.world, this.clock) = (world, clock);
        var mooring = model.Parameters;
        intervals = (int)Math.Round(clock.Step / model.Step);
        log = new(world, model, partition, intervals, clock.Step / intervals);
        rankOfLine = Array.ConvertAll(model.Homes, partition.OwnerOfTurbine);
        int[] lines = [.. Enumerable.Range(0, rankOfLine.Length).Where(line => rankOfLine[line] == world.Rank)];
        (system, hasLines) = (new(mooring, lines), lines.Length > 0);

        List<LineEnd> ends = [];
        var (endsOf, linesOf) = (model.Ends.ToLookup(end => mooring.PointAt(end).Turbine), lines.ToLookup(line => model.Homes[line]));
        foreach (var turbine in owned.Where(turbine => endsOf.Contains(turbine.Index)))
        {
            LineEnd[] own = [.. endsOf[turbine.Index]];
            var stepper = stepperOf([turbine], turbine.StepsPerLevel / intervals);
            var fairleads = new Fairleads(mooring, own, turbine.Box.Position);
            turbines.Add(new(turbine, stepper, fairleads, ends.Count..(ends.Count + own.Length), system, [.. linesOf[turbine.Index]]));
            turbine.Mooring = turbines[^1];
            ends.AddRange(own);
        }

        held = Side([.. ends], end => model.Homes[end.Line]);
        integrated = Side(mooring.FairleadEnds(lines), end => mooring.PointAt(end).Turbine);

        (Route, PointMotion[], Vec3[]) Side(LineEnd[] list, Func<LineEnd, int> otherTurbine)
        {
            var entries = list.Index().OrderBy(entry => 2 * entry.Item.Line + entry.Item.End);
            var route = new Route(world, entries.Select(entry => (entry.Index, partition.OwnerOfTurbine(otherTurbine(entry.Item)))));
            return (route, new PointMotion[list.Length], new Vec3[list.Length]);
        }
    }

    /// <summary>Opens the mooring's tables, once the turbines have been made.</summary>
    public void OpenTables(IFarmParts parts) => turbines.ForEach(moored => log.Open(moored.Turbine.Index, parts));

    /// <summary>Reads a channel where its line is, for all ranks.</summary>
    public float Read(MooringChannel channel)
    {
        Span<float> value = [0];
        if (rankOfLine[channel.Line] == world.Rank)
        {
            system.Read([channel], value);
        }

        return world.Broadcast<float>(value, rankOfLine[channel.Line])[0];
    }

    /// <summary>Renews the lines' forces from a state that has just been restored.</summary>
    public void Measure() => system.Measure();

    /// <summary>Starts the moored turbines, and lets the lines settle until those of every rank are steady. All ranks call it.</summary>
    /// <returns>Whether they came to rest in the time allowed.</returns>
    public bool Start()
    {
        turbines.ForEach(moored => moored.Stepper.Start());
        ExchangeMotions();
        return system.Settle(integrated.Motions, own =>
        {
            Span<long> ranks = [own == Settling.Moving ? 1 : 0, own == Settling.Unstable ? 1 : 0];
            world.Sum(ranks);
            return ranks[1] > 0 ? Settling.Unstable : ranks[0] > 0 ? Settling.Moving : Settling.Steady;
        });
    }

    /// <summary>Takes the moored turbines and the lines through a level.</summary>
    public void Advance(int level)
    {
        if (turbines.Count == 0)
        {
            return;
        }

        foreach (var moored in turbines)
        {
            moored.Stepper.Begin(level);
        }

        for (var interval = 0; interval < intervals; interval++)
        {
            foreach (var moored in turbines)
            {
                moored.Stepper.TryRun();
            }

            ExchangeMotions();
            AdvanceLines(level, interval);
            held.Route.Receive(held.Pulls);
            foreach (var moored in turbines)
            {
                moored.TakePulls(held.Pulls);
            }
        }

        log.Finish(level);
    }

    private void ExchangeMotions()
    {
        foreach (var moored in turbines)
        {
            moored.WriteMotions(held.Motions);
        }

        held.Route.Send(held.Motions);
        integrated.Route.Receive(integrated.Motions);
    }

    private void AdvanceLines(int level, int interval)
    {
        if (!hasLines)
        {
            return;
        }

        var step = clock.Step / intervals;
        try
        {
            system.Advance(step, integrated.Motions, curved: false);
        }
        catch (ModelFailureException failure)
        {
            throw new ModelFailureException($"shared moorings, near t = {clock.TimeOf(level) + interval * step:0.##} s: {failure.Message}");
        }

        system.ReadPulls(integrated.Pulls);
        integrated.Route.Send(integrated.Pulls);
        log.Record(system, level, interval);
    }
}
