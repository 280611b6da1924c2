namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>A ratio of two polynomials in s of one degree, by rising power. The last coefficient of the denominator is not zero.</summary>
public sealed record TransferFunction(double[] Numerator, double[] Denominator)
{
    /// <summary>The highest degree.</summary>
    public const int MaxOrder = 12;

    /// <summary>The number of states.</summary>
    public int Order => Denominator.Length - 1;
}

/// <summary>The built-in collective pitch controller. Its transfer functions work in degrees, and in rpm or kW.</summary>
/// <param name="RegulatesPower">Whether the set point is one of electrical power rather than of rotor speed.</param>
/// <param name="Interval">The time between updates (s).</param>
/// <param name="Schedule">The gain is further multiplied by Factor × pitch^Exponent, the pitch (rad) being held within From and To.</param>
/// <param name="Integral">Acts on the error less the wind-up; <paramref name="Proportional"/> on the error alone.</param>
/// <param name="Tower">Acts on the tower top's fore-aft acceleration; off if its order is 0.</param>
/// <param name="Actuator">Acts on the limited demand; off if its order is 0.</param>
public sealed record PitchRegulatorParameters(
    bool RegulatesPower, double Gain, double SetPoint, double AntiWindup, double Minimum, double Maximum, double Interval,
    (double From, double To, double Factor, double Exponent) Schedule, TransferFunction Integral, TransferFunction Proportional,
    TransferFunction Tower, TransferFunction Actuator);

/// <summary>A gain-scheduled PID pitch controller with anti-windup, made of four transfer functions.</summary>
internal sealed class PitchRegulator(PitchRegulatorParameters parameters)
{
    // The gain rises from nothing over this time (s).
    private const double SoftStart = 5;
    private readonly LinearSystem integral = new(parameters.Integral), proportional = new(parameters.Proportional);
    private readonly LinearSystem tower = new(parameters.Tower), actuator = new(parameters.Actuator);
    private (double Start, double Updated, double Windup, double Demand) state = (double.NaN, 0, 0, 0);

    /// <summary>The collective pitch demand (rad).</summary>
    public double Demand => state.Demand;

    public void Advance(double time, in Measurements measured, double power, in PitchOrders orders, ILoadSensors sensors)
    {
        double pitch = measured.Pitch.X, step = parameters.Interval;
        if (double.IsNaN(state.Start))
        {
            state = (time, time, 0, pitch);
            integral.Hold(double.RadiansToDegrees(pitch));
            actuator.Hold(double.RadiansToDegrees(pitch));
        }

        if (time - state.Updated < step * (1 - 1e-6))
        {
            return;
        }

        (double from, double to, double factor, double exponent) = parameters.Schedule;
        double gain = factor * Math.Pow(Math.Clamp(pitch, from, to), exponent) * Math.Min(1, (time - state.Start + 0.01) / SoftStart);
        double shortfall = parameters.RegulatesPower
            ? Math.Min(parameters.SetPoint, orders.PowerLimit / 1000) - power / 1000
            : parameters.SetPoint - measured.RotorSpeed * 60 / Math.Tau;
        double error = gain * parameters.Gain * shortfall;
        double wanted = integral.Advance(error - gain * parameters.AntiWindup * state.Windup, step) + proportional.Advance(error, step);
        wanted += parameters.Tower.Order > 0 ? tower.Advance(sensors.MeasureLoads().TopAcceleration.X, step) : 0;

        // The floor counts as a limit, so that the integral follows it and takes over smoothly in a start.
        (double offset, double floor) = (double.RadiansToDegrees(orders.Offset), double.RadiansToDegrees(orders.Floor));
        double limited = Math.Max(Math.Clamp(wanted, parameters.Minimum, parameters.Maximum), floor - offset);
        double demand = Math.Min(limited + offset, parameters.Maximum);
        double actuated = parameters.Actuator.Order > 0 ? actuator.Advance(demand, step) : demand;
        state = (state.Start, time, wanted - limited, double.DegreesToRadians(actuated));
        if (!double.IsFinite(state.Demand + state.Windup))
        {
            throw new ModelFailureException("the built-in pitch controller has diverged; check its gains and its time step");
        }
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("pitch regulator", ref state);
        foreach (LinearSystem system in (ReadOnlySpan<LinearSystem>)[integral, proportional, tower, actuator])
        {
            archive.Sync("transfer function", system.States);
        }
    }

    /// <summary>A transfer function in observable canonical form: the first state is the output less the direct part.</summary>
    private sealed class LinearSystem(TransferFunction function)
    {
        private readonly double[] poles = Array.ConvertAll(function.Denominator, value => value / function.Denominator[^1]);
        private readonly double[] zeros = Array.ConvertAll(function.Numerator, value => value / function.Denominator[^1]);

        public double[] States { get; } = new double[function.Order];

        /// <summary>Starts at rest with a given output.</summary>
        public void Hold(double output)
        {
            double input = poles[0] == 0 || zeros[0] == 0 ? 0 : output * poles[0] / zeros[0];
            for (int index = 0; index < States.Length; index++)
            {
                States[index] = poles[^(index + 1)] * output - zeros[^(index + 1)] * input;
            }
        }

        /// <summary>
        /// One step of the classical Runge-Kutta method under a held input, which for a linear system is a Taylor series.
        /// </summary>
        public double Advance(double input, double step)
        {
            int order = States.Length;
            Span<double> term = stackalloc double[order + 1];
            States.CopyTo(term);
            for (int degree = 1; degree <= 4; degree++)
            {
                double driven = degree == 1 ? input : 0, output = term[0] + zeros[order] * driven;
                for (int index = 0; index < order; index++)
                {
                    term[index] = step / degree * (term[index + 1] - poles[order - 1 - index] * output + zeros[order - 1 - index] * driven);
                    States[index] += term[index];
                }
            }

            return (order > 0 ? States[0] : 0) + zeros[order] * input;
        }
    }
}
