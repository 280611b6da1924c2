namespace ClusterFarm.Studio.Report;

/// <summary>
/// A chart in which the reader overlays any channels of any of some tables, against time or as spectra, and zooms and pans. Channels of
/// one unit share an axis. A page may hold several such charts.
/// </summary>
internal static class SeriesChart
{
    /// <summary>What a page with such charts must hold.</summary>
    public static PageAssets Assets => AssetsWith(PageAssets.UPlot);

    /// <param name="uPlot">The plotting library; without it the charts are plain, and say so.</param>
    public static PageAssets AssetsWith(PageAssets? uPlot) =>
        (uPlot?.With(PageAssets.Named("plot.js")) ?? PageAssets.Named("plain-plot.js")).With(PageAssets.Named("lines.js", "series.js"));

    /// <summary>The chart's HTML.</summary>
    /// <param name="start">The start of the averaging period (s). The time before it is shaded.</param>
    /// <param name="shown">The indices of the tables that are drawn at first.</param>
    /// <param name="channel">The channel that is drawn at first, in any letter case; failing that, the first.</param>
    /// <param name="advice">How to get every row of a series that was thinned.</param>
    public static string Of(IReadOnlyList<TableSummary> tables, double start, int[] shown, string channel, string advice = "")
    {
        var bands = tables.SelectMany(table => table.Channels).Select(summary => summary.Spectrum?.Bands).OfType<FrequencyBands>()
            .Distinct().ToList();
        var data = new
        {
            Start = start,
            Shown = shown,
            Channel = channel,
            Advice = advice,
            Bands = bands.Select(band => new { Centres = band.Centres(), band.Resolution }),
            Tables = tables.Select(table => new
            {
                table.Name,
                table.Knots,
                Channels = table.Channels.Select(summary => new
                {
                    summary.Name,
                    summary.Unit,
                    summary.Mean,
                    summary.Deviation,
                    summary.Trace,
                    Spectrum = summary.Spectrum is { } spectrum ? new { Bands = bands.IndexOf(spectrum.Bands), spectrum.Logarithms } : null,
                }),
            }),
        };
        return $"<div class=\"series\">{Html.Data("series-data", data)}</div>";
    }
}
