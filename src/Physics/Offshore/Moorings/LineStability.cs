using System.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>How long a step the midpoint rule can take on a line, which the line's fastest vibration decides.</summary>
public static class LineStability
{
    // The rule lets an undamped mode grow a little at any step, which drag keeps in check.
    private const double HarmlessGrowth = 1.02;

    // A fixed point this far down, as a share of the depth, lets its line reach the seabed.
    private const double AnchorDepth = 0.95;

    // Twenty halvings find a step to one part in a million.
    private const int Halvings = 20;

    /// <summary>The integrator's step (s) within an interval.</summary>
    public static double Step(MooringParameters mooring, double interval) => interval / WaveTrain.CountSteps(interval, mooring.MaxStep);

    /// <summary>The longer of the integrator's steps (s) within a coupling interval and while the lines settle.</summary>
    public static double StepTaken(MooringParameters mooring, double interval) => Math.Max(
        Step(mooring, interval), mooring.Relaxation.Duration > 0 ? Step(mooring, MooringSystem.SampleInterval(mooring.Relaxation)) : 0);

    /// <summary>The longest stable step (s) of one of a mooring's lines; infinite for one segment between held ends.</summary>
    public static double LongestStep(MooringParameters mooring, MooringLine line)
    {
        var (a, b) = (mooring.Points[line.PointA], mooring.Points[line.PointB]);
        var isHeld = a.Kind != PointKind.Free && b.Kind != PointKind.Free;
        if (isHeld && line.Segments == 1)
        {
            return double.PositiveInfinity;
        }

        // In the shortest axial wave, neighbours move against each other. A free end without mass takes full part in it.
        var (normalMass, axialMass) = LineNodes.MassPerLength(line.Type, mooring.Density);
        var wavenumber = 2 * (isHeld ? Math.Cos(Math.PI / (2 * line.Segments)) : 1) / line.SegmentLength;
        var perStiffness = wavenumber * wavenumber / axialMass;
        var stretching = LongestStep(perStiffness * line.Damping, perStiffness * line.Type.Stiffness);

        // A line from an anchor lies on the seabed, and bounces on it.
        var perPressure = line.Type.Diameter / normalMass;
        bool IsAnchor(MooringPoint point) => point.Kind == PointKind.Fixed && point.Position.Z < -AnchorDepth * mooring.Depth;
        var bouncing = IsAnchor(a) || IsAnchor(b)
            ? LongestStep(perPressure * mooring.Seabed.Damping, perPressure * mooring.Seabed.Stiffness)
            : double.PositiveInfinity;
        return Math.Min(stretching, bouncing);
    }

    /// <summary>The longest stable step Δt for ẍ + c ẋ + k x = 0. It multiplies a mode of rate r by 1 + z + z²/2, with z = r Δt.</summary>
    private static double LongestStep(double damping, double stiffness)
    {
        var decay = damping / 2;
        var rate = -decay - Complex.Sqrt(decay * decay - stiffness);
        if (rate == 0)
        {
            return double.PositiveInfinity;
        }

        var (stable, unstable) = (0.0, 3 / rate.Magnitude);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var step = (stable + unstable) / 2;
            var z = step * rate;
            (stable, unstable) = (1 + z + z * z / 2).Magnitude <= HarmlessGrowth ? (step, unstable) : (stable, step);
        }

        return stable;
    }
}
