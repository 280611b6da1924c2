using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>How lines that are settling are doing, from best to worst.</summary>
public enum Settling
{
    /// <summary>Their tensions no longer change.</summary>
    Steady,

    /// <summary>They still do.</summary>
    Moving,

    /// <summary>The integration has broken down.</summary>
    Unstable,
}

/// <summary>
/// Some of a mooring's lines, with the points at their ends, integrated by the explicit midpoint rule. The lines must include all
/// that meet at any of their free points; then they give the same numbers whichever others are integrated with them.
/// </summary>
public sealed partial class MooringSystem
{
    private const int SamplesPerWindow = 10;

    // Lines that cannot settle in steps this many times shorter than their own have a fault that no step will cure.
    private const int MostRefinement = 16;

    // No line is stretched to this many times its length, unless the integration has broken down.
    private const double AbsurdStrain = 1e4;
    private readonly MooringParameters parameters;
    private readonly IReadOnlyList<int> lines;
    private readonly LineNodes nodes;

    // By their numbers in the whole mooring: a line's place in this system's list, and the points that it touches.
    private readonly int[] places;
    private readonly LinePoint?[] points;
    private readonly LinePoint[] freePoints, fairleads;
    private readonly (LinePoint Point, EndNode Node)[] heldEnds;

    /// <summary>Takes the numbers of the lines, rising.</summary>
    public MooringSystem(MooringParameters parameters, IReadOnlyList<int> lines)
    {
        (this.parameters, this.lines, nodes) = (parameters, lines, new(parameters, lines));
        (places, points) = (new int[parameters.Lines.Count], new LinePoint[parameters.Points.Count]);
        List<(LinePoint, EndNode)> held = [];
        for (var place = 0; place < lines.Count; place++)
        {
            places[lines[place]] = place;
            var line = parameters.Lines[lines[place]];
            var (normal, axial) = LineNodes.MassPerLength(line.Type, parameters.Density);
            for (var end = 0; end < 2; end++)
            {
                var point = points[line.Point(end)] ??= new(parameters.Points[line.Point(end)], parameters);
                var (node, neighbour) = end == 0 ? (0, 1) : (line.Segments, line.Segments - 1);
                point.Ends.Add(
                    new(nodes[place, node], nodes[place, neighbour], normal * line.SegmentLength / 2, axial * line.SegmentLength / 2));
                held.AddRange(point.Description.Kind == PointKind.Fairlead ? [(point, point.Ends[^1])] : []);
            }
        }

        heldEnds = [.. held];
        freePoints = Array.FindAll(points, point => point?.Description.Kind == PointKind.Free)!;
        fairleads = Array.FindAll(points, point => point?.Description.Kind == PointKind.Fairlead)!;
    }

    /// <summary>
    /// Hangs the lines and lets them settle. As in MoorDyn, the catenaries are drawn to the fairleads' coordinates as typed, and the
    /// fairleads then jump to their places; the run inherits what motion is left. If that jump is more than the integrator can take,
    /// the catenaries are drawn to the true places instead; and if a poor guess of a free point still is, they settle in shorter steps.
    /// </summary>
    /// <param name="starts">For each of <see cref="MooringParameters.FairleadEnds"/>, its motion at the start.</param>
    /// <param name="agree">Is told at each test how these lines are, and says how the worst of the whole mooring's are.</param>
    /// <returns>Whether the tensions became steady in the time allowed.</returns>
    public bool Settle(ReadOnlySpan<PointMotion> starts, Func<Settling, Settling> agree)
    {
        Hang(starts, parameters.Relaxation.HangsAsTyped);
        var outcome = Relax(agree, refinement: 1);
        for (var refinement = 1; outcome == Settling.Unstable && refinement <= (IsStepSound() ? MostRefinement : 1); refinement *= 4)
        {
            Hang(starts, asTyped: false);
            outcome = Relax(agree, refinement);
        }

        RequireStability(SampleInterval(parameters.Relaxation));
        Measure();
        return outcome == Settling.Steady;
    }

