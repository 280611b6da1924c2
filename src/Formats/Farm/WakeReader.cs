using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads the inputs of wake dynamics and array effects, with each release's defaults.</summary>
internal sealed class WakeReader(Deck deck, Version release, WakePhysics physics)
{
    private const int MaxRadii = 2000, MaxPlanes = 1_000_000, MaxVortices = 100_000;
    private const double PerRadian = 180 / Math.PI, NearWakeFactor = 1.8;

    private static readonly CurlParameters NoCurl = new(false, 0, 100, 0.2, 1, 2);

    private static readonly AddedTurbulenceParameters UsualTurbulence = new(new(0.6, 0, 0, 2, 1), new(3, 0, 0, 12, 0.65));

    /// <summary>The keywords whose part the calibrated model's own constants take.</summary>
    private static readonly string[] Replaced = """
        Mod_Wake NumPlanes NumDFull NumDBuff C_HWkDfl_O C_HWkDfl_OY C_HWkDfl_x C_HWkDfl_xY C_NearWake k_vAmb C_vAmb_DMin C_vAmb_DMax
        C_vAmb_FMin C_vAmb_Exp k_vShr C_vShr_DMin C_vShr_DMax C_vShr_FMin C_vShr_Exp Mod_WakeDiam C_WakeDiam Swirl k_VortexDecay
        NumVortices sigma_D FilterInit k_vCurl Mod_Projection WAT_k_Def WAT_k_Grad
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static Bounds Moderate => Bounds.Between(-1e4, 1e4);

    private static Bounds Coefficient => Bounds.Between(0, 1e4);

    private bool HasModels => release >= new Version(3, 4);

    private bool IsCalibrated => physics == WakePhysics.Calibrated;

    private WakeModel Model => IsCalibrated ? CalibratedModel.Instance
        : WakeModel.All[(deck.Line("Mod_Wake", HasModels)?.Switch([.. WakeModel.All.Select(model => model.Number)]) ?? 1) - 1];

    /// <summary>The keywords of all models' own constants.</summary>
    public static IEnumerable<string> ModelKeywords =>
        WakeModel.All.Append(CalibratedModel.Instance).SelectMany(model => model.Inputs.Select(input => Keyword(model, input)));

    /// <summary>The reference diameter (m) of releases from 4.0 on.</summary>
    public static double ReferenceDiameter(Deck deck) => deck["RotorDiamRef"].Real(Bounds.Between(1e-3, 1e4));

    public ArrayParameters ReadArray()
    {
        int usual = (int)Model.UsualProjection;
        Entry? projection = IsCalibrated ? null : deck.Line("Mod_Projection", HasModels);
        return new(
            (MeanderFilter)deck["Mod_Meander"].Whole(Bounds.Between(1, 3), 3),
            MeanderScale(),
            (WakeProjection)(projection is null ? usual
                : projection.Value.Text == "-1" ? projection.Note(usual)
                : projection.Whole(Bounds.Between(1, release.Major >= 4 ? 3 : 2), usual)))
        {
            Merging = Model.Merging,
        };
    }

    /// <param name="hubSpeed">The ambient speed (m/s), which decides how many planes a wake of a given length needs.</param>
    /// <param name="diameter">The largest rotor's (m).</param>
    public WakeParameters ReadWakes(double step, double hubSpeed, double diameter)
    {
        (WakeModel model, FastFarmViscosity usual) = (Model, FastFarmViscosity.Usual);
        double spacing = deck["dr"].Real(Bounds.Between(1e-4, 1e4));
        int radii = deck["NumRadii"].Whole(Bounds.Between(2, MaxRadii));
        double cutoff = release.Major >= 4 ? 25 / ReferenceDiameter(deck)
            : IsCalibrated ? 25 / diameter
            : HasModels ? 37.5 / (spacing * radii) : 0.0007;
        var method = IsCalibrated ? WakeDiameterMethod.Rotor : (WakeDiameterMethod)deck["Mod_WakeDiam"].Whole(Bounds.Between(1, 4), 1);
        (int planes, WakeLength? length) = IsCalibrated ? ReadCalibratedLength(diameter)
            : release.Major >= 5 ? ReadLength(step, hubSpeed)
            : (deck["NumPlanes"].Whole(Bounds.Between(2, MaxPlanes)), null);
        return new()
        {
            Model = model,
            Inputs = new([.. model.Inputs.Select(input => (input, ReadConstant(deck, model, input)))]),
            TimeStep = step,
            RadialStep = spacing,
            Radii = radii,
            MaxPlanes = planes,
            Length = length,
            CutoffFrequency = deck["f_c"].Real(Bounds.Positive, cutoff),
            Deflection = IsCalibrated ? default : new(
                deck["C_HWkDfl_O"].Real(Moderate, model.UsualDeflection.Offset),
                deck["C_HWkDfl_OY"].Real(Moderate, InDegrees(model.UsualDeflection.OffsetPerYaw)) * PerRadian,
                deck["C_HWkDfl_x"].Real(Moderate, model.UsualDeflection.Slope),
                deck["C_HWkDfl_xY"].Real(Moderate, InDegrees(model.UsualDeflection.SlopePerYaw)) * PerRadian),
            NearWakeFactor = model.IsMarched ? deck["C_NearWake"].Real(Bounds.Above(1).Below(2.5), NearWakeFactor) : NearWakeFactor,
            Viscosity = model.IsMarched ? new(ReadViscosity("vAmb", usual.Ambient), ReadViscosity("vShr", usual.Shear)) : usual,
            DiameterMethod = method,
            DiameterFraction = method == WakeDiameterMethod.Rotor ? 0.95 : deck["C_WakeDiam"].Real(Bounds.Positive.Below(1), 0.95),
            Curl = model.IsAxisymmetric ? NoCurl : ReadCurl(model, radii),
            AddedTurbulence = deck.Line("WAT", release.Major >= 4)?.Switch(0, 1, 2) is null or 0 ? null
                : IsCalibrated ? UsualTurbulence
                : new(ReadRamp(deck["WAT_k_Def"], UsualTurbulence.Deficit), ReadRamp(deck["WAT_k_Grad"], UsualTurbulence.Gradient)),
        };
    }

    private static string Keyword(WakeModel model, ModelInput input) => $"{model.Name}_{input.Name}";

    /// <summary>A default per radian as it is typed, per degree, without the conversion's round-off.</summary>
    private static double InDegrees(double perRadian) => Math.Round(perRadian / PerRadian, 12);

    private static DistanceRamp ReadRamp(Entry line, DistanceRamp usual)
    {
        if (line.IsDefault)
        {
            line.Note($"{usual.Coefficient}, {usual.Minimum}, {usual.Start}, {usual.End}, {usual.Exponent}");
            return usual;
        }

        double[] values = line.Reals(5, Coefficient);
        if (values[1] > 1 || values[3] <= values[2])
        {
            line.Deck.Problems.Error(
                line.Where, $"{line.Keyword} is ({string.Join(", ", values)}), in the order k, FMin, DMin, DMax, Exp; "
                + "FMin must be at most 1, and DMax above DMin");
        }

        return new(values[0], values[1], values[2], values[3], values[4]);
    }

    public static double ReadConstant(Deck deck, WakeModel model, ModelInput input) =>
        deck.FindAnywhere(Keyword(model, input))?.Real(Bounds.Between(input.Least, input.Most), input.Usual) ?? input.Usual;

    private double MeanderScale() => deck["C_Meander"].Real(Bounds.Between(1, 100), 1.9);

    // FAST.Farm 5.0 caps the planes by a formula without the time step, which cuts wakes short. The cap here is high enough for planes
    // that travel at half the ambient speed.
    private (int, WakeLength?) ReadLength(double step, double hubSpeed)
    {
        double diameter = ReferenceDiameter(deck), full = deck["NumDFull"].Real(Bounds.Positive.AtMost(1e4), 15);
        double whole = full + deck["NumDBuff"].Real(Coefficient, 5);
        double planes = Math.Max(15 * whole / MeanderScale(), whole * diameter / (step * Math.Max(0.5 * hubSpeed, 1)) + 2);
        return ((int)Math.Min(Math.Ceiling(planes), MaxPlanes), new(full * diameter, whole * diameter));
    }

    /// <summary>Also names what the deck has set for FAST.Farm's wakes. Every deck has a Mod_Wake, so 1 stands for no choice.</summary>
    private (int, WakeLength?) ReadCalibratedLength(double diameter)
    {
        Entry[] unused = [.. Replaced.Select(deck.Find).OfType<Entry>()
            .Where(line => !line.IsDefault && (line.Keyword, line.Value.Text) is not ("Mod_Wake", "1"))];
        if (unused.Length > 0)
        {
            deck.Problems.Warn(
                unused[0].Where,
                $"the calibrated physics has its own wakes, in place of {string.Join(", ", unused.Select(line => line.Keyword))}; "
                + "use --physics fastfarm to have these values count");
        }

        WakeLength length = PhysicsReader.CalibratedLength(deck, diameter);
        return (CalibratedModel.MostPlanes(length.End / diameter), length);
    }

    private DistanceRamp ReadViscosity(string name, DistanceRamp usual)
    {
        if (release.Major >= 4)
        {
            return ReadRamp(deck["k_" + name], usual);
        }

        Entry end = deck[$"C_{name}_DMax"];
        var ramp = new DistanceRamp(
            deck["k_" + name].Real(Coefficient, usual.Coefficient), deck[$"C_{name}_FMin"].Real(Bounds.Fraction, usual.Minimum),
            deck[$"C_{name}_DMin"].Real(Bounds.NonNegative, usual.Start), end.Real(byDefault: usual.End),
            deck[$"C_{name}_Exp"].Real(Bounds.Positive, usual.Exponent));
        end.Require(ramp.End > ramp.Start, $"must be above C_{name}_DMin, which is {ramp.Start}");
        return ramp;
    }

    private CurlParameters ReadCurl(WakeModel model, int radii)
    {
        double decay = release >= new Version(4, 1, 2) ? 0 : release.Major >= 4 ? 0.0001 : 0.01;
        CurlParameters curl = new(
            deck["Swirl"].Flag(true), deck["k_VortexDecay"].Real(Bounds.NonNegative, decay), NoCurl.Vortices, NoCurl.VortexWidth,
            deck["FilterInit"].Whole(Bounds.Between(0, radii - 1), 1), deck["k_vCurl"].Real(Coefficient, 2));
        return !model.HasVortices ? curl : curl with
        {
            Vortices = deck["NumVortices"].Whole(Bounds.Between(2, MaxVortices), 100),
            VortexWidth = deck["sigma_D"].Real(Coefficient, 0.2),
        };
    }
}
