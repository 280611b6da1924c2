using ClusterFarm.Engine;
using ClusterFarm.Formats.Farm;

namespace ClusterFarm.Rank.Simulation;

/// <summary>A case as the engine takes it.</summary>
internal static class CaseModel
{
    public static FarmModel Of(FarmCase farm)
    {
        var deck = farm.Deck;
        return new()
        {
            Clock = deck.Clock,
            Domain = deck.Domain,
            Wind = farm.Wind,
            Turbines = [.. Enumerable.Range(0, deck.Turbines.Count).Select(index => Turbine(farm, index))],
            Wakes = deck.Wakes with { RoundsNormals = !farm.TurbineDecks.Any(turbine => turbine.IsOffshore) },
            Array = deck.Array,
            Numerics = deck.Numerics,
            AddedTurbulence = farm.AddedTurbulence,
            Mooring = farm.SharedMooring?.Model,
            Following = deck.Following,
            KeepsPlaneImages = deck.Fields.Planes,
        };
    }

    private static FarmTurbine Turbine(FarmCase farm, int index)
    {
        var (place, deck) = (farm.Deck.Turbines[index], farm.TurbineDecks[index]);
        bool? fitsAnyYaw = null;
        return new(place.Position, place.Box, deck.TimeStep, deck.Envelope.Apex, deck.Envelope.Radius)
        {
            Tilt = deck.Envelope.Tilt,
            Cost = deck.Cost,
            YawObstacle = (from, to) =>
                (fitsAnyYaw ??= farm.YawMisfit(index, 0, Math.Tau) is null) ? null : farm.YawMisfit(index, from, to),
        };
    }
}