    /// <summary>Advances by an interval (s), at whose end the fairleads have the given motions.</summary>
    /// <param name="curved">Whether a fairlead's path between the two instants bends as its velocities imply, or is straight.</param>
    public void Advance(double interval, ReadOnlySpan<PointMotion> motions, bool curved)
    {
        for (var i = 0; i < heldEnds.Length; i++)
        {
            heldEnds[i].Point.Goal = motions[i];
        }

        Integrate(interval, WaveTrain.CountSteps(interval, parameters.MaxStep), dragScale: 1, curved);
        RequireStability(interval);
        Measure();
    }

    /// <summary>Writes the force (N) with which each held end pulls on its platform.</summary>
    public void ReadPulls(Span<Vec3> destination)
    {
        for (var i = 0; i < heldEnds.Length; i++)
        {
            var (point, node) = heldEnds[i];
            destination[i] = LineNodes.Get(nodes.Force, node.Slot) - node.Inertia(nodes.State, point.Motion.Acceleration);
        }
    }

    /// <summary>Saves or restores one line and the points at its ends. <see cref="Measure"/> must follow the last one restored.</summary>
    public void Sync(StateArchive archive, int line)
    {
        var (place, description) = (places[line], parameters.Lines[line]);
        var motions = new Vec3[2 * (description.Segments + 1)];
        for (var node = 0; node <= description.Segments; node++)
        {
            (motions[2 * node], motions[2 * node + 1]) = LineNodes.Get(nodes.State, nodes[place, node]);
        }

        archive.Sync("line.nodes", motions);
        archive.Sync("line.pointA", ref points[description.PointA]!.Motion);
        archive.Sync("line.pointB", ref points[description.PointB]!.Motion);
        for (var node = 0; node <= description.Segments; node++)
        {
            LineNodes.Set(nodes.State, nodes[place, node], motions[2 * node], motions[2 * node + 1]);
        }
    }

    /// <summary>Evaluates the forces at the present instant.</summary>
    public void Measure()
    {
        LumpedMass.Stage(nodes, parameters, nodes.State, nodes.Middle, 0, 1, measure: true);
        foreach (var point in freePoints)
        {
            point.Motion = point.Motion with { Acceleration = point.Accelerate(nodes.State, point.Force(nodes, point.Motion.Velocity, 1)) };
        }
    }

    /// <summary>The time (s) between the tests of whether settling lines are steady.</summary>
    internal static double SampleInterval(RelaxationSettings relaxation) => relaxation.Window / SamplesPerWindow;

    /// <summary>Takes over the state of another system of the same lines.</summary>
    internal void CopyFrom(MooringSystem other)
    {
        other.nodes.State.Span.CopyTo(nodes.State.Span);
        for (var i = 0; i < points.Length; i++)
        {
            points[i]?.Motion = other.points[i]!.Motion;
        }

        Measure();
    }

    private void Hang(ReadOnlySpan<PointMotion> starts, bool asTyped)
    {
        foreach (var point in points)
        {
            point?.Motion = new(point.Description.Position, default, default);
        }

        for (var i = 0; i < heldEnds.Length; i++)
        {
            var point = heldEnds[i].Point;
            point.Goal = new(starts[i].Position, default, default);
            point.Motion = asTyped ? point.Motion : point.Goal;
        }

        for (var place = 0; place < lines.Count; place++)
        {
            var line = parameters.Lines[lines[place]];
            var shape = Catenary.Nodes(line, parameters, points[line.PointA]!.Motion.Position, points[line.PointB]!.Motion.Position);
            for (var node = 0; node < shape.Length; node++)
            {
                LineNodes.Set(nodes.State, nodes[place, node], shape[node], default);
            }
        }

        Array.ForEach(fairleads, point => point.Motion = point.Goal);
        Array.ForEach(points, point => point?.Place(nodes.State, point.Motion.Position, default));
    }

