using ClusterFarm.Comm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Rank.Reporting;

namespace ClusterFarm.Rank.Simulation;

/// <summary>
/// Takes this rank's turbines through a level, one after the other and a few steps at a time. They need nothing more from other ranks
/// once the planes are in, so they fill every wait for a message.
/// </summary>
/// <param name="stepsPerPiece">By default about a tenth of a millisecond: the longest that a message waits to be noticed.</param>
internal sealed class TurbineStepper(RankShare share, IReadOnlyList<OwnedTurbine> turbines, PhaseClock clock, int stepsPerPiece = 32)
    : IIdleWork
{
    private readonly TurbineWind? wind = turbines.Count > 0 ? new(share.NewBoxWind()) : null;
    private int level;
    private int current = turbines.Count;
    private int stepsTaken;

    /// <summary>The box that the turbines take turns with.</summary>
    public BoxWind? Box => wind?.Box;

    /// <summary>Computes each turbine at t = 0, in ambient wind, and starts its wake.</summary>
    public void Start()
    {
        foreach (var turbine in turbines)
        {
            try
            {
                wind!.Box.Bind(turbine.Box, 0, share.IsLast(0), share.Wakes);
                turbine.Machine.Start(wind);
                turbine.Machine.ReadRotor(turbine.Rotor);
                turbine.Wake.Start(turbine.Rotor);
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, 0);
            }
        }
    }

    /// <summary>Releases the turbines into the wind of a level.</summary>
    public void Begin(int timeLevel) => (level, current) = (timeLevel, share.IsLast(timeLevel) ? turbines.Count : 0);

    public bool TryRun()
    {
        if (current == turbines.Count)
        {
            return false;
        }

        var interrupted = clock.Enter(Phase.Turbines);
        var turbine = turbines[current];
        var steps = Math.Min(stepsPerPiece, turbine.StepsPerLevel - stepsTaken);
        try
        {
            if (stepsTaken == 0)
            {
                wind!.Box.Bind(turbine.Box, level, isLast: false, share.Wakes);
            }

            turbine.Machine.Advance(steps, wind!);
        }
        catch (ModelFailureException failure)
        {
            throw turbine.Blame(failure, share.Time(level) + stepsTaken * turbine.Deck.TimeStep);
        }

        stepsTaken += steps;
        if (stepsTaken == turbine.StepsPerLevel)
        {
            (current, stepsTaken) = (current + 1, 0);
        }

        clock.Enter(interrupted);
        return true;
    }

    /// <summary>Does what the waits have left, and keeps this rank's messages moving meanwhile.</summary>
    public void Finish()
    {
        while (TryRun())
        {
            share.World.Poll();
        }
    }
}
