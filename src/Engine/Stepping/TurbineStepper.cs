using ClusterFarm.Comm;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Engine.Stepping;

/// <summary>
/// Takes this rank's turbines through a level, one after the other and a few steps at a time. They need nothing more from other ranks
/// once the planes are in, so they fill every wait for a message.
/// </summary>
internal sealed class TurbineStepper(
    Communicator world, List<OwnedTurbine> turbines, FarmClock levels, WindFields fields, WakeSet wakes, PhaseClock clock,
    int stepsPerPiece) : IIdleWork
{
    /// <summary>About a tenth of a millisecond: the longest that a message waits to be noticed.</summary>
    public const int StepsPerPiece = 32;

    private readonly TurbineWind? wind = turbines.Count > 0 ? new(fields.Box()) : null;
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
                wind!.Box.Bind(turbine.Box, 0, levels.IsLast(0), wakes);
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
    public void Begin(int timeLevel)
    {
        (level, current) = (timeLevel, 0);
        foreach (var turbine in turbines)
        {
            turbine.FollowWind();
        }
    }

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
                wind!.Box.Bind(turbine.Box, level, isLast: false, wakes);
            }

            turbine.Machine.Advance(steps, wind!);
        }
        catch (ModelFailureException failure)
        {
            throw turbine.Blame(failure, levels.TimeOf(level) + stepsTaken * levels.Step / turbine.StepsPerLevel);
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
            world.Poll();
        }
    }
}
