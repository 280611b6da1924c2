using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ClusterFarm.Studio.Report;

/// <summary>The parts of our pages. Every argument is text, and is shown as it stands, unless its name ends in <c>Html</c>.</summary>
internal static class Html
{
    private const int MostRows = 2000;

    // The default encoder escapes every character that means something in HTML.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new ShortNumbers() } };

    /// <summary>A whole page, which forbids the browser to fetch anything or to run any script but its own.</summary>
    /// <param name="kicker">The line above the title.</param>
    /// <param name="assets">What the page needs beside the common style and drawing code, such as <see cref="SeriesChart.Assets"/>.</param>
    public static string Document(string kicker, string title, string headerHtml, IEnumerable<string> sectionsHtml, PageAssets assets)
    {
        var all = PageAssets.Named("page.css", "drawing.js").With(assets);
        var hashes = all.Scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'");
        var policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src {string.Join(' ', hashes)}";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Text(title)}</title>
            <style>{string.Join('\n', all.Styles)}</style>
            </head>
            <body>
            <header>
            <p class="kicker">{Text(kicker)}</p>
            <h1>{Text(title)}</h1>
            {headerHtml}
            <noscript><p class="caution">The pictures need JavaScript, which is switched off here.</p></noscript>
            </header>
            <main>
            {string.Join('\n', sectionsHtml)}
            </main>
            {string.Join('\n', all.Scripts.Select(script => $"<script>{script}</script>"))}
            </body>
            </html>

            """;
    }

    /// <summary>A row of large figures, each with a unit or a remark in small type.</summary>
    public static string Headlines(params IEnumerable<(string Label, string Value, string Unit)> figures) =>
        $"<dl>{string.Concat(figures.Select(figure =>
            $"<div><dt>{Text(figure.Label)}</dt><dd>{Text(figure.Value)} <small>{Text(figure.Unit)}</small></dd></div>"))}</dl>";

    public static string Section(string heading, string bodyHtml) => $"<section><h2>{Text(heading)}</h2>\n{bodyHtml}</section>";

    public static string Note(string text) => $"<p class=\"note\">{Text(text)}</p>";

    /// <summary>A list of things that the reader must not miss.</summary>
    /// <param name="id">The name by which a link finds it.</param>
    public static string Warnings(string id, IEnumerable<string> warnings) =>
        $"<ul id=\"{Text(id)}\" class=\"warnings\">"
        + $"{string.Concat(warnings.Take(MostRows).Select(warning => $"<li>{Text(warning)}</li>"))}</ul>";

    /// <summary>A table that scrolls. It shows at most 2,000 rows.</summary>
    public static string Table(Figures figures)
    {
        var headings = figures.Headings.Select((heading, column) => $"<th{Alignment(column)}>{Text(heading)}</th>");
        var rows = figures.Rows.Take(MostRows).Select(row => $"<tr>{string.Concat(row.Select((cell, column) =>
            $"<td{Alignment(column)}>{(cell is double value ? Number(value) : Text($"{cell}"))}</td>"))}</tr>\n");
        return $"<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>{string.Concat(headings)}</tr></thead>"
            + $"<tbody>\n{string.Concat(rows)}</tbody></table></div>"
            + (figures.Rows.Count > MostRows ? Note($"The first {MostRows} of {figures.Rows.Count} rows; the CSV files hold all.") : "");

        string Alignment(int column) => figures.Rows is [var first, ..] && first[column] is double ? " class=\"number\"" : "";
    }

    /// <summary>Numbers and names for a script to read, as JSON.</summary>
    /// <param name="kind">The class by which the script finds them.</param>
    public static string Data(string kind, object data) =>
        $"<script class=\"{Text(kind)}\" type=\"application/json\">{JsonSerializer.Serialize(data, Json)}</script>";

    /// <summary>A number to about four digits; a dash for NaN.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "–",
        < 1e-9 => "0",
        >= 1000 and < 1e9 => value.ToString("F0"),
        _ => value.ToString("G4"),
    };

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Seven digits, and null for NaN, which JSON lacks.</summary>
    private sealed class ShortNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(double.IsFinite(value) ? value.ToString("G7") : "null");
    }
}
