using System.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>How long a step the midpoint rule can take on a taut line between held ends, which its fastest axial mode decides.</summary>
public static class LineStability
{
    // The rule lets an undamped mode grow a little at any step, which drag keeps in check.
    private const double HarmlessGrowth = 1.02;

    /// <summary>The integrator's step (s) within a coupling interval.</summary>
    public static double Step(MooringParameters mooring, double interval) => interval / WaveTrain.CountSteps(interval, mooring.MaxStep);

    /// <summary>The longest stable step (s); infinite for a line of one segment, which has no node of its own.</summary>
    /// <param name="density">Of the water (kg/m³).</param>
    public static double LongestStep(MooringLine line, double density)
    {
        if (line.Segments == 1)
        {
            return double.PositiveInfinity;
        }

        // The mode's rate is the larger root of r² + s BA r + s EA = 0.
        var wavenumber = 2 * Math.Cos(Math.PI / (2 * line.Segments)) / line.SegmentLength;
        var s = wavenumber * wavenumber / LineNodes.MassPerLength(line.Type, density).Axial;
        var decay = s * line.Damping / 2;
        var rate = -decay - Complex.Sqrt(decay * decay - s * line.Type.Stiffness);
        var (stable, unstable) = (0.0, 3 / rate.Magnitude);
        for (var halving = 0; halving < 20; halving++)
        {
            var step = (stable + unstable) / 2;
            var z = step * rate;
            (stable, unstable) = (1 + z + z * z / 2).Magnitude <= HarmlessGrowth ? (step, unstable) : (stable, step);
        }

        return stable;
    }
}
