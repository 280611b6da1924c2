using ClusterFarm.Formats;
using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Studio.Setup;

/// <summary>
/// Bounds the size of a turbulence box. A long run can do with a short box that is moved aside each time it passes, as long as its
/// width has new eddies for every pass. Beyond the user's limit a box is shortened further, and then thinned across the wind.
/// </summary>
/// <param name="limit">The user's limit (GB).</param>
/// <param name="speed">The speed at which the box travels (m/s).</param>
/// <param name="duration">The length of the run (s).</param>
/// <param name="width">The width that the box must cover (m).</param>
internal sealed class BoxBudget(double limit, double speed, double duration, double width)
{
    /// <summary>The least length of a box, in length scales L.</summary>
    public const double Shortest = 60;

    // Eddies this far apart across the wind are unrelated, and a box this long is then tilted by at most 4 degrees (in L).
    private const double Aside = 8, ShortestUnforced = 120;

    // A box of this size is made in a few seconds, and is left whole.
    private const double UsualBytes = 1e9;

    /// <param name="whole">A box that lasts for the whole run.</param>
    public MannBox Fit(MannBox whole, Problems problems)
    {
        var box = whole;
        while (box.Bytes > Math.Min(UsualBytes, limit * 1e9) && CanHalve(box, ShortestUnforced) && Lasts(Halved(box)) >= duration)
        {
            box = Halved(box);
        }

        var unharmed = box;
        while (box.Bytes > limit * 1e9 && box.CountY > 8)
        {
            box = CanHalve(box, Shortest) ? Halved(box) : Thinned(box);
        }

        if (box.Bytes > limit * 1e9)
        {
            throw new InputException(new("--box-limit"), $"{limit} GB cannot hold even the shortest and thinnest box of this case; "
                + $"use at least {Math.Ceiling(box.Bytes / 1e7) / 100}, or --coarsen");
        }

        if (box != unharmed)
        {
            problems.Warn(new("--box-limit"), $"the box would take {unharmed.Bytes / 1e9:G3} GB; within {limit} GB it is "
                + $"{box.CountX * box.Spacing.X:F0} m long, with nodes {box.Spacing.Y:G3} m apart across the wind"
                + (Lasts(box) < duration ? $", and a turbine meets the same eddies again after {Lasts(box):F0} s" : ""));
        }

        var columnsAside = Aside * box.LengthScale / box.Spacing.Y;
        return box.CountX < whole.CountX ? box with { ShiftEvery = Rounding.Whole(box.CountX / columnsAside) } : box;
    }

    private static bool CanHalve(MannBox box, double shortest) =>
        box.CountX > 8 && box.CountX / 2 * box.Spacing.X >= shortest * box.LengthScale;

    private static MannBox Halved(MannBox box) => box with { CountX = box.CountX / 2 };

    // Wider cells move the outermost nodes inwards.
    private MannBox Thinned(MannBox box) => box with
    {
        CountY = box.CountY / 2,
        Spacing = box.Spacing with { Y = Math.Max(2 * box.Spacing.Y, Math.Ceiling(100 * width / (box.CountY / 2 - 1)) / 100) },
    };

    /// <summary>The time (s) until the box has been moved aside by its whole width.</summary>
    private double Lasts(MannBox box) =>
        Math.Max(1, box.CountY * box.Spacing.Y / (Aside * box.LengthScale)) * box.CountX * box.Spacing.X / speed;
}
