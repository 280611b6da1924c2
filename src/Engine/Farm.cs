using ClusterFarm.Comm;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Engine.Moorings;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Engine.Probes;
using ClusterFarm.Engine.State;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Engine;

/// <summary>
/// One rank's share of a running wind farm. All ranks of its communicator make the same calls in the same order, and get the same results
/// however many they are. Between calls the farm rests at a time level.
/// </summary>
public sealed partial class Farm : IDisposable
{
    private readonly Communicator world;
    private readonly FarmModel model;
    private readonly List<OwnedTurbine> turbines;
    private readonly TurbineStepper stepper;
    private readonly WakeStepper wakes;
    private readonly PlaneExchange planes;
    private readonly DomainSweep sweep;
    private readonly HaloExchange halo;
    private readonly SumExchange sums;
    private readonly SharedMooring? mooring;
    private readonly DomainWind? domain;
    private readonly Owned open = new();
    private FarmControl? control;
    private IWindFeed? feed;
    private int level;
    private int raised;
    private bool hasWind;
    private bool wasObserved;

    private Farm(Communicator world, FarmPlan plan, PhaseClock clock)
    {
        (this.world, model, Plan, Clock) = (world, plan.Model, plan, clock);
        var (partition, deficits) = (plan.Partition, model.Wakes.Model.CreateDeficits(model.Wakes, model.KeepsPlaneImages));
        var (reaching, disks) = (new WakeSet(deficits.Layout), new AveragingDisks(model.Array, model.Domain));
        var turbulence = model.AddedTurbulence is { } box ? new AddedTurbulence(box) : null;
        var fields = new WindFields(model, deficits.Layout, turbulence);
        turbines = [.. plan.TurbinesOf(world.Rank).Select(index => new OwnedTurbine(index, model, deficits))];
        domain = fields.Domain(partition, world.Rank);
        mooring = model.Mooring is { } lines ? new(world, lines, model.Clock, partition, turbines, Stepper) : null;
        stepper = Stepper(turbines.FindAll(turbine => turbine.Mooring is null), TurbineStepper.StepsPerPiece);
        wakes = new(world, model, turbines, deficits, reaching, turbulence);
        planes = new(world, new(model, partition, disks, deficits.Layout, world.Rank), deficits.Layout, reaching);
        sweep = new(domain, disks, reaching, clock);
        halo = new(world, partition, domain);
        sums = new(world, partition);
        Probes = new(world, model, partition, turbines, domain, reaching, fields, () => control);
        readings = new(world, plan, turbines);

        TurbineStepper Stepper(List<OwnedTurbine> some, int steps) => new(world, some, model.Clock, fields, reaching, clock, steps);
    }

    /// <summary>How the farm is shared among the ranks.</summary>
    public FarmPlan Plan { get; }

    /// <summary>Where this rank's time goes.</summary>
    public PhaseClock Clock { get; }

    /// <summary>Those who see each level, in order.</summary>
    public List<IFarmObserver> Observers { get; } = [];

    /// <summary>The wind and the wakes of the present level, for observers, and for others after <see cref="Evaluate"/>.</summary>
    public FarmProbes Probes { get; }

    /// <summary>The present time level, from 0.</summary>
    public int Level => level;

    /// <summary>The present time (s).</summary>
    public double Time => model.Clock.TimeOf(level);

    /// <summary>Whether the present level is the last.</summary>
    public bool IsDone => level >= model.Clock.Levels - 1;

    /// <summary>The bits that any rank had raised when the latest wind was assembled.</summary>
    public int Flags { get; private set; }

    /// <summary>Whether the shared lines came to rest before the start; true if there are none.</summary>
    public bool MooringsSettled { get; private set; } = true;

    /// <summary>The most sub-steps that the march of a wake on this rank has needed.</summary>
    public int WakeSubsteps => wakes.Deficits.Substeps;

    /// <summary>Makes a farm at t = 0.</summary>
    public static Farm Create(Communicator world, FarmModel model, IFarmParts parts) =>
        Create(world, new FarmPlan(model, world.Size), parts);

