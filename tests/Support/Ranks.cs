using System.Collections.Concurrent;
using System.Reflection;
using ClusterFarm.Comm;
using ClusterFarm.Tests.Cluster;

namespace ClusterFarm.Tests.Support;

/// <summary>What every rank does in a test of library code. It must be a static method, so that another process can find it.</summary>
internal delegate void Scenario(Communicator world, string[] arguments);

/// <summary>Runs a scenario on threads of this process, or under an MPI launcher, which starts this assembly as a program.</summary>
internal static class Ranks
{
    /// <summary>The exit status of all ranks after an exception on one of them, such as a failed assertion.</summary>
    public const int Failed = 7;

    /// <param name="kind">threads, mpich or openmpi. The test is skipped where that MPI is not installed.</param>
    public static Outcome Run(string kind, int count, Scenario scenario, params string[] arguments)
    {
        if (kind == "threads")
        {
            ConcurrentQueue<string> reports = [];
            return new(Run(count, scenario, arguments, reports.Enqueue), "", string.Join('\n', reports));
        }

        return Run(Launch.On(kind, count), scenario, arguments);
    }

    /// <summary>The same under a launcher that the test has set up.</summary>
    public static Outcome Run(Launch launch, Scenario scenario, params string[] arguments)
    {
        string[] self = ["dotnet", typeof(Ranks).Assembly.Location];
        return Shell.Run(
            AppContext.BaseDirectory,
            launch.Environment,
            [.. launch.Before, .. self, scenario.Method.DeclaringType!.FullName!, scenario.Method.Name, .. arguments]);
    }

    /// <summary>The arguments are the scenario's class, its name, and its own.</summary>
    private static int Main(string[] arguments)
    {
        var method = Type.GetType(arguments[0], throwOnError: true)!
            .GetMethod(arguments[1], BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!;
        return Run(1, method.CreateDelegate<Scenario>(), arguments[2..], Console.Error.WriteLine);
    }

    private static int Run(int threads, Scenario scenario, string[] arguments, Action<string> report) => World.Run(
        threads,
        world =>
        {
            scenario(world, arguments);
            return 0;
        },
        exception => new(Failed, $"error: {exception}"),
        report);
}
