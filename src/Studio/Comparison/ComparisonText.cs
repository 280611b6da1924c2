using System.Text;

namespace ClusterFarm.Studio.Comparison;

/// <summary>A comparison in words, for the terminal and for the page.</summary>
public static class ComparisonText
{
    private const int MostChannels = 10, MostRemarks = 10;

    /// <summary>The worst channels, what was left out, and last the verdict.</summary>
    public static string Summary(RunComparison comparison)
    {
        StringBuilder text = new($"A: {comparison.A.Deck}\nB: {comparison.B.Deck}\n{Period(comparison)}\n");
        if (comparison.Differences.Count > 0)
        {
            text.Append("\nThe worst channels, as multiples of their limits:\n").AppendJoin("", comparison.Channels.Take(MostChannels)
                .Select(worst => double.IsFinite(worst.Share)
                    ? $"{worst.Share,8:F2}  {worst} ({worst.Limit.Name})\n"
                    : $"{"-",8}  {worst}\n"));
        }

        Append("Not compared", comparison.Gaps);
        Append("Notes", comparison.Notes);
        return text.Append('\n').Append(Verdict(comparison)).ToString();

        void Append(string heading, IReadOnlyList<string> lines) => text.Append(lines.Count == 0 ? "" : $"\n{heading}:\n")
            .AppendJoin("", lines.Take(MostRemarks).Select(line => $"  {line}\n"))
            .Append(lines.Count > MostRemarks ? $"  ... and {lines.Count - MostRemarks} more, which the page lists\n" : "");
    }

    /// <summary>The conclusion, in one sentence.</summary>
    internal static string Verdict(RunComparison comparison)
    {
        var (all, over) = (comparison.Channels.Count(), comparison.Channels.Count(worst => worst.IsOver));
        return comparison.Verdict switch
        {
            Comparison.Verdict.Differ => $"The runs differ: {over} of {all} channels {(over == 1 ? "is" : "are")} beyond a limit.",
            Comparison.Verdict.Agree when comparison.Gaps.Count > 0 => $"The runs agree in what both hold: {all} channels.",
            Comparison.Verdict.Agree => $"The runs agree: all {all} channels are within their limits.",
            _ when all == 0 => "The comparison is incomplete: nothing could be compared.",
            _ => $"The comparison is incomplete: {all} channels are within their limits, but not everything could be compared. "
                + "--common accepts that.",
        };
    }

    /// <summary>Over which times the turbines were compared, and which of them got the wider limits.</summary>
    internal static string Period(RunComparison comparison)
    {
        List<string> struck = [.. comparison.Fronts.Struck.Select(number => $"T{number}")];
        return $"Turbines' statistics are from {comparison.Fronts.Start:0.##} s on." + (struck.Count == 0 ? ""
            : $" Until {comparison.Fronts.Crossed} s a wake's front may strike {Findings.List(struck)}, where the struck- limits hold.");
    }
}
