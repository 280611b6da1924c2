using System.Diagnostics;

namespace ClusterFarm.Tests.Support;

/// <summary>What a finished program returned and printed.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public string All => Output + Errors;

    public Outcome AssertSuccess()
    {
        Assert.True(ExitCode == 0, $"Exit status {ExitCode}:\n{All}");
        return this;
    }
}

/// <summary>Runs programs as a user would. One that hangs is ended, and fails the test.</summary>
internal static class Shell
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Outcome Run(string folder, params string[] command) => Run(folder, new Dictionary<string, string>(), command);

    public static Outcome Run(string folder, IReadOnlyDictionary<string, string> environment, params string[] command)
    {
        using var process = Start(folder, environment, command);
        return Finish(process);
    }

    public static Process Start(string folder, IReadOnlyDictionary<string, string> environment, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        var process = Process.Start(start)!;
        process.StandardInput.Close();
        return process;
    }

    public static Outcome Finish(Process process)
    {
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end:\n{output.Result}{errors.Result}");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Finds a program on the path; null if it is not there.</summary>
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':')
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    /// <summary>Skips the test unless a program is on the path.</summary>
    public static void Require(string program) => Skip.If(Find(program) is null, $"{program} is not installed; scripts/test installs it.");
}
