using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The low-pass filtered rotor quantities that shape a new plane but do not travel with it (equation 4.221).</summary>
internal sealed class RotorFilter(int radii)
{
    /// <summary>
    /// Several times any coefficient of a working rotor. They are loads over the square of a speed that can pass through zero, and the
    /// filter would remember such a spike long after the wind is back.
    /// </summary>
    private const double LargestCoefficient = 10;

    private double relativeSpeed;
    private (double Azimuth, double Skew) skew;

    public double RelativeSpeed => relativeSpeed;

    public double Skew => skew.Skew;

    public double SkewAzimuth => skew.Azimuth;

    public double[] Thrust { get; } = new double[radii];

    public double[] Torque { get; } = new double[radii];

    /// <summary>One step that keeps a share of the state; keeping nothing starts the filter.</summary>
    public void Step(RotorState rotor, RotorAngles angles, double keep)
    {
        // Momentum theory has no wake for a rotor that the wind meets from behind.
        var speed = rotor.RelativeWind.Dot(rotor.Axis) < 0 ? 0 : Math.Max(rotor.RelativeSpeed, 0);
        relativeSpeed = double.Lerp(speed, relativeSpeed, keep);
        skew = SkewFilter.Step(skew, (angles.SkewAzimuth, angles.Skew), keep);
        for (var j = 0; j < radii; j++)
        {
            Thrust[j] = double.Lerp(Bounded(rotor.ThrustCoefficient[j]), Thrust[j], keep);
            Torque[j] = double.Lerp(Bounded(rotor.TorqueCoefficient[j]), Torque[j], keep);
        }
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("filtered relative speed", ref relativeSpeed);
        archive.Sync("filtered skew azimuth", ref skew.Azimuth);
        archive.Sync("filtered skew", ref skew.Skew);
        archive.Sync("filtered thrust", Thrust);
        archive.Sync("filtered torque", Torque);
    }

    private static double Bounded(double coefficient) =>
        double.IsNaN(coefficient) ? 0 : Math.Clamp(coefficient, -LargestCoefficient, LargestCoefficient);
}
