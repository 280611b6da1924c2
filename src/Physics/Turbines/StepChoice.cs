using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>Chooses the structure's method and substeps where the deck's do not suit: in tight coupling, and on a foundation.</summary>
internal static class StepChoice
{
    // The Adams-Moulton pair is stable, and damps little, up to about this product of step and frequency; Nyström's up to twice that.
    private const double StableStep = 0.6;

    // A foundation's spring is stable up to 0.9. A deck that OpenFAST steps by the same pair, loosely coupled, may come this near.
    private const double LooseStep = 0.8;

    // The same product for a motion that alternates from step to step, to which a foundation's modes yield more than their mass in a
    // step says. These are the least bounds of a platform with one mode, of any frequency and any share of its mass.
    private const double AdamsAlternating = 0.85, NystromAlternating = 2.8;
    private const int MaxSubsteps = 1000;

    /// <summary>Returns the coupling to be used, and the rate (1/s) of the fastest mode in it.</summary>
    /// <param name="start">Makes an integrator at the initial state.</param>
    public static (Coupling Coupling, double Rate) Choose(StructureModel model, Coupling given, Func<Coupling, Integrator> start)
    {
        double step = given.Stepping.TimeStep;
        double reach = given is { Tight: false, Stepping.Method: IntegrationMethod.AdamsMoulton } ? LooseStep : StableStep;
        Coupling coupling = With(given, IntegrationMethod.AdamsMoulton, 1);
        Integrator trial = start(coupling);
        double rate = FastestMode.Rate(model, trial);
        if (trial.Base is null)
        {
            return (With(given, IntegrationMethod.AdamsMoulton, rate * step / reach), rate);
        }

        if (rate * step <= reach && AlternatingRate(model, trial) * step <= AdamsAlternating)
        {
            return (coupling, rate);
        }

        // Such a step is too long for OpenFAST's loose coupling, and may be so for its extrapolation of the yaw spring.
        coupling = With(given with { Tight = true }, IntegrationMethod.Nystrom, 1);
        while (true)
        {
            // The pair reaches less far in a mode that is damped nearly critically. A shorter substep leaves the platform less mass.
            trial = start(coupling);
            rate = FastestMode.Rate(model, trial);
            double needed = Math.Max(rate, FastestMode.Damping(model, trial)) * step / (2 * reach);
            needed = Math.Max(needed, AlternatingRate(model, trial) * step / NystromAlternating);
            Coupling next = With(coupling, IntegrationMethod.Nystrom, needed);
            if (next.Stepping.Substeps <= coupling.Stepping.Substeps)
            {
                return (coupling, rate);
            }

            coupling = next;
        }
    }

    private static Coupling With(Coupling coupling, IntegrationMethod method, double needed) => coupling with
    {
        Stepping = coupling.Stepping with { Method = method, Substeps = needed > 1 ? (int)Math.Min(Math.Ceiling(needed), MaxSubsteps) : 1 },
    };

    /// <summary>Leaves the trial with the mass for such a motion.</summary>
    private static double AlternatingRate(StructureModel model, Integrator trial)
    {
        trial.Base!.CopyAlternatingMass(trial.Dynamics.AddedMass);
        return FastestMode.Rate(model, trial);
    }
}
