using System.Net;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Tests.Studio.Report;

public class StudyPageTests
{
    [Theory]
    [InlineData(312.3456, 1.234, "312.3", "± 1.2 ")]
    [InlineData(12.3456, 0.0004, "12.35", "± 0.01 ")]
    [InlineData(12345.6, 321, "12346", "± 321 ")]
    [InlineData(0, 0.25, "0.00", "± 0.25 ")]
    [InlineData(12.3456, 0, "12.35", "")]
    [InlineData(12.3456, double.NaN, "12.35", "")]
    [InlineData(double.NaN, 1, "not known", "")]
    public void A_figure_has_no_more_decimals_than_its_error_warrants(double value, double error, string shown, string beside) =>
        Assert.Equal((shown, beside), StudyPage.Rounded(new(value, error)));

    [Fact]
    public void A_failed_case_is_named_and_no_total_is_given()
    {
        var page = StudyPage.Html(MadeUpStudy.Of(3, 12, fails: true));
        Assert.Contains($"<li>d0: {WebUtility.HtmlEncode(MadeUpStudy.Markup)}</li>", page);
        Assert.Contains("This study is not whole", page);
        Assert.All(["Net energy a year", "Wake loss", "Steering would add"], total =>
            Assert.Contains($"<dt>{total}</dt><dd>not known", page));
    }

    // Student's two-sided 95 % factors are 12.7 for two seeds and 4.30 for three.
    [Theory]
    [InlineData(3, 4.4, "the gain is confirmed")]
    [InlineData(3, 4.2, "it is not confirmed")]
    [InlineData(2, 12, "it is not confirmed")]
    [InlineData(1, 50, "One seed cannot tell")]
    [InlineData(3, -9, "these offsets gain nothing")]
    [InlineData(0, 5, "in the steady wind of the search itself")]
    public void A_gain_is_confirmed_only_beyond_the_scatter_of_its_seeds(int seeds, double gain, string expected)
    {
        var results = MadeUpStudy.Of(2, 4);
        var steering = results.Steering! with { Seeds = [.. Enumerable.Range(4, seeds)], Gain = new(gain, 1) };
        Assert.Contains(expected, StudyPage.Html(results with { Steering = steering }));
    }

    [Theory]
    [InlineData(0, "The search found no offset")]
    [InlineData(double.NaN, "gain is not known")]
    public void A_search_that_found_nothing_is_told_from_one_that_failed(double gain, string expected)
    {
        var results = MadeUpStudy.Of(2, 4);
        var steering = results.Steering! with { Gain = new(gain, 0), Table = [results.Steering.Table[0]] };
        Assert.Contains(expected, StudyPage.Html(results with { Steering = steering }));
    }

    [Fact]
    public void The_yaw_table_sets_each_gain_beside_the_worst_change_in_fatigue()
    {
        var results = MadeUpStudy.Of(3, 4);
        var table = StudyTables.Yaw(results, results.Steering!);
        Assert.Equal(["from (deg)", "speed (m/s)", "gain in power (%)", "±", "RootMyb1 (%)", "offsets (deg)"], table.Headings);
        Assert.Equal("270|8|5.2|0.4|3.5|T1 +20, T3 +20", string.Join('|', Assert.Single(table.Rows).Select(cell => $"{cell:G4}")));
    }
}