    /// <summary>Integrates under increased drag, with the fairleads held, until each line's tension at end B is steady.</summary>
    /// <param name="refinement">The number of steps that are taken for each of the usual ones.</param>
    private Settling Relax(Func<Settling, Settling> agree, int refinement)
    {
        var (_, duration, dragScale, tolerance) = parameters.Relaxation;
        var interval = SampleInterval(parameters.Relaxation);
        var tensions = new double[lines.Count, SamplesPerWindow];
        var outcome = duration > 0 ? Settling.Moving : Settling.Steady;
        for (var sample = 0; outcome == Settling.Moving && sample < WaveTrain.CountSteps(duration, interval); sample++)
        {
            Integrate(interval, refinement * WaveTrain.CountSteps(interval, parameters.MaxStep), dragScale, curved: false);
            var (steady, stable) = (sample >= SamplesPerWindow - 1, true);
            for (var place = 0; place < lines.Count; place++)
            {
                var newest = tensions[place, sample % SamplesPerWindow] = Tension(place);
                stable &= IsStable(place);
                for (var older = 0; older < SamplesPerWindow; older++)
                {
                    steady &= Math.Abs(newest - tensions[place, older]) <= tolerance * tensions[place, older];
                }
            }

            outcome = agree(!stable ? Settling.Unstable : steady ? Settling.Steady : Settling.Moving);
        }

        return outcome;
    }

    private void Integrate(double interval, int steps, double dragScale, bool curved)
    {
        var step = interval / steps;
        for (var n = 0; n < steps; n++)
        {
            LumpedMass.Stage(nodes, parameters, nodes.State, nodes.Middle, step / 2, dragScale);
            foreach (var point in freePoints)
            {
                var (position, velocity, _) = point.Motion;
                point.MiddleVelocity = velocity + step / 2 * point.Accelerate(nodes.State, point.Force(nodes, velocity, dragScale));
                point.Place(nodes.Middle, position + step / 2 * velocity, point.MiddleVelocity);
            }

            MoveFairleads(nodes.Middle, (n + 0.5) / steps, curved ? interval : 0);
            LumpedMass.Stage(nodes, parameters, nodes.Middle, nodes.State, step, dragScale);
            foreach (var point in freePoints)
            {
                var acceleration = point.Accelerate(nodes.Middle, point.Force(nodes, point.MiddleVelocity, dragScale));
                point.Motion = new(
                    point.Motion.Position + step * point.MiddleVelocity, point.Motion.Velocity + step * acceleration, acceleration);
                point.Place(nodes.State, point.Motion.Position, point.Motion.Velocity);
            }

            MoveFairleads(nodes.State, (n + 1.0) / steps, curved ? interval : 0);
        }

        foreach (var point in fairleads)
        {
            point.Motion = point.Goal;
        }
    }

    private void MoveFairleads(AlignedArray<NodeMotion> motions, double fraction, double bend)
    {
        foreach (var point in fairleads)
        {
            var change = point.Goal.Velocity - point.Motion.Velocity;
            var position = Vec3.Lerp(point.Motion.Position, point.Goal.Position, fraction) + fraction * (fraction - 1) / 2 * bend * change;
            point.Place(motions, position, point.Motion.Velocity + fraction * change);
        }
    }

    /// <summary>Whether the step suits every line of the whole mooring once it has settled.</summary>
    private bool IsStepSound()
    {
        var step = LineStability.Step(parameters, SampleInterval(parameters.Relaxation));
        return parameters.Lines.All(line => step <= LineStability.LongestStep(parameters, line));
    }

    private double Tension(int place) => LineNodes.Get(nodes.Force, nodes[place, parameters.Lines[lines[place]].Segments]).Length;

    private bool IsStable(int place) => Tension(place) < AbsurdStrain * parameters.Lines[lines[place]].Type.Stiffness;

    private void RequireStability(double interval)
    {
        for (var place = 0; place < lines.Count; place++)
        {
            if (!IsStable(place))
            {
                var step = LineStability.Step(parameters, interval);
                var limit = LineStability.LongestStep(parameters, parameters.Lines[lines[place]]);
                throw new ModelFailureException(
                    $"mooring line {lines[place] + 1} became unstable with steps of {step:G3} s; check its length and its ends, "
                    + $"and give the mooring a time step below {Math.Min(limit, step) / 2:G2} s or fewer segments");
            }
        }
    }
}
