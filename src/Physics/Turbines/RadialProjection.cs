using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>One node of a blade: its place from the apex (m), and its force (N/m) and moment (N·m/m) per length.</summary>
public readonly record struct LineLoad(Vec3 Position, Vec3 Force, Vec3 Moment);

/// <summary>
/// Turns the blades' line loads into the radial profiles of thrust and torque coefficient that start a wake. As in FAST.Farm this is
/// a Galerkin projection on hat functions: it conserves thrust and torque, and leaves a ripple at the root and beyond the tip.
/// </summary>
public sealed class RadialProjection
{
    // For each radial node, the integrals against its hat function of: the force along the axis; that against the rotation; the torque.
    private Vec3[] loads = [];
    private double[] sweep = [];

    /// <summary>Starts on a rotor whose axis is already set.</summary>
    public void Begin(RotorState rotor)
    {
        if (loads.Length != rotor.ThrustCoefficient.Length)
        {
            (loads, sweep) = (new Vec3[rotor.ThrustCoefficient.Length], new double[rotor.ThrustCoefficient.Length]);
        }

        Array.Clear(loads);
    }

    /// <summary>Adds one blade, whose loads are linear between its nodes.</summary>
    /// <param name="radial">The unit vector along the blade in the rotor's plane.</param>
    public void Add(RotorState rotor, Vec3 radial, ReadOnlySpan<LineLoad> nodes)
    {
        for (int node = 0; node + 1 < nodes.Length; node++)
        {
            (LineLoad a, LineLoad b) = (nodes[node], nodes[node + 1]);
            (double from, double to) = (radial.Dot(a.Position) / rotor.RadialStep, radial.Dot(b.Position) / rotor.RadialStep);
            int last = Math.Min((int)Math.Max(from, to), loads.Length - 2);
            for (int cell = Math.Max(0, (int)Math.Min(from, to)); cell <= last; cell++)
            {
                (double start, double end) = from == to ? (0, 1) : ((cell - from) / (to - from), (cell + 1 - from) / (to - from));
                (start, end) = (Math.Clamp(start, 0, 1), Math.Clamp(end, 0, 1));

                // The integrands are cubic, so Simpson's rule is exact.
                double weight = Math.Abs(end - start) * (b.Position - a.Position).Length / 6;
                for (int point = 0; point < 3; point++)
                {
                    double along = double.Lerp(start, end, point / 2.0);
                    LineLoad load = new(
                        Vec3.Lerp(a.Position, b.Position, along), Vec3.Lerp(a.Force, b.Force, along), Vec3.Lerp(a.Moment, b.Moment, along));
                    AddPoint(rotor, radial, cell, double.Lerp(from, to, along) - cell, point == 1 ? 4 * weight : weight, load);
                }
            }
        }
    }

    /// <summary>Writes the coefficients, scaled with the rotor's relative speed.</summary>
    public void Finish(RotorState rotor, double density)
    {
        double step = rotor.RadialStep, pressure = Math.PI * density * rotor.RelativeSpeed * rotor.RelativeSpeed;
        Solve(step);

        // A load that is linear over a cell has end moments; take them out of the torque, which needs a second solve.
        for (int node = 0; node < loads.Length; node++)
        {
            bool still = node == 0 || Math.Abs(rotor.RelativeSpeed) < 1e-6;
            rotor.ThrustCoefficient[node] = still ? 0 : loads[node].X / (pressure * node * step);
            rotor.TorqueCoefficient[node] = loads[node].Z - node * step * loads[node].Y;
        }

        for (int node = 0, last = loads.Length - 1; node <= last; node++)
        {
            double inner = node > 0 ? loads[node - 1].Y + loads[node].Y : 0, outer = node < last ? loads[node].Y + loads[node + 1].Y : 0;
            loads[node] = loads[node] with { X = step * step / 12 * (outer - inner) };
        }

        Solve(step);
        for (int node = 0; node < loads.Length; node++)
        {
            bool still = node == 0 || Math.Abs(rotor.RelativeSpeed) < 1e-6;
            rotor.TorqueCoefficient[node] = still
                ? 0
                : (rotor.TorqueCoefficient[node] + loads[node].X) / (pressure * node * step * node * step);
        }
    }

    private void AddPoint(RotorState rotor, Vec3 radial, int cell, double share, double weight, in LineLoad load)
    {
        double thrust = rotor.Axis.Dot(load.Force), drag = radial.Cross(rotor.Axis).Dot(load.Force);
        double torque = rotor.Axis.Dot(load.Moment + load.Position.Cross(load.Force)) + cell * rotor.RadialStep * drag;
        loads[cell] += weight * (1 - share) * new Vec3(thrust, drag, torque);
        loads[cell + 1] += weight * share * new Vec3(thrust, drag, torque + rotor.RadialStep * drag);
    }

    /// <summary>Divides by the hat functions' Gram matrix, (Δr/6) [1, 4, 1] with 2 for 4 at the ends.</summary>
    private void Solve(double step)
    {
        for (int node = 0; node < loads.Length; node++)
        {
            sweep[node] = 1 / ((node == 0 || node == loads.Length - 1 ? 2 : 4) - (node > 0 ? sweep[node - 1] : 0));
            loads[node] = sweep[node] * (6 / step * loads[node] - (node > 0 ? loads[node - 1] : default));
        }

        for (int node = loads.Length - 2; node >= 0; node--)
        {
            loads[node] -= sweep[node] * loads[node + 1];
        }
    }
}
