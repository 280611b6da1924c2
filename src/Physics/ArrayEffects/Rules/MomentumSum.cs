using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>
/// Equation (C8): the wakes' missing fluxes of momentum, m = u (U − u)/U², add up at each place, so that together they carry the sum of
/// the thrusts. A wake's axial value is −m, and the result is a share of the ambient speed. Cross-flows add as vectors.
/// </summary>
internal struct MomentumSum : IMergingRule
{
    /// <summary>
    /// The flux is greatest at a deficit of 1/2, so deeper wakes could not be told by it. Beyond this deficit m follows its tangent,
    /// which gives a rotor in another's wake the near wake of momentum theory.
    /// </summary>
    private const float Deep = 0.3f;

    private const float DeepFlux = Deep * (1 - Deep), DeepSlope = 1 - 2 * Deep;

    /// <summary>A flow slower than the first share of the ambient speed would break up and mix, so it only tends to the second.</summary>
    private const float Knee = 0.35f, Floor = 0.2f;

    private Lane3Field sum; // Σ (cross-flow − m x̂)
    private Lane3Field normals; // Σ m x̂
    private LaneField flux; // Σ m

    /// <summary>m at a deficit, 1 − u/U.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Lane Flux(Lane deficit)
    {
        var shallow = Min(deficit, Deep);
        return Fma(deficit - shallow, DeepSlope, shallow - shallow * shallow);
    }

    /// <summary>The deficit at an m.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Lane Deficit(Lane flux)
    {
        var shallow = Min(flux, DeepFlux);
        var deficit = Fma(flux - shallow, 1 / DeepSlope, 2 * shallow / (1 + Sqrt(1 - 4 * shallow)));
        var beyond = Max(deficit - (1 - Knee), 0);
        return deficit - beyond * beyond / (beyond + (Knee - Floor));
    }

    [MethodImpl(Lanes.Inline)]
    public void Add(in LocalWake wake)
    {
        sum += wake.Deficit;
        normals.AddProduct(-wake.Axial, wake.Normal);
        flux.Value -= wake.Axial;
    }

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 Merged() => sum.Value.Plus(1 - Deficit(flux) / Max(flux, (float)Tolerances.Negligible), normals);
}
