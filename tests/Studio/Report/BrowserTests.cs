using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Studio.Setup;
using ClusterFarm.Tests.Support;
using PuppeteerSharp;
using static ClusterFarm.Tests.Studio.Report.MadeUpStudy;

namespace ClusterFarm.Tests.Studio.Report;

public class BrowserTests(Chromium browser) : IClassFixture<Chromium>
{
    // The colours of a panel's first two lines
    private static readonly int[] Blue = [0x1f, 0x6f, 0x9f], Orange = [0xd9, 0x5f, 0x02];

    [SkippableFact]
    public async Task A_runs_report_is_drawn_on_a_phone_and_shows_users_html_as_text()
    {
        using var scratch = new Scratch();
        var layout = scratch.Write("layout.csv", $"name,x,y\n{Markup},0,0\n=1+1,400,0\n");
        var options = CaseWriterTests.Disk(scratch) with { Layout = layout, Intensity = 0, Duration = 120, Coarsening = 2 };
        var deck = CaseWriter.Write(options, new(), _ => { });
        const string Title = "</title><img src=x onerror=alert(1)> & co";
        File.WriteAllText(deck, new DeckTemplate(File.ReadAllText(deck)).Title(Title).ToString());
        Shell.Run(scratch.Folder, Paths.Executable, deck).AssertSuccess();
        Shell.Run(scratch.Folder, Paths.Executable, "report", deck, "--detail", "T1", "--detail", "GenPwr").AssertSuccess();
        Assert.Contains("\"'=1+1\"", File.ReadAllText(scratch["farm/case.report.power.csv"]));

        await browser.Visit(scratch["farm/case.report.html"], 390, async page =>
        {
            await page.ClickAsync(".site");
            Assert.Equal([Title], await Texts(page, "h1"));
            Assert.Equal([$"{Markup}: GenPwr"], await Texts(page, ".legend span"));
            Assert.Empty(await Texts(page, "img"));
            Assert.Equal(2, (await Texts(page, ".map canvas")).Length);
            Assert.Superset(
                new HashSet<string> { "x (km)", "y (km)", "wake loss (%)", "wall time (s)" }, (await Texts(page, "text")).ToHashSet());
        });
    }

    [SkippableFact]
    public async Task The_reader_overlays_zooms_pans_and_reads_values_and_spectra()
    {
        Shell.Require("npm");
        Assert.True(ReportWriter.HasUPlot, "The build could not get uPlot; see its warning.");
        using var scratch = new Scratch();
        await browser.Visit(Chart(scratch, PageAssets.UPlot), 1200, async page =>
        {
            Assert.Equal((true, false), (await Painted(page, Blue) > 0, await Painted(page, Orange) > 0));
            await page.ClickAsync("[aria-label='Overlay another source']");
            await page.ClickAsync("[aria-label='Overlay another channel']");
            Assert.Equal(["whole: GenPwr", "thinned: GenPwr", "whole: RootMyb1", "thinned: RootMyb1"], await Texts(page, ".legend span"));
            Assert.Equal(
                ["GenPwr (kW) against time (s)", "RootMyb1 (kN-m) against time (s)"], await Texts(page, "[role=img]", "ariaLabel"));
            Assert.Contains("least and greatest value of each 4.1 s", (await Texts(page, ".note"))[0]);
            var unzoomed = await Painted(page, Orange);
            Assert.True(unzoomed > 0);

            await Drag(page, 0.2, 0.4);
            await AssertView(page, 20, 40);
            Assert.NotEqual(unzoomed, await Painted(page, Orange));
            await page.Keyboard.DownAsync("Shift");
            await Drag(page, 0.75, 0.25);
            await page.Keyboard.UpAsync("Shift");
            await AssertView(page, 30, 50);

            // The ramp's value is its time. The other is 100 more, and its stretch at 35 s holds the rows from 32.8 to 36.8 s.
            await Point(page, 0.25);
            await Frame(page);
            var readings = await Texts(page, ".legend output");
            Assert.Equal(35, double.Parse(readings[0].Split(' ')[0]), tolerance: 0.25);
            Assert.StartsWith("132.8 to 136.8 at ", readings[1]);

            // A hundred pixels are 1.8 s. Then the view is halved about the pointer, which is at 36.8 s.
            await page.Mouse.WheelAsync(100, 0);
            await Frame(page);
            await AssertView(page, 31.8, 51.8, tolerance: 0.3);
            await page.Keyboard.DownAsync("Control");
            await page.Mouse.WheelAsync(0, (decimal)(-250 * Math.Log(2)));
            await page.Keyboard.UpAsync("Control");
            await Frame(page);
            await AssertView(page, 34.3, 44.3, tolerance: 0.3);

            await page.ClickAsync("[aria-label=To]", new() { Count = 3 });
            await page.Keyboard.TypeAsync("500\n");
            await AssertView(page, 34.3, 100, tolerance: 0.3);
            var panel = await (await page.QuerySelectorAsync(".u-over")).BoundingBoxAsync();
            await page.Touchscreen.TouchStartAsync(panel.X + 10, panel.Y + 50);
            await page.Touchscreen.TouchMoveAsync(panel.X + 10 + panel.Width / 4, panel.Y + 50);
            await page.Touchscreen.TouchEndAsync();
            await AssertView(page, 17.9, 83.6, tolerance: 0.3);
            await page.ClickAsync(".u-over", new() { Count = 2 });
            await AssertView(page, 0, 100);

            await page.ClickAsync("[aria-label=Spectra]");
            Assert.Equal("PSD ((kN-m)²/Hz) against frequency (Hz)", (await Texts(page, "[role=img]", "ariaLabel"))[1]);
            await AssertView(page, 1 / 25.6, 127 / 25.6, tolerance: 0.001);
            Assert.True(await Painted(page, Orange) > 0);
        });
    }

