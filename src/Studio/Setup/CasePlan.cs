using ClusterFarm.Formats;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Studio.Turbulence;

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
    private readonly CaseTurbine turbine;
    private readonly double diameter, halfWidth, top;
    private readonly Vec3 fine;
    private readonly int boxLevels;

    /// <param name="turned">The turbines' places, with x downwind and any origin.</param>
    public CasePlan(SetupOptions options, CaseTurbine turbine, Site[] turned)
    {
        (this.options, this.turbine, diameter) = (options, turbine, turbine.Diameter);
        var chord = turbine.Size.MaxChord > 0 ? turbine.Size.MaxChord : options.Coarsening * diameter / 8;
        var widest = options.Coarsening * MeanderWidth * diameter * options.Wind / 150;
        var (across, ratio) = CrossSpacing(chord, widest);
        (halfWidth, top) = Reach(turbine);
        boxLevels = PowerOfTwo(Math.Max(turbine.HubHeight + LeastAbove * diameter, top + 2 * across) / across + 1);
        BoxHeight = across * boxLevels / 2;
        BoxSpeed = Math.Round(options.Wind * Math.Pow(BoxHeight / turbine.HubHeight, options.Shear), 4);
        RadialStep = RoundDown(Math.Min(chord, options.Coarsening * diameter / 15));

        var longest = Math.Min(MeanderWidth * diameter / (10 * options.Wind), widest / BoxSpeed);
        var stable = options.Wake == WakeModel.Polar ? longest : Math.Min(longest, RadialStep / (2 * options.Wind));
        HighStep = ChooseHighStep(stable);
        LowStep = Whole(stable / HighStep) * HighStep;
        var along = BoxSpeed * LowStep * Whole(longest / LowStep);
        fine = new(along / Math.Ceiling(along / chord), across, across);

        var (first, middle) = (turned.Min(site => site.X), (turned.Min(site => site.Y) + turned.Max(site => site.Y)) / 2);
        Sites = [.. turned.Select(site =>
            site with { X = Math.Round(site.X - first + Upwind * diameter, 2), Y = Math.Round(site.Y - middle, 2) })];
        Domain = ChooseDomain(new(along, ratio * across, ratio * across));
        var crossing = (Sites.Max(site => site.X) - Upwind * diameter) / WakeSpeed(options.Wind);
        Duration = options.Duration ?? 60 * Math.Ceiling(crossing / 60) + 240;
    }

    /// <summary>The turbines, in the farm's coordinates.</summary>
    public Site[] Sites { get; }

    public Grid Domain { get; }

    public double Duration { get; }

    public double LowStep { get; }

    public double HighStep { get; }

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
            (Math.Floor((site.Y - halfWidth) / fine.Y - 0.5) + 0.5) * fine.Y, fine.Z / 2),
        fine, Nodes(2 * halfWidth, fine.X) + 1, Nodes(2 * halfWidth, fine.Y) + 1, Nodes(top, fine.Z));

    /// <summary>The ambient turbulence. A box beyond the size limit is first shortened, and then thinned across the wind.</summary>
    public MannBox Turbulence(Problems problems)
    {
        var scale = MannBox.NeutralLengthScale(turbine.HubHeight);
        var shortest = PowerOfTwo(60 * scale / fine.X);
        var wanted = new MannBox(
            Math.Max(shortest, PowerOfTwo(BoxSpeed * Duration / fine.X)), PowerOfTwo(2 * Domain.End.Y / fine.Y + 2), boxLevels, fine,
            scale, MannBox.NeutralAnisotropy, options.Intensity * options.Wind, options.Seed);
        var box = wanted;
        while (box.Bytes > options.BoxLimit * 1e9 && box.CountY > 8)
        {
            box = box.CountX > shortest
                ? box with { CountX = box.CountX / 2 }
                : box with { CountY = box.CountY / 2, Spacing = box.Spacing with { Y = 2 * box.Spacing.Y } };
        }

        // Wider cells move the outermost nodes inwards.
        box = box.CountY < wanted.CountY ? box with { Spacing = box.Spacing with { Y = Math.Max(box.Spacing.Y, Spanning(box)) } } : box;
        if (box != wanted)
        {
            problems.Warn(new("--box-limit"), $"the whole box would take {wanted.Bytes / 1e9:G3} GB; within {options.BoxLimit} GB it "
                + $"repeats after {box.CountX * fine.X / BoxSpeed:F0} s, with nodes {box.Spacing.Y:G3} m apart across the wind");
        }

        return box;

        double Spanning(MannBox thinned) => Math.Ceiling(200 * Domain.End.Y / (thinned.CountY - 1)) / 100;
    }

    /// <summary>The isotropic box of unit variance that wake-added turbulence scales, with eddies the size of the rotor.</summary>
    public MannBox AddedTurbulence() => new(256, 128, 64, fine, diameter, Anisotropy: 0, Deviation: 1, ~options.Seed);

    // A box has an even number of nodes, centred on y = 0. A centred grid meets them only if it takes every first, third, fifth ... one.
    private static (double Fine, int Ratio) CrossSpacing(double chord, double widest)
    {
        var ratio = (int)Math.Ceiling(widest / chord) | 1;
        var (divided, whole) = (RoundDown(widest / ratio), RoundDown(chord));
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

    // Two samples in a period of the structure's fastest response; a rigid rotor needs only its own turning resolved.
    private double ChooseHighStep(double longest)
    {
        if (turbine.TimeStep is not { } step)
        {
            return RoundDown(longest / Math.Ceiling(longest / (0.5 * options.Coarsening)));
        }

        var limit = Math.Min(longest, 0.5 / Math.Max(turbine.Size.HighestFrequency, 1));
        return step <= longest
            ? Whole(limit / step) * step
            : throw new InputException(new("--turbine"), $"its time step of {step} s exceeds the wakes' {longest:G3} s; shorten its DT");
    }

    private Grid ChooseDomain(Vec3 spacing)
    {
        var length = Sites.Max(site => site.X) + Math.Clamp(options.WakeLength, Upwind, Downwind) * diameter;
        var width = 2 * (Sites.Max(site => Math.Abs(site.Y)) + Beside * diameter);
        var height = Math.Min(2 * BoxHeight - fine.Z, turbine.HubHeight + MostAbove * diameter);
        if (!(length / spacing.X * (width / spacing.Y) * (height / spacing.Z) < MostNodes))
        {
            throw new InputException(Sites.MaxBy(site => site.X + Math.Abs(site.Y))!.Where with { Line = 0 },
                $"a farm of {length / 1000:G4} km by {width / 1000:G4} km needs over {MostNodes:G2} nodes; check the coordinates");
        }

        var countY = (Nodes(width, spacing.Y) + 1) & ~1;
        var origin = new Vec3(0, -(countY - 1) * spacing.Y / 2, fine.Z / 2);
        return new(origin, spacing, Nodes(length, spacing.X), countY, Whole(height / spacing.Z) + 1);
    }

    private static int Nodes(double length, double spacing) => (int)Math.Ceiling(length / spacing) + 1;

    private static int Whole(double ratio) => Math.Max(1, (int)(ratio + 1e-9));

    private static int PowerOfTwo(double least) => 1 << (int)Math.Clamp(Math.Ceiling(Math.Log2(least)), 3, 30);

    /// <summary>To two significant digits.</summary>
    private static double RoundDown(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(Whole(value / unit) * unit, 9);
    }
}
