using ClusterFarm.Physics.ArrayEffects;

namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>
/// ClusterFarm's own wakes, fitted to measurements and large-eddy simulations. docs/calibrated.md has the equations, which the code
/// cites as (C1) and so on, and what each constant was fitted to.
/// </summary>
public sealed class CalibratedModel : WakeModel
{
    private CalibratedModel() : base(
        "Calibrated", AmbientMixing, ShearMixing, BuildUp, CrossFlow, CrossFlowSpread, Drift, YawExponent, WakeLength, Blockage)
    {
    }

    /// <summary>The eddy viscosity over the wake's half-width and the deviation of the vertical gusts around it.</summary>
    public static ModelInput AmbientMixing { get; } = new("AmbientMixing", Usual: 0.225, Least: 0, Most: 2);

    /// <summary>The eddy viscosity over the wake's half-width and its deficit on the axis.</summary>
    public static ModelInput ShearMixing { get; } = new("ShearMixing", Usual: 0.007, Least: 0.001, Most: 0.2);

    /// <summary>How well the turbulence of the wakes upstream mixes, beside ambient gusts of the same strength.</summary>
    public static ModelInput BuildUp { get; } = new("BuildUp", Usual: 3.3, Least: 0, Most: 10);

    /// <summary>The cross-flow behind a skewed rotor, over that of lifting-line theory.</summary>
    public static ModelInput CrossFlow { get; } = new("CrossFlow", Usual: 0.95, Least: 0, Most: 4);

    /// <summary>The width of the wake, in diameters, at which its cross-flow has halved.</summary>
    public static ModelInput CrossFlowSpread { get; } = new("CrossFlowSpread", Usual: 0.76, Least: 0.1, Most: 10);

    /// <summary>The yaw (deg) that would deflect a wake as its swirl does in sheared wind: to the right behind a clockwise rotor.</summary>
    public static ModelInput Drift { get; } = new("Drift", Usual: 2.3, Least: -10, Most: 10);

    /// <summary>The power of the cosine of its skew with which a curve turbine's power falls below rated wind.</summary>
    public static ModelInput YawExponent { get; } = new("YawExponent", Usual: 2, Least: 1, Most: 3);

    /// <summary>The diameters after which a wake starts to fade; it is gone a third further on.</summary>
    public static ModelInput WakeLength { get; } = new("WakeLength", Usual: 45, Least: 1, Most: 200);

    /// <summary>The share of the slowing ahead of a rotor that other turbines feel: 0 for none, 1 for all.</summary>
    public static ModelInput Blockage { get; } = new("Blockage", Usual: 0, Least: 0, Most: 1);

    /// <summary>The model.</summary>
    public static CalibratedModel Instance { get; } = new();

    /// <inheritdoc/>
    public override bool IsAxisymmetric => true;

    /// <inheritdoc/>
    public override bool IsMarched => false;

    /// <inheritdoc/>
    public override bool HasShapes => true;

    /// <inheritdoc/>
    public override WakeProjection UsualProjection => WakeProjection.AmbientAlone;

    /// <inheritdoc/>
    public override MergingRule UsualMerging => MergingRule.MomentumSum;

    /// <inheritdoc/>
    public override double CostPerNode => 6;

    /// <summary>About the most planes that a wake of some length (diameters) keeps.</summary>
    public static int MostPlanes(double length) => CalibratedWake.MostPlanes(length);

    /// <summary>A plane drifts with the eddies that move it, so its wind changes slowly, and is found anew only about every 8 s.</summary>
    public override int LevelsPerAverage(double timeStep) => (int)Math.Clamp(Math.Round(8 / timeStep), 1, 1000);

    /// <inheritdoc/>
    public override DeficitModel CreateDeficits(WakeParameters parameters, bool keepsImages) => new CalibratedDeficit(parameters);
}
