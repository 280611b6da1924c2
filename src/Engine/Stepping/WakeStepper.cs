using ClusterFarm.Comm;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Stepping;

/// <summary>Takes this rank's wakes, and the box of wake-added turbulence, from one level to the next.</summary>
internal sealed class WakeStepper(
    Communicator world, FarmModel model, List<OwnedTurbine> turbines, DeficitModel deficits, WakeSet reaching, AddedTurbulence? turbulence)
{
    /// <summary>The rotors' winds are added up as integers of this many to 1 m/s, so that their order does not matter.</summary>
    private const double FarmWindUnit = 1L << 32;

    private readonly FarmClock clock = model.Clock;
    private readonly int turbineCount = model.Turbines.Count;
    private readonly RotorSensor? sensor = deficits.Layout.HasShapes ? new() : null;

    // Before 5.0, FAST.Farm keeps no more planes than the run has levels, which costs a wake its front at the very last one.
    private readonly int mostPlanes = model.Wakes.Length is null ? Math.Max(2, model.Clock.Levels) : int.MaxValue;

    private readonly DomainExits exits = new(
        model.Domain,
        model.Turbines.Aggregate(BoundingBox.Empty, (all, turbine) => all.Union(new(turbine.Box.Origin, turbine.Box.End))),
        model.Numerics.DepartedPlanes);

    // The sweep goes along x. Going against it starts with the planes that it has left in cache, and ends with those that it starts with.
    private readonly OwnedTurbine[] againstSweep = [.. turbines.OrderByDescending(turbine => turbine.Box.Position.X)];

    // The mean over all rotors of the present level's ambient wind (m/s), where wake-added turbulence needs it.
    private Vec3 farmWind;

    public DeficitModel Deficits => deficits;

    public AddedTurbulence? Turbulence => turbulence;

    /// <summary>Drops the planes that the run is too short for.</summary>
    public void Trim()
    {
        foreach (var turbine in turbines)
        {
            turbine.Wake.Shorten(mostPlanes);
        }
    }

    /// <summary>Gives each wake its planes' velocities, and the wind at its rotor.</summary>
    public void TakeAverages(SumExchange sums, int level)
    {
        Span<long> total = [0, 0, 0];
        foreach (var turbine in turbines)
        {
            var (wake, rotor) = (turbine.Wake, turbine.Rotor);
            wake.Inflow = sensor?.Sense(reaching, turbine.Box, turbine.Box.Position + rotor.Hub, rotor.Diameter) ?? wake.Inflow;
            for (var slot = 0; slot < wake.Count; slot++)
            {
                if (!wake.IsSteered(slot))
                {
                    wake.SetVelocity(slot, PlaneAverager.Velocity(sums.OfPlane(turbine.Index, slot)));
                }
            }

            try
            {
                var (mean, intensity) = AmbientAverager.Statistics(sums.OfRotor(turbine.Index));
                wake.SetAmbient(mean, intensity, AmbientAverager.VerticalVariance(sums.OfRotor(turbine.Index)));
                for (var axis = 0; axis < 3; axis++)
                {
                    total[axis] += (long)Math.Round(FarmWindUnit * mean[axis]);
                }
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, clock.TimeOf(level));
            }
        }

        if (turbulence is not null)
        {
            world.Sum(total);
            farmWind = new Vec3(total[0], total[1], total[2]) / (FarmWindUnit * turbineCount);
        }
    }

    /// <summary>Moves the wakes on from a level, once the turbines have reached the next.</summary>
    public void Advance(int level)
    {
        turbulence?.Advance(farmWind, clock.Step);
        foreach (var turbine in againstSweep)
        {
            try
            {
                turbine.Wake.Prefetch();
                turbine.Wake.Advance(turbine.Rotor);
                SteerDeparted(turbine);
                turbine.Machine.ReadRotor(turbine.Rotor);
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, clock.TimeOf(level));
            }
        }
    }

    /// <summary>Finds the planes that are leaving the domain at the first level; <see cref="Advance"/> does so at the others.</summary>
    public void SteerDeparted() => turbines.ForEach(SteerDeparted);

    private void SteerDeparted(OwnedTurbine turbine) => turbine.Wake.SteerDeparted(exits, turbulence?.FarmWind ?? default);
}
