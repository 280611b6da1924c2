using ClusterFarm.Studio.Studies;
using MathNet.Numerics.Distributions;
using static ClusterFarm.Studio.Report.Html;

namespace ClusterFarm.Studio.Report;

/// <summary>A study's page. Its bytes depend on the results alone.</summary>
public static class StudyPage
{
    // A gain counts as confirmed if Student's two-sided 95 % interval lies above zero.
    private const double ConfidenceQuantile = 0.975;

    /// <summary>The whole page, which needs no network.</summary>
    public static string Html(StudyResults results) => Document(
        "ClusterFarm study", results.Title, Headline(results) + Caution(results) + Note(Uncertainty(results.Energy.Net)),
        [
            results.Failures.Count > 0 ? Section("What failed", Warnings("failures", results.Failures)) : "",
            Farm(results), Directions(results), Fatigue(results),
            results.Steering is { } steering ? Steering(results, steering) : "",
            results.Notes.Count > 0 ? Section("Notes", Warnings("notes", results.Notes)) : "",
            Method(results), Data("study-data", StudyPageData.Of(results)),
        ],
        PageAssets.Named("maps.js", "polar.js", "study.js"));

    /// <summary>A value to four digits, or to the second digit of its error if that is coarser; and the error beside it.</summary>
    internal static (string Value, string Error) Rounded(Estimate estimate)
    {
        if (!(estimate.Error > 0 && double.IsFinite(estimate.Value)))
        {
            return (double.IsFinite(estimate.Value) ? Number(estimate.Value) : "not known", "");
        }

        var place = Math.Max(Math.Floor(Math.Log10(estimate.Error)) - 1, Math.Floor(Math.Log10(Math.Abs(estimate.Value))) - 3);
        var decimals = (int)Math.Clamp(-place, 0, 9);
        var error = Math.Max(estimate.Error, Math.Pow(10, -decimals));
        return (estimate.Value.ToString($"F{decimals}"), $"± {error.ToString($"F{decimals}")} ");
    }

    private static (string, string, string) Figure(string label, Estimate estimate, string unit, string sign = "") =>
        (label, sign + Rounded(estimate).Value, double.IsFinite(estimate.Value) ? Rounded(estimate).Error + unit : "");

    private static (string, string, string) Change(string label, Estimate percent) =>
        Figure(label, percent, "%", percent.Value > 0 ? "+" : "");

    private static string Headline(StudyResults results) => Headlines(
    [
        Figure("Net energy a year", results.Energy.Net, "GWh"),
        Figure("Gross energy a year", new(results.Energy.Gross, 0), "GWh"),
        Figure("Wake loss", StudyTables.Percent(results.Energy.WakeLoss), "%"),
        ("Turbines", $"{results.Turbines.Count}", ""),
        .. results.Steering is { } steering
            ? [Figure("Steering would add", steering.Gain, "GWh")]
            : Array.Empty<(string, string, string)>(),
    ]);

    private static string Caution(StudyResults results) =>
        results.Failures.Count > 0
            ? "<p class=\"caution\">This study is not whole: see <a href=\"#failures\">what failed</a>. "
                + "No figure is given that a failed case would have been part of.</p>"
        : results.Notes.Count > 0 ? "<p class=\"caution\">Read the <a href=\"#notes\">notes</a> before using these figures.</p>"
        : "";

    private static string Uncertainty(Estimate energy) => energy switch
    {
        { Value: double.NaN } => "",
        { Error: double.NaN } => "With one seed of the turbulence its scatter is not known; --seeds 3 would give it.",
        { Error: 0 } => "The figures have no scatter from turbulence. The errors of the model and of the rose are not estimated.",
        _ => "± is one standard error of the mean over the seeds of the turbulence. It leaves out the errors of the model and of the rose.",
    };

    private static string Farm(StudyResults results) => Section("The wind and the farm", $"""
        <div class="pair"><figure><figcaption>Where the wind comes from: share of the year (%)</figcaption>
        <div id="rose"></div><ul id="rose-key" class="key"></ul></figure>
        <figure><figcaption class="controls"><select id="layer" aria-label="The map's colours"></select>
        <select id="sector" aria-label="The map's wind"></select></figcaption>
        <div id="map"></div><div id="map-scale" class="scale"></div></figure></div>
        {Table(StudyTables.Turbines(results))}
        """);

