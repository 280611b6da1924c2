using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The polar grids on which wind is averaged over a plane: ring k lies k mean grid spacings from the centre, has ⌈2πk⌉ points, and
/// takes its weight from equation 4.246.
/// </summary>
public sealed class AveragingDisks
{
    /// <summary>
    /// Interpolating the table errs by h²/8 times the weight's curvature, at most 1.25 π². With this many intervals that is 5 × 10⁻⁷,
    /// under half of the unit, 2⁻¹⁹, to which weights are rounded anyway.
    /// </summary>
    private const int WeightIntervals = 2048;

    private readonly ArrayParameters parameters;
    private readonly Grid grid;
    private readonly double ringStep;
    private readonly double cutoff;
    private readonly float[] weights;
    private readonly List<DiskPoints?> disks = [];

    /// <summary>The disks on a low-resolution grid.</summary>
    public AveragingDisks(ArrayParameters parameters, Grid grid)
    {
        (this.parameters, this.grid) = (parameters, grid);
        ringStep = (grid.Spacing.X + grid.Spacing.Y + grid.Spacing.Z) / 3;

        // The first and second zeros of jinc, in filter lengths.
        cutoff = parameters.Filter switch { MeanderFilter.Uniform => 1, MeanderFilter.TruncatedJinc => 1.21967, _ => 2.23313 } / 2;
        weights = Tabulate(parameters.Filter, cutoff);
    }

    /// <summary>A box around every grid node that the averages over a plane can read.</summary>
    public BoundingBox Bounds(in PlaneView plane) =>
        BoundingBox.Around(plane.Centre, LastVelocityRing(plane) * ringStep * PlaneFrame.Of(plane.Normal).DiskReach + 1.01 * grid.Spacing);

    /// <summary>The radius of the disk that moves a plane of some wake diameter (m).</summary>
    public double VelocityRadius(double wakeDiameter) => cutoff * parameters.MeanderScale * wakeDiameter;

    /// <summary>The area that one averaging point stands for (m²).</summary>
    public double AreaPerPoint => ringStep * ringStep;

    /// <summary>Those of a window's nodes that lie in <see cref="Bounds"/>.</summary>
    public GridWindow NodesRead(in PlaneView plane, GridWindow window) => Bounds(plane).Nodes(grid).Columns.Intersection(window);

    [MethodImpl(Lanes.Inline)]
    internal int LastVelocityRing(in PlaneView plane) => (int)(VelocityRadius(plane.WakeDiameter) / ringStep);

    internal int LastAmbientRing(in PlaneView plane) => (int)(parameters.MeanderScale * plane.WakeDiameter / (2 * ringStep));

    /// <summary>The ring step as a share of the radius of the disk that moves a plane.</summary>
    internal float RingShare(in PlaneView plane) => (float)(ringStep / VelocityRadius(plane.WakeDiameter));

    /// <summary>The weight at a share of that radius; 1 at the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal unsafe Lane Weight(Lane share)
    {
        var position = share * WeightIntervals;
        var index = LaneInt.Truncate(position);
        fixed (float* table = weights)
        {
            return Lane.Lerp(Lane.Gather(table, index), Lane.Gather(table + 1, index), position - Lane.Floor(position));
        }
    }

    /// <summary>The points of all rings up to one.</summary>
    internal DiskPoints Points(int lastRing)
    {
        while (disks.Count <= lastRing)
        {
            disks.Add(null);
        }

        return disks[lastRing] ??= new(lastRing);
    }

    /// <summary>The maps from a plane's ring coordinates to the three coordinates of the grid, in cells.</summary>
    [MethodImpl(Lanes.Inline)]
    internal (DiskAxis X, DiskAxis Y, DiskAxis Z) Axes(in PlaneView plane)
    {
        var frame = PlaneFrame.Of(plane.Normal);
        Vec3 centre = plane.Centre - grid.Origin, lateral = ringStep * frame.Lateral, upward = ringStep * frame.Upward;
        return (Axis(centre.X, lateral.X, upward.X, grid.Spacing.X), Axis(centre.Y, lateral.Y, upward.Y, grid.Spacing.Y),
            Axis(centre.Z, lateral.Z, upward.Z, grid.Spacing.Z));

        [MethodImpl(Lanes.Inline)]
        static DiskAxis Axis(double centre, double lateral, double upward, double spacing) =>
            new((float)(centre / spacing), (float)(lateral / spacing), (float)(upward / spacing));
    }

    private static float[] Tabulate(MeanderFilter filter, double cutoff)
    {
        var weights = new float[WeightIntervals + 2];
        for (var at = 0; at < weights.Length; at++)
        {
            var x = at * cutoff / WeightIntervals;
            weights[at] = (float)(filter switch
            {
                MeanderFilter.Uniform => 1,
                MeanderFilter.TruncatedJinc => Jinc(x),
                _ => Jinc(x) * Jinc(x / 2),
            });
        }

        return weights;
    }

    /// <summary>J₁(2πx)/(πx), which is 1 at 0.</summary>
    private static double Jinc(double x) => x == 0 ? 1 : BesselJ1(Math.Tau * x) / (Math.PI * x);

    /// <summary>
    /// The power series (Abramowitz and Stegun, 9.1.10). Up to the second zero, at 7.02, its terms stay below 40 and twenty of them reach
    /// double precision. MathNet's function would leave 8 MB of garbage for each table.
    /// </summary>
    private static double BesselJ1(double x)
    {
        double term = x / 2, sum = term;
        for (var k = 1; k < 20; k++)
        {
            term *= -x * x / (4 * k * (k + 1));
            sum += term;
        }

        return sum;
    }
}

/// <summary>
/// One grid coordinate of the points on a disk. Every rank gets the same bits, so exactly one finds a point in its cells.
/// </summary>
internal readonly record struct DiskAxis(float Centre, float PerLateral, float PerUpward)
{
    /// <summary>The three numbers in the form that a loop can keep in registers.</summary>
    public Lane3 InLanes
    {
        [MethodImpl(Lanes.Inline)]
        get => new(Centre, PerLateral, PerUpward);
    }

    [MethodImpl(Lanes.Inline)]
    public static Lane At(in Lane3 axis, Lane lateral, Lane upward) => Lane.Fma(lateral, axis.Y, Lane.Fma(upward, axis.Z, axis.X));

    [MethodImpl(Lanes.Inline)]
    public Lane At(Lane lateral, Lane upward) => At(InLanes, lateral, upward);

    /// <summary>The nodes, from Start up to but without End, around the points of some rings, with room for round-off.</summary>
    [MethodImpl(Lanes.Inline)]
    public (int Start, int End) Corners(int lastRing)
    {
        const double Limit = int.MaxValue / 4;
        var reach = lastRing * Math.Sqrt(PerLateral * PerLateral + PerUpward * PerUpward) + 0.01 + 1e-6 * Math.Abs(Centre);
        return (double.ConvertToIntegerNative<int>(double.ClampNative(Math.Floor(Centre - reach), -Limit, Limit)),
            double.ConvertToIntegerNative<int>(double.ClampNative(Math.Floor(Centre + reach), -Limit, Limit)) + 2);
    }
}
