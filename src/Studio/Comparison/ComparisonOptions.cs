using System.Globalization;
using System.IO.Enumeration;
using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Comparison;

/// <summary>What a user can change about a comparison.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The start of the period of the turbines' statistics (s); null for the usual one.</summary>
    public double? Start { get; init; }

    /// <summary>Whether runs may agree although one holds channels, tables or times that the other lacks.</summary>
    public bool CommonOnly { get; init; }

    /// <summary>Names of channels that are left out, in any letter case and with the wildcards * and ?.</summary>
    public IReadOnlyList<string> Skipped { get; init; } = [];

    private Dictionary<Limit, double> Changed { get; init; } = [];

    /// <summary>The value of a limit, in its own unit.</summary>
    public double this[Limit limit] => Changed.GetValueOrDefault(limit, limit.Usual);

    /// <summary>These options with limits changed. A setting that makes no sense is an <see cref="InputException"/>.</summary>
    /// <param name="settings">Each as in <c>speed=0.05</c>.</param>
    public ComparisonOptions WithLimits(params IEnumerable<string> settings)
    {
        Dictionary<Limit, double> changed = new(Changed);
        foreach (var setting in settings)
        {
            var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            var limit = Limit.All.FirstOrDefault(known => known.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    new("--limit"), $"\"{parts[0]}\" is no limit; use one of {string.Join(", ", Limit.All.Select(known => known.Name))}");
            changed[limit] = parts is [_, var text]
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsFinite(value) && value > 0
                ? value
                : throw new InputException(
                    new("--limit"), $"\"{setting}\" needs a number above 0, in {limit.Unit}, as in {limit.Name}={limit.Usual}");
        }

        return this with { Changed = changed };
    }

    internal bool Skips(string channel) => Skipped.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, channel));
}
