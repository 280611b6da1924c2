using System.CommandLine;
using System.Runtime.CompilerServices;
using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Memory;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Restart;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm CASE.fstf</c>: runs a case.</summary>
internal static class RunCommand
{
    private const int MostThreads = 1024;

    public static RootCommand Create()
    {
        var command = new RootCommand("Simulates a wind farm from FAST.Farm's input files, on this machine's cores or on MPI ranks.");
        var arguments = new CaseArguments(command);
        var threads = Threads();
        var hdf = new Option<bool>("--vtkhdf") { Description = "Write each series of wind slices as one VTKHDF file" };
        var restart = new Option<bool>("--restart") { Description = "Go on from the latest checkpoint, with any number of ranks" };
        var rankLogs = new Option<bool>("--rank-logs") { Description = "Let each rank keep a log, CASE.rankN.log" };
        var serve = new Option<string>("--serve")
        {
            Description = "Take each step as told through this Unix socket; see docs/python.md",
            HelpName = "SOCKET",
        };
        command.Add(threads);
        command.Add(restart);
        command.Add(rankLogs);
        command.Add(hdf);
        command.Add(serve);
        command.SetAction(parsed =>
        {
            // Under a launcher no core is spare.
            if (RuntimeFeature.IsDynamicCodeCompiled && !World.HasLauncher && Cores.Available > 1)
            {
                KernelWarmUp.Start();
            }

            // Thread ranks share one reading of the case.
            var problems = new Problems();
            var loaded = new Lazy<FarmCase>(() => Accept(arguments.Load(parsed, problems), problems));
            using var signals = new StopSignals();
            using var guard = new CaseGuard();
            return World.Run(
                ThreadCount(parsed.GetValue(threads)),
                world =>
                {
                    var farm = loaded.Value;
                    MemoryCheck.Require(world, farm);
                    guard.Lock(world, farm.Deck.Root);
                    RunOptions options = new(
                        parsed.GetValue(hdf), parsed.GetValue(restart), guard.WasAbandoned, problems.Inputs.Values, signals,
                        parsed.GetValue(serve));
                    using var log = new RunLog(world, farm.Deck, parsed.GetValue(rankLogs));
                    log.Start(problems, ignoresThreads: world.UsesMpi && parsed.GetValue(threads) > 1);
                    using var run = new FarmRun(world, farm, options, log);
                    return run.Run();
                },
                ExitStatus.Of,
                ExitStatus.Report);
        });
        return command;
    }

    /// <summary>The option for the number of ranks without a launcher.</summary>
    public static Option<int?> Threads() => CaseArguments.Count(
        "--threads", "Ranks to run as threads unless a launcher started several processes [default: every core]", MostThreads);

    public static int ThreadCount(int? given) => given ?? Math.Min(Cores.Available, MostThreads);

    /// <summary>The case, unless a problem forbids running it: then the first such problem is the run's one message.</summary>
    private static FarmCase Accept(FarmCase? farm, Problems problems)
    {
        List<Problem> fatal = [.. problems.All.Where(problem => problem.IsError)];
        if (farm is null || fatal.Count > 0)
        {
            var others = fatal.Count > 1 ? $" (and {fatal.Count - 1} more; clusterfarm check lists all)" : "";
            throw new InputException(fatal[0].Where, fatal[0].Message + others);
        }

        return farm.Deck.AbortsOnWarning && problems.All.FirstOrDefault(problem => !problem.IsGuidance) is { } warning
            ? throw new InputException(warning.Where, warning.Message + RunLog.AbortNote)
            : farm;
    }
}
