using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Studio.Report;
using MathNet.Numerics.Statistics;

namespace ClusterFarm.Studio.Studies;

/// <summary>
/// Stands between a turbine and its farm, and keeps statistics in place of tables. A turbine that fails only stops here, since it may
/// be advancing within a wait for other ranks: the farm's driver asks for the <see cref="Failure"/> between steps.
/// </summary>
/// <param name="number">The turbine's number, from 1.</param>
/// <param name="timeStep">Its time step (s).</param>
/// <param name="period">The times (s) between which it is measured.</param>
public sealed class TurbineMeter(ITurbine turbine, int number, double timeStep, (double Start, double End) period) : ITurbine
{
    // Five samples in a period of a large blade's highest mode (s)
    private const double SampleInterval = 0.1;

    private static readonly string[] PowerChannels = ["GenPwr", "RotPwr", "RtAeroPwr", "RtFldPwr", "ADPower"];

    // What BeamDyn calls the same loads
    private static readonly Dictionary<string, string> BeamChannels = new() { ["RootMyb1"] = "B1RootMyr", ["RootMxb1"] = "B1RootMxr" };

    private readonly int stride = Math.Max(1, (int)Math.Round(SampleInterval / timeStep));
    private readonly long firstStep = (long)Math.Round(period.Start / timeStep);
    private readonly RunningStatistics power = new(), wind = new(), thrust = new();
    private Func<float> readPower = () => float.NaN;
    private (Func<float> Read, List<float> Signal)?[] loads = [];
    private long step;

    /// <summary>The loads whose cycles are counted, with the usual exponents of glass fibre and welded steel.</summary>
    public static IReadOnlyList<FatigueChannel> Loads { get; } =
    [
        new("RootMyb1", "Blade root, flapwise", "kN m", 10), new("RootMxb1", "Blade root, edgewise", "kN m", 10),
        new("TwrBsMyt", "Tower base, fore-aft", "kN m", 4), new("TwrBsMxt", "Tower base, side to side", "kN m", 4),
        new("YawBrMzp", "Yaw bearing, torsion", "kN m", 4),
    ];

    /// <summary>Whether the farm is told of a rotor without thrust or torque, which leaves no wake.</summary>
    public bool HidesWake { get; init; }

    /// <summary>Why the turbine has stopped; null while it runs.</summary>
    public string? Failure { get; private set; }

    /// <summary>The figures of the period so far.</summary>
    public TurbineStatistics Statistics() => new(
        power.Mean, wind.Mean, wind.Count > 1 ? wind.PopulationStandardDeviation : 0, thrust.Mean,
        [.. loads.Zip(Loads, (load, channel) => load is (_, var signal)
            ? Rainflow.EquivalentLoad([.. signal], (signal.Count - 1) * stride * timeStep, channel.Exponent)
            : double.NaN)]);

    /// <inheritdoc/>
    public void Start(ITurbineWind wind)
    {
        turbine.Start(wind);
        readPower = PowerChannels.Select(InThousands).FirstOrDefault(read => read is not null)
            ?? throw new ModelFailureException("it has no channel of power; list GenPwr or RotPwr in its OutList");
        var samples = (int)((period.End - period.Start) / (stride * timeStep)) + 2;
        loads = [.. Loads.Select(load => InThousands(load.Name) ?? InThousands(BeamChannels.GetValueOrDefault(load.Name)))
            .Select(read => read is null ? default((Func<float>, List<float>)?) : (read, new(samples)))];
    }

    /// <inheritdoc/>
    public void Advance(int steps, ITurbineWind wind)
    {
        try
        {
            for (var end = step + steps; step < end && Failure is null;)
            {
                var piece = (int)Math.Min(end - step, stride - step % stride);
                turbine.Advance(piece, wind);
                step += piece;
                if (step % stride == 0 && step >= firstStep)
                {
                    Sample();
                }
            }
        }
        catch (ModelFailureException failure)
        {
            Failure = $"turbine {number}, near t = {(step - step % stride) * timeStep:0.##} s: {failure.Message}";
        }
    }

    /// <summary>Passes on the rotor's state, which the farm asks for once a level, and notes its wind and its thrust.</summary>
    public void ReadRotor(RotorState destination)
    {
        if (Failure is not null)
        {
            return;
        }

        turbine.ReadRotor(destination);
        if (step >= firstStep)
        {
            wind.Push(destination.RelativeSpeed);
            thrust.Push(MeanThrust(destination));
        }

        if (HidesWake)
        {
            Array.Clear(destination.ThrustCoefficient);
            Array.Clear(destination.TorqueCoefficient);
        }
    }

    /// <inheritdoc/>
    public string? Refusal(in TurbineCommand command) => turbine.Refusal(command);

    /// <inheritdoc/>
    public void Command(in TurbineCommand command) => turbine.Command(command);

    /// <inheritdoc/>
    public TurbineChannel? FindChannel(string name) => turbine.FindChannel(name);

    /// <summary>A study keeps whole cases, and never a part of one.</summary>
    public void Sync(StateArchive archive) => throw new NotSupportedException("A metered turbine cannot be saved.");

    /// <inheritdoc/>
    public void Dispose() => turbine.Dispose();

    /// <summary>∫ Ct 2πr dr over the disk's area.</summary>
    private static double MeanThrust(RotorState rotor)
    {
        var sum = 0.0;
        for (var node = 1; node < rotor.ThrustCoefficient.Length; node++)
        {
            sum += node * rotor.ThrustCoefficient[node];
        }

        return 8 * sum * Math.Pow(rotor.RadialStep / rotor.Diameter, 2);
    }

    private void Sample()
    {
        var now = readPower();
        power.Push(float.IsFinite(now) ? now : throw new ModelFailureException("its power is no longer a number; shorten its time step"));
        foreach (var load in loads)
        {
            load?.Signal.Add(load.Value.Read());
        }
    }

    /// <summary>Reads a channel in kW or kN m, whether it has that unit or W or N m; null if there is no such channel.</summary>
    private Func<float>? InThousands(string? name) => name is null || turbine.FindChannel(name) is not { } channel ? null
        : channel.Unit.TrimStart('(') is ['k', ..] ? channel.Read
        : channel.Unit.TrimStart('(') is ['W' or 'N', ..] ? () => channel.Read() / 1000
        : null;
}
