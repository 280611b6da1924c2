using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using MessagePack;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.SystemConsole.Themes;

namespace ClusterFarm.Rank.Reporting;

/// <summary>
/// What one rank has to say. Only rank 0 speaks on the console: warnings travel to it, and it shows each text once, however many
/// turbines or ranks raise it.
/// </summary>
internal sealed class RunLog : IDisposable
{
    public const string AbortNote = " (AbortLevel = WARNING makes this an error; use FATAL to run on)";

    /// <summary>A controller can say something new at every call.</summary>
    private const int MostWarnings = 200;

    private readonly Communicator world;
    private readonly FarmDeck deck;
    private readonly Logger logger;
    private readonly HashSet<string> raised = [];
    private readonly HashSet<string> shown = [];
    private readonly List<(string Subject, string Text, bool IsWarning)> news = [];

    /// <param name="toFile">The rank also keeps a log of its own, with more detail.</param>
    public RunLog(Communicator world, FarmDeck deck, bool toFile)
    {
        (this.world, this.deck) = (world, deck);
        var configuration = new LoggerConfiguration().Enrich.WithProperty("Rank", world.Rank);
        if (world.Rank == 0)
        {
            Progress = new(deck.Clock.Duration);
            configuration.WriteTo.Console(
                LogEventLevel.Information, "{Message:l}\n", theme: ConsoleTheme.None, standardErrorFromLevel: LogEventLevel.Warning);
        }

        if (toFile)
        {
            // An audit sink, because the plain one hides a failure to write.
            configuration.MinimumLevel.Debug().AuditTo.File(
                $"{deck.Root}.rank{world.Rank}.log", outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss.fff} rank {Rank}: {Message:l}\n");
        }

        logger = configuration.CreateLogger();
        logger.Debug("started on {Host}, process {Process}", Environment.MachineName, Environment.ProcessId);
    }

    /// <summary>The progress line, on rank 0.</summary>
    public Progress? Progress { get; }

    /// <summary>The warnings shown so far, on rank 0.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether this rank has something for the next <see cref="Gather"/>.</summary>
    public bool HasNews => news.Count > 0;

    /// <summary>Introduces the run, with what reading its case found.</summary>
    public void Start(Problems problems, bool ignoresThreads)
    {
        if (world.Rank != 0)
        {
            return;
        }

        var grid = deck.Domain;
        Tell($"ClusterFarm {typeof(RunLog).Assembly.GetName().Version!.ToString(3)}: {Counted(deck.Turbines.Count, "turbine")}, "
            + $"{grid.CountX} x {grid.CountY} x {grid.CountZ} nodes, as FAST.Farm {deck.Release}, "
            + $"on {Counted(world.Size, world.UsesMpi ? "MPI rank" : "thread")}");
        var advice = 0;
        foreach (var problem in problems.All)
        {
            advice += problem.IsGuidance ? 1 : 0;
            if (!problem.IsGuidance)
            {
                Show(problem.ToString());
            }
        }

        if (advice > 0)
        {
            Tell($"note: the case departs from the modelling guidance in {Counted(advice, "place")}; clusterfarm check says where");
        }

        if (ignoresThreads)
        {
            Tell("note: under an MPI launcher each process is one rank, whatever --threads says");
        }
    }

    /// <summary>Shows a line, if this is rank 0.</summary>
    public void Tell(string line)
    {
        Progress?.Clear();
        logger.Information("{Line}", line);
    }

    /// <summary>Shows a warning at once, whatever AbortLevel says. Rank 0 only.</summary>
    public void Show(string line, string kind = "warning")
    {
        Progress?.Clear();
        Warnings.Add(line);
        logger.Warning("{Kind}: {Line}", kind, line);
    }

    /// <summary>Adds a line to this rank's own log, if it keeps one.</summary>
    public void Trace<T>(string template, T value) => logger.Debug(template, value);

    /// <summary>Raises a warning about a subject, such as a turbine, or about nothing in particular.</summary>
    public void Warn(string subject, string text) => Raise(subject, text, isWarning: true);

    /// <summary>Raises something that the user should know, but that is no fault and never ends a run.</summary>
    public void Note(string text) => Note("", text);

    /// <summary>The same about a subject.</summary>
    public void Note(string subject, string text) => Raise(subject, text, isWarning: false);

    /// <summary>Brings every rank's news to rank 0, which shows it. All ranks call it together.</summary>
    public void Gather()
    {
        var message = world.Rent();
        var writer = new MessagePackWriter(message);
        foreach (var (subject, text, isWarning) in news)
        {
            writer.Write(subject);
            writer.Write(text);
            writer.Write(isWarning);
        }

        writer.Flush();
        news.Clear();
        world.Send(0, Tag.Report, message);
        for (var rank = 0; world.Rank == 0 && rank < world.Size; rank++)
        {
            using var theirs = world.Receive(rank, Tag.Report);
            for (var reader = new MessagePackReader(theirs.Memory); !reader.End;)
            {
                Announce(reader.ReadString()!, reader.ReadString()!, reader.ReadBoolean());
            }
        }
    }

    public void Dispose()
    {
        Progress?.Clear();
        logger.Dispose();
    }

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private void Raise(string subject, string text, bool isWarning)
    {
        if (raised.Count < MostWarnings && raised.Add(text))
        {
            logger.Debug("{Subject} {Text}", subject, text);
            news.Add((subject, text, isWarning));
        }
    }

    private void Announce(string subject, string text, bool isWarning)
    {
        var line = subject.Length > 0 ? $"{subject}: {text}" : text;
        if (isWarning && deck.AbortsOnWarning)
        {
            throw new ModelFailureException(line + AbortNote);
        }

        if (shown.Count < MostWarnings && shown.Add(text))
        {
            Show(line, isWarning ? "warning" : "note");
        }
    }
}
