using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>
/// The most that an offshore input can mean, in SI units. Each limit lies far beyond any structure or sea, so that it stops only a slip
/// such as 1e30, which would otherwise show as an overflow in the middle of a run.
/// </summary>
internal static class Plausible
{
    public const double MostLength = 1e6;

    /// <summary>A place, which on a map may be this far from the origin.</summary>
    public static readonly Bounds Coordinate = Bounds.Between(-1e8, 1e8);

    /// <summary>A place on a hull.</summary>
    public static readonly Bounds Offset = Bounds.Between(-1e5, 1e5);

    public static readonly Bounds Length = Bounds.Positive.AtMost(MostLength), Depth = Bounds.Between(0, MostLength);
    public static readonly Bounds Diameter = Bounds.Between(0, 1e4), Area = Bounds.Between(0, 1e8), Volume = Bounds.Between(0, 1e10);
    public static readonly Bounds Density = Bounds.Between(0, 1e6), Mass = Bounds.Between(0, 1e12), Gravity = Bounds.Positive.AtMost(1e3);
    public static readonly Bounds Coefficient = Bounds.Between(0, 1e6), Degrees = Bounds.Between(-720, 720);
    public static readonly Bounds Current = Bounds.Between(0, 100), WaveHeight = Bounds.Positive.AtMost(1e3);
    public static readonly Bounds Period = Bounds.Positive.AtMost(1e6), WaterDensity = Bounds.Positive.AtMost(1e6);

    /// <summary>A force, a moment, or a stiffness or damping of either.</summary>
    public static readonly Bounds Load = Bounds.Between(-MostLoad, MostLoad), Stiffness = Bounds.Between(0, MostLoad);

    /// <summary>A line's mass for each metre, and its EA.</summary>
    public static readonly Bounds LineMass = Bounds.Positive.AtMost(1e9), LineStiffness = Bounds.Positive.AtMost(MostLoad);

    private const double MostLoad = 1e18;
}
