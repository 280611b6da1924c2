using System.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>
/// Turns an operator's commands into demands that the actuators can follow: yaw and pitch move at the rates of the turbine's manoeuvres,
/// and the generator's torque is ramped. Until the first command it leaves the controller alone.
/// </summary>
internal sealed class Supervisor(ControlParameters parameters)
{
    // Jonkman et al. (2009), section 7: the NREL 5-MW's torque takes 3 s to cross its range, and sees the speed through a 0.25-Hz filter.
    // Constant power on the unfiltered speed would take the damping out of the drivetrain.
    private const double TorqueRampTime = 3, SpeedFilterFrequency = 0.25;
    private const double Feathered = Math.PI / 2;
    private readonly double pitchRate = parameters.Pitch.Manoeuvres.Select(manoeuvre => manoeuvre.Rate).DefaultIfEmpty(0).Min();
    private State state = new();

    /// <summary>Whether there has been a command.</summary>
    public bool IsActive => state.IsActive;

    /// <summary>The yaw drive's angle and rate; null until a yaw command acts.</summary>
    public (double Angle, double Rate)? Yaw => double.IsNaN(state.Yaw) ? null : (state.Yaw, state.YawRate);

    public PitchOrders Pitch => new(state.PitchOffset, state.PitchFloor, state.PowerLimit);

    /// <summary>The most generator torque (N·m).</summary>
    public double TorqueCeiling => state.TorqueCeiling;

    public bool IsDisconnected => state.IsDisconnected;

    /// <summary>Whether a limit or a stop has been ordered, so that zero power no longer means that the wind has died.</summary>
    public bool HasCutPower => state.HasCutPower;

    /// <summary>The pitch of a stopped rotor (rad).</summary>
    public double Feather => Math.Min(Feathered, double.DegreesToRadians(parameters.Pitch.Regulator?.Maximum ?? double.PositiveInfinity));

    /// <summary>What the pitch and the generator lack for a command.</summary>
    public Obstacle? Lacks(in TurbineCommand command, bool isManoeuvring)
    {
        bool movesBlades = command.Pitches || command.Stops, regulates = movesBlades || command.Curtails;
        (GeneratorLaw? law, PitchRegulatorParameters? regulator) = (parameters.Generator.Law, parameters.Pitch.Regulator);
        return regulates && (parameters.Pitch.FromLibrary || law is null) ? Obstacle.LibraryRegulates
            : regulates && isManoeuvring ? Obstacle.PitchManoeuvre
            : movesBlades && pitchRate == 0 ? Obstacle.NoPitchRate
            : command.Curtails && regulator is null ? Obstacle.NoRegulator
            : command.Curtails && !regulator!.RegulatesPower && law is not VariableSpeedLaw ? Obstacle.FixedTorqueLaw
            : null;
    }

    public void Take(in TurbineCommand command)
    {
        state.IsActive = true;
        state.YawTarget = command.Yaw ?? state.YawTarget;
        state.PowerLimit = command.PowerLimit ?? state.PowerLimit;
        state.PitchTarget = command.PitchOffset ?? state.PitchTarget;
        state.IsStopping = !command.Running ?? state.IsStopping;
        state.HasCutPower |= command.Curtails || command.Stops;
    }

    /// <param name="previous">The commands of the step before.</param>
    public void Advance(in Measurements measured, in Commands previous)
    {
        if (!double.IsNaN(state.YawTarget))
        {
            (state.Yaw, state.YawRate) = YawDrive.Turn(previous.Yaw, state.YawTarget, parameters.Yaw.Manoeuvre.Rate, parameters.TimeStep);
        }

        MoveBlades(previous.Pitch);
        Connect(measured.GeneratorSpeed);
        if (parameters.Generator.Law is VariableSpeedLaw law && parameters.Pitch.Regulator is { RegulatesPower: false })
        {
            LimitTorque(law, measured.GeneratorSpeed, previous.GeneratorTorque);
        }
    }

    public void Sync(StateArchive archive) => archive.Sync("operator's commands", ref state);

    /// <summary>A stop raises a floor under the pitch, from where the blades are up to feather; a start lowers it out of reach.</summary>
    private void MoveBlades(Vector3 pitch)
    {
        double travel = pitchRate * parameters.TimeStep;
        state.PitchOffset += Math.Clamp(state.PitchTarget - state.PitchOffset, -travel, travel);
        state.PitchFloor = state.IsStopping ? Math.Min(Feather, Math.Max(state.PitchFloor, pitch.X) + travel) : state.PitchFloor - travel;
    }

    /// <summary>The generator helps to slow the rotor until the blades are feathered, and never drives it in a stop or a start.</summary>
    private void Connect(double speed)
    {
        if (state.IsStopping || state.IsDisconnected)
        {
            bool wouldMotor = parameters.Generator.Law!.Torque(speed) < 0;
            state.IsDisconnected = wouldMotor || (state.IsStopping && (state.IsDisconnected || state.PitchFloor >= Feather));
        }
    }

    /// <summary>Q ≤ P / (η ω). The rotor then speeds up to the pitch regulator's set point, which sheds the surplus.</summary>
    private void LimitTorque(VariableSpeedLaw law, double speed, double torque)
    {
        double memory = Math.Exp(-Math.Tau * SpeedFilterFrequency * parameters.TimeStep);
        state.FilteredSpeed = double.IsNaN(state.FilteredSpeed) ? speed : double.Lerp(speed, state.FilteredSpeed, memory);
        double powerPerTorque = parameters.Generator.Efficiency * state.FilteredSpeed;
        double wanted = state.PowerLimit < powerPerTorque * law.RatedTorque ? state.PowerLimit / powerPerTorque : law.RatedTorque;
        double ramp = law.RatedTorque * parameters.TimeStep / TorqueRampTime;
        state.TorqueCeiling = wanted < state.TorqueCeiling
            ? Math.Max(wanted, Math.Min(state.TorqueCeiling, torque) - ramp)
            : Math.Min(wanted, state.TorqueCeiling + ramp);
    }

    /// <summary>What has not begun is NaN.</summary>
    private struct State()
    {
        public double YawTarget = double.NaN, Yaw = double.NaN, YawRate;
        public double PitchTarget, PitchOffset, PitchFloor = double.NegativeInfinity;
        public double PowerLimit = double.PositiveInfinity, TorqueCeiling = double.PositiveInfinity, FilteredSpeed = double.NaN;
        public bool IsActive, IsStopping, IsDisconnected, HasCutPower;
    }
}

/// <summary>What an operator's commands ask of the pitch at present.</summary>
/// <param name="Offset">Is added to the demand (rad).</param>
/// <param name="Floor">The least pitch (rad).</param>
/// <param name="PowerLimit">Lowers the set point of a regulator of power (W).</param>
internal readonly record struct PitchOrders(double Offset, double Floor, double PowerLimit);
