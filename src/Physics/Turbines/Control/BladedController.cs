using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>The host's side of the Bladed interface: fills the swap array, calls the library, and shapes its demands in time.</summary>
internal sealed class BladedController : IDisposable
{
    private const int Freedoms = 6, PlatformRecords = 3 * Freedoms;

    // The records that change from call to call, in the order in which Measure lists them. docs/controllers.md says what each holds.
    private static readonly int[] Measured =
    [
        1, 2, 4, 33, 34, 11, 14, 15, 20, 21, 23, 24, 27, 30, 31, 32, 35, 37, 53, 54, 60, 69, 70, 71, 73, 74, 75, 76, 77, 78, 82, 83, 84,
        109, 110, 111, 112,
    ];

    private readonly ControlParameters control;
    private readonly BladedParameters parameters;
    private readonly IControllerLibrary library;
    private readonly SuperControllerLink? link, signals;
    private readonly CallJournal journal;

    // A call's inputs are the measured records, then the platform's if it floats, then the super controller's commands.
    private readonly float[] inputs, history;
    private readonly int signalStart;
    private readonly bool floats;
    private readonly float keep;
    private (Vector3 Earlier, Vector3 Latest, Vector3 Filtered, Vector3 Command) pitch;

    // A fixed platform's records never change, so they are measured once and stay out of the journal. So is its yaw (rad).
    private readonly float[] fixedPlatform = new float[PlatformRecords];
    private double platformYaw = double.NaN;
    private Answers answers;

    /// <param name="floats">Whether the platform can move.</param>
    public BladedController(ControlParameters control, IControllerLibrary library, SuperControllerLink? link, bool floats)
    {
        (this.control, parameters, this.library, this.link, this.floats) = (control, control.Library!, library, link, floats);
        int commands = link is null ? 0 : link.GlobalCommands.Length + link.Commands.Length;
        signals = link is null || commands + link.Measurements.Length == 0
            ? null
            : new(link.GlobalCommands.Length, link.Commands.Length, link.Measurements.Length);
        signalStart = Measured.Length + (floats ? PlatformRecords : 0);
        (inputs, history) = (new float[signalStart + commands], new float[2 * commands]);
        journal = new(library.Journal, inputs.Length);
        keep = (float)Math.Exp(-Math.Tau * control.TimeStep * parameters.CutOff);
    }

    /// <summary>The pitch demand after the ramp and the filter.</summary>
    public Vector3 Pitch => pitch.Command;

    public bool IsGenerating => answers.Latest.IsGenerating;

    public double Torque => answers.Latest.Torque;

    public double YawRate => answers.Latest.YawRate;

    /// <summary>The yaw moment that replaces the spring's, if the library gives one.</summary>
    public double? YawMoment => answers.Latest.YawMoment;

    /// <summary>The brake's torque. As in ServoDyn, its ramp moves only when the library is called.</summary>
    public double BrakeTorque => answers.BrakingCalls > 0 && control.Brake is { } brake
        ? brake.Torque * BrakeShare((answers.BrakingCalls - 1) * parameters.Interval * control.TimeStep, brake.Duration)
        : answers.Latest.BrakeTorque;

    /// <summary>The aerofoil commands after the ramp.</summary>
    public Vector3 Aerofoil { get; private set; }

    /// <param name="previous">The commands of the step before.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Advance(long step, in Measurements measured, in Commands previous, ILoadSensors sensors)
    {
        if (step == 0)
        {
            pitch = (measured.Pitch, measured.Pitch, parameters.FilterStartsAtZero ? default : measured.Pitch, measured.Pitch);
        }

        if (signals is not null)
        {
            Extrapolate(link!.GlobalCommands, 0, step == 0);
            Extrapolate(link.Commands, link.GlobalCommands.Length, step == 0);
        }

        long since = parameters.Interval == 1 ? 0 : step % parameters.Interval;
        if (since == 0)
        {
            Measure(step, measured, previous, sensors);
            journal.Record(inputs);
            Call(inputs, replaying: false);
            (pitch.Earlier, pitch.Latest) = (pitch.Latest, answers.Latest.Pitch);
        }

        float ramp = (float)since / parameters.Interval;
        Vector3 demand = parameters.Ramp ? Vector3.Lerp(pitch.Earlier, pitch.Latest, ramp) : pitch.Latest;
        pitch.Filtered = Vector3.Lerp(demand, pitch.Filtered, keep);
        pitch.Command = Vector3.Lerp(demand, pitch.Filtered, keep);
        Aerofoil = parameters.Ramp ? Vector3.Lerp(answers.EarlierAerofoil, answers.Latest.Aerofoil, ramp) : answers.Latest.Aerofoil;
    }

    /// <summary>Saves the state, or restores any state in place: a fresh copy of the library is given every call so far again.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("pitch demands", ref pitch);
        archive.Sync("super controller's commands", history);
        if (archive.Version >= 2)
        {
            archive.Sync("fixed platform's records", fixedPlatform);
        }

        if (archive.IsRestoring)
        {
            library.Renew();
            answers = default;
            signals?.Measurements.AsSpan().Clear();
        }

