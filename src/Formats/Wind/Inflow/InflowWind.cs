using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>A grid in the coordinates of the field that fills it.</summary>
internal sealed record SampledGrid(NamedField Source, Grid Grid, Vec3 Shift);

/// <summary>Ambient wind from InflowWind's fields: one for everything (Mod_AmbWind 2), or one more for each box (3).</summary>
internal sealed class InflowWind(FarmGrids grids, SampledGrid domain, IReadOnlyList<SampledGrid> boxes, AmbientClock clock)
    : AmbientWind(grids)
{
    public SampledGrid Domain => domain;

    public IReadOnlyList<SampledGrid> Boxes => boxes;

    public AmbientClock Clock => clock;

    /// <summary>Whether each box has a field of its own.</summary>
    public bool HasFieldPerBox => !ReferenceEquals(boxes[0].Source, domain.Source);

    public override string Description => $"InflowWind, {domain.Source.Name}{(HasFieldPerBox ? ", and a field for each turbine" : "")}";

    /// <summary>Reads the fields; null if any is unusable.</summary>
    /// <param name="origins">The turbines' positions, if each box has a field centred there.</param>
    public static InflowWind? Read(InflowFile file, FarmGrids grids, IReadOnlyList<Vec3>? origins, AmbientClock clock)
    {
        NamedField low = file.Read(origins is null ? null : "Low");
        var boxes = new SampledGrid[grids.Boxes.Count];
        for (int turbine = 0; turbine < boxes.Length; turbine++)
        {
            Grid box = grids.Boxes[turbine];
            boxes[turbine] = origins is null
                ? new(low, box, default)
                : new(file.Read($"HighT{turbine + 1}"), box with { Origin = box.Origin - origins[turbine] }, origins[turbine]);
        }

        return file.HasBadValues ? null : new(grids, new(low, grids.Domain, default), boxes, clock);
    }

    public override IAmbientGrid OpenDomain(GridWindow window) => domain.Source.Field.Open(domain.Grid, window, clock);

    public override IAmbientGrid OpenBox(int turbineIndex)
    {
        SampledGrid box = boxes[turbineIndex];
        return box.Source.Field.Open(box.Grid, GridWindow.Whole(box.Grid), clock);
    }

    public override double TypicalSpeed(double height) => domain.Source.Field.MeanSpeed(height);
}