    private static string Directions(StudyResults results) => Section("By direction", $"""
        <div class="controls"><label>Of <select id="subject"></select></label></div>
        <div class="pair"><figure><figcaption>Energy from each direction (GWh a year)</figcaption>
        <div id="energy"></div><ul id="energy-key" class="key"></ul></figure>
        <figure><figcaption>Wake loss in each direction (%)</figcaption>
        <div id="loss"></div><ul id="loss-key" class="key"></ul></figure></div>
        <details><summary>The farm's figures by direction</summary>{Table(StudyTables.Directions(results))}</details>
        """);

    private static string Fatigue(StudyResults results) => Section("Lifetime fatigue", results.Loads.Count == 0
        ? Note("These turbines are only curves of power and thrust, so they have no loads.")
        : Note("Each figure is the range of a 1-Hz load that does the damage of all the simulated winds, weighted by the rose. "
            + "The map above can show them.") + Table(StudyTables.WorstLoads(results))
            + $"<details><summary>Every turbine's loads</summary>{Table(StudyTables.Loads(results))}</details>");

    private static string Steering(StudyResults results, Steering steering)
    {
        var table = StudyTables.Yaw(results, steering);
        if (table.Rows.Count == 0 && steering.Gain.Value == 0)
        {
            return Section("Steering by yaw", Note("The search found no offset that gains energy, so no turbine is yawed in any wind."));
        }

        var share = new Estimate(steering.Gain.Value / results.Energy.Net.Value, steering.Gain.Error / results.Energy.Net.Value);
        var effects = Headlines(
        [
            Change("The farm's energy", StudyTables.Percent(share)),
            .. results.Loads.Select((load, index) =>
                Change($"Lifetime {load.Name}, worst turbine", new(StudyTables.WorstChange(steering.Turbines, index), 0))),
        ]);
        var offsets = table.Rows.Count == 0 ? "" : $"""
            <figure><figcaption class="controls"><label>Offsets in wind <select id="wind"></select></label></figcaption>
            <div id="offsets"></div><div id="offsets-scale" class="scale"></div></figure>
            {Note("Offsets are from the wind, anticlockwise from above. "
                + (results.Loads.Count > 0 ? "Beside each gain stands the worst change in any turbine's equivalent loads. " : "")
                + "Winds without an offset are left out; study.yaw.csv holds them all.")}
            {Table(table)}
            """;
        return Section("Steering by yaw", effects + Note(Verdict(steering)) + offsets
            + $"<details><summary>Each turbine's gain and loads</summary>{Table(StudyTables.Effects(results, steering))}</details>");
    }

    private static string Verdict(Steering steering)
    {
        var (gain, seeds) = (steering.Gain, steering.Seeds);
        var measured = $"Measured on seed{(seeds.Count == 1 ? "" : "s")} {string.Join(", ", seeds)}, which the search did not see";
        return double.IsNaN(gain.Value) ? "The year's gain is not known, because a case failed."
            : seeds.Count == 0 ? "Measured in the steady wind of the search itself; turbulence would change the gain."
            : gain.Value <= 0 ? $"{measured}: these offsets gain nothing."
            : seeds.Count == 1 ? $"{measured}. One seed cannot tell a gain from chance."
            : gain.Value > StudentT.InvCDF(0, 1, seeds.Count - 1, ConfidenceQuantile) * gain.Error
                ? $"{measured}: the gain is confirmed, at 95 % confidence."
            : $"{measured}: the gain is within their scatter at 95 % confidence, so it is not confirmed. More seeds would tell.";
    }

    private static string Method(StudyResults results) => Section("How it was simulated", $"""
        <ul class="settings">{string.Concat(results.Settings.Select(setting =>
            $"<li><span>{Text(setting.Name)}:</span> {Text(setting.Value)}</li>"))}</ul>
        <details><summary>The {results.Cases.Count} case{(results.Cases.Count == 1 ? "" : "s")}</summary>
        {Table(StudyTables.Cases(results))}</details>
        """);
}
