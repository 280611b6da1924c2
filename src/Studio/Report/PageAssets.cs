namespace ClusterFarm.Studio.Report;

/// <summary>The text of the style sheets and scripts that go into a page, in order.</summary>
internal sealed record PageAssets(IReadOnlyList<string> Styles, IReadOnlyList<string> Scripts)
{
    /// <summary>uPlot, with its licence, since every page is a copy of it; null if the build could not get it (UPlot.targets).</summary>
    public static PageAssets? UPlot => Resources.In("uplot").Any()
        ? new([Resources.Text("uplot/uplot.css")], [$"/*\n{Resources.Text("uplot/LICENSE")}\n*/\n{Resources.Text("uplot/uplot.js")}"])
        : null;

    /// <summary>Files of the folder Web.</summary>
    public static PageAssets Named(params string[] files)
    {
        return new(Read(".css"), Read(".js"));

        string[] Read(string extension) =>
            [.. files.Where(file => Path.GetExtension(file) == extension).Select(file => Resources.Text($"report/{file}"))];
    }

    /// <summary>These, and then others.</summary>
    public PageAssets With(PageAssets others) => new([.. Styles, .. others.Styles], [.. Scripts, .. others.Scripts]);
}
