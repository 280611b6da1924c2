using System.Reflection;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Decks;

/// <summary>The classes of all files together.</summary>
public sealed class KeywordPageTests
{
    private const string Introduction = """
        # Keywords

        Every keyword and column of releases 3.0 to 5.0 is honoured, without effect, or refused. This page lists the last two kinds.

        - A keyword that is not listed is honoured wherever a case uses it, though some of its values may be refused:
          [compatibility.md](compatibility.md#what-is-refused) leads to those.
        - A refused keyword is an error unless it is off, or a warning if it asks only for an output.
        - A keyword that no release has draws a warning.

        With `--openfast-library` OpenFAST reads the turbine's files itself. `#` stands for any index. The readers' lists make this page
        when the tests run with `CLUSTERFARM_UPDATE_DOCS=1`.

        """;

    [Fact]
    public void The_reference_page_is_current()
    {
        var all = typeof(Deck).Assembly.GetTypes().Where(type => !type.ContainsGenericParameters)
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => field.FieldType == typeof(KeywordClasses)).Select(field => (KeywordClasses)field.GetValue(null)!);
        var page = Introduction.ReplaceLineEndings("\n")
            + string.Concat(all.OrderBy(classes => classes.File, StringComparer.OrdinalIgnoreCase).Select(Section));
        var path = Path.Combine(Paths.Repository, "docs", "keywords.md");
        if (Environment.GetEnvironmentVariable("CLUSTERFARM_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.Equal(page, File.ReadAllText(path).ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("two-turbines")]
    [InlineData("curled-wake")]
    [InlineData("shared-spars")]
    [InlineData("jacket")]
    public void Every_file_that_an_example_reads_is_classed(string name)
    {
        var problems = new Problems();
        TurbineFileReader reader = (path, namedAt, release, found) =>
            CurveTurbineFile.TryRead(path, namedAt, found) ?? TurbineDeckReader.Read(path, namedAt, release, found);
        var deck = Path.Combine(Paths.Repository, "examples", name, "case.fstf");
        Assert.NotNull(FarmCase.Load(deck, new() { ReadTurbine = reader }, problems));

        // The pitch controller's file is a list of numbers without keywords.
        Assert.DoesNotContain(
            problems.Inputs.Values.Select(input => input.Where.File),
            file => !problems.Inputs.Classes.ContainsKey(file) && Path.GetFileName(file) != "pitch.ipt");
    }

    private static string Section(KeywordClasses classes)
    {
        string[] rows =
        [
            .. from keyword in classes.All
               where keyword.Treatment != Treatment.Honoured
               group $"`{keyword.Name.Split('|')[0]}`" by (keyword.Treatment, keyword.Reason) into alike
               orderby alike.Key.Treatment descending
               select $"| {string.Join(", ", alike)} | "
                   + $"{(alike.Key.Treatment == Treatment.Refused ? "Refused" : "No effect")}: {alike.Key.Reason} |\n",
        ];
        return rows.Length == 0 ? "" : $"\n## In {classes.File}\n\n| Keywords | Treatment |\n|---|---|\n{string.Concat(rows)}";
    }
}
