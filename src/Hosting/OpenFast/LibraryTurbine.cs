using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>
/// A turbine that OpenFAST computes. Its wind nodes are the hub, each blade's, the tower's, and slots for the nacelle and a tail fin;
/// its force points are the hub, each blade's and the tower's.
/// </summary>
public sealed class LibraryTurbine(LibraryTurbineModel model, LibrarySite site) : ITurbine
{
    /// <summary>Why such turbines have no checkpoints.</summary>
    public const string NoCheckpoints =
        "turbines in --openfast-library cannot be saved, since OpenFAST's checkpoints lose the state of most controllers";

    /// <summary>Why they refuse commands.</summary>
    public const string NoCommands =
        "it runs in OpenFAST's library, which takes no commands; use a turbine that runs without --openfast-library";

    private readonly RadialProjection projection = new();
    private readonly TowerDisturbance? disturbance = model.Tower is { } tower ? new(tower) : null;
    private readonly LineLoad[] line = new LineLoad[model.NodesPerBlade];
    private readonly Vec3[] forces = new Vec3[model.ForcePoints];
    private LumpedBlade[] blades = [];
    private WorkerProcess? worker;
    private WindProbes probes = new(0);
    private Vec3[] earlier = [];
    private float[][] winds = [];
    private IReadOnlyList<(string Name, string Unit)>? columns;
    private long step;

    private WorkerProcess Worker => worker ?? throw new InvalidOperationException("The turbine has not been started.");

    private int BladeNodes => model.Blades * model.NodesPerBlade;

    /// <inheritdoc/>
    public void Start(ITurbineWind wind)
    {
        worker = WorkerProcess.Start(model, model.MainFileText, site, keepsLog: true);
        var placed = Worker.WindNodes - (model.HasTailFin ? 2 : 1);
        var towerNodes = placed - 1 - BladeNodes;
        var towerFits = model.Tower is null ? towerNodes >= 0 : towerNodes == model.Tower.Nodes.Length;
        if (!towerFits || Worker.ForcePoints <= model.Blades * forces.Length)
        {
            throw new ModelFailureException(
                $"OpenFAST reports {Worker.WindNodes} wind nodes and {Worker.ForcePoints} force points, which do not fit "
                + $"{model.Blades} blades of {model.NodesPerBlade} nodes; give all blades the same number of nodes, "
                + "and check that the library is 3.5, or 4.1 to 5.0.");
        }

        probes = new(placed);
        winds = [new float[Worker.WindNodes], new float[Worker.WindNodes], new float[Worker.WindNodes]];
        blades = [.. Enumerable.Range(0, model.Blades).Select(blade => new LumpedBlade(
            [.. Enumerable.Range(1 + blade * line.Length, line.Length).Select(Node)],
            [.. Enumerable.Range(1 + blade * forces.Length, forces.Length).Select(point => Worker[TurbineArray.ForcePointX, point])]))];

        // Until its first solution, which needs wind, the library gives the nodes of the undisplaced turbine.
        var (hub, shaft) = (Node(0), Worker.Axis.Normalized());
        for (var node = 0; node < placed; node++)
        {
            probes.Place(node, node <= BladeNodes ? model.Pose.OfRotor(Node(node), hub, shaft) : model.Pose.OfTower(Node(node)));
        }

        Solve(wind);

        // Their jump into place takes no time, and is no velocity.
        earlier = [.. Enumerable.Range(0, placed).Select(Node)];
    }

    /// <inheritdoc/>
    public void Advance(int steps, ITurbineWind wind)
    {
        for (var end = step + steps; step < end;)
        {
            // The library takes the wind for the end of a step, when only the positions at its start are known.
            for (var node = 0; node < probes.Count; node++)
            {
                probes.Place(node, 2 * Node(node) - earlier[node]);
                earlier[node] = Node(node);
            }

            step++;
            Solve(wind);
        }
    }