    [SkippableFact]
    public async Task Without_uPlot_the_chart_says_so_and_still_overlays_and_zooms()
    {
        using var scratch = new Scratch();
        await browser.Visit(Chart(scratch, uPlot: null), 1200, async page =>
        {
            Assert.Contains("built without uPlot", (await Texts(page, ".note"))[0]);
            await page.ClickAsync("[aria-label='Overlay another source']");
            await page.ClickAsync("[aria-label='Zoom in']");
            await page.ClickAsync("[aria-label='Pan right']");
            await AssertView(page, 50, 100);
            Assert.Equal(2, (await Texts(page, ".trace")).Length);
            Assert.Superset(new HashSet<string> { "GenPwr (kW)", "time (s)", "55" }, (await Texts(page, "text")).ToHashSet());
        });
    }

    [SkippableTheory]
    [InlineData(80, 1200, false)]
    [InlineData(2, 390, true)]
    public async Task A_studys_page_draws_its_rose_maps_and_polar_plots(int turbines, int width, bool fails)
    {
        using var scratch = new Scratch();
        await browser.Visit(scratch.Write("study.html", StudyPage.Html(Of(turbines, 12, fails))), width, async page =>
        {
            Assert.Empty(await Texts(page, "img"));
            Assert.Equal("From 270°: 14.17 % of the year", (await Texts(page, "#rose title"))[9]);
            Assert.Equal(fails ? 1 : 0, (await Texts(page, "#loss .mark")).Length);

            // The west's wedge is the longest, and lies to the left.
            Assert.True(await page.EvaluateExpressionAsync<bool>(
                "(box => box.x < -box.height && box.x + box.width < 1)(document.querySelectorAll('#rose .sector')[9].getBBox())"));

            await page.SelectAsync("#layer", "1");
            await page.SelectAsync("#sector", "10");
            var sites = await Texts(page, "#map title");
            Assert.Equal((turbines, $"{Markup}: 30 %"), (sites.Length, sites[1]));

            await (await page.QuerySelectorAllAsync("#map .site"))[1].ClickAsync();
            Assert.Equal("From 270°: 30 %", (await Texts(page, "#loss title"))[9]);
            Assert.Equal("T1: 20 deg", (await Texts(page, "#offsets title"))[0]);
        });
    }

    /// <summary>A page with two tables of a ramp and a sine over 100 s. The second has room for only 25 stretches.</summary>
    private static string Chart(Scratch scratch, PageAssets? uPlot)
    {
        double[] times = [.. Enumerable.Range(0, 1001).Select(row => row / 10.0)];
        var chart = SeriesChart.Of([Table("whole", 0, 100_000), Table("thinned", 100, 250)], 10, [0], "genpwr");
        return scratch.Write("chart.html", Html.Document("", "", "", [chart], SeriesChart.AssetsWith(uPlot)));

        TableSummary Table(string name, double offset, int bytes) => TableSummary.Of(name, new TableFile(
            "", times, [new("GenPwr", "(kW)"), new("RootMyb1", "(kN-m)")],
            [[.. times.Select(time => (float)(offset + time))], [.. times.Select(time => (float)Math.Sin(time))]]), 10, bytes);
    }

    private static Task<string[]> Texts(IPage page, string selector, string property = "textContent") =>
        page.EvaluateFunctionAsync<string[]>(
            "(selector, property) => [...document.querySelectorAll(selector)].map(element => element[property])", selector, property);

    private static Task Frame(IPage page) => page.EvaluateExpressionAsync("new Promise(requestAnimationFrame)");

    /// <summary>The pixels of about a colour in the first panel.</summary>
    private static async Task<int> Painted(IPage page, int[] colour)
    {
        await Frame(page);
        return await page.EvaluateFunctionAsync<int>("""
            colour => {
                const source = document.querySelector(".uplot canvas");
                const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
                copy.drawImage(source, 0, 0);
                return new Uint32Array(copy.getImageData(0, 0, source.width, source.height).data.buffer)
                    .filter(pixel => colour.every((part, index) => Math.abs((pixel >>> 8 * index & 255) - part) < 8)).length;
            }
            """, colour);
    }

    /// <summary>Moves the mouse to a share of the first panel's width.</summary>
    private static async Task Point(IPage page, double share)
    {
        var box = await (await page.QuerySelectorAsync(".u-over")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + (decimal)share * box.Width, box.Y + box.Height / 2);
    }

    private static async Task Drag(IPage page, double from, double to)
    {
        await Point(page, from);
        await page.Mouse.DownAsync();
        await Point(page, to);
        await page.Mouse.UpAsync();
    }

    /// <param name="tolerance">By default two pixels of the whole time axis (s).</param>
    private static async Task AssertView(IPage page, double from, double to, double tolerance = 0.2)
    {
        var ends = await Texts(page, "input[type=number]", "value");
        Assert.Equal(from, double.Parse(ends[0]), tolerance);
        Assert.Equal(to, double.Parse(ends[1]), tolerance);
    }
}
