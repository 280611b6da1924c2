using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Turbulence;
using static ClusterFarm.Studio.Setup.Rounding;

namespace ClusterFarm.Studio.Setup;

/// <summary>
/// The grids and time steps of a new case, from FAST.Farm's modelling guidance. Every node of every grid lies on a node of the
/// turbulence box, and the box moves one low-resolution cell in a step, so that interpolation loses none of the turbulence.
/// </summary>
internal sealed class CasePlan
{
    private const double MeanderWidth = 1.9, MostNodes = 2e9;

    // Clearances, in diameters
    private const double Upwind = 2, Downwind = 8, Beside = 3, LeastAbove = 1.25, MostAbove = 2;

    private readonly SetupOptions options;
    private readonly double referenceHeight, highestHub, halfWidth, top;
    private readonly Vec3 fine;
    private readonly int boxLevels;

    public CasePlan(SetupOptions options, CaseFleet fleet)
    {
        (this.options, referenceHeight) = (options, fleet.ReferenceHeight);
        AddsTurbulence = options.AddedTurbulence
            || (options.Physics == WakePhysics.Calibrated && fleet.Types.Any(type => type.Size.MaxChord > 0));
        (Smallest, Largest) = (fleet.Types.Min(type => type.Diameter), fleet.Types.Max(type => type.Diameter));
        var chord = fleet.Types.Min(type => type.Size.MaxChord > 0 ? type.Size.MaxChord : options.Coarsening * type.Diameter / 8);
        double[] hubs = [.. fleet.Turbines.Zip(fleet.Map, (turbine, site) => turbine.HubHeight + site.Z)];
        highestHub = hubs.Max();

        // The slowest hub sets the grid's spacing, and the fastest its time step.
        var (slowest, fastest) = (hubs.Min(WindAt), hubs.Max(WindAt));
        fastest *= options.Series?.Points.Max(point => point.Speed) / options.Wind ?? 1;
        var widest = options.Coarsening * MeanderWidth * Smallest * (options.GridWind ?? slowest) / 150;
        var (across, ratio) = CrossSpacing(chord, widest);
        (halfWidth, top) = (fleet.Types.Max(type => Reach(type).HalfWidth), fleet.Types.Max(type => Reach(type).Top));

        // A grid on higher ground starts up to a cell below it.
        var relief = fleet.Map.Max(site => site.Z);
        top += relief > 0 ? across : 0;
        boxLevels = PowerOfTwo(Math.Max(highestHub + LeastAbove * Largest, relief + top + 2 * across) / across + 1);
        BoxHeight = across * boxLevels / 2;
        BoxSpeed = Math.Round(WindAt(BoxHeight), 4);
        RadialStep = Down(Math.Min(chord, options.Coarsening * Smallest / 15));

        var turned = Layout.Turn(fleet.Map, options.Direction);
        var (first, middle) = (turned.Min(site => site.X), (turned.Min(site => site.Y) + turned.Max(site => site.Y)) / 2);
        middle += (Room(90) - Room(-90)) / 2;
        var inset = Room(180);
        Sites = [.. turned.Select(site => site with { X = Math.Round(site.X - first + inset, 2), Y = Math.Round(site.Y - middle, 2) })];

        var longest = Math.Min(options.GridWind is null ? MeanderWidth * Smallest / (10 * fastest) : double.MaxValue, widest / BoxSpeed);
        var stable = options.Wake.IsAxisymmetric ? longest : Math.Min(longest, RadialStep / (2 * fastest));
        var crossing = (Sites.Max(site => site.X) - inset) / WakeSpeed(slowest);
        RequireFewNodes(new(widest, ratio * across, ratio * across));
        var usualDuration = 60 * Math.Ceiling(crossing / 60) + 240;
        Clock = options.GridWind is not null && fleet.Types.All(type => type.TimeStep is null)
            ? CaseClock.Exact(longest / Math.Ceiling(longest / stable), usualDuration)
            : CaseClock.Choose(options, fleet.Types, stable, usualDuration);
        var along = BoxSpeed * Clock.LowStep * Whole(longest / Clock.LowStep);
        fine = new(along / Math.Ceiling(along / chord), across, across);
        Domain = ChooseDomain(new(along, ratio * across, ratio * across));

        double WindAt(double height) => options.Wind * Math.Pow(height / referenceHeight, options.Shear);
    }

    /// <summary>The turbines, in the farm's coordinates.</summary>
    public Site[] Sites { get; }

    /// <summary>Whether wakes add turbulence. Calibrated ones always do where there are blades to feel it.</summary>
    public bool AddsTurbulence { get; }

    public Grid Domain { get; }

    public CaseClock Clock { get; }

    /// <summary>The smallest rotor's diameter (m), which sets the spacings.</summary>
    public double Smallest { get; }

    /// <summary>The largest rotor's diameter (m), which sets the clearances.</summary>
    public double Largest { get; }

    /// <summary>The spacing within a wake plane (m).</summary>
    public double RadialStep { get; }

    /// <summary>The height of the middle of the turbulence box (m).</summary>
    public double BoxHeight { get; }

    /// <summary>The mean wind at that height, with which the box travels (m/s).</summary>
    public double BoxSpeed { get; }

    /// <summary>The mean speed of a wake behind a rotor at its best induction, 1/3 (m/s).</summary>
    public static double WakeSpeed(double wind) => wind * (1 - 1.0 / 6);

