using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.RootFinding;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>The elastic catenary (Irvine 1981), resting on a frictionless floor at the level of its lower end.</summary>
/// <param name="Weight">The weight in water (N/m).</param>
/// <param name="Stiffness">EA (N).</param>
/// <param name="Horizontal">The horizontal tension (N).</param>
/// <param name="Lift">The vertical tension at the lower end (N); if negative, the weight that lies on the floor.</param>
internal readonly record struct Catenary(double Weight, double Stiffness, double Horizontal, double Lift)
{
    /// <summary>The nodes of a line at rest between two points; on a straight line where there is no such catenary.</summary>
    public static Vec3[] Nodes(MooringLine line, MooringParameters water, Vec3 a, Vec3 b)
    {
        var (low, high) = b.Z < a.Z ? (b, a) : (a, b);
        var reach = (high - low) with { Z = 0 };
        var weight = (line.Type.MassPerLength - water.Density * line.Type.Area) * water.Gravity;
        var shape = Fit(weight, line.Type.Stiffness, line.Length, reach.Length, high.Z - low.Z);
        var nodes = new Vec3[line.Segments + 1];
        for (var i = 0; i <= line.Segments; i++)
        {
            var (x, z) = shape?.At(i * line.SegmentLength) ?? (0, 0);
            nodes[b.Z < a.Z ? line.Segments - i : i] =
                shape is null ? Vec3.Lerp(low, high, (double)i / line.Segments) : low + x * reach.Normalized() + z * Vec3.UnitZ;
        }

        return nodes;
    }

    private static Catenary? Fit(double weight, double stiffness, double length, double reach, double rise)
    {
        if (reach == 0 || rise == 0 && weight > 0 || Math.Abs(weight) * length < 1e-9 * stiffness)
        {
            return null;
        }

        // The rise grows with the lift at any horizontal tension, and the reach then grows with that tension.
        var whole = Math.Abs(weight) * length;
        Catenary Hang(double logTension)
        {
            var shape = new Catenary(weight, stiffness, whole * Math.Exp(logTension), 0);
            double Excess(double lift) => (shape with { Lift = lift * whole }).At(length).Z - rise;
            var upper = 1.0;
            while (Excess(upper) < 0 && upper < 1e15)
            {
                upper *= 4;
            }

            return shape with { Lift = Brent.TryFindRoot(Excess, -1, upper, 1e-9, 200, out var root) ? root * whole : double.NaN };
        }

        var taut = Math.Log(10 * stiffness / whole * (1 + reach / length));
        return Brent.TryFindRoot(log => Hang(log).At(length).X - reach, -12, taut, 1e-7, 200, out var found) ? Hang(found) : null;
    }

    /// <summary>The reach and rise (m) at an unstretched distance from the lower end.</summary>
    private (double X, double Z) At(double distance)
    {
        var grounded = Weight > 0 ? Math.Clamp(-Lift / Weight, 0, distance) : 0;
        var hanging = distance - grounded;
        var start = (Weight > 0 ? Math.Max(Lift, 0) : Lift) / Horizontal;
        var end = start + Weight * hanging / Horizontal;
        return (
            grounded + Horizontal / Weight * (Math.Asinh(end) - Math.Asinh(start)) + Horizontal * distance / Stiffness,
            hanging * (start + end) * (1 / (double.Hypot(1, end) + double.Hypot(1, start)) + Horizontal / (2 * Stiffness)));
    }
}
