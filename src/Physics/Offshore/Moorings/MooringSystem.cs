using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>
/// Some of a mooring's lines, with the points at their ends, integrated by the explicit midpoint rule. The lines must include all
/// that meet at any of their free points; then they give the same numbers whichever others are integrated with them.
/// </summary>
public sealed partial class MooringSystem
{
    private const int SamplesPerWindow = 10;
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

    /// <summary>Hangs the lines at rest on catenaries, and then moves their fairleads to where they start.</summary>
    /// <param name="drawn">For each of <see cref="MooringParameters.FairleadEnds"/>, the point to which its catenary is drawn.</param>
    /// <param name="starts">For each of them, its motion at the start.</param>
    public void Hang(ReadOnlySpan<Vec3> drawn, ReadOnlySpan<PointMotion> starts)
    {
        for (var i = 0; i < heldEnds.Length; i++)
        {
            heldEnds[i].Point.Motion = new(drawn[i], default, default);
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

        for (var i = 0; i < heldEnds.Length; i++)
        {
            heldEnds[i].Point.Goal = heldEnds[i].Point.Motion = new(starts[i].Position, default, default);
        }

        foreach (var point in points)
        {
            point?.Place(nodes.State, point.Motion.Position, default);
        }
    }

    /// <summary>Lets the lines settle under increased drag, with the fairleads held, until their tensions are steady.</summary>
    /// <param name="allSteady">Is told at each test whether these lines are steady, and says whether the whole mooring is.</param>
    /// <returns>Whether they settled in the time allowed.</returns>
    public bool Relax(Func<bool, bool> allSteady)
    {
        var (window, duration, dragScale, tolerance) = parameters.Relaxation;
        var interval = window / SamplesPerWindow;
        var tensions = new double[lines.Count, SamplesPerWindow];
        var settled = duration <= 0;
        for (var sample = 0; !settled && sample < WaveTrain.CountSteps(duration, interval); sample++)
        {
            Integrate(interval, dragScale, curved: false);
            var steady = sample >= SamplesPerWindow - 1;
            for (var place = 0; place < lines.Count; place++)
            {
                var newest = tensions[place, sample % SamplesPerWindow] =
                    LineNodes.Get(nodes.Force, nodes[place, parameters.Lines[lines[place]].Segments]).Length;
                for (var older = 0; older < SamplesPerWindow; older++)
                {
                    steady &= Math.Abs(newest - tensions[place, older]) <= tolerance * tensions[place, older];
                }
            }

            settled = allSteady(steady);
        }

        Measure();
        return settled;
    }

    /// <summary>Advances by an interval (s), at whose end the fairleads have the given motions.</summary>
    /// <param name="curved">Whether a fairlead's path between the two instants bends as its velocities imply, or is straight.</param>
    public void Advance(double interval, ReadOnlySpan<PointMotion> motions, bool curved)
    {
        for (var i = 0; i < heldEnds.Length; i++)
        {
            heldEnds[i].Point.Goal = motions[i];
        }

        Integrate(interval, 1, curved);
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

    private void Integrate(double interval, double dragScale, bool curved)
    {
        var steps = WaveTrain.CountSteps(interval, parameters.MaxStep);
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

        CheckStability(step);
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

    private void CheckStability(double step)
    {
        for (var place = 0; place < lines.Count; place++)
        {
            var line = parameters.Lines[lines[place]];
            if (!(LineNodes.Get(nodes.Force, nodes[place, line.Segments]).Length < 1e4 * line.Type.Stiffness))
            {
                var period = line.SegmentLength * Math.Sqrt(line.Type.MassPerLength / line.Type.Stiffness);
                var limit = Math.Min(period, line.SegmentLength * line.SegmentLength * line.Type.MassPerLength / (2 * line.Damping));
                throw new ModelFailureException(
                    $"mooring line {lines[place] + 1} became unstable with steps of {step:G3} s; "
                    + $"set dtM below {Math.Min(limit, step) / 2:G2} s, or use fewer segments");
            }
        }
    }
}
