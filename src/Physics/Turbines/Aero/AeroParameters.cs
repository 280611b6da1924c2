using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>How the induction at a node is found.</summary>
public enum InductionModel
{
    /// <summary>No induction.</summary>
    None,

    /// <summary>Blade-element momentum theory in the blade's coned plane (Ning, 2014).</summary>
    Classic,

    /// <summary>Blade-element momentum theory projected on the rotor's polar grid (Branlard et al., 2024).</summary>
    Polar,
}

/// <summary>The time constant of Øye's dynamic inflow model.</summary>
public enum DynamicInflowModel
{
    /// <summary>The induction is quasi-steady.</summary>
    None,

    /// <summary>It is given.</summary>
    Constant,

    /// <summary>It follows the mean induction of all nodes.</summary>
    Varying,

    /// <summary>It follows the mean induction around 70 % of the radius.</summary>
    VaryingOutboard,

    /// <summary>It is given, and the filters are in state-space form, which takes no difference of the steady induction.</summary>
    Continuous,
}

/// <summary>The unsteady aerofoil model.</summary>
public enum UnsteadyModel
{
    /// <summary>Static polars.</summary>
    None,

    /// <summary>Beddoes-Leishman as changed by González.</summary>
    Gonzalez = 2,

    /// <summary>Beddoes-Leishman as changed by Minnema and Pierce.</summary>
    MinnemaPierce,

    /// <summary>The four states of Hansen, Gaunaa and Madsen.</summary>
    HansenGaunaaMadsen,

    /// <summary>Øye's single separation state.</summary>
    Oye = 6,
}

/// <summary>The potential flow round the tower.</summary>
public enum TowerPotential
{
    /// <summary>None.</summary>
    None,

    /// <summary>That round a cylinder.</summary>
    Cylinder,

    /// <summary>With Bak's source and offset.</summary>
    Bak,
}

/// <summary>The tower's wake.</summary>
public enum TowerShadow
{
    /// <summary>None.</summary>
    None,

    /// <summary>Powles's cosine-squared deficit.</summary>
    Powles,

    /// <summary>Eames's Gaussian deficit.</summary>
    Eames,
}

/// <summary>What chooses among an aerofoil's tables.</summary>
public enum TableChoice
{
    /// <summary>The first is used.</summary>
    First = 1,

    /// <summary>The logarithm of the Reynolds number.</summary>
    Reynolds,

    /// <summary>The controller's aerofoil command.</summary>
    Command,
}

/// <summary>One aerodynamic node, placed from the blade's root in its pitched axes (m, rad).</summary>
/// <param name="Curve">The turn of the section about y that goes with prebend.</param>
public sealed record BladeNode(double Span, double Prebend, double Sweep, double Curve, double Twist, double Chord, Aerofoil Aerofoil);

/// <summary>One aerodynamic node of the tower (m).</summary>
/// <param name="Turbulence">The turbulence intensity that widens Eames's wake.</param>
public sealed record TowerNode(double Height, double Diameter, double Drag, double Turbulence);

/// <summary>The induction's options.</summary>
/// <param name="SkewFactor">The constant of Pitt and Peters's redistribution; 0 omits it.</param>
/// <param name="SkewMomentum">Whether Glauert's momentum balance for skewed flow is used; polar model only.</param>
/// <param name="TimeConstant">τ₁ of the constant dynamic inflow model (s).</param>
/// <param name="Tolerance">The residual below which the end of a search region counts as a root.</param>
public sealed record InductionParameters(
    InductionModel Model, bool TipLoss = true, bool HubLoss = true, bool Tangential = true, bool AxialDrag = false,
    bool TangentialDrag = false, double SkewFactor = 0, bool SkewMomentum = false, DynamicInflowModel Dynamic = DynamicInflowModel.None,
    double TimeConstant = 0, double Tolerance = InductionParameters.UsualTolerance)
{
    /// <summary>The tolerance of single-precision builds of OpenFAST.</summary>
    public const double UsualTolerance = 5e-5;

    /// <summary>Whether a rotor without induction resolves the wind in the axes of the polar model.</summary>
    public bool PolarProjection { get; init; }

    /// <summary>Whether the wind is resolved along the shaft and round each node's annulus, not in the blade's coned plane.</summary>
    public bool IsProjectedOnAnnulus => Model == InductionModel.Polar || (Model == InductionModel.None && PolarProjection);
}

/// <summary>The unsteady aerofoil model, and the part of the radius on which it acts.</summary>
/// <param name="Substeps">Its steps in one of the turbine's.</param>
public sealed record UnsteadyParameters(UnsteadyModel Model, double Start = 0, double End = 1, int Substeps = 1);

/// <summary>The tower's effect on the wind, and the wind's on the tower.</summary>
public sealed record TowerAeroParameters(TowerNode[] Nodes, TowerPotential Potential, TowerShadow Shadow, bool Drag);

/// <summary>The nacelle's drag areas along its axes (m²), and where the drag acts, from the tower top (m).</summary>
public sealed record NacelleDragParameters(Vec3 DragArea, Vec3 Centre);

/// <summary>The aerodynamics of a turbine (SI units).</summary>
/// <param name="Blades">The nodes of each blade; all blades have the same number.</param>
/// <param name="SectorAngles">The azimuths, from each node, over which its wind is averaged; empty for none.</param>
/// <param name="AxialWindOnly">Whether the part of the wind in the rotor's plane is dropped.</param>
/// <param name="WindLeadsStates">
/// Whether the lagging states see, at the start of a step, the wind of its end, as they do in OpenFAST from release 4.0.
/// </param>
public sealed record AeroParameters(
    double Density, double Viscosity, double SoundSpeed, BladeNode[][] Blades, InductionParameters Induction, UnsteadyParameters Unsteady,
    double[] SectorAngles, TableChoice Tables = TableChoice.First, TowerAeroParameters? Tower = null, NacelleDragParameters? Nacelle = null,
    bool AxialWindOnly = false, bool WindLeadsStates = false)
{
    /// <summary>The share of a step by which that wind leads: less than 1 where the turbine's step is longer than OpenFAST's.</summary>
    public double WindLead { get; init; } = 1;
}
