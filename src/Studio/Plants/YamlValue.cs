using System.Globalization;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Plants;

/// <summary>A scalar, list or mapping of a YAML file. A mapping remembers the keys that were asked for, to name the rest.</summary>
/// <param name="name">The key that it stands under.</param>
internal sealed class YamlValue(string name, Location where)
{
    private const int MostKeysNamed = 12;
    private HashSet<string>? used;

    public string Name => name;

    public Location Where => where;

    /// <summary>A scalar's text; null if it is no scalar, or empty.</summary>
    public string? Text { get; init; }

    /// <summary>A list's items; null if it is no list.</summary>
    public IReadOnlyList<YamlValue>? Items { get; init; }

    /// <summary>A mapping's values, each with the place of its key; null if it is no mapping.</summary>
    public Lazy<OrderedDictionary<string, (Location Key, YamlValue Value)>>? Mapping { get; init; }

    /// <summary>Reads the numbers, if this is a variable of a netCDF file.</summary>
    public Func<Field>? Variable { get; init; }

    /// <summary>The values that it holds with every alias written out, and how deep they nest.</summary>
    public (int Count, int Depth) Size { get; init; } = (1, 1);

    public IEnumerable<string> Keys => Entries.Keys;

    private OrderedDictionary<string, (Location Key, YamlValue Value)> Entries =>
        Mapping?.Value ?? throw Refusal($"must be a mapping of keys to values, but is {Shown}");

    private bool IsEmpty => Text is null && Items is null && Mapping is null && Variable is null;

    private string Shown =>
        IsEmpty ? "empty" : Text is not null ? $"\"{Short(Text)}\"" : Mapping is not null ? "a mapping" : "a list";

    /// <summary>The value of a key that must be there.</summary>
    public YamlValue this[string key] => Find(key) ?? throw Refusal($"has no {key}; add it");

    public static string Short(string text) => new Token(text.ReplaceLineEndings(" ")).Shown;

    public bool Has(string key) => Entries.TryGetValue(key, out var entry) && !entry.Value.IsEmpty;

    /// <summary>The value of a key, which then counts as used; null if it is missing or empty.</summary>
    public YamlValue? Find(string key)
    {
        (used ??= []).Add(key);
        return Has(key) ? Entries[key].Value : null;
    }

    public string Word() => Text ?? throw Refusal($"must be a word or a number, but is {Shown}");

    public IReadOnlyList<YamlValue> List() => Items ?? throw Refusal($"must be a list, but is {Shown}");

    public bool Flag() => Word().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw Refusal($"must be true or false, but is {Shown}"),
    };

    public double Number(Bounds bounds = default, string unit = "") =>
        !double.TryParse(Text?.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value)
            ? throw Refusal($"must be a number, with a decimal point and without a unit, but is {Shown}")
            : bounds.Contains(value) ? value : throw Refusal($"is {value:G6}, but must be {$"{bounds} {unit}".TrimEnd()}");

    public double[] Numbers(Bounds bounds = default, string unit = "") => [.. List().Select(item => item.Number(bounds, unit))];

    /// <summary>The numbers of a list that goes with another.</summary>
    public double[] NumbersFor(YamlValue other, Bounds bounds = default, string unit = "") =>
        [.. ListFor(other).Select(item => item.Number(bounds, unit))];

    public IReadOnlyList<YamlValue> ListFor(YamlValue other) => List().Count == other.List().Count
        ? List()
        : throw Refusal($"has {List().Count} values, but {other.Name} has {other.List().Count}; give one for each");

    /// <param name="complaint">What follows the key's name in the message.</param>
    public InputException Refusal(string complaint) => new(where, $"{Short(name)} {complaint}");

    /// <summary>Refuses a key that was not asked for and is not known to be harmless, since it may be a misspelt one.</summary>
    public void RefuseUnknown(string harmless)
    {
        if (Unused().Except(harmless.Split(' ')).FirstOrDefault() is { } key)
        {
            throw new InputException(Entries[key].Key, $"{Short(key)} is no key of {Short(name)} that is known, and might change the "
                + "result; correct its name, or remove it");
        }
    }

    /// <summary>Warns of every key that was not asked for, here and within those that were.</summary>
    public void WarnOfUnused(Problems problems)
    {
        if (Mapping is not null && Unused().ToList() is [var first, ..] keys)
        {
            var more = keys.Count > MostKeysNamed ? $" and {keys.Count - MostKeysNamed} more" : "";
            problems.Warn(Entries[first].Key, $"not used: {string.Join(", ", keys.Take(MostKeysNamed).Select(Short))}{more}");
        }

        foreach (var inner in Mapping is null ? Items ?? [] : Keys.Except(Unused()).Select(key => Entries[key].Value))
        {
            inner.WarnOfUnused(problems);
        }
    }

    private IEnumerable<string> Unused() => Keys.Where(key => used?.Contains(key) != true && key is not ("name" or "description"));
}
