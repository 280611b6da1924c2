using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Physics.Wakes.Models;

/// <summary>Axisymmetric profiles, marched implicitly.</summary>
internal sealed class PolarWake() : WakeModel("Polar")
{
    public override bool IsAxisymmetric => true;

    public override double CostPerNode => 35;

    public override DeficitModel CreateDeficits(WakeParameters parameters, bool keepsImages) => new PolarDeficit(parameters);
}

/// <summary>A Cartesian grid, marched explicitly, with the rotor's swirl.</summary>
internal class CartesianWake(string name = "Cartesian") : WakeModel(name)
{
    public override bool IsAxisymmetric => false;

    public override double CostPerNode => 1.1;

    public override DeficitModel CreateDeficits(WakeParameters parameters, bool keepsImages) =>
        new CartesianDeficit(parameters, keepsImages);
}

/// <summary>
/// The same with the vortices of a skewed rotor. They deflect the deficit on its plane, so they must not also move the plane.
/// </summary>
internal sealed class CurledWake() : CartesianWake("Curled")
{
    public override bool HasVortices => true;

    public override WakeDeflection UsualDeflection => default;

    public override WakeProjection UsualProjection => WakeProjection.AlongAmbient;
}
