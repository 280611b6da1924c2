namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The deficit and swirl at the end of the pressure-gradient zone, from the rotor's loading (equations 4.228 to 4.231):
/// momentum theory with the wake's expansion at low thrust, a Gaussian fit at high thrust, and a blend between.
/// </summary>
internal sealed class NearWakeCorrection(double radialStep, int radii, double factor)
{
    /// <summary>
    /// Where the Gaussian fit ends. A rotor that spins on in a lull goes beyond it, and is given the wake of this thrust.
    /// </summary>
    public const double LargestThrust = 2;

    private const double MomentumLimit = 24.0 / 25;
    private const double GaussianStart = 1.1;
    private readonly double[] induction = new double[radii];
    private readonly double[] expandedRadius = new double[radii];

    /// <summary>The axial deficit at each radial node (m/s).</summary>
    public float[] Deficit { get; } = new float[radii];

    /// <summary>The swirl speed at each radial node (m/s).</summary>
    public float[] Swirl { get; } = new float[radii];

    /// <summary>The thrust coefficient of a whole rotor from those at nodes a step (m) apart, up to <see cref="LargestThrust"/>.</summary>
    public static double RotorThrust(ReadOnlySpan<double> thrust, double step, double diameter)
    {
        var sum = 0.0;
        for (var j = 1; j < thrust.Length; j++)
        {
            sum += j * thrust[j] + (j - 1) * thrust[j - 1];
        }

        return Math.Min(sum * (4 * step * step / (diameter * diameter)), LargestThrust);
    }

    /// <summary>Fills the profiles, and returns the rotor's thrust coefficient.</summary>
    public double Compute(ReadOnlySpan<double> thrust, ReadOnlySpan<double> torque, double speed, double diameter)
    {
        var rotorThrust = RotorThrust(thrust, radialStep, diameter);
        Expand(thrust);
        var momentumShare = Math.Clamp((GaussianStart - rotorThrust) / (GaussianStart - MomentumLimit), 0, 1);
        var depth = 0.3 / (2 * rotorThrust * rotorThrust - 1) + 0.2;
        var width = (rotorThrust / 2 + 0.16) * diameter;
        for (int j = 0, inner = 0; j < radii; j++)
        {
            var radius = j * radialStep;
            while (inner < radii - 2 && expandedRadius[inner + 1] <= radius)
            {
                inner++;
            }

            var t = Math.Min((radius - expandedRadius[inner]) / (expandedRadius[inner + 1] - expandedRadius[inner]), 1);
            var a = double.Lerp(induction[inner], induction[inner + 1], t);
            var gaussian = momentumShare < 1 ? depth * Math.Exp(-radius * radius / (width * width)) : 0;
            Deficit[j] = (float)(-speed * double.Lerp(gaussian, factor * a, momentumShare));
            Swirl[j] = j == 0
                ? 0 : (float)(momentumShare * factor * speed * double.Lerp(torque[inner], torque[inner + 1], t) / (4 * (1 - a)));
        }

        return rotorThrust;
    }

    /// <summary>The induction of each annulus, and the radius to which conservation of mass carries it.</summary>
    private void Expand(ReadOnlySpan<double> thrust)
    {
        double area = 0, previous = 0;
        for (var j = 0; j < radii; j++)
        {
            var a = induction[j] = 0.5 * (1 - Math.Sqrt(1 - Math.Min(thrust[j], MomentumLimit)));
            var flux = j * (1 - a) / (1 - factor * a);
            area += flux + previous;
            previous = flux;
            expandedRadius[j] = radialStep * Math.Sqrt(area);
        }
    }
}