    /// <summary>Makes a farm on a plan for the communicator's size: at t = 0, or as it was saved by any number of ranks.</summary>
    /// <param name="clock">A clock that is running already.</param>
    public static Farm Create(Communicator world, FarmPlan plan, IFarmParts parts, SavedFarm? saved = null, PhaseClock? clock = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(plan.Partition.Ranks, world.Size);
        var farm = new Farm(world, plan, clock ?? new(world));
        try
        {
            farm.Equip(parts);
            if (saved is null)
            {
                farm.Start();
            }
            else
            {
                farm.Resume(saved);
            }

            return farm;
        }
        catch
        {
            farm.Dispose();
            throw;
        }
    }

    /// <summary>Shows the present level to the observers, and takes the farm to the next.</summary>
    public void Step()
    {
        if (IsDone)
        {
            throw new InvalidOperationException("The farm has reached its last level.");
        }

        // Once the planes are in, the turbines may set out for the next level. They then fill this rank's waits for others.
        ExchangePlanes();
        stepper.Begin(level);
        world.IdleWork = stepper;
        AssembleWind();
        Observe();

        Clock.Enter(Phase.Moorings);
        mooring?.Advance(level);

        Clock.Enter(Phase.Turbines);
        stepper.Finish();
        world.IdleWork = null;

        Clock.Enter(Phase.Wakes);
        wakes.Advance(level);
        (level, hasWind, wasObserved) = (level + 1, false, false);
        foreach (var observer in Observers)
        {
            observer.Arrive(this);
        }
    }

    /// <summary>Finds the wind of the present level and the planes' velocities in it, which the next step then need not do.</summary>
    public void Evaluate()
    {
        ExchangePlanes();
        AssembleWind();
    }

    /// <summary>Shows the present level to the observers, unless they have seen it. No step does that for the last level.</summary>
    public void Observe()
    {
        Evaluate();
        Clock.Enter(Phase.Output);
        for (var observer = 0; !wasObserved && observer < Observers.Count; observer++)
        {
            Observers[observer].Observe(this);
        }

        wasObserved = true;
    }

    /// <summary>Raises bits of the caller's own meaning, which travel with the next planes to every rank's <see cref="Flags"/>.</summary>
    public void Raise(int flags) => raised |= flags;

    /// <summary>What this rank has done in a number of steps.</summary>
    public WorkCounts Work(int steps) =>
        WorkCounts.Of(Plan, world.Rank, domain, stepper.Box, wakes.Deficits, sweep.PointsSampled, steps);

    /// <summary>Ends the turbines, the controller and the wind feed, even if one of them fails.</summary>
    public void Dispose() => open.Dispose();

    private void ExchangePlanes()
    {
        if (hasWind)
        {
            return;
        }

        Clock.Enter(Phase.Control);
        control?.Decide(level);

        Clock.Enter(Phase.AmbientInput);
        feed?.Load(level);

        Clock.Enter(Phase.PlaneExchange);
        wakes.Trim();
        (Flags, raised) = (planes.Exchange(turbines, raised), 0);
    }

    private void AssembleWind()
    {
        if (hasWind)
        {
            return;
        }

        Clock.Enter(Phase.WindField);
        sweep.Sweep(level);

        Clock.Enter(Phase.HaloExchange);
        halo.Exchange();

        Clock.Enter(Phase.Averages);
        sweep.AddHaloCells();
        sums.Begin(turbines);
        sweep.Report(sums);

        Clock.Enter(Phase.SumExchange);
        sums.Exchange(planes.Averagers);
        wakes.TakeAverages(sums, level);
        hasWind = true;
    }

    private void Equip(IFarmParts parts)
    {
        var controller = world.Rank == 0 ? open.Keep(parts.CreateController()) : null;
        control = FarmControl.Connect(world, controller, Plan.Partition, turbines, readings, Command);
        foreach (var turbine in turbines)
        {
            open.Keep(turbine.Create(parts));
        }

        feed = open.Keep(parts.CreateWindFeed(domain?.Ambient, turbines.ConvertAll(turbine => turbine.Box.Ambient)));
        mooring?.OpenTables(parts);
    }

    private void Start()
    {
        feed?.Load(0);
        stepper.Start();
        MooringsSettled = mooring?.Start() ?? true;
        wakes.SteerDeparted();
    }
}