        journal.Sync(archive, recorded => Call(recorded, replaying: true));
    }

    public void Dispose() => library.Dispose();

    private static double BrakeShare(double elapsed, double duration) => elapsed == 0 ? 0 : Math.Min(1, elapsed / duration);

    /// <summary>The platform's records. Its three angles are not the structure's coordinates but, as in ServoDyn, one rotation.</summary>
    private void Describe(in PlatformMotion motion, Span<float> records)
    {
        (Vec3 x, Vec3 y, Vec3 z) = (motion.AxisX, motion.AxisY, motion.AxisZ);
        Vec3 twiceSine = new(y.Z - z.Y, z.X - x.Z, x.Y - y.X);
        double twiceCosine = x.X + y.Y + z.Z - 1;

        // Beyond 60° the tangent is no measure of an angle, and beyond 90° it has the wrong sign.
        bool takesTangent = parameters.PlatformRotation == RotationMeasure.Tangent && twiceCosine > 1;
        double divisor = takesTangent ? twiceCosine : Math.Sqrt(2 + twiceCosine);
        Vec6 displacement = motion.Displacement with { Angular = divisor > 0 ? twiceSine / divisor : default };
        for (int component = 0; component < Freedoms; component++)
        {
            records[component] = (float)displacement[component];
            records[Freedoms + component] = (float)motion.Velocity[component];
            records[2 * Freedoms + component] = (float)motion.Acceleration[component];
        }
    }

    /// <summary>
    /// The farm holds its commands for many steps, but they reach the library through the same extrapolation as all inputs.
    /// </summary>
    private void Extrapolate(float[] commands, int offset, bool first)
    {
        for (int index = 0; index < commands.Length; index++)
        {
            int slot = 2 * (offset + index);
            float now = commands[index], old = first ? now : history[slot], older = first ? now : history[slot + 1];
            inputs[signalStart + offset + index] = control.Order == 2 ? older + 3 * (now - old) : now + (now - old);
            (history[slot], history[slot + 1]) = (now, old);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Measure(long step, in Measurements measured, in Commands previous, ILoadSensors sensors)
    {
        LoadMeasurements loads = sensors.MeasureLoads();
        if (floats || double.IsNaN(platformYaw))
        {
            PlatformMotion platform = sensors.Platform;
            Describe(platform, floats ? inputs.AsSpan(Measured.Length, PlatformRecords) : fixedPlatform);
            platformYaw = platform.Displacement.Angular.Z;
        }

        (float u, float v) = ((float)loads.HubWind.X, (float)loads.HubWind.Y);
        (Vector3 force, Vector3 moment) = loads.Shaft;
        double heading = measured.Yaw + platformYaw;
        float yawError = MathF.Atan2(v, u) - (float)heading, contactor = step == 0 || IsGenerating ? 1 : 0;
        ReadOnlySpan<float> values =
        [
            step == 0 ? 0 : 1, (float)(step * control.TimeStep), measured.Pitch.X, measured.Pitch.Y, measured.Pitch.Z, pitch.Latest.X,
            (float)(moment.X * measured.RotorSpeed), (float)previous.Power, (float)measured.GeneratorSpeed, (float)measured.RotorSpeed,
            (float)previous.GeneratorTorque, yawError, MathF.Sqrt(u * u + v * v),
            loads.RootOutOfPlane.X, loads.RootOutOfPlane.Y, loads.RootOutOfPlane.Z, contactor, (float)(heading - parameters.North),
            loads.TopAcceleration.X, loads.TopAcceleration.Y, (float)measured.Azimuth, loads.RootInPlane.X, loads.RootInPlane.Y,
            loads.RootInPlane.Z, loads.RotatingMoment.Y, loads.RotatingMoment.Z, moment.Y, moment.Z, loads.YawBearingMoment.Y,
            loads.YawBearingMoment.Z, loads.NacelleAcceleration.X, loads.NacelleAcceleration.Y, loads.NacelleAcceleration.Z, moment.X,
            force.X, force.Y, force.Z,
        ];
        values.CopyTo(inputs);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Call(float[] values, bool replaying)
    {
        Span<float> swap = library.Records;
        foreach ((int record, float value) in parameters.Records)
        {
            swap[record - 1] = value;
        }

        int[] records = Measured;
        for (int index = 0; index < records.Length; index++)
        {
            swap[records[index] - 1] = values[index];
        }

        (floats ? values.AsSpan(records.Length..signalStart) : fixedPlatform).CopyTo(swap[(SwapRecord.Platform - 1)..]);
        if (signals is not null)
        {
            values.AsSpan(signalStart, signals.GlobalCommands.Length).CopyTo(signals.GlobalCommands);
            values.AsSpan(signalStart + signals.GlobalCommands.Length).CopyTo(signals.Commands);
        }

        library.Invoke(signals, replaying);
        signals?.Measurements.CopyTo(link!.Measurements, 0);
        answers.EarlierAerofoil = answers.Latest.Aerofoil;
        answers.Latest = LibraryDemands.Read(swap, control, library.Title);
        answers.BrakingCalls = answers.Latest.Brake == BrakeDemand.Applied ? answers.BrakingCalls + 1 : 0;
    }

    /// <summary>What follows from the library's answers. It is not saved, since a replay gives it again.</summary>
    private struct Answers
    {
        public LibraryDemands Latest;
        public Vector3 EarlierAerofoil;

        /// <summary>The calls in a row that have asked for the deck's brake.</summary>
        public long BrakingCalls;
    }
}
