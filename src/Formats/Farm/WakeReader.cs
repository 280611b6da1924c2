using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads the inputs of wake dynamics and array effects. This is what all physics share; each has a reader for the rest.</summary>
internal abstract class WakeReader(Deck deck, Version release)
{
    private const int MaxRadii = 2000;

    /// <summary>The keywords of all models' own constants.</summary>
    public static IEnumerable<string> ModelKeywords =>
        WakeModel.All.Append(CalibratedModel.Instance).SelectMany(model => model.Inputs.Select(input => Keyword(model, input)));

    /// <summary>The diameters at which a wake of a stated length ends, in the deck's keywords.</summary>
    public abstract string LengthRule { get; }

    /// <summary>The rules that differ between releases.</summary>
    public virtual FarmNumerics Numerics => FarmLayout.Numerics(release);

    protected Deck Deck => deck;

    protected Version Release => release;

    protected abstract WakeModel Model { get; }

    public static WakeReader For(Deck deck, Version release, WakePhysics physics) =>
        physics == WakePhysics.Calibrated ? new CalibratedWakeReader(deck, release) : new FastFarmWakeReader(deck, release);

    /// <summary>The reference diameter (m) of releases from 4.0 on.</summary>
    public static double ReferenceDiameter(Deck deck) => deck["RotorDiamRef"].Real(Bounds.Between(1e-3, 1e4));

    public static double ReadConstant(Deck deck, WakeModel model, ModelInput input) =>
        deck.FindAnywhere(Keyword(model, input))?.Real(Bounds.Between(input.Least, input.Most), input.Usual) ?? input.Usual;

    public ArrayParameters ReadArray()
    {
        MergingRule merging = Model.UsualMerging;
        return new((MeanderFilter)deck["Mod_Meander"].Whole(Bounds.Between(1, 3), 3), MeanderScale(), ReadProjection())
        {
            Merging = merging,
        };
    }

    /// <param name="hubSpeed">The ambient speed (m/s), which decides how many planes a wake of a given length needs.</param>
    /// <param name="diameter">The largest rotor's (m).</param>
    public abstract WakeParameters ReadWakes(double step, double hubSpeed, double diameter);

    /// <summary>The usual corner frequency (Hz) of the time filters, for a rotor's diameter (m).</summary>
    protected static double CutoffFor(double diameter) => 25 / diameter;

    protected virtual WakeProjection ReadProjection() => Model.UsualProjection;

    protected (double Spacing, int Radii) ReadNodes() =>
        (deck["dr"].Real(Bounds.Between(1e-4, 1e4)), deck["NumRadii"].Whole(Bounds.Between(2, MaxRadii)));

    protected ModelValues ReadConstants()
    {
        WakeModel model = Model;
        return new([.. model.Inputs.Select(input => (input, ReadConstant(deck, model, input)))]);
    }

    /// <param name="older">The default of releases before 4.0, which have no reference diameter (Hz).</param>
    protected double ReadCutoff(double older) =>
        deck["f_c"].Real(Bounds.Positive, release.Major >= 4 ? CutoffFor(ReferenceDiameter(deck)) : older);

    protected bool AddsTurbulence() => deck.Line("WAT", release.Major >= 4)?.Switch(0, 1, 2) is not (null or 0);

    protected double MeanderScale() => deck["C_Meander"].Real(Bounds.Between(1, 100), 1.9);

    private static string Keyword(WakeModel model, ModelInput input) => $"{model.Name}_{input.Name}";
}
