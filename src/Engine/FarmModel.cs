using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Engine;

/// <summary>What the farm must know of a turbine before it is made, in SI units and radians.</summary>
/// <param name="Position">Its origin in the farm.</param>
/// <param name="Box">Its high-resolution grid. All turbines' have the same node counts.</param>
/// <param name="TimeStep">Its own step, which divides the farm's.</param>
/// <param name="Apex">The rotor's centre, from its origin.</param>
public sealed record FarmTurbine(Vec3 Position, Grid Box, double TimeStep, Vec3 Apex, double Radius)
{
    /// <summary>The tilt of its shaft.</summary>
    public double Tilt { get; init; }

    /// <summary>An estimate of its processor time per simulated second (µs), which balances turbines against cells.</summary>
    public double Cost { get; init; }

    /// <summary>Why its box does not let it yaw from one heading to another, or null if it does.</summary>
    public Func<double, double, string?>? YawObstacle { get; init; }
}

/// <summary>A whole farm, as all ranks know it. Immutable, and taken to be valid.</summary>
public sealed record FarmModel
{
    /// <summary>The time levels.</summary>
    public required FarmClock Clock { get; init; }

    /// <summary>The low-resolution grid.</summary>
    public required Grid Domain { get; init; }

    /// <summary>The ambient wind.</summary>
    public required IFarmWind Wind { get; init; }

    /// <summary>The turbines, in order.</summary>
    public required IReadOnlyList<FarmTurbine> Turbines { get; init; }

    /// <summary>Wake dynamics.</summary>
    public required WakeParameters Wakes { get; init; }

    /// <summary>Array effects.</summary>
    public required ArrayParameters Array { get; init; }

    /// <summary>The rules in which FAST.Farm's releases differ.</summary>
    public FarmNumerics Numerics { get; init; } = new();

    /// <summary>The box of wake-added turbulence, if the wakes have that.</summary>
    public TurbulenceBox? AddedTurbulence { get; init; }

    /// <summary>The lines that the farm's turbines share, if any.</summary>
    public SharedMooringModel? Mooring { get; init; }

    /// <summary>How the turbines, which must all take yaw commands then, follow the wind; null if they do not.</summary>
    public FollowingParameters? Following { get; init; }

    /// <summary>Whether planes keep the viscosities and gradients that a <see cref="PlaneImage"/> shows.</summary>
    public bool KeepsPlaneImages { get; init; }
}