    /// <summary>A turbine's high-resolution grid.</summary>
    public Grid Around(Site site) => new(
        new(Math.Floor((site.X - halfWidth) / fine.X) * fine.X,
            (Math.Floor((site.Y - halfWidth) / fine.Y - 0.5) + 0.5) * fine.Y, (Math.Floor(site.Z / fine.Z) + 0.5) * fine.Z),
        fine, Nodes(2 * halfWidth, fine.X) + 1, Nodes(2 * halfWidth, fine.Y) + 1, Nodes(top, fine.Z));

    /// <summary>The ambient turbulence.</summary>
    public MannBox Turbulence(Problems problems) => Turbulence(Clock.Duration, 2 * Domain.End.Y, problems);

    /// <summary>The ambient turbulence for a time (s) and a width (m).</summary>
    public MannBox Turbulence(double duration, double width, Problems problems)
    {
        var scale = MannBox.NeutralLengthScale(referenceHeight);
        var whole = new MannBox(
            PowerOfTwo(Math.Max(BoxBudget.Shortest * scale, BoxSpeed * duration) / fine.X), PowerOfTwo(width / fine.Y + 2),
            boxLevels, fine, scale, MannBox.NeutralAnisotropy, options.Intensity * options.Wind, options.Seed);
        return new BoxBudget(options.BoxLimit, BoxSpeed, duration, width).Fit(whole, problems);
    }

    /// <summary>
    /// The isotropic box of unit variance that wake-added turbulence scales. FAST.Farm's has eddies the size of the rotor. The calibrated
    /// wakes' are an eighth of that, the size of their shear layer's.
    /// </summary>
    public MannBox AddedTurbulence() => new(
        256, 128, 64, fine, options.Physics == WakePhysics.Calibrated ? Largest / 8 : Largest, Anisotropy: 0, Deviation: 1, ~options.Seed);

    // A box has an even number of nodes, centred on y = 0. A centred grid meets them only if it takes every first, third, fifth ... one.
    private static (double Fine, int Ratio) CrossSpacing(double chord, double widest)
    {
        var ratio = (int)Math.Ceiling(widest / chord) | 1;
        var (divided, whole) = (Down(widest / ratio), Down(chord));
        return ratio * divided * divided >= (ratio - 2) * whole * whole ? (divided, ratio) : (whole, ratio - 2);
    }

    /// <summary>How far out and up a turbine samples the wind at any yaw, with room to bend and drift (m).</summary>
    private static (double HalfWidth, double Top) Reach(CaseTurbine turbine)
    {
        var size = turbine.Size;
        var ahead = double.Hypot(size.Apex.X, size.Apex.Y) + Math.Abs(size.TipOffset) + size.Radius * Math.Abs(Math.Sin(size.Tilt));
        var room = (turbine.Floats ? 0.6 : 0.12) * size.Radius;
        return (
            size.OtherPoints.Select(point => double.Hypot(point.X, point.Y)).Append(double.Hypot(ahead, size.Radius)).Max() + room,
            size.OtherPoints.Select(point => point.Z).Append(size.Apex.Z + size.Radius).Max() + Math.Min(room, 0.2 * size.Radius));
    }

    /// <summary>The room (m) that a turbine needs towards a side (deg, anticlockwise from x), in every direction of the wind.</summary>
    private double Room(double side)
    {
        var (least, most) = options.Series?.Turn ?? (0, 0);
        var behind = Math.Clamp(options.WakeLength, Upwind, Downwind);
        return Largest * Enumerable.Range(0, (int)Math.Min(most - least, 360) + 2).Max(degree =>
        {
            var (sine, cosine) = double.SinCosPi((Math.Min(least + degree, most) - side) / 180);
            return Math.Max(behind * cosine, -Upwind * cosine) + Beside * Math.Abs(sine);
        });
    }

    private Vec3 DomainSize() => new(
        Sites.Max(site => site.X) + Room(0),
        2 * Math.Max(Sites.Max(site => site.Y) + Room(90), Room(-90) - Sites.Min(site => site.Y)),
        Math.Min(2 * BoxHeight * (1 - 1.0 / boxLevels), highestHub + MostAbove * Largest));

    private void RequireFewNodes(Vec3 spacing)
    {
        var size = DomainSize();
        var (x, y, z) = (size.X / spacing.X + 3, size.Y / spacing.Y + 3, size.Z / spacing.Z + 1);
        if (!(x * y * z < MostNodes && Math.Max(x, y) < FarmGrids.MaxAcross && z < FarmGrids.MaxUp))
        {
            throw new InputException(Sites[0].Where with { Line = 0 },
                $"a farm of {size.X / 1000:G4} km by {size.Y / 1000:G4} km needs a grid of {x:F0} x {y:F0} x {z:F0} nodes, which is "
                + "too large; check the coordinates and their unit, or use --coarsen");
        }
    }

    private Grid ChooseDomain(Vec3 spacing)
    {
        RequireFewNodes(spacing);
        if (Around(Sites[0]) is { NodeCount: > FarmGrids.MaxBoxNodes } or { CountZ: > FarmGrids.MaxUp })
        {
            throw new InputException(new("--wind"), $"{options.Wind} m/s needs nodes {fine.Z} m apart, and so too many around these "
                + "turbines; use --coarsen or a stronger wind");
        }

        var size = DomainSize();
        var countY = (Nodes(size.Y, spacing.Y) + 1) & ~1;
        var origin = new Vec3(0, -(countY - 1) * spacing.Y / 2, fine.Z / 2);
        return new(origin, spacing, Nodes(size.X, spacing.X), countY, Whole(size.Z / spacing.Z) + 1);
    }

    private static int Nodes(double length, double spacing) => (int)Math.Ceiling(length / spacing) + 1;

    private static int PowerOfTwo(double least) => 1 << (int)Math.Clamp(Math.Ceiling(Math.Log2(least)), 3, 30);
}
