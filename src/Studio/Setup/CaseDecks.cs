using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Studio.Setup;

/// <summary>The text of a new case's FAST.Farm 5.0 decks.</summary>
/// <param name="mains">Each turbine's main file, as the case names it.</param>
internal sealed class CaseDecks(SetupOptions options, CaseFleet fleet, CasePlan plan, string[] mains)
{
    /// <summary>The files of the ambient turbulence, within the case.</summary>
    public static readonly string[] AmbientFiles = ["wind/ambient_u.bin", "wind/ambient_v.bin", "wind/ambient_w.bin"];

    /// <summary>The files of the wake-added turbulence, within the case.</summary>
    public static readonly string[] AddedFiles = ["wind/added.u", "wind/added.v", "wind/added.w"];

    private const string SeriesFile = "wind/series.dat";

    // FAST.Farm has channels for nine turbines only.
    private const int TurbinesWithChannels = 9;

    public string Title =>
        $"{plan.Sites.Length} turbine{(plan.Sites.Length == 1 ? "" : "s")} "
        + $"({string.Join(", ", fleet.Types.Select(type => type.Kind).Distinct())}) "
        + (options.Series is null
            ? $"in {options.Wind} m/s from {options.Direction} degrees, " + (options.Intensity > 0 ? $"TI {options.Intensity}" : "steady")
            : $"in the wind of {Path.GetFileName(options.WindSeries)}, {options.Wind} m/s on average, TI {options.Intensity}");

    public DeckTemplate Farm()
    {
        var deck = new DeckTemplate(Resources.Text("farm/case.fstf")).Title(Title).Set("TMax", plan.Clock.Duration);
        SetGrids(deck);
        SetWakes(deck);
        SetOutputs(deck);
        return options.YawControl
            ? deck.Insert("Mod_Projection", "FollowWind", "True", "The turbines yaw into the wind unless told otherwise (ClusterFarm only)")
            : deck;
    }

    /// <param name="box">The turbulence; null for a steady wind.</param>
    public DeckTemplate Inflow(MannBox? box)
    {
        var deck = new DeckTemplate(Resources.Text("farm/InflowWind.dat"))
            .Set("HWindSpeed", options.Wind).Set("RefHt", fleet.ReferenceHeight).Set("PLExp", options.Shear)
            .Set("WindVziList", fleet.ReferenceHeight);
        if (box is not null)
        {
            SetBox(deck, box);
        }

        return options.Series is null ? deck : deck
            .Set("WindType", 2).Set("FileName_Uni", Quoted(SeriesFile)).Set("RefHt_Uni", fleet.ReferenceHeight)
            .Insert("RefLength", "CarryBox", $"{box is not null}", "The HAWC box below drifts with this wind (ClusterFarm only)");
    }

    /// <summary>The file of a changing wind, if there is one.</summary>
    public CaseFile[] Series() => options.Series is { } series ? [CaseFile.Of(SeriesFile, series.UniformFile(options.Shear))] : [];

    private void SetBox(DeckTemplate deck, MannBox box)
    {
        deck.Title($"Mann turbulence with L = {box.LengthScale:G4} m, Gamma = {box.Anisotropy} and seed {box.Seed}").Set("WindType", 5)
            .Set("FileName_u", Quoted(AmbientFiles[0])).Set("FileName_v", Quoted(AmbientFiles[1]))
            .Set("FileName_w", Quoted(AmbientFiles[2]))
            .Set("nx", box.CountX).Set("ny", box.CountY).Set("nz", box.CountZ)
            .Set("dx", box.Spacing.X).Set("dy", box.Spacing.Y).Set("dz", box.Spacing.Z)
            .Set("RefHt_HAWC", plan.BoxHeight).Set("URef", plan.BoxSpeed).Set("PLExp_HAWC", options.Shear);
        if (box.ShiftEvery > 0)
        {
            deck.Append("ShiftEvery", $"{box.ShiftEvery}", "Planes after which the box is read a column further aside (ClusterFarm only)");
        }
    }

    private static string Quoted(string path) => $"\"{path}\"";

