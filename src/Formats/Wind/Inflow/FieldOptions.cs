using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wind;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>What an InflowWind file says about every kind of field: its direction and upflow (rad), and cubic interpolation.</summary>
internal readonly record struct FieldOptions(double Direction, double Upflow, bool Cubic)
{
    /// <summary>Whether a full field reaches a little beyond its nodes, as it did before release 3.5.</summary>
    public bool LooseEdges { get; init; }

    /// <summary>The bounds of a spacing (m), a time step (s) or a convection speed (m/s).</summary>
    public static Bounds Extent => Bounds.Between(1e-6, 1e6);

    /// <summary>The bounds of a height or a position (m).</summary>
    public static Bounds Place => Bounds.Between(-1e8, 1e8);

    /// <summary>The bounds of a speed (m/s).</summary>
    public static Bounds Speed => Bounds.Between(-1000, 1000);

    /// <summary>The bounds of a shear's exponent or of a linear shear.</summary>
    public static Bounds Shear => Bounds.Between(-10, 10);

    public WindFrame Frame(double referenceHeight) => new(Direction, Upflow, referenceHeight);

    /// <summary>InflowWind (3.5 to 5.0) gives its cubics a spline's slopes only if the file has three tower points or more.</summary>
    public PlaneTiming Timing(WindPlanes planes, double step, bool periodic) =>
        new(planes.Planes, step, periodic, !Cubic ? TimeBlend.Linear : planes.TowerPoints >= 3 ? TimeBlend.Spline : TimeBlend.Smoothstep);
}
