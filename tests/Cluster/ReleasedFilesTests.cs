using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>
/// What a release stored must open in every later one. Each archive holds the examples after 40 s, and their tables after 60.
/// </summary>
public class ReleasedFilesTests
{
    [SkippableTheory]
    [InlineData("two-turbines")]
    [InlineData("curled-wake")]
    [InlineData("shared-spars")]
    public void A_stored_run_is_reported_on_and_restarts_to_what_its_release_gave(string example)
    {
        var archives = Directory.GetFiles(Paths.Shared("releases"), "*.tar.xz");
        Assert.NotEmpty(archives);
        foreach (var archive in archives)
        {
            using var scratch = new Scratch();
            Shell.Run(scratch.Folder, "tar", "xJf", archive).AssertSuccess();
            var folder = scratch[$"examples/{example}"];
            var stored = Directory.GetFiles(folder, "*.out").ToDictionary(table => table, File.ReadAllLines);

            Shell.Run(folder, Paths.Executable, "report", "case.fstf").AssertSuccess();
            ClusterCase.Edit(Path.Combine(folder, "case.fstf"), "TMax=60");
            var restart = Shell.Run(folder, Paths.Executable, "case.fstf", "--restart", "--threads", "2").AssertSuccess();

            Assert.Contains("GenPwr", File.ReadAllText(Path.Combine(folder, "case.report.html")));
            Assert.Contains("checkpoint at t = 30 s", restart.Output);
            Assert.All(stored, table => Assert.Equal(Before(table.Value, 30), Before(File.ReadAllLines(table.Key), 30)));
            Assert.All(Directory.GetFiles(Path.Combine(folder, "expected")), table =>
                AssertClose(table, Path.Combine(folder, Path.GetFileName(table))));
        }
    }

    private static IEnumerable<string> Before(string[] lines, double time) =>
        lines.TakeWhile(line =>
            !double.TryParse(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault(), out var at) || at < time);

    /// <summary>The tables have four digits, so round-off can move a value by a thousandth of its column's largest.</summary>
    private static void AssertClose(string expected, string actual)
    {
        var (wanted, found) = (Results.Table(expected), Results.Table(actual));
        Assert.Equal(wanted.Keys, found.Keys);
        foreach (var (name, values) in wanted)
        {
            var tolerance = 1e-3 * values.Max(Math.Abs);
            Assert.Equal(values, found[name], (a, b) => Math.Abs(a - b) <= tolerance);
        }
    }
}
