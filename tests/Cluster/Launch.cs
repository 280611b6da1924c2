using System.Diagnostics;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>A way to start the program on several ranks of this machine. Nothing leaves the loopback interface.</summary>
/// <param name="Before">The launcher's words.</param>
/// <param name="After">The program's own options.</param>
internal sealed record Launch(string[] Before, string[] After)
{
    /// <summary>Shared memory only, and leave to run as root.</summary>
    public static IReadOnlyDictionary<string, string> Local { get; } = new Dictionary<string, string>
    {
        ["UCX_TLS"] = "self,sm",
        ["OMPI_MCA_btl"] = "self,vader",
        ["OMPI_MCA_oob_tcp_if_include"] = "lo",
        ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
        ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
    };

    public IReadOnlyDictionary<string, string> Environment { get; init; } = Local;

    /// <param name="kind">threads, mpich or openmpi. The test is skipped where that MPI is not installed.</param>
    public static Launch On(string kind, int ranks)
    {
        if (kind == "threads")
        {
            return new([], ["--threads", $"{ranks}"]);
        }

        Shell.Require($"mpiexec.{kind}");
        return kind == "mpich"
            ? new(["mpiexec.mpich", "-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo", "-n", $"{ranks}"], [])
            : new(
                ["mpiexec.openmpi", "--oversubscribe", "--bind-to", "none", "--mca", "odls_base_sigkill_timeout", "0", "-n", $"{ranks}"],
                []);
    }

    public Launch With(string variable, string value) =>
        this with { Environment = new Dictionary<string, string>(Environment) { [variable] = value } };

    public Process Start(string folder, params string[] options) =>
        Shell.Start(folder, Environment, [.. Before, Paths.Executable, "case.fstf", .. After, .. options]);

    public Outcome Run(string folder, params string[] options)
    {
        using var process = Start(folder, options);
        return Shell.Finish(process);
    }
}
