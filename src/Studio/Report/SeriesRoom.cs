using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Report;

/// <summary>Shares a report's room among the series of its tables, and keeps whole those that <c>--detail</c> names.</summary>
internal sealed class SeriesRoom
{
    // The room for the series of all turbines together, and for those of each other table (bytes)
    private const int TurbinesRoom = 5_000_000, TableRoom = 750_000;

    // These add some 100 MB to the page, which a browser still opens.
    private const int MostDetailedValues = 20_000_000;

    private static readonly Location Option = new("--detail");
    private readonly IReadOnlyList<TurbineOutline> turbines;
    private readonly double start;
    private readonly HashSet<int> chosenTurbines = [];
    private readonly HashSet<string> chosenChannels = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> foundChannels = new(StringComparer.OrdinalIgnoreCase);
    private long detailedValues;

    /// <param name="start">The start of the averaging period (s).</param>
    /// <param name="detail">Turbines, by name or as T1, T2 and so on, and channels. If one kind is not named, all of it are meant.</param>
    public SeriesRoom(IReadOnlyList<TurbineOutline> turbines, double start, IEnumerable<string> detail)
    {
        (this.turbines, this.start) = (turbines, start);
        foreach (var name in detail)
        {
            var numbers = Enumerable.Range(1, turbines.Count);
            var named = numbers.Where(number => Matches(turbines[number - 1].Name)).ToList();
            named = named.Count > 0 ? named : [.. numbers.Where(number => Matches($"T{number}"))];
            chosenTurbines.UnionWith(named);
            if (named.Count == 0)
            {
                chosenChannels.Add(name);
            }

            bool Matches(string other) => other.Equals(name, StringComparison.OrdinalIgnoreCase);
        }
    }

    /// <param name="number">The turbine's, from 1.</param>
    public TableSummary OfTurbine(int number, TableFile table) =>
        Summary(turbines[number - 1].Name, table, TurbinesRoom / turbines.Count, chosenTurbines.Contains(number));

    public TableSummary OfOther(string name, TableFile table) => Summary(name, table, TableRoom, isChosen: false);

    /// <summary>Refuses a name that none of the tables so far had.</summary>
    public void CheckNames()
    {
        if (chosenChannels.FirstOrDefault(name => !foundChannels.Contains(name)) is { } unknown)
        {
            throw new InputException(Option, $"{unknown} is neither a turbine (its name, or T1 to T{turbines.Count}) nor a channel "
                + $"in the tables of {(chosenTurbines.Count > 0 ? "the turbines named" : "this run")}");
        }
    }

    private TableSummary Summary(string name, TableFile table, int bytes, bool isChosen) =>
        TableSummary.Of(name, table, start, bytes, channel =>
        {
            var isWanted = chosenChannels.Count == 0 ? isChosen
                : chosenChannels.Contains(channel) && (isChosen || chosenTurbines.Count == 0);
            if (isWanted)
            {
                foundChannels.Add(channel);
                detailedValues += table.Times.Length;
            }

            return detailedValues <= MostDetailedValues ? isWanted : throw new InputException(
                Option, $"that asks for over {MostDetailedValues:N0} values, too many for a page; name a few turbines and a few channels");
        });
}
