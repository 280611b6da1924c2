using System.ComponentModel;
using System.Diagnostics;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>A rank's end of a <see cref="LibraryWorker"/>. A failure of the library or of its process is a model failure.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private const int LogTail = 600;

    private readonly Process process;
    private readonly BinaryWriter requests;
    private readonly BinaryReader replies;
    private readonly Action<string> warn;
    private readonly float[][] arrays = new float[LibraryMessages.TurbineArrays][];
    private readonly string log, culprit;
    private readonly bool keepsLog;
    private bool hasWarnedOfStep, hasFailed;

    private WorkerProcess(LibraryTurbineModel model, string log, bool keepsLog, Action<string> warn)
    {
        (this.log, this.keepsLog, this.warn) = (log, keepsLog, warn);
        culprit = model.Controller is { } controller ? $"OpenFAST, or its controller {controller}," : "OpenFAST";
        var command = model.Library.WorkerCommand;
        var start = new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardInput = true, RedirectStandardOutput = true };

        // The cores are shared out among the ranks already, and the log should be up to date if the library stops its process.
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        start.Environment.TryAdd("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new ModelFailureException($"no process could be started for OpenFAST ({failure.Message}); use more nodes.");
        }

        requests = new(new BufferedStream(process.StandardInput.BaseStream, 16 * 1024));
        replies = new(new BufferedStream(process.StandardOutput.BaseStream, 64 * 1024));
    }

    /// <summary>The number of wind nodes.</summary>
    public int WindNodes => arrays[(int)TurbineArray.WindNodeX].Length;

    /// <summary>The number of force points.</summary>
    public int ForcePoints => arrays[(int)TurbineArray.ForcePointX].Length;

    /// <summary>The rotor's axis, which is the first axis of the hub.</summary>
    public Vec3 Axis => new(Orientation[0], Orientation[3], Orientation[6]);

    /// <summary>What the controller last reported to the super controller.</summary>
    public float[] Measurements { get; private set; } = [];

    /// <summary>The latest values of the table's channels, without the time; empty if the library does not hand them out.</summary>
    public float[] Channels { get; private set; } = [];

    private float[] Orientation => arrays[(int)TurbineArray.Orientation];

    /// <summary>One point's vector, from the array of its x components and the two that follow.</summary>
    public Vec3 this[TurbineArray first, int point] =>
        new(arrays[(int)first][point], arrays[(int)first + 1][point], arrays[(int)first + 2][point]);

    /// <summary>Starts a worker, and has it set up a turbine from the text of a main file.</summary>
    /// <param name="keepsLog">Whether the log outlives the worker, so that messages may refer to it.</param>
    public static WorkerProcess Start(LibraryTurbineModel model, string mainFileText, LibrarySite site, bool keepsLog)
    {
        // The library names its outputs after the main file, less its extension. This one is no extension that a user's deck has.
        var root = Path.GetFullPath(site.OutputRoot);
        var (altered, log, link) = (root + ".clusterfarm-fst", root + ".log", site.SuperController);
        File.WriteAllText(altered, mainFileText);
        try
        {
            WorkerProcess worker = new(model, log, keepsLog, site.Warn);
            var refusal = worker.Initialise(new(
                model.Library.Path, model.Library.Interface, altered, log, site.Duration,
                [(float)site.Position.X, (float)site.Position.Y, 0], model.ForcePoints, model.UnplacedTower is null ? 2 : 0,
                link?.Commands ?? [], link?.Measurements.Length ?? 0));
            if (refusal is null)
            {
                return worker;
            }

            // This is when OpenFAST reads the turbine's files, so they are the likely cause.
            worker.Dispose();
            throw model.Rejection(refusal.Replace(altered, model.MainFile, StringComparison.Ordinal));
        }
        finally
        {
            File.Delete(altered);
        }
    }

    /// <summary>Gives the wind at every wind node, and waits for the solution at t = 0 or for the next step.</summary>
    public void Advance(float[][] wind, ReadOnlySpan<float> commands)
    {
        try
        {
            foreach (var component in wind)
            {
                requests.WriteFloats(component);
            }

            requests.WriteFloats(commands);

            // A warning tends to come again at every step, with other numbers in it.
            if (Exchange() is { Length: > 0 } warning && !hasWarnedOfStep)
            {
                hasWarnedOfStep = true;
                Report($"{warning} (later warnings of this turbine are not shown)");
            }
        }
        catch (IOException)
        {
            throw Ended();
        }
    }

    /// <summary>Ends the turbine, and waits until its files are written.</summary>
    public void Dispose()
    {
        using (process)
        {
            try
            {
                requests.Dispose();
            }
            catch (IOException)
            {
                // The process has gone already, which its exit status tells.
            }

            process.WaitForExit();
            replies.Dispose();
            if (process.ExitCode != 0 && !hasFailed)
            {
                warn($"{Ended().Message} Its output files may be incomplete.");
            }
        }
    }

    /// <summary>Returns why OpenFAST could not set the turbine up; null if it could.</summary>
    private string? Initialise(LibrarySetup setup)
    {
        try
        {
            setup.Write(requests);
            Report(Exchange());
            return null;
        }
        catch (Exception failure) when (failure is IOException or ModelFailureException)
        {
            return (failure is IOException ? Ended() : failure).Message;
        }
    }

    private string Exchange()
    {
        requests.Flush();
        var status = LibraryStatus.Read(replies);
        if (status.Failed)
        {
            hasFailed = true;
            var what = status.Crashed ? $"{culprit} {status.Message}" : $"OpenFAST failed: {status.Message}";
            throw new ModelFailureException(keepsLog ? $"{what} (see {log})" : what);
        }

        for (var array = 0; array < arrays.Length; array++)
        {
            arrays[array] = replies.ReadFloats(arrays[array]);
        }

        Measurements = replies.ReadFloats(Measurements);
        Channels = replies.ReadFloats(Channels);
        return status.Message;
    }

    private void Report(string warning)
    {
        if (warning.Length > 0)
        {
            warn($"OpenFAST warns: {warning}");
        }
    }

    private ModelFailureException Ended()
    {
        hasFailed = true;
        process.WaitForExit();
        var printed = File.Exists(log) ? File.ReadAllText(log) : "";
        var words = printed[Math.Max(0, printed.Length - LogTail)..].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var source = keepsLog ? log : "what it printed";
        return new($"{culprit} ended its process with status {process.ExitCode}; {source} ends: {string.Join(' ', words)}");
    }
}
