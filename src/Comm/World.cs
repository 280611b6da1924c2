using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm;

/// <summary>Starts the ranks of a run and ends them together.</summary>
public static class World
{
    private const int UsageError = 2;

    // A controller may want as deep a stack as a main thread has. Under a limit on the address space, all stacks share a part of it.
    private const ulong LargestStack = 8 << 20, SmallestStack = 512 << 10, PartsOfAddressSpace = 16;

    private static readonly TimeSpan Stagger = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromMinutes(1);

    /// <summary>Whether an MPI launcher started this process.</summary>
    public static bool HasLauncher => Launcher.Detect(Environment.GetEnvironmentVariable) is not null;

    /// <summary>Whether this process speaks for the run: there is no launcher, or it made this process rank 0.</summary>
    public static bool IsFirstProcess => Launcher.Detect(Environment.GetEnvironmentVariable) is not { Rank: > 0 };

    /// <summary>
    /// Runs a body on every rank: this process's MPI rank if a launcher started several, or else threads (a single one is the caller's).
    /// When a body throws, the others get <see cref="PeerFailedException"/> and unwind, and one rank reports.
    /// </summary>
    /// <param name="describe">Turns a body's exception into an exit status and a message.</param>
    /// <param name="report">Shows the message of a failure. Called on one rank at most.</param>
    /// <returns>The same exit status on every rank: that of the failure, or else the largest that a body returned.</returns>
    public static int Run(int threads, Func<Communicator, int> body, Func<Exception, Failure> describe, Action<string> report)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        var launcher = Launcher.Detect(Environment.GetEnvironmentVariable);
        if (launcher is null)
        {
            return RunThreads(threads, Rank);
        }

        var exitCode = launcher.Size == 1 ? RunThreads(threads, Rank) : RunMpi(launcher, threads, Rank, report);
        if (exitCode != 0 && launcher is { IsHydra: true, Rank: 0 })
        {
            Hydra.KeepExitStatus();
        }

        return exitCode;

        int Rank(ITransport transport) => RunRank(transport, body, describe, report);
    }

    private static int RunMpi(Launcher launcher, int threads, Func<ITransport, int> rank, Action<string> report)
    {
        IMpi mpi;
        try
        {
            mpi = MpiLoader.Start(launcher, Environment.GetEnvironmentVariable(MpiLoader.OverrideVariable));
        }
        catch (LaunchException refusal)
        {
            if (refusal.SpeaksHere)
            {
                report(refusal.Message);
            }
            else
            {
                // Launchers end every process when the first one fails, which must not be before the message is out.
                Thread.Sleep(TimeSpan.FromSeconds(2));
            }

            return UsageError;
        }

        if (mpi.Size == 1)
        {
            mpi.Dispose();
            return RunThreads(threads, rank);
        }

        var exitCode = rank(new MpiTransport(mpi));
        ShutDown(mpi, launcher, exitCode);
        return exitCode;
    }

    /// <summary>Finalises MPI, stepping round a race in MPICH 4.0.</summary>
    private static void ShutDown(IMpi mpi, Launcher launcher, int exitCode)
    {
        // Over TCP, a rank that still polls lets another close their connection and leave, and then waits for its answer for ever.
        if (mpi is Mpich && launcher.LocalSize != mpi.Size)
        {
            Thread.Sleep(Stagger);
        }

        // The results are complete, so a library that hangs all the same must not use up the job's time.
        using (new Timer(_ => Environment.Exit(exitCode), null, LongestShutdown, Timeout.InfiniteTimeSpan))
        {
            mpi.Dispose();
        }
    }

    private static int RunThreads(int count, Func<ITransport, int> rank)
    {
        var team = new ThreadTeam(count);
        if (count == 1)
        {
            return rank(team[0]);
        }

        var stackBytes = (int)Math.Clamp(Posix.AddressLimit() / PartsOfAddressSpace / (ulong)count, SmallestStack, LargestStack);
        for (var index = 0; index < count; index++)
        {
            // Background threads, so that one that is stuck in foreign code does not keep the process alive.
            var transport = team[index];
            new Thread(() => team.Finished(rank(transport)), stackBytes) { IsBackground = true, Name = $"rank {index}" }.Start();
        }

        return team.WaitForExitCode();
    }

    private static int RunRank(ITransport transport, Func<Communicator, int> body, Func<Exception, Failure> describe, Action<string> report)
    {
        var endpoint = new Endpoint(transport);
        var communicator = new Communicator(endpoint);
        var exitCode = 0;
        Failure? failure = null;
        try
        {
            exitCode = body(communicator);
        }
        catch (Exception exception)
        {
            failure = exception is PeerFailedException ? null : describe(exception);
        }

        try
        {
            return new Departure(endpoint, communicator, failure, report).Agree(exitCode);
        }
        catch (TimeoutException)
        {
            exitCode = endpoint.FirstFailure!.Value.ExitCode;
            transport.Abort(exitCode);
            return exitCode;
        }
    }
}
