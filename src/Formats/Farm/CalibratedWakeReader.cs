using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads the inputs of the calibrated wakes, which are the same in every release's deck.</summary>
internal sealed class CalibratedWakeReader(Deck deck, Version release) : WakeReader(deck, release)
{
    /// <summary>The keywords whose part the calibrated model's own constants take.</summary>
    private static readonly string[] Replaced = """
        Mod_Wake NumPlanes NumDFull NumDBuff C_HWkDfl_O C_HWkDfl_OY C_HWkDfl_x C_HWkDfl_xY C_NearWake k_vAmb C_vAmb_DMin C_vAmb_DMax
        C_vAmb_FMin C_vAmb_Exp k_vShr C_vShr_DMin C_vShr_DMax C_vShr_FMin C_vShr_Exp Mod_WakeDiam C_WakeDiam Swirl k_VortexDecay
        NumVortices sigma_D FilterInit k_vCurl Mod_Projection WAT_k_Def WAT_k_Grad
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    public override string LengthRule => "4/3 of Calibrated_WakeLength";

    public override FarmNumerics Numerics =>
        base.Numerics with { FirstVolumeOnly = true, ProbesSampleFullField = true, WritesAllLivePlanes = true };

    protected override WakeModel Model => CalibratedModel.Instance;

    public override WakeParameters ReadWakes(double step, double hubSpeed, double diameter)
    {
        (double spacing, int radii) = ReadNodes();
        WarnOfReplaced();
        WakeLength length = PhysicsReader.CalibratedLength(Deck, diameter);
        return new()
        {
            Model = Model,
            Inputs = ReadConstants(),
            TimeStep = step,
            RadialStep = spacing,
            Radii = radii,
            MaxPlanes = CalibratedModel.MostPlanes(length.End / diameter),
            Length = length,
            CutoffFrequency = ReadCutoff(CutoffFor(diameter)),
            AddedTurbulence = AddsTurbulence() ? AddedTurbulenceParameters.Usual : null,
        };
    }

    /// <summary>Names what the deck has set for FAST.Farm's wakes. Every deck has a Mod_Wake, so 1 stands for no choice.</summary>
    private void WarnOfReplaced()
    {
        Entry[] unused = [.. Replaced.Select(Deck.Find).OfType<Entry>()
            .Where(line => !line.IsDefault && (line.Keyword, line.Value.Text) is not ("Mod_Wake", "1"))];
        if (unused.Length > 0)
        {
            Deck.Problems.Warn(
                unused[0].Where,
                $"the calibrated physics has its own wakes, in place of {string.Join(", ", unused.Select(line => line.Keyword))}; "
                + "use --physics fastfarm to have these values count");
        }
    }
}
