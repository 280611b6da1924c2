using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>
/// Equation (C8): each wake takes away a share e of the ambient wind's kinetic energy, so that (u/U)² = 1 − Σ e. That is Bernoulli's law
/// just behind a rotor, and far behind it the sum of the thrusts. A wake's axial value is −e, and the result is a share of the ambient
/// speed. Cross-flows add as vectors.
/// </summary>
internal struct EnergySum : IMergingRule
{
    /// <summary>Below (u/U)² = 0.4² the flow would break up and mix, so from there it only tends to 0.2².</summary>
    private const float Knee = 0.16f, Floor = 0.04f;

    private Lane3Field sum; // Σ (cross-flow − e x̂)
    private Lane3Field normals; // Σ e x̂
    private LaneField energy; // Σ e

    /// <summary>u/U where a share of the energy is missing.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Lane Speed(Lane missing)
    {
        var beyond = Max(missing - (1 - Knee), 0);
        return Sqrt(Max(1 - missing, Floor + (Knee - Floor) * (Knee - Floor) / (beyond + (Knee - Floor))));
    }

    [MethodImpl(Lanes.Inline)]
    public void Add(in LocalWake wake)
    {
        sum += wake.Deficit;
        normals.AddProduct(-wake.Axial, wake.Normal);
        energy.Value -= wake.Axial;
    }

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 Merged() => sum.Value.Plus(1 - (1 - Speed(energy)) / Max(energy, (float)Tolerances.Negligible), normals);
}
