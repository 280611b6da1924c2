using ClusterFarm.Physics.Turbines.Disks;
using MathNet.Numerics.Distributions;

namespace ClusterFarm.Studio.Studies;

/// <summary>A turbine's power and thrust against the wind at its hub: linear between some points, and stopped outside them.</summary>
internal sealed class PowerCurve(IReadOnlyList<CurvePoint> points)
{
    private const int GustCount = 9;

    // Equally likely values of a normal distribution
    private static readonly double[] Gusts = [.. Enumerable.Range(0, GustCount).Select(n => Normal.InvCDF(0, 1, (n + 0.5) / GustCount))];

    private readonly double[] speeds = [.. points.Select(point => point.WindSpeed)];
    private readonly double[] powers = [.. points.Select(point => point.Power / 1000)];
    private readonly double[] thrusts = [.. points.Select(point => point.ThrustCoefficient)];
    private readonly double cutOut = points.LastOrDefault(point => point.Power > 0).WindSpeed;

    /// <summary>The power (kW).</summary>
    public double Power(double speed) => Interpolation.At(speeds, powers, speed, beyond: 0);

    /// <summary>The axial induction of momentum theory, to which a wake's deficit is nearly proportional.</summary>
    public double Induction(double speed) => (1 - Math.Sqrt(1 - Math.Clamp(Interpolation.At(speeds, thrusts, speed, beyond: 0), 0, 1))) / 2;

    /// <summary>The mean power (kW) in a normally distributed wind. A gust beyond the cut-out does not stop the turbine.</summary>
    public double MeanPower(double speed, double deviation)
    {
        var sum = 0.0;
        foreach (var gust in Gusts)
        {
            sum += Power(Math.Min(speed + gust * deviation, cutOut));
        }

        return sum / GustCount;
    }
}
