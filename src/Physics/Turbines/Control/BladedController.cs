using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>The host's side of the Bladed interface: fills the swap array, calls the library, and reads its demands.</summary>
internal sealed class BladedController : IDisposable
{
    public const int SwapLength = 3300;
    private const int PlatformRecords = 18;

    // The records that change from call to call, in the order in which Measure lists them. The platform's follow from 1001 on.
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
    private readonly float[] swap = new float[SwapLength], inputs, history;
    private readonly int signalStart;
    private readonly float keep;
    private (Vector3 Earlier, Vector3 Latest, Vector3 Filtered, Vector3 Command) pitch;
    private bool running;

    /// <param name="floats">Whether the platform can move; otherwise its records stay zero.</param>
    public BladedController(ControlParameters control, IControllerLibrary library, SuperControllerLink? link, bool floats)
    {
        (this.control, parameters, this.library, this.link) = (control, control.Library!, library, link);
        int commands = link is null ? 0 : link.GlobalCommands.Length + link.Commands.Length;
        signals = link is null || commands + link.Measurements.Length == 0
            ? null
            : new(link.GlobalCommands.Length, link.Commands.Length, link.Measurements.Length);
        signalStart = Measured.Length + (floats ? PlatformRecords : 0);
        (inputs, history) = (new float[signalStart + commands], new float[2 * commands]);
        journal = new(library.Journal, inputs.Length);
        keep = (float)Math.Exp(-Math.Tau * control.TimeStep * parameters.CutOff);
        swap[35 - 1] = 1;
    }

    /// <summary>The pitch demand after the ramp and the filter.</summary>
    public Vector3 Pitch => pitch.Command;

    public bool IsGenerating => this[35] != 0;

    public double Torque => this[47];

    public double YawRate => this[48];

    /// <summary>The yaw moment that replaces the spring's, if the library gives one.</summary>
    public double? YawMoment => this[102] == 4 ? this[41] : null;

    public bool IsBraking => this[36] == 1;

    /// <summary>The brake's torque while the library sets it directly.</summary>
    public double BrakeTorque => this[36] == 16 ? this[107] : 0;

    public Vector3 Aerofoil => new(this[120], this[121], this[122]);

    private float this[int record] => swap[record - 1];

    /// <param name="previous">The commands of the step before.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Advance(long step, in Measurements measured, in Commands previous, ILoadSensors sensors)
    {
        if (step == 0)
        {
            pitch = (measured.Pitch, measured.Pitch, measured.Pitch, measured.Pitch);
        }

        if (signals is not null)
        {
            Extrapolate(link!.GlobalCommands, 0, step == 0);
            Extrapolate(link.Commands, link.GlobalCommands.Length, step == 0);
        }

        long since = parameters.Interval == 1 ? 0 : step % parameters.Interval;
        if (since == 0)
        {
            Measure(step, measured, previous, sensors.MeasureLoads());
            journal.Record(inputs);
            Call(inputs, replaying: false);
            ReadDemands();
        }

        Vector3 demand = parameters.Ramp ? Vector3.Lerp(pitch.Earlier, pitch.Latest, (float)since / parameters.Interval) : pitch.Latest;
        pitch.Filtered = Vector3.Lerp(demand, pitch.Filtered, keep);
        pitch.Command = Vector3.Lerp(demand, pitch.Filtered, keep);
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("pitch demands", ref pitch);
        archive.Sync("super controller's commands", history);
        journal.Sync(archive, recorded => Call(recorded, replaying: true));
    }

    /// <summary>Tells the library that the run has ended, so that it closes its files. What it answers no longer matters.</summary>
    public void Dispose()
    {
        if (running)
        {
            (running, swap[0]) = (false, -1);
            library.Invoke(swap, signals, replaying: true);
        }

        library.Dispose();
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
    private void Measure(long step, in Measurements measured, in Commands previous, in LoadMeasurements loads)
    {
        (float u, float v) = ((float)loads.HubWind.X, (float)loads.HubWind.Y);
        (Vector3 force, Vector3 moment) = loads.Shaft;
        float yawError = MathF.Atan2(v, u) - (float)(measured.Yaw + loads.PlatformDisplacement.Angular.Z);
        ReadOnlySpan<float> values =
        [
            step == 0 ? 0 : 1, (float)(step * control.TimeStep), measured.Pitch.X, measured.Pitch.Y, measured.Pitch.Z, pitch.Latest.X,
            (float)(moment.X * measured.RotorSpeed), (float)previous.Power, (float)measured.GeneratorSpeed, (float)measured.RotorSpeed,
            (float)previous.GeneratorTorque, yawError, MathF.Sqrt(u * u + v * v),
            loads.RootOutOfPlane.X, loads.RootOutOfPlane.Y, loads.RootOutOfPlane.Z, this[35], (float)(measured.Yaw - parameters.North),
            loads.TopAcceleration.X, loads.TopAcceleration.Y, (float)measured.Azimuth, loads.RootInPlane.X, loads.RootInPlane.Y,
            loads.RootInPlane.Z, loads.RotatingMoment.Y, loads.RotatingMoment.Z, moment.Y, moment.Z, loads.YawBearingMoment.Y,
            loads.YawBearingMoment.Z, loads.NacelleAcceleration.X, loads.NacelleAcceleration.Y, loads.NacelleAcceleration.Z, moment.X,
            force.X, force.Y, force.Z,
        ];
        values.CopyTo(inputs);
        for (int component = 0; component < 6 && signalStart > Measured.Length; component++)
        {
            inputs[Measured.Length + component] = (float)loads.PlatformDisplacement[component];
            inputs[Measured.Length + 6 + component] = (float)loads.PlatformVelocity[component];
            inputs[Measured.Length + 12 + component] = (float)loads.PlatformAcceleration[component];
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Call(float[] values, bool replaying)
    {
        foreach ((int record, float value) in parameters.Records)
        {
            swap[record - 1] = value;
        }

        int[] records = Measured;
        for (int index = 0; index < records.Length; index++)
        {
            swap[records[index] - 1] = values[index];
        }

        values.AsSpan(records.Length..signalStart).CopyTo(swap.AsSpan(1001 - 1));
        if (signals is not null)
        {
            values.AsSpan(signalStart, signals.GlobalCommands.Length).CopyTo(signals.GlobalCommands);
            values.AsSpan(signalStart + signals.GlobalCommands.Length).CopyTo(signals.Commands);
        }

        running = false;
        library.Invoke(swap, signals, replaying);
        running = true;
        signals?.Measurements.CopyTo(link!.Measurements, 0);
    }

    private void ReadDemands()
    {
        Vector3 demand = parameters.IndividualPitch ? new(this[42], this[43], control.Blades > 2 ? this[44] : 0) : new(this[45]);
        (pitch.Earlier, pitch.Latest) = (pitch.Latest, demand);
        string? fault = this[35] is not (0 or 1) ? $"generator contactor state {this[35]} (record 35); only 0 and 1 are supported"
            : this[36] is not (0 or 1 or 16) ? $"shaft brake state {this[36]} (record 36); only 0, 1 and 16 are supported"
            : this[55] != 0 || this[56] != 0 ? "a pitch or torque override (record 55 or 56); these must be 0"
            : !float.IsFinite(demand.X + demand.Y + demand.Z + this[47] + this[48]) ? "a pitch, torque or yaw rate that is not a number"
            : null;
        if (fault is not null)
        {
            throw new ModelFailureException($"the controller library asked for {fault}");
        }
    }
}
