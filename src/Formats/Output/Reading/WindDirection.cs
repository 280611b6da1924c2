using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics.Wind;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Output;

/// <summary>The direction of a run's wind, against which its results are read.</summary>
public static class WindDirection
{
    /// <summary>
    /// Where a uniform wind blows to at each time (rad, anticlockwise from x), without any turbulence that it carries; null for any other.
    /// </summary>
    public static Func<double, double>? OfUniform(AmbientWind wind) =>
        (wind as InflowWind)?.Domain.Source.Field is var field && ((field as CarriedField)?.Mean ?? field as UniformWind) is { } uniform
            ? time => Math.Atan2(uniform.Frame.Along.Y, uniform.Frame.Along.X) - uniform.At(time).Direction
            : null;
}
