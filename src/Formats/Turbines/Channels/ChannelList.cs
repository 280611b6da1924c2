using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>The columns of a turbine's table, and how to read each from a <typeparamref name="T"/>.</summary>
public sealed class ChannelList<T>(int blades, Problems problems)
{
    private const string Unknown = "is not one that ClusterFarm computes (docs/channels.md lists them)";
    private readonly List<Column> columns = [];
    private readonly List<Func<T, double>> readers = [];
    private readonly List<Func<string, (string Unit, Func<T, double> Read)?>> finders = [];

    /// <summary>The columns so far.</summary>
    public IReadOnlyList<Column> Columns => columns;

    /// <summary>One for each column.</summary>
    public Func<T, double>[] Readers() => [.. readers];

    /// <summary>Any channel of the modules added so far, listed or not; null if there is none. Several threads may ask at once.</summary>
    public (string Unit, Func<T, double> Read)? Find(string name)
    {
        try
        {
            // A name as it stands, in any module, goes before a negated one.
            ((string Unit, Func<T, double> Read)? found, int sign) = new ChannelName(name, default).Resolve(
                text => finders.Select(find => find(text)).FirstOrDefault(channel => channel is not null));
            return found is var (unit, read) && sign < 0 ? (unit, turbine => -read(turbine)) : found;
        }
        catch (InputException)
        {
            // The deck's gauges are wrong, which was no error as long as it listed no channel of theirs.
            return null;
        }
    }

    /// <summary>Adds a module's OutList. A name that is unknown, or does not apply, is a warning and a column of zeros.</summary>
    /// <param name="source">Finds what the module's channels read.</param>
    /// <param name="locate">
    /// Completes a channel's place; null if the deck does not define its gauge, node or point. It must read no more of the deck.
    /// </param>
    /// <param name="listed">Is told of each channel that becomes a column.</param>
    /// <param name="prefix">What the columns' names begin with, before the name in the list.</param>
    public void Add<TSource>(
        IReadOnlyList<ChannelName> names, ChannelSet<TSource> set, Func<T, TSource> source,
        Func<Channel<TSource>, ChannelPlace, ChannelPlace?>? locate = null, Action<Channel<TSource>, ChannelPlace>? listed = null,
        string prefix = "")
    {
        finders.Add(text => text.StartsWith(prefix, StringComparison.Ordinal)
            && Find(set, text[prefix.Length..]) is { Channel: { } channel } found && Place(channel, found.Place) is { } place
            ? (channel.Unit, Reader(channel, place, 1, source))
            : null);
        foreach (ChannelName name in names)
        {
            (Found<TSource>? found, int sign) = name.Resolve(text => Find(set, text));
            if (found?.Channel is not { } channel)
            {
                Warn(name, found?.Lack ?? Unknown, "its column holds zeros");
                AddInvalid(prefix + name.Text);
            }
            else if (Place(channel, found.Place) is not { } place)
            {
                Warn(name, "belongs to a blade, gauge, node or point that the deck does not define", "its column holds zeros");
                AddInvalid(prefix + name.Text);
            }
            else
            {
                Add(prefix + name.Text, channel.Unit, Reader(channel, place, sign, source));
                listed?.Invoke(channel, place);
            }
        }

        ChannelPlace? Place(Channel<TSource> channel, ChannelPlace place) =>
            place.Blade >= blades ? null : locate is null ? place : locate(channel, place);
    }

    /// <summary>Adds a module's list for many nodes. Its columns are named as in AB1N005Alpha: prefix, blade, node and channel.</summary>
    /// <param name="nodes">The nodes of a blade, which the columns' names count from 1.</param>
    /// <param name="shift">What turns that number into the model's.</param>
    /// <param name="only">The blade, from 0, if the list is one blade's own.</param>
    public void AddNodes<TSource>(
        NodeList list, ChannelSet<TSource> set, Func<T, TSource> source, string prefix, int nodes, int shift, int? only = null)
    {
        finders.Add(text => Split(text) is (int blade, int node, string name) && Find(set, name) is { Channel: { } channel } found
            ? (channel.Unit, Reader(channel, found.Place with { Blade = blade, Node = node + shift }, 1, source))
            : null);
        foreach (ChannelName name in list.Names)
        {
            (Found<TSource>? found, int sign) = name.Resolve(text => Find(set, text));
            if (found?.Channel is null)
            {
                Warn(name, found?.Lack ?? Unknown, found is null ? "it is left out" : "its columns hold zeros");
            }

            for (int blade = only ?? 0; blade < Math.Min(list.Blades, blades) && found is not null; blade++)
            {
                foreach (int node in list.Nodes)
                {
                    string column = $"{prefix}{blade + 1}N{node:D3}{name.Text}";
                    if (found.Channel is { } channel)
                    {
                        Add(column, channel.Unit, Reader(channel, found.Place with { Blade = blade, Node = node + shift }, sign, source));
                    }
                    else
                    {
                        AddInvalid(column);
                    }
                }
            }
        }

        (int Blade, int Node, string Name)? Split(string text) =>
            text.StartsWith(prefix, StringComparison.Ordinal) && text[prefix.Length..] is [>= '1' and char digit, 'N', _, _, _, _, ..] rest
            && digit - '1' < blades && digit - '1' == (only ?? digit - '1')
            && int.TryParse(rest.AsSpan(2, 3), out int node) && node >= 1 && node <= nodes
                ? (digit - '1', node, rest[5..])
                : null;
    }

    private static Found<TSource>? Find<TSource>(ChannelSet<TSource> set, string name)
    {
        if (Array.Find(set.Absent, absent => ChannelPattern.Match(absent.Names, name) is not null) is { } lacking)
        {
            return new(null, default, $"needs {lacking.Need}");
        }

        foreach (Channel<TSource> channel in set.Table)
        {
            if (channel.Match(name) is { } place)
            {
                return new(channel, place);
            }
        }

        return null;
    }

    private static Func<T, double> Reader<TSource>(Channel<TSource> channel, ChannelPlace place, int sign, Func<T, TSource> source)
    {
        (double scale, Func<TSource, ChannelPlace, double> read) = (sign * channel.Scale, channel.Read);
        return turbine => scale * read(source(turbine), place);
    }

    private void Add(string name, string unit, Func<T, double> reader)
    {
        columns.Add(new(name, $"({unit})"));
        readers.Add(reader);
    }

    private void AddInvalid(string name)
    {
        columns.Add(new(name, "INVALID"));
        readers.Add(_ => 0);
    }

    private void Warn(ChannelName name, string reason, string outcome) =>
        problems.Warn(name.Where, $"the channel {name.Text} {reason}; {outcome}");

    /// <summary>A channel, or else what the turbine lacks for it.</summary>
    private sealed record Found<TSource>(Channel<TSource>? Channel, ChannelPlace Place, string? Lack = null);
}
