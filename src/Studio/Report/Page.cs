using static ClusterFarm.Studio.Report.Html;

namespace ClusterFarm.Studio.Report;

/// <summary>The report's HTML. Text and tables are written here, and read without a script; the script adds the pictures.</summary>
internal static class Page
{
    private static readonly (string Name, string Meaning)[] Bases =
    [
        (Reference.Curve, "its power curve in the wind without wakes"),
        (Reference.Itself, "it stands free and faces the wind, so it loses nothing"),
        (Reference.Alone, "the same turbine, run again by itself"),
        (Reference.Peers, "the power that free turbines of its kind make at its wind speeds"),
        (Reference.PeersInOtherWind, "the mean power of free turbines of its kind, whose wind may have been another"),
        (Reference.Unknown.Basis, "the files cannot give it; the warnings say why"),
    ];

    public static string Of(FarmResults results)
    {
        var name = Path.GetFileName(results.Outline.Root);
        return Document(
            $"ClusterFarm report · {name}", results.Outline.Title.Length > 0 ? results.Outline.Title : name,
            Headline(results) + Caution(results),
            [
                Flow(results), Power(results), Series(results), Loads(results), Offshore(results), Caveats(results), Timing(results),
                Data("report-data", PageData.Of(results)),
            ],
            SeriesChart.Assets.With(PageAssets.Named("charts.js", "maps.js", "page.js")));
    }

    /// <summary>The chart opens on the turbines with the most and the least power.</summary>
    private static string Series(FarmResults results)
    {
        var byPower = results.Turbines.Where(turbine => turbine.Table is not null).OrderByDescending(turbine => turbine.Power)
            .Select(results.TableIndex).ToList();
        return Section("Time series and spectra", SeriesChart.Of(
            [.. results.Tables], results.Start, shown: [.. new[] { byPower[0], byPower[^1] }.Distinct()],
            channel: results.PowerChannels.FirstOrDefault(""),
            advice: "For every row, run the report again with --detail and the name of a turbine or a channel."));
    }

    private static string Headline(FarmResults results) => Headlines(
        ("Mean farm power", Number(results.Power / 1000), "MW"),
        double.IsNaN(results.Loss) ? ("Wake loss", "not known", "") : ("Wake loss", Number(Math.Round(results.Loss, 1)), "%"),
        ("Turbines", $"{results.Turbines.Count}", ""),
        ("Averaged over", $"{results.Start:0.#}–{results.End:0.#}", "s"));

    private static string Caution(FarmResults results) => results.Warnings.Count() is > 0 and var count
        ? $"<p class=\"caution\">Read the <a href=\"#warnings\">{(count == 1 ? "warning" : $"{count} warnings")}</a> "
            + "before using these figures.</p>"
        : "";

    private static string Flow(FarmResults results) => results.Flow is null
        ? Section("Flow field", Note("This run has no horizontal slice. NOutDisWindXY and OutDisWindZ ask for one."))
        : Section($"Wind speed at {results.Flow.Grid.Origin.Z:0.#} m", """
            <div id="flow" class="pair"><figure><figcaption>Mean</figcaption><div id="mean" class="map"></div></figure>
            <figure><figcaption class="controls"><button id="play" type="button">Pause</button>
            <input id="frame" type="range" min="0" value="0" aria-label="Time"><output id="clock"></output></figcaption>
            <div id="film" class="map"></div></figure></div><div id="speed-scale" class="scale"></div>
            """);

    private static string Power(FarmResults results) => Section("Power and wake loss", $"""
        <div class="pair"><figure><figcaption>Layout, coloured by mean power. Click for a time series, Shift-click to overlay</figcaption>
        <div id="layout"></div><div id="power-scale" class="scale"></div></figure>
        <figure><figcaption>Wake loss of each turbine</figcaption><div id="losses" class="chart"></div></figure></div>
        {Note($"Power is from {string.Join(" or ", results.PowerChannels.DefaultIfEmpty("GenPwr"))}. A loss is measured against what the "
            + "turbine would make unyawed in its own ambient wind, so it includes the cost of yaw. "
            + string.Join(' ', Bases.Where(basis => results.Turbines.Any(turbine => turbine.Reference.Basis == basis.Name))
                .Select(basis => $"“{basis.Name}”: {basis.Meaning}.")))}
        {Table(Figures.Power(results))}
        """);

    private static string Loads(FarmResults results) => Section(
        "Damage-equivalent loads", Figures.Loads(results) is { Rows.Count: > 0 } loads
        ? $"""
            <div class="controls"><label>Channel <select id="load"></select></label></div><div id="loads" class="chart"></div>
            {Note("The range of a 1-Hz load that does the same damage as the rainflow-counted cycles of the averaging period.")}
            <details><summary>All loads</summary>{Table(loads)}</details>
            """
        : Note("No table holds a force or a moment."));

    private static string Offshore(FarmResults results) =>
        Figures.Statistics(results, channel => channel.IsOffshore) is { Rows.Count: > 0 } figures
            ? Section("Waves, platforms and moorings", Table(figures))
            : "";

    private static string Caveats(FarmResults results) => Section("Warnings", results.Warnings.Any()
        ? Warnings("warnings", results.Warnings)
        : Note(results.Run is null ? "The run left no record of its warnings." : "None."));

    private static string Timing(FarmResults results) => Section("Where the time went", results.Run is { } run
        ? Note($"{Number(run.WallSeconds)} s on {run.Ranks} rank{(run.Ranks == 1 ? "" : "s")}. Bars show the mean rank, marks the slowest.")
            + "<div id=\"timing\" class=\"chart\"></div>"
        : Note("The run left no record of its time."));
}
