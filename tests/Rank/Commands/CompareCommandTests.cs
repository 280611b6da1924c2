using ClusterFarm.Tests.Studio.Comparison;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Commands;

public sealed class CompareCommandTests : IDisposable
{
    private readonly MadeUpRuns runs = new();

    public void Dispose() => runs.Dispose();

    [Fact]
    public void Runs_that_differ_give_status_1_the_worst_channel_first_and_a_page_on_which_names_stay_text()
    {
        runs.OfA[".T1"].Channels.Add(("<b>x", "(m)", _ => 1));
        runs.OfB[".T1"].Channels.Add(("<b>x", "(m)", _ => 1.1));

        var outcome = Compare();

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"limits:\n +8\.\d\d  T1 <b>x: mean 9\.52 %", outcome.Output);
        Assert.Contains("The runs differ: 1 of 14 channels is beyond a limit.", outcome.Output);
        var page = File.ReadAllText(runs.A["case.compare.html"]);
        Assert.DoesNotContain("<b>x", page);
        Assert.Contains("<h2>T1 &lt;b&gt;x: mean 9.52 %", page);
        Assert.Contains("\"name\":\"B: T1\"", page);
        Assert.StartsWith("\"T1\",\"<b>x\",\"mean\",9.52", File.ReadAllLines(runs.A["case.compare.csv"])[1]);
    }

    [Fact]
    public void Runs_that_agree_give_status_0_even_where_no_page_can_be_written()
    {
        var outcome = Compare("--page", runs.A["none/page.html"]).AssertSuccess();
        Assert.Contains("The runs agree: all 13 channels", outcome.Output);
        Assert.StartsWith("warning: no page was written", outcome.Errors);
    }

    [Fact]
    public void Bad_input_gives_status_2()
    {
        var outcome = Compare("--limit", "speed=fast");
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.StartsWith("error: --limit: ", outcome.Errors);
    }

    private Outcome Compare(params string[] options) =>
        Shell.Run(runs.Write().A.Folder, [Paths.Executable, "compare", "case.fstf", runs.B.Deck, .. options]);
}
