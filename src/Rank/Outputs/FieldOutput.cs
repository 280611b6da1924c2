using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Outputs;

/// <summary>
/// All the wind fields and wake planes that a deck asks for. The ranks take turns at writing a series, from the last one down.
/// </summary>
internal sealed class FieldOutput : IDisposable
{
    private readonly RankShare share;
    private readonly List<SliceOutput> slices = [];
    private readonly VolumeOutput? volumes;
    private readonly PlaneImage? image;
    private readonly List<(string Name, float[] Values)> planeFields = [];

    public FieldOutput(RankShare share, bool hdf, bool resume)
    {
        this.share = share;
        var (deck, wanted) = (share.Deck, share.Deck.Fields);
        IReadOnlyList<double>[] coordinates = [wanted.SlicesYZ, wanted.SlicesXZ, wanted.SlicesXY];
        for (var axis = 0; axis < 3; axis++)
        {
            for (var number = 1; number <= coordinates[axis].Count; number++)
            {
                // A slice outside the domain was warned of, and keeps its number.
                var (name, at, slack) = (FieldName.Slice(axis, number), coordinates[axis][number - 1], 1e-4 * deck.Domain.Spacing[axis]);
                if (at >= deck.Domain.Origin[axis] - slack && at <= deck.Domain.End[axis] + slack)
                {
                    slices.Add(new(share, axis, at, NextWriter(), grid => Open(name, grid)));
                }
            }
        }

        volumes = wanted.Volumes ? new(share, NextWriter(), Open) : null;
        if (wanted.Planes)
        {
            image = new(deck.Wakes);
            planeFields =
            [
                ("Vx", image.Axial), ("Vy", image.Lateral), ("Vz", image.Vertical),
                ("vt_amb2", image.AmbientViscosity), ("vt_shr2", image.ShearViscosity), ("vt_tot2", image.Viscosity),
            ];
            planeFields.AddRange(deck.Wakes.Model == WakeModel.Polar ? [] : [("dvx_dy", image.SlopeY), ("dvx_dz", image.SlopeZ)]);
            planeFields.AddRange(deck.Wakes.AddedTurbulence is null ? [] : [("WAT_k", image.Amplitude)]);
        }

        int NextWriter() => share.World.Size - 1 - slices.Count % share.World.Size;

        FieldSeries Open(FieldName name, Grid grid) =>
            FieldSeries.Create(deck.Root, name, grid, deck.Clock.Levels, wanted.Stride, hdf, resume);
    }

    public void Write(int level)
    {
        if (Math.DivRem(level, share.Deck.Fields.Stride) is (var frame, 0))
        {
            foreach (var slice in slices)
            {
                slice.Write(frame, share.Time(level));
            }

            volumes?.Write(level, frame);
        }

        if (image is not null && level > 0)
        {
            WritePlanes(image, level);
        }
    }

    public void Dispose()
    {
        slices.ForEach(slice => slice.Dispose());
        volumes?.Dispose();
    }

    private void WritePlanes(PlaneImage plane, int level)
    {
        var deck = share.Deck;
        foreach (var turbine in share.Turbines)
        {
            for (var slot = 0; slot < turbine.Wake.Count && (slot < level || deck.Numerics.WritesAllLivePlanes); slot++)
            {
                plane.Read(turbine.Wake, slot);
                var centre = turbine.Wake.View(turbine.Index, slot).Centre;
                PlaneFile.Write(
                    deck.Root, turbine.Index + 1, share.Time(level), slot, centre, deck.Wakes.RadialStep, deck.Wakes.Radii, planeFields);
            }
        }
    }
}
