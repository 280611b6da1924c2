using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>The columns of a turbine's table, and how to read each from a <typeparamref name="T"/>.</summary>
public sealed class ChannelList<T>(int blades, Problems problems)
{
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
    public void Add<TSource>(
        IReadOnlyList<ChannelName> names, Channel<TSource>[] table, Func<T, TSource> source,
        Func<Channel<TSource>, ChannelPlace, ChannelPlace?>? locate = null, Action<Channel<TSource>, ChannelPlace>? listed = null)
    {
        finders.Add(text => Find(table, text) is { } found && Place(found) is { } place
            ? (found.Channel.Unit, Reader(found.Channel, place, 1, source))
            : null);
        foreach (ChannelName name in names)
        {
            (Found<TSource>? found, int sign) = name.Resolve(text => Find(table, text));
            if (found is null)
            {
                AddInvalid(name, "is not one that ClusterFarm computes (docs/channels.md lists them)");
            }
            else if (Place(found) is not { } place)
            {
                AddInvalid(name, "belongs to a blade, gauge, node or point that the deck does not define");
            }
            else
            {
                Add(name.Text, found.Channel, place, sign, source);
                listed?.Invoke(found.Channel, place);
            }
        }

        ChannelPlace? Place(Found<TSource> found) =>
            found.Place.Blade >= blades ? null : locate is null ? found.Place : locate(found.Channel, found.Place);
    }

    /// <summary>Adds a list of channels for all nodes of the first few blades.</summary>
    /// <param name="ordinary">Gives, for a name in upper case, the name of the same channel at gauge 1 of blade 1.</param>
    /// <param name="nodes">Each node's number in the column's name, and in the model.</param>
    public void AddNodes<TSource>(
        IReadOnlyList<ChannelName> names, Channel<TSource>[] table, Func<T, TSource> source, Func<string, string> ordinary, string prefix,
        int bladeCount, IReadOnlyList<(int Number, int Node)> nodes)
    {
        foreach (ChannelName name in names)
        {
            (Found<TSource>? found, int sign) = name.Resolve(text => Find(table, ordinary(text)));
            if (found is null)
            {
                problems.Warn(
                    name.Where,
                    $"the node channel {name.Text} is not one that ClusterFarm computes (docs/channels.md lists them); it is left out");
                continue;
            }

            for (int blade = 0; blade < Math.Min(bladeCount, blades); blade++)
            {
                foreach ((int number, int node) in nodes)
                {
                    Add(
                        $"{prefix}{blade + 1}N{number:D3}{name.Text}", found.Channel, found.Place with { Blade = blade, Node = node }, sign,
                        source);
                }
            }
        }
    }

    private static Found<TSource>? Find<TSource>(Channel<TSource>[] table, string name)
    {
        foreach (Channel<TSource> channel in table)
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

    private void Add<TSource>(string name, Channel<TSource> channel, ChannelPlace place, int sign, Func<T, TSource> source)
    {
        columns.Add(new(name, $"({channel.Unit})"));
        readers.Add(Reader(channel, place, sign, source));
    }

    private void AddInvalid(ChannelName name, string reason)
    {
        problems.Warn(name.Where, $"the channel {name.Text} {reason}; its column holds zeros");
        columns.Add(new(name.Text, "INVALID"));
        readers.Add(_ => 0);
    }

    private sealed record Found<TSource>(Channel<TSource> Channel, ChannelPlace Place);
}
