using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Moorings;

/// <summary>
/// One rank's part of the farm's mooring: the lines that its turbines house, and the turbines that any line holds. These advance in
/// lock step. In each interval an end's motion goes to the rank of its line and its pull comes back, so that only ranks which a line
/// joins ever wait for each other. A turbine sums its pulls in the order of the lines, wherever they came from.
/// </summary>
internal sealed class SharedMooring
{
    private readonly RankShare share;
    private readonly int intervals;
    private readonly MooringSystem system;
    private readonly bool hasLines;
    private readonly List<MooredTurbine> turbines = [];
    private readonly MooringLog files;

    // The ends that this rank's turbines hold, and the ends of this rank's lines that any turbine holds.
    private readonly (Route Route, PointMotion[] Motions, Vec3[] Pulls) held, integrated;

    public SharedMooring(RankShare share, SharedMooringDeck deck, PhaseClock clock)
    {
        this.share = share;
        var (mooring, partition) = (deck.File.Parameters, share.Partition);
        intervals = (int)Math.Round(share.Deck.Clock.Step / share.Deck.SharedMooring!.Step);
        files = new(share, deck, intervals);
        var homes = deck.Model.Homes;
        int[] lines = [.. Enumerable.Range(0, homes.Length).Where(line => partition.OwnerOfTurbine(homes[line]) == share.World.Rank)];
        (system, hasLines) = (new(mooring, lines), lines.Length > 0);

        List<LineEnd> ends = [];
        var (endsOf, linesOf) = (deck.Model.Ends.ToLookup(end => mooring.PointAt(end).Turbine), lines.ToLookup(line => homes[line]));
        foreach (var turbine in share.Turbines.Where(turbine => endsOf.Contains(turbine.Index)))
        {
            LineEnd[] own = [.. endsOf[turbine.Index]];
            var stepper = new TurbineStepper(share, [turbine], clock, turbine.StepsPerLevel / intervals);
            var fairleads = new Fairleads(mooring, own, turbine.Box.Position);
            turbines.Add(new(turbine, stepper, fairleads, ends.Count..(ends.Count + own.Length), system, [.. linesOf[turbine.Index]]));
            turbine.Mooring = turbines[^1];
            ends.AddRange(own);
        }

        held = Side([.. ends], end => deck.Model.Homes[end.Line]);
        integrated = Side(mooring.FairleadEnds(lines), end => mooring.PointAt(end).Turbine);

        (Route, PointMotion[], Vec3[]) Side(LineEnd[] list, Func<LineEnd, int> otherTurbine)
        {
            var entries = list.Index().OrderBy(entry => 2 * entry.Item.Line + entry.Item.End);
            var route = new Route(share.World, entries.Select(entry => (entry.Index, partition.OwnerOfTurbine(otherTurbine(entry.Item)))));
            return (route, new PointMotion[list.Length], new Vec3[list.Length]);
        }
    }

    /// <summary>Opens the mooring's files, once the turbines have been created.</summary>
    public void OpenFiles() => turbines.ForEach(moored => files.Open(moored.Turbine));

    /// <summary>Starts the moored turbines, and lets the lines settle until those of every rank are steady. All ranks call it.</summary>
    public void Start(RunLog log)
    {
        turbines.ForEach(moored => moored.Stepper.Start());
        ExchangeMotions();
        var settled = system.Settle(integrated.Motions, own =>
        {
            Span<long> ranks = [own == Settling.Moving ? 1 : 0, own == Settling.Unstable ? 1 : 0];
            share.World.SumOverRanks(Tag.Mooring, ranks);
            return ranks[1] > 0 ? Settling.Unstable : ranks[0] > 0 ? Settling.Moving : Settling.Steady;
        });
        if (!settled && share.World.Rank == 0)
        {
            log.Warn("shared moorings", MoorDynDeck.Unsettled);
        }
    }

    /// <summary>Takes the moored turbines and the lines through a level.</summary>
    public void Advance(int level)
    {
        if (turbines.Count == 0 || share.IsLast(level))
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

        files.Finish(level);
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

        var step = share.Deck.Clock.Step / intervals;
        try
        {
            system.Advance(step, integrated.Motions, curved: false);
        }
        catch (ModelFailureException failure)
        {
            throw new ModelFailureException($"shared moorings, near t = {share.Time(level) + interval * step:0.##} s: {failure.Message}");
        }

        system.ReadPulls(integrated.Pulls);
        integrated.Route.Send(integrated.Pulls);
        files.Record(system, level, interval);
    }
}
