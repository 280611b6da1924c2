using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ClusterFarm.Studio.Plants;

/// <summary>
/// Reads a YAML file with windIO's <c>!include</c>. It takes the parser's events one by one, and counts what an alias stands for each time,
/// so that a file beyond the limits is refused before it has cost time or memory.
/// </summary>
internal sealed class YamlFile
{
    /// <summary>The limits of a file together with all that it includes.</summary>
    public const int MostBytes = 4 << 20, MostValues = 250_000, MostDepth = 32, MostIncludes = 100;

    private readonly Problems problems;
    private readonly List<string> open = [];
    private long bytes;
    private int values, includes;

    private YamlFile(Problems problems) => this.problems = problems;

    public static bool IsNamedSo(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    public static YamlValue Read(string path, Problems problems) => new YamlFile(problems).Load(path, "the file", new(path), depth: 1);

    private YamlValue Load(string path, string name, Location namedAt, int depth)
    {
        using (var stream = DeckPath.OpenRead(path, namedAt))
        {
            if ((bytes += stream.Length) > MostBytes)
            {
                throw new InputException(namedAt, $"YAML may have {MostBytes >> 20} MiB with its includes, and this has more; keep a long "
                    + "series in a netCDF file");
            }
        }

        if (open.Contains(Path.GetFullPath(path)))
        {
            throw new InputException(namedAt, $"{Path.GetFileName(path)} includes itself through this !include; remove it");
        }

        open.Add(Path.GetFullPath(path));
        var source = new Source(path, new Parser(new StringReader(TextFile.ReadText(path, namedAt))), []);
        try
        {
            source.Parser.Consume<StreamStart>();
            var root = source.Parser.TryConsume<DocumentStart>(out _)
                ? Value(source, name, depth)
                : throw new InputException(new(path), "this file holds only comments; name the one with the description");
            source.Parser.Consume<DocumentEnd>();
            open.RemoveAt(open.Count - 1);
            return source.Parser.Accept<DocumentStart>(out var second)
                ? throw new InputException(source.At(second), "a second document begins here; keep one to a file")
                : root;
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner reports some faults, such as a list that is left open, without a place.
            var (line, reason) = failure is YamlException yaml
                ? (yaml.Start.Line, Token.Shorten(yaml.Message.TrimEnd('.'), 200))
                : (source.Parser.Current?.End.Line ?? 0, "something is left open");
            throw new InputException(new(path, (int)line), $"this is no valid YAML ({reason}); check the indentation, brackets and quotes");
        }
    }

    private YamlValue Value(Source source, string name, int depth)
    {
        var next = source.Parser.Consume<ParsingEvent>();
        var where = source.At(next);
        if (next is AnchorAlias alias)
        {
            var known = source.Anchors.GetValueOrDefault(alias.Value.Value) ?? throw new InputException(
                where, $"the alias *{YamlValue.Short(alias.Value.Value)} has no anchor before it, or lies within its own; correct it");
            Count(known.Size.Count, depth + known.Size.Depth - 1, where);
            return known;
        }

        Count(1, depth, where);
        var node = (NodeEvent)next;
        var value = (node, node.Tag.IsEmpty || node.Tag.IsNonSpecific ? "" : node.Tag.Value) switch
        {
            (Scalar file, "!include") => Include(file.Value, name, where, depth),
            (_, var tag) when tag.Length > 0 && !tag.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal) || tag.Contains("python") =>
                throw new InputException(where, $"the tag {YamlValue.Short(tag)} is not read here; write the values plainly"),
            (Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" }, _) => new YamlValue(name, where),
            (Scalar scalar, _) => new(name, where) { Text = scalar.Value },
            (SequenceStart, _) => List(source, name, where, depth),
            _ => Mapping(source, name, where, depth),
        };
        if (!node.Anchor.IsEmpty)
        {
            source.Anchors[node.Anchor.Value] = value;
        }

        return value;
    }

    private YamlValue List(Source source, string name, Location where, int depth)
    {
        List<YamlValue> items = [];
        while (!source.Parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(source, name, depth + 1));
        }

        return new(name, where) { Items = items, Size = SizeAround(items) };
    }

    private YamlValue Mapping(Source source, string name, Location where, int depth)
    {
        OrderedDictionary<string, (Location Key, YamlValue Value)> entries = [];
        List<YamlValue> merged = [];
        while (!source.Parser.TryConsume<MappingEnd>(out _))
        {
            var key = Value(source, "a key", depth + 1);
            var value = Value(source, key.Word(), depth + 1);
            if (key.Text == "<<")
            {
                merged.AddRange(value.Items ?? [value]);
            }
            else if (!entries.TryAdd(key.Word(), (key.Where, value)))
            {
                throw new InputException(
                    key.Where, $"{YamlValue.Short(key.Word())} is on line {entries[key.Word()].Key.Line} too; keep one");
            }
        }

        foreach (var (key, entry) in merged.SelectMany(other => other.Mapping?.Value ?? throw other.Refusal("must merge mappings")))
        {
            entries.TryAdd(key, entry);
        }

        return new(name, where) { Mapping = new(entries), Size = SizeAround([.. entries.Values.Select(entry => entry.Value)]) };
    }

    private YamlValue Include(string file, string name, Location where, int depth)
    {
        if (++includes > MostIncludes)
        {
            throw new InputException(where, $"YAML may have {MostIncludes} includes in all, and this has more; use fewer");
        }

        var path = DeckPath.ExistingFile(file, "!include", where, problems);
        return IsNamedSo(path) ? Load(path, name, where, depth + 1)
            : Path.GetExtension(path).Equals(".nc", StringComparison.OrdinalIgnoreCase) ? NetCdfFile.Include(path, name, where)
            : throw new InputException(where, $"!include takes .yaml, .yml and .nc files, but names {YamlValue.Short(file)}; convert it");
    }

    private static (int Count, int Depth) SizeAround(List<YamlValue> parts) =>
        (1 + parts.Sum(part => part.Size.Count), 1 + parts.Select(part => part.Size.Depth).DefaultIfEmpty().Max());

    private void Count(int more, int depth, Location where)
    {
        if ((values += more) > MostValues || depth > MostDepth)
        {
            throw new InputException(where, depth > MostDepth
                ? $"YAML may nest {MostDepth} deep with its aliases and includes, and this is deeper; flatten it"
                : $"YAML may hold {MostValues} values with its aliases and includes written out, and this has more; keep a long series "
                    + "in a netCDF file");
        }
    }

    private sealed record Source(string Path, IParser Parser, Dictionary<string, YamlValue> Anchors)
    {
        public Location At(ParsingEvent place) => new(Path, (int)place.Start.Line);
    }
}
