using ClusterFarm.Engine;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Rank.Outputs;

/// <summary>Writes every plane of this rank's wakes at every level but the first.</summary>
internal sealed class PlaneOutput : IFarmObserver
{
    private readonly FarmDeck deck;
    private readonly PlaneImage image;
    private readonly List<(string Name, float[] Values)> fields;

    public PlaneOutput(FarmDeck deck)
    {
        (this.deck, image) = (deck, new(deck.Wakes));
        fields =
        [
            ("Vx", image.Axial), ("Vy", image.Lateral), ("Vz", image.Vertical),
            ("vt_amb2", image.AmbientViscosity), ("vt_shr2", image.ShearViscosity), ("vt_tot2", image.Viscosity),
        ];
        fields.AddRange(deck.Wakes.Model.IsAxisymmetric ? [] : [("dvx_dy", image.SlopeY), ("dvx_dz", image.SlopeZ)]);
        fields.AddRange(deck.Wakes.AddedTurbulence is null ? [] : [("WAT_k", image.Amplitude)]);
    }

    public void Observe(Farm farm)
    {
        var most = deck.Numerics.WritesAllLivePlanes && farm.Level > 0 ? int.MaxValue : farm.Level;
        foreach (var (turbine, wake) in farm.Probes.Wakes)
        {
            for (var slot = 0; slot < Math.Min(wake.Count, most); slot++)
            {
                image.Read(wake, slot);
                var centre = wake.View(turbine, slot).Centre;
                PlaneFile.Write(
                    deck.Root, turbine + 1, farm.Time, slot, centre, deck.Wakes.RadialStep, deck.Wakes.Radii, fields, deck.Clock.Step);
            }
        }
    }
}
