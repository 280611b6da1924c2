using System.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>A generator's torque (N·m) as a function of its speed (rad/s).</summary>
public abstract record GeneratorLaw
{
    /// <summary>The torque that opposes rotation.</summary>
    public abstract double Torque(double speed);

    /// <summary>The electrical power (W).</summary>
    public virtual double Power(double speed, double torque, double efficiency) => ConvertedPower(speed, torque, efficiency);

    /// <summary>Losses take from the power of a generator, and add to that of a motor.</summary>
    internal static double ConvertedPower(double speed, double torque, double efficiency) =>
        torque >= 0 ? torque * speed * efficiency : torque * speed / efficiency;
}

/// <summary>K ω² below rated speed, then a straight line up to the rated torque, which holds above. Backwards it idles.</summary>
/// <param name="Slip">The line's span from zero to rated torque, as a share of the speed at which it starts.</param>
public sealed record VariableSpeedLaw(double RatedSpeed, double RatedTorque, double Gain, double Slip) : GeneratorLaw
{
    /// <inheritdoc/>
    public override double Torque(double speed)
    {
        // The line lies below the parabola until they cross.
        double synchronous = RatedSpeed / (1 + Slip);
        return speed >= RatedSpeed ? RatedTorque
            : speed < 0 ? 0
            : speed <= synchronous ? Gain * speed * speed
            : Math.Max(Gain * speed * speed, RatedTorque * (speed - synchronous) / (RatedSpeed - synchronous));
    }
}

/// <summary>An induction machine whose torque is linear in the slip, up to its pull-out torque.</summary>
/// <param name="PullOutRatio">The pull-out torque over the rated one.</param>
public sealed record SimpleInductionLaw(double SynchronousSpeed, double RatedSlip, double RatedTorque, double PullOutRatio) : GeneratorLaw
{
    /// <inheritdoc/>
    public override double Torque(double speed) =>
        RatedTorque * Math.Clamp((speed / SynchronousSpeed - 1) / RatedSlip, -PullOutRatio, PullOutRatio);
}

/// <summary>A three-phase induction machine as its Thevenin equivalent circuit, with its copper losses.</summary>
/// <param name="Voltage">Line to line, RMS (V).</param>
/// <param name="Stator">Resistance and leakage reactance (Ω); likewise <paramref name="Rotor"/>.</param>
/// <param name="Magnetizing">The magnetizing reactance (Ω).</param>
public sealed record TheveninLaw(double SynchronousSpeed, double Voltage, Complex Stator, Complex Rotor, double Magnetizing) : GeneratorLaw
{
    private readonly Complex source = Stator * new Complex(0, Magnetizing) / (Stator + new Complex(0, Magnetizing));
    private readonly double phaseVoltage = Voltage / Math.Sqrt(3) * Magnetizing / (Stator + new Complex(0, Magnetizing)).Magnitude;

    /// <inheritdoc/>
    public override double Torque(double speed)
    {
        double slip = speed / SynchronousSpeed - 1;
        return 3 * phaseVoltage * phaseVoltage * Rotor.Real * slip / (SynchronousSpeed * Square(SlipImpedance(slip)));
    }

    /// <inheritdoc/>
    public override double Power(double speed, double torque, double efficiency)
    {
        double slip = speed / SynchronousSpeed - 1;
        Complex rotorCurrent = phaseVoltage * slip / SlipImpedance(slip),
            statorCurrent = rotorCurrent - new Complex(0, phaseVoltage / Magnetizing);
        return torque * speed - 3 * (Square(statorCurrent) * Stator.Real + Square(rotorCurrent) * Rotor.Real);
    }

    private static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>The circuit's impedance times the slip, which is finite at synchronous speed.</summary>
    private Complex SlipImpedance(double slip) => new(slip * source.Real - Rotor.Real, slip * (source.Imaginary + Rotor.Imaginary));
}
