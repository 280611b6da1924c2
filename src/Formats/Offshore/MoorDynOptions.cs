using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The OPTIONS section of a MoorDyn file: lines of a value and a name, in any order.</summary>
internal sealed class MoorDynOptions
{
    /// <summary>The most steps of the integrator in one coupling step; the relaxation may take a thousand times as many.</summary>
    public const int MaxSubSteps = 100_000;

    private readonly Dictionary<string, Entry> unread = new(StringComparer.OrdinalIgnoreCase);

    public MoorDynOptions(MoorDynSections sections, SeaParameters water, double step)
    {
        foreach (var index in sections.Lines("OPTIONS"))
        {
            var line = sections.Deck.Lines[index];
            var name = line.Tokens.Skip(1).FirstOrDefault(token => !token.StartsLikeNumber).Text;
            if (name is null or "-")
            {
                throw new InputException(line.Where, "an option needs a value and then its name, as in \"0.001 dtM\"");
            }

            unread[name] = sections.Deck.At(index, Token.Shorten(name, 40));
        }

        var depth = Take("WtrDpth", "depth", "WaterDepth");
        if (depth is { Value.StartsLikeNumber: false, IsDefault: false })
        {
            throw depth.Failure(sections.Lacks("a bathymetry file", "give a depth"));
        }

        if (Take("WaterKin") is { Value.Text: not ("0" or "") } kinematics)
        {
            kinematics.Error(sections.Lacks("waves or current on the lines", "remove the option"));
        }

        var given = Take("dtM");
        var maxStep = given?.Real(Bounds.AtLeast(step / MaxSubSteps), step) ?? step;
        StepLocation = given?.Where;
        if (Take("tScheme") is { } scheme && !scheme.Text().Equals("RK2", StringComparison.OrdinalIgnoreCase))
        {
            // Half the step keeps the midpoint rule stable wherever the fourth-order rule is, for damped lines.
            scheme.Warn("is replaced by RK2 at half of dtM");
            maxStep /= 2;
        }

        var (seabed, relaxation) = (new Seabed(), new RelaxationSettings());
        var longest = 1000.0 * MaxSubSteps * maxStep;
        Parameters = new(
            [], [], Real(water.Gravity, Bounds.Positive, "g"), Real(water.Density, Bounds.NonNegative, "rhoW", "rho"),
            depth?.Real(Bounds.NonNegative, water.Depth) ?? water.Depth, maxStep)
        {
            Seabed = new(
                Real(seabed.Stiffness, Bounds.NonNegative, "kBot", "kb"), Real(seabed.Damping, Bounds.NonNegative, "cBot", "cb"),
                Real(0, Bounds.NonNegative, "mu_kT"), Real(0, Bounds.NonNegative, "mu_kA"),
                Real(seabed.StaticRatio, Bounds.NonNegative, "mc"), Real(seabed.Creep, Bounds.NonNegative, "cv", "FricDamp")),
            Relaxation = new(
                Real(relaxation.Window, Bounds.Between(1e-3, longest), "dtIC"),
                Real(relaxation.Duration, Bounds.Between(0, longest), "TMaxIC"),
                Real(relaxation.DragScale, Bounds.Positive, "CdScaleIC"), Real(relaxation.Tolerance, Bounds.NonNegative, "threshIC")),
        };
        OutputInterval = Real(0, Bounds.NonNegative, "dtOut");
        WritesOutput = Take("OutSwitch")?.Whole() != 0;

        // These concern only MoorDyn's own log and console, and rods and bodies.
        Take("WriteLog", "DisableOutTime", "InertialF", "InertialF_rampT");
        foreach (var entry in unread.Values)
        {
            entry.Warn("is not an option of MoorDyn, and has no effect");
        }
    }

    /// <summary>The options, without lines or points.</summary>
    public MooringParameters Parameters { get; }

    /// <summary>The line of dtM, if there is one.</summary>
    public Location? StepLocation { get; }

    /// <summary>The time between rows (s); 0 for a row at every coupling step.</summary>
    public double OutputInterval { get; }

    public bool WritesOutput { get; }

    private double Real(double byDefault, Bounds bounds, params ReadOnlySpan<string> names) =>
        Take(names)?.Real(bounds, byDefault) ?? byDefault;

    /// <summary>The last line with any of the names.</summary>
    private Entry? Take(params ReadOnlySpan<string> names)
    {
        Entry? last = null;
        foreach (var name in names)
        {
            last = unread.Remove(name, out var entry) && !(last?.Index > entry.Index) ? entry : last;
        }

        return last;
    }
}
