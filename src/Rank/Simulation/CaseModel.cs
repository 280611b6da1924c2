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
            Turbines =
            [
                .. deck.Turbines.Zip(farm.TurbineDecks, (place, turbine) =>
                    new FarmTurbine(place.Position, place.Box, turbine.TimeStep, turbine.Envelope.Apex, turbine.Envelope.Radius)
                    {
                        Tilt = turbine.Envelope.Tilt,
                        Cost = turbine.Cost,
                    }),
            ],
            Wakes = deck.Wakes with { RoundsNormals = !farm.TurbineDecks.Any(turbine => turbine.IsOffshore) },
            Array = deck.Array,
            Numerics = deck.Numerics,
            AddedTurbulence = farm.AddedTurbulence,
            Mooring = farm.SharedMooring?.Model,
            KeepsPlaneImages = deck.Fields.Planes,
        };
    }
}
