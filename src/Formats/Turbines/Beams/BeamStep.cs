using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Formats.Turbines.Beams;

/// <summary>
/// Chooses the step of a turbine with exact blades. The deck's DT is what BeamDyn's solver needs; ours takes the longest step that its
/// accuracy allows and that still meets every row of the table, every call of the controller library and every step of the farm.
/// </summary>
internal static class BeamStep
{
    private const int FromLibrary = 5, MostSubsteps = 5;

    // An interval is a whole number of the deck's steps if it is this near to one, as a share of itself.
    private const double Whole = 1e-6;

    /// <param name="longest">The longest step that the structure allows (s).</param>
    /// <param name="farmStep">The farm's step, if the turbine's must divide it (s).</param>
    public static double Choose(MainFile main, double longest, double? farmStep)
    {
        (double own, long common) = (main.TimeStep, 0);
        Entry[] intervals = [.. Intervals(main).Where(interval => !interval.IsDefault)];
        foreach (Entry interval in intervals)
        {
            int steps = interval.Steps(own);
            common = GreatestDivisor(common, steps);
            if (steps * own < longest / 2)
            {
                main.Deck.Problems.Advise(
                    interval.Where,
                    $"{interval.Keyword} = {interval.Value.Shown} holds the exact blades to that step, although they could take "
                    + $"{longest:G2} s; DEFAULT or a longer interval would run faster");
            }
        }

        // Without a farm, or in one whose step the deck's does not divide, a tenth of a second stands for it if nothing else binds.
        if (farmStep / own is { } ratio && Math.Abs(ratio - Math.Round(ratio)) < Whole * ratio)
        {
            common = GreatestDivisor(common, (long)Math.Round(ratio));
        }

        double period = common > 0 ? common * own : 0.1;
        return period / Math.Ceiling(period / longest * (1 - Whole));
    }

    /// <summary>The longest step to try next, where the tower, the yaw hinge or the drivetrain allow only so much (s).</summary>
    public static double Shortened(MainFile main, double allowed)
    {
        // A shorter step leaves the hub less of the blades' inertia, which makes it faster still.
        const double Margin = 0.9, Shortest = 1e-5;
        return allowed >= Shortest ? Margin * allowed : throw main.Deck["CompElast"].Failure(
            $"would need steps of {allowed:G2} s for the structure's fastest mode; check the masses and stiffnesses in ElastoDyn's "
            + "files and YawSpr, or turn that degree of freedom off");
    }

    /// <summary>Makes a deck's step an input of the run. DT_Out bears on it, and a restart may otherwise change that.</summary>
    public static T Noted<T>(MainFile main, T deck) where T : TurbineDeck
    {
        main.Deck.Problems.Inputs.Add(deck.TimeStepLocation, "the step of the exact blades, which divides DT_Out", $"{deck.TimeStep:G9}");
        return deck;
    }

    /// <summary>
    /// Keeps the air's errors of first order in the step near those of the deck's step, since they turn some of the rotor's tilting
    /// moment into yaw. The Beddoes-Leishman models take substeps, and the wind leads the lagging states by the deck's step alone.
    /// </summary>
    public static AeroParameters Refined(AeroParameters air, MainFile main)
    {
        int steps = (int)Math.Clamp(Math.Round(main.TimeStep / main.GivenStep), 1, MostSubsteps);
        bool indicial = air.Unsteady.Model is UnsteadyModel.Gonzalez or UnsteadyModel.MinnemaPierce;
        return air with
        {
            Unsteady = indicial && steps > 1 ? air.Unsteady with { Substeps = steps } : air.Unsteady,
            WindLead = Math.Min(1, main.GivenStep / main.TimeStep),
        };
    }

    private static IEnumerable<Entry> Intervals(MainFile main)
    {
        yield return main.Deck["DT_Out"];
        if (main.Deck["CompServo"].Switch(0, 1) == 1 && main.OpenNamed("ServoFile") is var control
            && Array.Exists(["PCMode", "VSContrl", "HSSBrMode", "YCMode", "AfCmode"], mode => control.Find(mode)?.Whole() == FromLibrary))
        {
            yield return control["DLL_DT"];
        }
    }

    private static long GreatestDivisor(long a, long b) => b == 0 ? a : GreatestDivisor(b, a % b);
}
