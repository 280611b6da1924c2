using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ClusterFarm.Tests.Support;

/// <summary>The machine's Chromium, started when a test first needs it and shared by a class of tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const int Patience = 120_000;
    private IBrowser? browser;

    /// <summary>Opens a page from a file, and uses it. A script's error, a word on the console or any request fails the test.</summary>
    public async Task Visit(string path, int width, Func<IPage, Task> use)
    {
        Shell.Require("chromium");
        browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Shell.Find("chromium"),
            Timeout = Patience,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        var address = new Uri(path).AbsoluteUri;
        var (faults, requests) = (new ConcurrentQueue<string>(), new ConcurrentQueue<string>());
        await using var page = await browser.NewPageAsync();
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, line) => faults.Enqueue(line.Message.Text);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);

        // The page's own policy stops a request before it is sent, which must fail the test too.
        await page.EvaluateExpressionOnNewDocumentAsync(
            "addEventListener('securitypolicyviolation', event => console.error(`refused: ${event.blockedURI}`))");
        await page.SetViewportAsync(new() { Width = width, Height = 900 });
        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersReducedMotion, Value = "reduce" }]);
        await page.GoToAsync(address, Patience);
        Assert.Empty(faults);
        await use(page);
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, width);
        Assert.Empty(faults);
        Assert.Equal([address], requests);
    }

    /// <inheritdoc/>
    public Task InitializeAsync() => Task.CompletedTask;

    /// <inheritdoc/>
    public Task DisposeAsync() => browser?.DisposeAsync().AsTask() ?? Task.CompletedTask;
}
