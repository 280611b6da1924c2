using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads the inputs of FAST.Farm's wakes, with each release's defaults.</summary>
internal sealed class FastFarmWakeReader(Deck deck, Version release) : WakeReader(deck, release)
{
    private const int MaxPlanes = 1_000_000, MaxVortices = 100_000;
    private const double PerRadian = 180 / Math.PI;

    public override string LengthRule => "NumDFull + NumDBuff";

    protected override WakeModel Model =>
        WakeModel.All[(Deck.Line("Mod_Wake", HasModels)?.Switch([.. WakeModel.All.Select(model => model.Number)]) ?? 1) - 1];

    private static Bounds Moderate => Bounds.Between(-1e4, 1e4);

    private static Bounds Coefficient => Bounds.Between(0, 1e4);

    private bool HasModels => Release >= new Version(3, 4);

    public override WakeParameters ReadWakes(double step, double hubSpeed, double diameter)
    {
        (WakeModel model, FastFarmViscosity usual) = (Model, FastFarmViscosity.Usual);
        (double spacing, int radii) = ReadNodes();
        var method = (WakeDiameterMethod)Deck["Mod_WakeDiam"].Whole(Bounds.Between(1, 4), 1);
        (int planes, WakeLength? length) = Release.Major >= 5 ? ReadLength(step, hubSpeed)
            : (Deck["NumPlanes"].Whole(Bounds.Between(2, MaxPlanes)), null);
        return new()
        {
            Model = model,
            Inputs = ReadConstants(),
            TimeStep = step,
            RadialStep = spacing,
            Radii = radii,
            MaxPlanes = planes,
            Length = length,
            CutoffFrequency = ReadCutoff(HasModels ? 37.5 / (spacing * radii) : 0.0007),
            Deflection = new(
                Deck["C_HWkDfl_O"].Real(Moderate, model.UsualDeflection.Offset),
                Deck["C_HWkDfl_OY"].Real(Moderate, InDegrees(model.UsualDeflection.OffsetPerYaw)) * PerRadian,
                Deck["C_HWkDfl_x"].Real(Moderate, model.UsualDeflection.Slope),
                Deck["C_HWkDfl_xY"].Real(Moderate, InDegrees(model.UsualDeflection.SlopePerYaw)) * PerRadian),
            NearWakeFactor = model.IsMarched
                ? Deck["C_NearWake"].Real(Bounds.Above(1).Below(2.5), WakeParameters.UsualNearWakeFactor)
                : WakeParameters.UsualNearWakeFactor,
            Viscosity = model.IsMarched ? new(ReadViscosity("vAmb", usual.Ambient), ReadViscosity("vShr", usual.Shear)) : usual,
            DiameterMethod = method,
            DiameterFraction = method == WakeDiameterMethod.Rotor
                ? WakeParameters.UsualDiameterFraction
                : Deck["C_WakeDiam"].Real(Bounds.Positive.Below(1), WakeParameters.UsualDiameterFraction),
            Curl = model.IsAxisymmetric ? CurlParameters.None : ReadCurl(model, radii),
            AddedTurbulence = AddsTurbulence() ? ReadAmplitude(AddedTurbulenceParameters.Usual) : null,
        };
    }

    protected override WakeProjection ReadProjection()
    {
        int usual = (int)Model.UsualProjection;
        Entry? line = Deck.Line("Mod_Projection", HasModels);
        return (WakeProjection)(line is null ? usual
            : line.Value.Text == "-1" ? line.Note(usual)
            : line.Whole(Bounds.Between(1, Release.Major >= 4 ? 3 : 2), usual));
    }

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

    private AddedTurbulenceParameters ReadAmplitude(AddedTurbulenceParameters usual) =>
        new(ReadRamp(Deck["WAT_k_Def"], usual.Deficit), ReadRamp(Deck["WAT_k_Grad"], usual.Gradient));

    // FAST.Farm 5.0 caps the planes by a formula without the time step, which cuts wakes short. The cap here is high enough for planes
    // that travel at half the ambient speed.
    private (int, WakeLength?) ReadLength(double step, double hubSpeed)
    {
        double diameter = ReferenceDiameter(Deck), full = Deck["NumDFull"].Real(Bounds.Positive.AtMost(1e4), 15);
        double whole = full + Deck["NumDBuff"].Real(Coefficient, 5);
        double planes = Math.Max(15 * whole / MeanderScale(), whole * diameter / (step * Math.Max(0.5 * hubSpeed, 1)) + 2);
        return ((int)Math.Min(Math.Ceiling(planes), MaxPlanes), new(full * diameter, whole * diameter));
    }

    private DistanceRamp ReadViscosity(string name, DistanceRamp usual)
    {
        if (Release.Major >= 4)
        {
            return ReadRamp(Deck["k_" + name], usual);
        }

        Entry end = Deck[$"C_{name}_DMax"];
        var ramp = new DistanceRamp(
            Deck["k_" + name].Real(Coefficient, usual.Coefficient), Deck[$"C_{name}_FMin"].Real(Bounds.Fraction, usual.Minimum),
            Deck[$"C_{name}_DMin"].Real(Bounds.NonNegative, usual.Start), end.Real(byDefault: usual.End),
            Deck[$"C_{name}_Exp"].Real(Bounds.Positive, usual.Exponent));
        end.Require(ramp.End > ramp.Start, $"must be above C_{name}_DMin, which is {ramp.Start}");
        return ramp;
    }

    private CurlParameters ReadCurl(WakeModel model, int radii)
    {
        double decay = Release >= new Version(4, 1, 2) ? 0 : Release.Major >= 4 ? 0.0001 : 0.01;
        CurlParameters usual = CurlParameters.None;
        CurlParameters curl = new(
            Deck["Swirl"].Flag(true), Deck["k_VortexDecay"].Real(Bounds.NonNegative, decay), usual.Vortices, usual.VortexWidth,
            Deck["FilterInit"].Whole(Bounds.Between(0, radii - 1), usual.SmoothingNodes),
            Deck["k_vCurl"].Real(Coefficient, usual.ViscosityScale));
        return !model.HasVortices ? curl : curl with
        {
            Vortices = Deck["NumVortices"].Whole(Bounds.Between(2, MaxVortices), usual.Vortices),
            VortexWidth = Deck["sigma_D"].Real(Coefficient, usual.VortexWidth),
        };
    }
}