    private void SetGrids(DeckTemplate deck)
    {
        deck.Set("DT_Low", plan.Clock.LowStep).Set("DT_High", plan.Clock.HighStep);
        for (var axis = 0; axis < 3; axis++)
        {
            var letter = "XYZ"[axis];
            deck.Set($"N{letter}_Low", plan.Domain.Count(axis)).Set($"{letter}0_Low", plan.Domain.Origin[axis])
                .Set($"d{letter}_Low", plan.Domain.Spacing[axis]).Set($"N{letter}_High", plan.Around(plan.Sites[0]).Count(axis));
        }

        deck.Table("NumTurbines", [.. plan.Sites.Select((site, n) =>
        {
            var (origin, spacing) = (plan.Around(site).Origin, plan.Around(site).Spacing);
            return $"{Cells(site.X, site.Y, site.Z)} {Quoted(mains[n])} "
                + Cells(origin.X, origin.Y, origin.Z, spacing.X, spacing.Y, spacing.Z);
        })]);

        static string Cells(params double[] values) => string.Join(' ', values.Select(value => $"{DeckTemplate.Number(value),9}"));
    }

    private void SetWakes(DeckTemplate deck)
    {
        // The manual's corner frequency, 2.4/τ₁, with the time constant of dynamic inflow at an induction of 1/3.
        var corner = 2.4 * (1 - 1.3 / 3) / 1.1 * options.Wind / (plan.Largest / 2);
        deck.Set("Mod_Wake", options.Wake.Number)
            .Set("RotorDiamRef", plan.Largest).Set("dr", plan.RadialStep)
            .Set("NumRadii", Math.Ceiling(1.5 * (plan.Largest + 0.5) / plan.RadialStep) + 1)
            .Set("f_c", Math.Round(corner, 3));
        if (options.Physics == WakePhysics.Calibrated)
        {
            deck.Set("NumDFull", "DEFAULT").Set("NumDBuff", "DEFAULT")
                .Append(PhysicsReader.Keyword, Quoted(options.Physics.Name()), "The wakes' physics (ClusterFarm only)")
                .Append("Calibrated_WakeLength", $"{options.WakeLength}", "Diameters before such a wake fades (ClusterFarm only)");
        }
        else
        {
            deck.Set("NumDFull", options.WakeLength).Set("NumDBuff", Math.Ceiling(options.WakeLength / 3.0));
        }

        if (plan.AddsTurbulence)
        {
            var box = plan.AddedTurbulence();
            deck.Set("WAT", 2).Set("WAT_BoxFile", Quoted(AddedFiles[0])).Set("WAT_NxNyNz", box.CountX, box.CountY, box.CountZ)
                .Set("WAT_DxDyDz", box.Spacing.X, box.Spacing.Y, box.Spacing.Z);

            // The box travels with the planes, so the same gust would push a plane all its way, and out of the wake.
            if (options.Physics == WakePhysics.FastFarm && options.Wake.UsualProjection == WakeProjection.None)
            {
                deck.Set("Mod_Projection", (int)WakeProjection.WithoutAddedTurbulence);
            }
        }
    }

    private void SetOutputs(DeckTemplate deck)
    {
        // The report must know where turbines that yaw have faced.
        var headings = Enumerable.Range(1, options.YawControl ? plan.Sites.Length : 0).Select(n => $"RtAxsXT{n}, RtAxsYT{n}");
        // Enough frames for a film, but no more than about half a gigabyte of them.
        var frames = Math.Clamp(1.5e7 / plan.Domain.CountX / plan.Domain.CountY, 10, 120);
        var hubs = fleet.Turbines.Zip(fleet.Map, (turbine, site) => turbine.HubHeight + site.Z).Order().ToList();
        deck.Set("NOutDisWindXY", options.Slices ? 1 : 0).Set("OutDisWindZ", hubs[(hubs.Count - 1) / 2])
            .Set("WrDisDT", Math.Ceiling(plan.Clock.Duration / frames / plan.Clock.LowStep) * plan.Clock.LowStep)
            .Set("NOutRadii", 1).Set("OutRadii", 0).Set("NOutDist", 1).Set("OutDist", plan.Largest)
            .Set("WindVelX", plan.Largest).Set("WindVelY", 0).Set("WindVelZ", fleet.ReferenceHeight)
            .Channels(Enumerable.Range(1, Math.Min(plan.Sites.Length, TurbinesWithChannels))
                .Select(n => $"RtVAmbT{n}, RtVRelT{n}, TIAmbT{n}").Prepend("W1VAmbX, W1VAmbY, W1VAmbZ").Concat(headings));
    }
}