    /// <inheritdoc/>
    public void ReadRotor(RotorState destination)
    {
        var (hub, axis) = (Node(0), Worker.Axis.Normalized());
        var radius = 0.0;
        var relativeWind = disturbance?.Mean(
            [.. Enumerable.Range(1 + BladeNodes, model.Tower!.Nodes.Length).Select(node => (Node(node), Flow(node)))],
            [.. Enumerable.Range(1, BladeNodes).Select(Node)]) ?? default;
        for (var node = 1; node <= BladeNodes; node++)
        {
            relativeWind += Flow(node) / BladeNodes;
            radius = Math.Max(radius, (Node(node) - hub).Cross(axis).Length);
        }

        (destination.Axis, destination.Hub, destination.Diameter) = (axis, hub, 2 * radius);
        (destination.RelativeWind, destination.RelativeSpeed) = (relativeWind, relativeWind.Dot(axis));
        projection.Begin(destination);
        for (var blade = 0; blade < blades.Length; blade++)
        {
            Project(blade, destination);
        }

        projection.Finish(destination, model.Density);
    }

    /// <inheritdoc/>
    public string? Refusal(in TurbineCommand command) =>
        command.Fault ?? (command.Yaw is not null || command.Curtails || command.Pitches || command.Stops
            ? NoCommands
            : null);

    /// <inheritdoc/>
    public void Command(in TurbineCommand command)
    {
        if (Refusal(command) is { } reason)
        {
            throw new ArgumentException(reason, nameof(command));
        }
    }

    /// <summary>
    /// A channel that its files list, since OpenFAST computes no other. The first look-up takes as long as setting up a turbine.
    /// </summary>
    public TurbineChannel? FindChannel(string name)
    {
        columns ??= LibraryTrial.Run(model, _ => { });
        for (var column = 0; column < columns.Count; column++)
        {
            if (columns[column].Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return new(columns[column].Unit, () => Read(column));
            }
        }

        return null;
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive) => throw new ModelFailureException(NoCheckpoints);

    /// <inheritdoc/>
    public void Dispose()
    {
        worker?.Dispose();
        worker = null;
    }

    private float Read(int column) => Worker.Channels.Length == columns!.Count
        ? Worker.Channels[column]
        : throw new ModelFailureException($"{model.Library.Path} does not hand out its channels; read them from the turbine's table");

    private Vec3 Node(int node) => node > BladeNodes && model.UnplacedTower is { } tower
        ? tower.Node(node - BladeNodes - 1, Node(0), Worker.Axis)
        : Worker[TurbineArray.WindNodeX, node];

    /// <summary>The wind at a node, relative to it, as it would be without the tower.</summary>
    private Vec3 Flow(int node) => probes.Wind(node) - (Node(node) - earlier[node]) / model.TimeStep;

    // The sections' pitching moments are left out: they add to the torque only through cone, and the torque only sets the swirl.
    private void Project(int blade, RotorState rotor)
    {
        for (var point = 0; point < forces.Length; point++)
        {
            forces[point] = Worker[TurbineArray.ForceX, 1 + blade * forces.Length + point];
        }

        for (var node = 0; node < line.Length; node++)
        {
            line[node] = new(Node(1 + blade * line.Length + node) - rotor.Hub, blades[blade].LoadAt(node, forces), Moment: default);
        }

        var tip = line[^1].Position;
        projection.Add(rotor, (tip - tip.Dot(rotor.Axis) * rotor.Axis).Normalized(), line);
    }

    private void Solve(ITurbineWind wind)
    {
        probes.Sample(wind, step * model.TimeStep);
        for (var node = 0; node < Worker.WindNodes; node++)
        {
            // The slots of the nacelle and the fin have no position, and get the hub's wind.
            var (u, v, w) = probes.Wind(node < probes.Count ? node : 0);
            (winds[0][node], winds[1][node], winds[2][node]) = ((float)u, (float)v, (float)w);
        }

        var link = site.SuperController;
        Worker.Advance(winds, link?.Commands);
        Worker.Measurements.AsSpan().CopyTo(link?.Measurements);
    }
}
