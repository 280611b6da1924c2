using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ClusterFarm.Studio.Report;

/// <summary>The report's HTML. Text and tables are written here, and read without a script; the script adds the pictures.</summary>
internal static class Page
{
    private const int MostRows = 2000;
    private static readonly string[] Scripts = ["report/drawing.js", "report/charts.js", "report/maps.js", "report/page.js"];

    private static readonly (string Name, string Meaning)[] Bases =
    [
        (Reference.Curve, "its power curve in the wind without wakes"),
        (Reference.Itself, "it stands free and faces the wind, so it loses nothing"),
        (Reference.Alone, "the same turbine, run again by itself"),
        (Reference.Peers, "the power that free turbines of its kind make at its wind speeds"),
        (Reference.PeersInOtherWind, "the mean power of free turbines of its kind, whose wind may have been another"),
        (Reference.Unknown.Basis, "the files cannot give it; the warnings say why"),
    ];

    public static string Html(FarmResults results)
    {
        var title = Text(results.Outline.Title.Length > 0 ? results.Outline.Title : Path.GetFileName(results.Outline.Root));
        var script = string.Concat(Scripts.Select(Resources.Text));
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>{title}</title>
            <style>{Resources.Text("report/page.css")}</style>
            </head>
            <body>
            <header>
            <p class="kicker">ClusterFarm report · {Text(Path.GetFileName(results.Outline.Root))}</p>
            <h1>{title}</h1>
            {Headlines(results)}
            {Caution(results)}
            </header>
            <main>
            {Flow(results)}
            {Power(results)}
            {TimeSeries}
            {Loads(results)}
            {Offshore(results)}
            {Warnings(results)}
            {Timing(results)}
            </main>
            <script id="data" type="application/json">{PageData.Json(results)}</script>
            <script>{script}</script>
            </body>
            </html>

            """;
    }

    private static string TimeSeries => Section("Time series", """
        <div class="controls"><label>Source <select id="source"></select></label><label>Channel <select id="channel"></select></label></div>
        <div id="series" class="chart"></div><p id="series-note" class="note"></p>
        """);

    private static string Headlines(FarmResults results)
    {
        (string Label, string Value)[] figures =
        [
            ("Mean farm power", $"{Number(results.Power / 1000)} <small>MW</small>"),
            ("Wake loss", double.IsNaN(results.Loss) ? "not known" : $"{Number(Math.Round(results.Loss, 1))} <small>%</small>"),
            ("Turbines", $"{results.Turbines.Count}"),
            ("Averaged over", $"{results.Start:0.#}–{results.End:0.#} <small>s</small>"),
        ];
        return $"<dl>{string.Concat(figures.Select(figure => $"<div><dt>{figure.Label}</dt><dd>{figure.Value}</dd></div>"))}</dl>";
    }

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
            <div id="film" class="map"></div></figure></div><div id="speed-scale"></div>
            """);

    private static string Power(FarmResults results) => Section("Power and wake loss", $"""
        <div class="pair"><figure><figcaption>Layout, coloured by mean power</figcaption>
        <div id="layout"></div><div id="power-scale"></div></figure>
        <figure><figcaption>Wake loss of each turbine (%)</figcaption><div id="losses" class="chart"></div></figure></div>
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

    private static string Warnings(FarmResults results) => Section("Warnings", results.Warnings.Any()
        ? $"<ul id=\"warnings\" class=\"warnings\">"
            + $"{string.Concat(results.Warnings.Take(MostRows).Select(warning => $"<li>{Text(warning)}</li>"))}</ul>"
        : Note(results.Run is null ? "The run left no record of its warnings." : "None."));

    private static string Timing(FarmResults results) => Section("Where the time went", results.Run is { } run
        ? Note($"{Number(run.WallSeconds)} s on {run.Ranks} rank{(run.Ranks == 1 ? "" : "s")}. Bars show the mean rank, marks the slowest.")
            + "<div id=\"timing\" class=\"chart\"></div>"
        : Note("The run left no record of its time."));

    private static string Section(string heading, string body) => $"<section><h2>{heading}</h2>\n{body}</section>";

    private static string Note(string text) => $"<p class=\"note\">{Text(text)}</p>";

    private static string Table(Figures figures)
    {
        var headings = figures.Headings.Select((heading, column) => $"<th{Alignment(figures.Rows[0][column])}>{Text(heading)}</th>");
        var rows = figures.Rows.Take(MostRows).Select(row => $"<tr>{string.Concat(row.Select((cell, column) =>
            $"<td{Alignment(figures.Rows[0][column])}>{(cell is double value ? Number(value) : Text($"{cell}"))}</td>"))}</tr>\n");
        return $"<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>{string.Concat(headings)}</tr></thead>"
            + $"<tbody>\n{string.Concat(rows)}</tbody></table></div>"
            + (figures.Rows.Count > MostRows ? Note($"The first {MostRows} of {figures.Rows.Count} rows; the CSV files hold all.") : "");

        static string Alignment(object cell) => cell is double ? " class=\"number\"" : "";
    }

    private static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "–",
        < 1e-9 => "0",
        >= 1000 and < 1e9 => value.ToString("F0"),
        _ => value.ToString("G4"),
    };

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
