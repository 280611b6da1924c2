using System.Numerics;
using ClusterFarm.Decomposition;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Planning;

/// <summary>Estimates where a case's work will fall, from wakes that run straight down the mean wind, and shares it among ranks.</summary>
public sealed class FarmPlan
{
    private const int SegmentsPerWake = 6;

    /// <summary>Planes travel at about this share of the ambient speed.</summary>
    private const double Advection = 0.88;

    private readonly FarmModel model;
    private readonly PlaneLayout layout;
    private readonly ILookup<int, int> turbinesByRank;
    private readonly Vec3 direction;
    private readonly double planeSpacing;

    /// <summary>Plans a farm for a number of ranks. Every rank finds the same plan.</summary>
    public FarmPlan(FarmModel model, int ranks)
    {
        (this.model, layout) = (model, new(model.Wakes));
        var disks = new AveragingDisks(model.Array, model.Domain);
        var wind = ranks == 1 ? Vec3.UnitX : MeanWind(model);
        (direction, planeSpacing) = (wind.Normalized(), Advection * wind.Length * model.Clock.Step);
        var grid = model.Domain;

        // A token cost on every cell keeps the emptier parts of the domain, and so the memory, evenly shared.
        List<AreaWork> areas = [new(new(0, grid.CountX - 1, 0, grid.CountY - 1), 0.1 * UnitCosts.AmbientNode * grid.NodeCount)];
        var turbines = new TurbineWork[model.Turbines.Count];
        for (var turbine = 0; turbine < turbines.Length; turbine++)
        {
            turbines[turbine] = AddWork(turbine, disks, areas);
        }

        var alongX = Math.Abs(direction.X) >= Math.Abs(direction.Y);
        var width = 2 * disks.VelocityRadius(2 * model.Turbines[0].Radius) / grid.Spacing[alongX ? 1 : 0];
        Partition = new(new(grid.CountX - 1, grid.CountY - 1, turbines, areas, alongX, width), ranks);
        turbinesByRank = Enumerable.Range(0, turbines.Length).ToLookup(Partition.OwnerOfTurbine);
    }

    /// <summary>The farm that was planned.</summary>
    public FarmModel Model => model;

    /// <summary>Which rank owns which cells and turbines.</summary>
    public Partition Partition { get; }

    /// <summary>The planes that a wake is expected to reach.</summary>
    private double PlanesPerWake =>
        Math.Min(Math.Min(model.Wakes.MaxPlanes, model.Clock.Levels + 1), 2 + (model.Wakes.Length?.End ?? double.MaxValue) / planeSpacing);

    /// <summary>The turbines that a rank owns, in order, from 0.</summary>
    public IEnumerable<int> TurbinesOf(int rank) => turbinesByRank[rank];

    /// <summary>The nodes of the low-resolution grid that a rank holds.</summary>
    public GridWindow NodesOf(int rank) => Partition.Nodes(rank).AsWindow();

    /// <summary>
    /// The horizontal wind across the first box. It is rounded, so that ranks on unlike processors still agree on the plan.
    /// </summary>
    private static Vec3 MeanWind(FarmModel model)
    {
        var box = model.Turbines[0].Box;
        var stride = (box.CountZ + 3) / 4 * 4;
        var nodes = new Vector4[box.CountY * stride];
        model.Wind.OpenBox(0).Fill(0, 0, box.CountX / 2, 0, box.CountY, stride, nodes);
        var (sum, count) = (default(Vec3), 0);
        for (var node = 0; node < nodes.Length; node++)
        {
            if (node % stride < box.CountZ && float.IsFinite(nodes[node].X + nodes[node].Y))
            {
                (sum, count) = (sum + new Vec3(nodes[node].X, nodes[node].Y, 0), count + 1);
            }
        }

        var mean = new Vec3(Math.Round(2 * sum.X / count) / 2, Math.Round(sum.Y / count / 2) * 2, 0);
        return mean.Length > 0 ? mean : Vec3.UnitX;
    }

    /// <summary>
    /// Adds a wake's work on cells per step, in segments that count for the part of the run in which the wake reaches them.
    /// </summary>
    private TurbineWork AddWork(int turbine, AveragingDisks disks, List<AreaWork> areas)
    {
        var (grid, wakes, machine) = (model.Domain, model.Wakes, model.Turbines[turbine]);
        var hub = machine.Position + machine.Apex;
        var diskRadius = disks.VelocityRadius(2 * machine.Radius);
        var cellVolume = grid.Spacing.X * grid.Spacing.Y * grid.Spacing.Z;

        // Patches overhang a volume by their own depth along its tilted normal, and by half their width at its edges.
        var thickness = planeSpacing + 3 * grid.Spacing.Z * Math.Abs(machine.Tilt);
        var merging = model.Array.Projection == WakeProjection.AmbientAlone ? 0
            : (2 * wakes.PlaneRadius + 3 * grid.Spacing.Y) * (Height(wakes.PlaneRadius) + 2 * grid.Spacing.Z) * thickness
            / cellVolume / 16 * UnitCosts.Patch;
        var averaging = Math.PI / 2 * diskRadius * Height(diskRadius) * 1.1 / disks.AreaPerPoint * UnitCosts.AveragedPoint;
        var filling = 2 * diskRadius * grid.CountZ * grid.Spacing.Z * planeSpacing / cellVolume * UnitCosts.AmbientNode / 1.5;
        var sampling = (averaging + filling) / wakes.Model.LevelsPerAverage(wakes.TimeStep);
        var marching = (layout.IsPolar ? wakes.Radii : 4.0 * wakes.Radii * wakes.Radii) * wakes.Model.CostPerNode;

        var cost = 1000 * (machine.Cost + (model.Mooring?.Cost(turbine) ?? 0)) * model.Clock.Step;
        var planes = PlanesPerWake / SegmentsPerWake;
        for (var segment = 0; segment < SegmentsPerWake; segment++)
        {
            var live = planes * Math.Max(0, 1 - (segment + 0.5) * planes / model.Clock.Levels);
            var middle = hub + (segment + 0.5) * planes * planeSpacing * direction;
            areas.Add(new(InCells(middle, planes * planeSpacing / 2, wakes.PlaneRadius), live * merging));
            areas.Add(new(InCells(middle, planes * planeSpacing / 2, 0.9 * diskRadius), live * sampling));
            cost += live * marching;
        }

        return new((hub.X - grid.Origin.X) / grid.Spacing.X, (hub.Y - grid.Origin.Y) / grid.Spacing.Y, cost);

        double Height(double radius) => Math.Max(0, Math.Min(hub.Z + radius, grid.End.Z) - Math.Max(hub.Z - radius, grid.Origin.Z));
    }

    private Area InCells(Vec3 middle, double halfLength, double halfWidth)
    {
        var grid = model.Domain;
        double x = middle.X - grid.Origin.X, reachX = halfLength * Math.Abs(direction.X) + halfWidth * Math.Abs(direction.Y);
        double y = middle.Y - grid.Origin.Y, reachY = halfLength * Math.Abs(direction.Y) + halfWidth * Math.Abs(direction.X);
        return new(
            (x - reachX) / grid.Spacing.X, (x + reachX) / grid.Spacing.X, (y - reachY) / grid.Spacing.Y, (y + reachY) / grid.Spacing.Y);
    }
}
