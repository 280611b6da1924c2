using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Wind;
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

    /// <summary>Checks that every turbine can follow the wind.</summary>
    public static void Check(Fleet fleet, FarmGrids? grids)
    {
        fleet.ForEach(Severity.Error, turbine => fleet.Turbines[turbine]?.YawRefusal is { } reason
            ? $"FollowWind is True, but {reason}; or set FollowWind to False"
            : null);
        fleet.ForEach(Severity.Warning, turbine => grids is not null && fleet.Turbines[turbine] is { YawRefusal: null } deck
            && RotorClearance.YawMisfit(deck.Envelope, fleet.Table.Positions[turbine], grids.Boxes[turbine], 0, Math.Tau) is { } misfit
            ? $"FollowWind can turn it to any heading, and {misfit}"
            : null);
    }
}
