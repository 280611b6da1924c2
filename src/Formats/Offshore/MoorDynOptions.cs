using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The OPTIONS section of a MoorDyn file: lines of a value and a name, in any order.</summary>
internal sealed class MoorDynOptions
{
    /// <summary>The most steps of the integrator in one coupling step; the relaxation may take a thousand times as many.</summary>
    public const int MaxSubSteps = 100_000;

    private readonly List<Entry> given = [];

    public MoorDynOptions(MoorDynSections sections, SeaParameters water, double step)
    {
        foreach (var index in sections.Lines("OPTIONS").TakeWhile(index => sections.Deck.Lines[index].Text is not ("END" or "end")))
        {
            var line = sections.Deck.Lines[index];
            var name = line.Tokens.Skip(1).FirstOrDefault(token => !token.StartsLikeNumber).Text;
            if (name is null or "-")
            {
                throw new InputException(line.Where, "an option needs a value and then its name, as in \"0.001 dtM\"");
            }

            given.Add(sections.Deck.At(index, Token.Shorten(name, 40)));
        }

        var problems = sections.Deck.Problems;
        Depth = Take("WtrDpth", "depth", "WaterDepth");
        if (Depth is { Value.StartsLikeNumber: false, IsDefault: false })
        {
            throw Depth.Failure(problems.Lacks("a bathymetry file", "give a depth"));
        }

        if (Take("WaterKin") is { Value.Text: not ("0" or "") } kinematics)
        {
            kinematics.RefuseIf(kinematics.Text().Length > 0, "waves or current on the lines", "remove the option");
        }

        var ownStep = Take("dtM");
        var maxStep = ownStep?.Real(Bounds.AtLeast(step / MaxSubSteps), step) ?? step;
        StepLocation = ownStep?.Where;
        if (Take("tScheme") is { } scheme && !scheme.Text().Equals("RK2", StringComparison.OrdinalIgnoreCase))
        {
            // Half the step keeps the midpoint rule stable wherever the fourth-order rule is, for damped lines.
            scheme.Warn("is replaced by RK2 at half of dtM");
            maxStep /= 2;
        }

        var seabed = new Seabed();
        var relaxation = sections.IsVersion1 ? new(Duration: 120, DragScale: 1) : new RelaxationSettings();
        var longest = 1000.0 * MaxSubSteps * maxStep;
        Parameters = new(
            [], [], Real(water.Gravity, Plausible.Gravity, "g"), Real(water.Density, Plausible.Density, "rhoW", "rho"),
            Depth?.Real(Plausible.Depth, water.Depth) ?? water.Depth, maxStep)
        {
            Seabed = new(
                Real(seabed.Stiffness, Plausible.Stiffness, "kBot", "kb"), Real(seabed.Damping, Plausible.Stiffness, "cBot", "cb"),
                Real(0, Plausible.Coefficient, "mu_kT"), Real(0, Plausible.Coefficient, "mu_kA"),
                Real(seabed.StaticRatio, Plausible.Coefficient, "mc"), Real(seabed.Creep, Plausible.Coefficient, "cv", "FricDamp")),
            Relaxation = new(
                Real(relaxation.Window, Bounds.Between(1e-3, longest), "dtIC"),
                Real(relaxation.Duration, Bounds.Between(0, longest), "TMaxIC"),
                Real(relaxation.DragScale, Bounds.Positive, "CdScaleIC"), Real(relaxation.Tolerance, Bounds.NonNegative, "threshIC"))
            {
                HangsAsTyped = !sections.IsVersion1,
            },
        };
        OutputInterval = Real(0, Bounds.NonNegative, "dtOut");
        WritesOutput = Take("OutSwitch")?.Whole() != 0;

        foreach (var entry in given.Where(entry => OffshoreKeywords.MoorDyn.Find(entry.Keyword)?.Treatment != Treatment.WithoutEffect))
        {
            problems.Warn(
                entry.Where,
                $"{entry.Keyword} is no keyword of MoorDyn's options in releases 3.0 to 5.0, and sets nothing; correct its spelling, or "
                + "remove the line");
        }
    }

    /// <summary>The options, without lines or points.</summary>
    public MooringParameters Parameters { get; }

    /// <summary>The line of the depth, if there is one.</summary>
    public Entry? Depth { get; }

    /// <summary>The line of dtM, if there is one.</summary>
    public Location? StepLocation { get; }

    /// <summary>The time between rows (s); 0 for a row at every coupling step.</summary>
    public double OutputInterval { get; }

    public bool WritesOutput { get; }

    private double Real(double byDefault, Bounds bounds, params string[] names) => Take(names)?.Real(bounds, byDefault) ?? byDefault;

    /// <summary>Takes the lines with any of the names off the list, and returns the last, which is the one that counts.</summary>
    private Entry? Take(params string[] names)
    {
        var lines = given.FindAll(entry => names.Contains(entry.Keyword, StringComparer.OrdinalIgnoreCase));
        given.RemoveAll(lines.Contains);
        foreach (var earlier in lines.Where(entry => !entry.Value.Is(lines[^1].Value.Text)))
        {
            earlier.Warn($"is replaced by {lines[^1].Value.Shown} on line {lines[^1].Where.Line}; remove one of them");
        }

        return lines.LastOrDefault();
    }
}
