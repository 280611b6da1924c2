using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.FarmControl;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads ClusterFarm's own keywords for turbines that follow the wind.</summary>
internal static class FollowingReader
{
    public const string Keywords = "FollowWind FollowTime FollowBand";

    /// <summary>Null if the turbines do not follow the wind.</summary>
    public static FollowingParameters? Read(Deck deck) => deck.FindAnywhere("FollowWind")?.Flag(false) != true ? null : new(
        deck.FindAnywhere("FollowTime")?.Real(Bounds.Positive.AtMost(1e4), 30) ?? 30,
        double.DegreesToRadians(deck.FindAnywhere("FollowBand")?.Real(Bounds.Between(0, 90), 6) ?? 6));
}
