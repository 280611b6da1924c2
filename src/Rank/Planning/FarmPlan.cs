using System.Numerics;
using ClusterFarm.Decomposition;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Rank.Planning;

/// <summary>Estimates where a case's work will fall, from wakes that run straight down the mean wind, and shares it among ranks.</summary>
internal sealed class FarmPlan
{
    private const int SegmentsPerWake = 6;

    /// <summary>Planes travel at about this share of the ambient speed.</summary>
    private const double Advection = 0.88;

    private readonly FarmCase farm;
    private readonly FarmDeck deck;
    private readonly Vec3 direction;
    private readonly double planeSpacing;

    public FarmPlan(FarmCase farm, AveragingDisks disks, int ranks)
    {
        (this.farm, deck) = (farm, farm.Deck);
        var wind = ranks == 1 ? Vec3.UnitX : MeanWind(farm);
        (direction, planeSpacing) = (wind.Normalized(), Advection * wind.Length * deck.Clock.Step);
        var grid = deck.Domain;

        // A token cost on every cell keeps the emptier parts of the domain, and so the memory, evenly shared.
        List<AreaWork> areas = [new(new(0, grid.CountX - 1, 0, grid.CountY - 1), 0.1 * UnitCosts.AmbientNode * grid.NodeCount)];
        var turbines = new TurbineWork[deck.Turbines.Count];
        for (var turbine = 0; turbine < turbines.Length; turbine++)
        {
            turbines[turbine] = AddWork(turbine, disks, areas);
        }

        var alongX = Math.Abs(direction.X) >= Math.Abs(direction.Y);
        var width = 2 * disks.VelocityRadius(2 * farm.TurbineDecks[0].Envelope.Radius) / grid.Spacing[alongX ? 1 : 0];
        Partition = new(new(grid.CountX - 1, grid.CountY - 1, turbines, areas, alongX, width), ranks);
    }

    public Partition Partition { get; }

    /// <summary>The planes that a wake is expected to reach.</summary>
    public double PlanesPerWake =>
        Math.Min(Math.Min(deck.Wakes.MaxPlanes, deck.Clock.Levels + 1), 2 + (deck.Wakes.Length?.End ?? double.MaxValue) / planeSpacing);

    /// <summary>
    /// The horizontal wind across the first box. It is rounded, so that ranks on unlike processors still agree on the plan.
    /// </summary>
    private static Vec3 MeanWind(FarmCase farm)
    {
        var box = farm.Deck.Turbines[0].Box;
        var stride = (box.CountZ + 3) / 4 * 4;
        var nodes = new Vector4[box.CountY * stride];
        farm.Wind.OpenBox(0).Fill(0, 0, box.CountX / 2, 0, box.CountY, stride, nodes);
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
        var (grid, wakes, envelope) = (deck.Domain, deck.Wakes, farm.TurbineDecks[turbine].Envelope);
        var hub = deck.Turbines[turbine].Position + envelope.Apex;
        var isPolar = wakes.Model == WakeModel.Polar;
        var diskRadius = disks.VelocityRadius(2 * envelope.Radius);
        var cellVolume = grid.Spacing.X * grid.Spacing.Y * grid.Spacing.Z;

        // Patches overhang a volume by their own depth along its tilted normal, and by half their width at its edges.
        var thickness = planeSpacing + 3 * grid.Spacing.Z * Math.Abs(envelope.Tilt);
        var merging = (2 * wakes.PlaneRadius + 3 * grid.Spacing.Y) * (Height(wakes.PlaneRadius) + 2 * grid.Spacing.Z) * thickness
            / cellVolume / 16
            * (isPolar ? UnitCosts.PolarPatch : UnitCosts.CartesianPatch);
        var averaging = Math.PI / 2 * diskRadius * Height(diskRadius) * 1.1 / disks.AreaPerPoint * UnitCosts.AveragedPoint;
        var filling = 2 * diskRadius * grid.CountZ * grid.Spacing.Z * planeSpacing / cellVolume * UnitCosts.AmbientNode / 1.5;
        var marching = isPolar
            ? wakes.Radii * UnitCosts.PolarNodeMarched : 4.0 * wakes.Radii * wakes.Radii * UnitCosts.CartesianNodeMarched;

        var cost = 1000 * (farm.TurbineDecks[turbine].Cost + (farm.SharedMooring?.Model.Cost(turbine) ?? 0)) * deck.Clock.Step;
        var planes = PlanesPerWake / SegmentsPerWake;
        for (var segment = 0; segment < SegmentsPerWake; segment++)
        {
            var live = planes * Math.Max(0, 1 - (segment + 0.5) * planes / deck.Clock.Levels);
            var middle = hub + (segment + 0.5) * planes * planeSpacing * direction;
            areas.Add(new(InCells(middle, planes * planeSpacing / 2, wakes.PlaneRadius), live * merging));
            areas.Add(new(InCells(middle, planes * planeSpacing / 2, 0.9 * diskRadius), live * (averaging + filling)));
            cost += live * marching;
        }

        return new((hub.X - grid.Origin.X) / grid.Spacing.X, (hub.Y - grid.Origin.Y) / grid.Spacing.Y, cost);

        double Height(double radius) => Math.Max(0, Math.Min(hub.Z + radius, grid.End.Z) - Math.Max(hub.Z - radius, grid.Origin.Z));
    }

    private Area InCells(Vec3 middle, double halfLength, double halfWidth)
    {
        var grid = deck.Domain;
        double x = middle.X - grid.Origin.X, reachX = halfLength * Math.Abs(direction.X) + halfWidth * Math.Abs(direction.Y);
        double y = middle.Y - grid.Origin.Y, reachY = halfLength * Math.Abs(direction.Y) + halfWidth * Math.Abs(direction.X);
        return new(
            (x - reachX) / grid.Spacing.X, (x + reachX) / grid.Spacing.X, (y - reachY) / grid.Spacing.Y, (y + reachY) / grid.Spacing.Y);
    }
}
