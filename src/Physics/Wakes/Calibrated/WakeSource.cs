using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>What the wakes upstream bring to a rotor, averaged over its disk. Speeds are shares of the ambient speed.</summary>
/// <param name="Speed">The wind that is left, s.</param>
/// <param name="Variance">That of each component of the added turbulence; at each place, of the wake that has most.</param>
public readonly record struct WakedInflow(double Speed, double Variance, Vec3 CrossFlow)
{
    /// <summary>No wake.</summary>
    public static WakedInflow Free => new(1, 0, default);
}

/// <summary>
/// What a calibrated plane keeps beside its shape, which follows from this. Speeds are shares of the ambient speed. The layout is part of
/// the checkpoint format.
/// </summary>
internal struct WakeSource
{
    /// <summary>The floats that it takes.</summary>
    public const int Length = 11;

    /// <summary>The rotor's thrust along the wind, as a coefficient in the wind that it met.</summary>
    public float Thrust;

    /// <summary>That wind, s.</summary>
    public float Inflow;

    /// <summary>The deviation of the gusts that mix the wake, the ambient ones and those of the wakes upstream.</summary>
    public float Gusts;

    // The cross-flow before it has spread.
    public float Lateral, Vertical;

    /// <summary>The squared width w² (m²).</summary>
    public float Spread;

    /// <summary>The eddy viscosity's part from the wake's own shear (m²/s).</summary>
    public float ShearViscosity;

    /// <summary>The plane's speed along its normal.</summary>
    public float Convection;

    /// <summary>The ambient wind that was last found on the plane (m/s).</summary>
    public Vector3 Wind;
}
