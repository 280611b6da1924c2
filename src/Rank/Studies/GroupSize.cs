using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Memory;

namespace ClusterFarm.Rank.Studies;

/// <summary>Decides how many groups of ranks work side by side. One rank to a case is fastest, since it needs no messages.</summary>
internal sealed class GroupSize
{
    // Room for the estimate's error, and for the wider domains of other directions than the sample's
    private const double Margin = 2;

    private readonly int ranks, turbines, least;
    private readonly bool isGiven;

    /// <summary>All ranks call it together.</summary>
    /// <param name="given">The ranks to a case that the user asks for.</param>
    public GroupSize(Communicator world, FarmCase sample, int? given)
    {
        (ranks, turbines, isGiven) = (world.Size, sample.Deck.Turbines.Count, given is not null);
        if (given > ranks)
        {
            throw new InputException(new("--ranks-per-case"), $"{given} is more than the {ranks} that there are; use fewer, or more ranks");
        }

        RequireRoom(world, sample);
        var host = Environment.MachineName.Aggregate(0L, (hash, letter) => unchecked(31 * hash + letter));
        var neighbours = world.AllGather([host]).All.Count(host);
        var room = MemoryLimits.OfThisProcess().Min(limit => limit.Room / (limit.IsShared || !world.UsesMpi ? neighbours : 1));
        var rooms = world.AllGather([room - (world.UsesMpi ? ProcessMemory.OwnBytes : 0)]).All.ToArray();
        least = given ?? Least(new MemoryEstimate(sample).OfAll(1).Total, rooms.Min(), ranks);
    }

    /// <summary>The fewest ranks, of some, that hold a case, given its bytes and those that one rank has.</summary>
    public static int Least(double caseBytes, double rankBytes, int ranks) =>
        (int)Math.Clamp(Math.Ceiling(Margin * caseBytes / Math.Max(rankBytes, 1)), 1, ranks);

    /// <summary>The number of groups for some jobs. Ranks that would have no job join the groups, up to one for each turbine.</summary>
    public int Groups(int jobs) => ranks / (isGiven ? least : Math.Max(least, Math.Min(ranks / Math.Max(jobs, 1), turbines)));

    private static void RequireRoom(Communicator world, FarmCase sample)
    {
        try
        {
            MemoryCheck.Require(world, sample);
        }
        catch (InputException refusal)
        {
            // The sample's file is gone.
            throw new InputException(new("each case of the study"), refusal.Problem.Message);
        }
    }
}
