using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Manual;

/// <summary>Does what the README and the tutorial tell a newcomer to do, with the commands taken from the pages themselves.</summary>
public sealed partial class CommandTests : IDisposable
{
    /// <summary>The README's first command. It needs a checkout that may be built in, so the test of the installation runs it.</summary>
    internal const string FirstRun = "dotnet run -c Release --project src/Rank -- examples/two-turbines/case.fstf";

    /// <summary>
    /// The only lines that are not run here, to the letter. The test of the installation reaches scripts/install through scripts/package,
    /// with a prefix of its own, since one more build takes minutes. scripts/test is what starts these tests.
    /// </summary>
    private static readonly string[] RunElsewhere = [FirstRun, "scripts/install ~/.local", "scripts/test"];

    /// <summary>A figure may differ from the page's by its last digit, and by this share for another processor's round-off.</summary>
    private const double RoundOff = 0.002;

    private readonly Scratch scratch = new();
    private readonly Dictionary<string, string> environment;

    public CommandTests()
    {
        Directory.CreateDirectory(scratch["bin"]);
        Directory.CreateDirectory(scratch["work"]);
        File.CreateSymbolicLink(scratch["bin/clusterfarm"], Paths.Executable);
        environment = new() { ["PATH"] = $"{scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}" };
    }

    [Fact]
    public void The_shell_commands_of_the_readme_run_as_written()
    {
        var blocks = Document.Readme.Blocks.Where(block => block.Language != "python").ToList();
        Assert.Equal(RunElsewhere, blocks.SelectMany(block => block.Lines).Select(WithoutComment).Where(RunElsewhere.Contains));

        Follow(blocks.Select(block =>
            block with { Text = string.Join('\n', block.Lines.Where(line => !RunElsewhere.Contains(WithoutComment(line)))) }));

        Assert.True(File.Exists(scratch["work/demo/case.report.html"]));

        static string WithoutComment(string line) => line.Split('#')[0].Trim();
    }

    /// <summary>The package comes from its folder; its own tests install it with pip.</summary>
    [SkippableFact]
    public void The_python_of_the_readme_runs_as_written()
    {
        var python = Path.Combine(Paths.Repository, "artifacts", "python", "bin", "python");
        Skip.IfNot(File.Exists(python), "There is no Python environment; scripts/test makes it.");
        Shell.Run(scratch["work"], "cp", "-R", Path.Combine(Paths.Repository, "examples"), ".").AssertSuccess();
        environment["PYTHONPATH"] = Path.Combine(Paths.Repository, "python", "src");
        environment["CLUSTERFARM"] = Paths.Executable;

        var script = Assert.Single(Document.Readme.Blocks, block => block.Language == "python");
        var powers = Numbers(Shell.Run(scratch["work"], environment, python, "-B", "-c", script.Text).AssertSuccess().Output);

        Assert.Equal(2, powers.Count(power => power > 0));
    }

    [Fact]
    public void The_tutorial_runs_as_written_and_gives_what_it_shows()
    {
        var tutorial = new Document("docs/tutorial.md");

        Follow(tutorial.Blocks);

        var named = FileName().Matches(tutorial.Prose).Select(name => name.Groups[1].Value).ToList();
        Assert.Contains("year/study.turbines.csv", named);
        Assert.All(named, name => Assert.True(File.Exists(scratch[$"work/{name}"]), $"The tutorial names {name}, which is not there."));
    }

    [Fact]
    public void The_readme_lists_the_commands_of_the_program_and_the_first_pages_name_only_its_options()
    {
        var help = Help();
        var commands = Words(@"^  (\w+) <", help[help.IndexOf("Commands:", StringComparison.Ordinal)..]);
        var options = Words(@"(--[a-z-]+)", help + string.Concat(commands.Select(command => Help(command))));

        Assert.Equal(commands, Words(@"^\| `clusterfarm ([a-z]+) ", Document.Readme.Prose));
        foreach (var page in new[] { Document.Readme, new("docs/tutorial.md"), new("docs/moving.md") })
        {
            Assert.Empty(Words(@"[` ](--[a-z-]+)", page.Prose).Except(options));
        }

        string Help(params string[] command) => Shell.Run(scratch.Folder, [Paths.Executable, .. command, "--help"]).AssertSuccess().Output;

        static List<string> Words(string pattern, string text) =>
            [.. Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value).Distinct().Order()];
    }

    public void Dispose() => scratch.Dispose();

    private static double[] Numbers(string text) =>
        [.. Number().Matches(text).Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];

    private static bool Shows(string shown, string printed) =>
        Number().Replace(shown, "0") == Number().Replace(printed, "0")
        && Number().Matches(shown).Zip(Numbers(printed)).All(pair =>
        {
            var decimals = pair.First.Groups[1].Length;
            var lastDigit = decimals == 0 ? 0 : Math.Pow(10, -decimals);
            return Math.Abs(Numbers(pair.First.Value)[0] - pair.Second) <= lastDigit + RoundOff * pair.Second;
        });

    /// <summary>Runs each block of commands. A block of text holds lines that the commands before it print.</summary>
    private void Follow(IEnumerable<CodeBlock> blocks)
    {
        var printed = "";
        foreach (var block in blocks)
        {
            if (block.Language == "sh")
            {
                printed = Shell.Run(scratch["work"], environment, "bash", "-euxo", "pipefail", "-c", block.Text).AssertSuccess().All;
                Assert.False(printed.Contains("warning:"), $"A newcomer would be warned:\n{printed}");
                continue;
            }

            Assert.True(block.Language == "text", $"This block is marked neither sh nor text, so nothing would test it:\n{block.Text}");
            Assert.All(block.Lines, shown => Assert.True(
                printed.Split('\n').Any(line => Shows(shown, line)), $"The page shows\n{shown}\nbut the program prints\n{printed}"));
        }
    }

    [GeneratedRegex(@"\d+(?:\.(\d+))?")]
    private static partial Regex Number();

    [GeneratedRegex(@"`(\w+/[\w.]+)`")]
    private static partial Regex FileName();
}
