using System.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>AeroDyn's channels at a blade's node.</summary>
internal static class SectionChannels
{
    public const string Water = "the buoyancy of a marine turbine, which is not modelled";
    public const string Cavitation = "the cavitation check, which is not modelled";
    public const string TowerInfluence = "TwrPotent or TwrShadow";

    /// <summary>Those of both lists. The first name is the stem of the one in the ordinary list.</summary>
    public static readonly Channel<AeroelasticTurbine>[] Common =
    [
        Vector("VUnd*", "m/s", "Undisturbed wind at a blade node, axes of the momentum balance", s => s.Momentum.ToLocal(s.FreeWind)),
        Vector("VDis*", "m/s", "Wind as disturbed by the tower", s => s.Momentum.ToLocal(s.Wind)),
        Vector("STV*", "m/s", "The node's velocity", s => s.Momentum.ToLocal(s.Velocity)),
        Scalar("Vindx", "m/s", "Axial induced velocity", s => s.Induced.X),
        Scalar("Vindy", "m/s", "Tangential induced velocity", s => s.Induced.Y),
        Scalar("VRel", "m/s", "Speed of the flow", s => s.Speed),
        Scalar("DynP", "Pa", "Dynamic pressure", s => s.Pressure),
        Scalar("AxInd", "-", "Axial induction factor", s => s.Induction),
        Scalar("TnInd", "-", "Tangential induction factor", s => s.Swirl),
        Scalar("Alpha", "deg", "Angle of attack", s => s.Attack),
        Scalar("Theta", "deg", "Pitch plus twist", s => s.Pitch),
        Scalar("Phi", "deg", "Inflow angle", s => s.InflowAngle),
        Scalar("Curve", "deg", "The section's lean out of the plane of rotation", s => s.Cant),
        Scalar("Cl", "-", "Lift coefficient", s => s.Coefficients.X),
        Scalar("Cd", "-", "Drag coefficient", s => s.Coefficients.Y),
        Scalar("Cm Cma", "-", "Moment coefficient", s => s.Coefficients.Z),
        Scalar("Cx", "-", "Force coefficient out of the plane of rotation", s => s.ForceCoefficient.X),
        Scalar("Cy", "-", "Force coefficient along the rotation", s => -s.ForceCoefficient.Y),
        Scalar("Cn Cxa", "-", "Force coefficient normal to the chord", Normal),
        Scalar("Ct", "-", "Force coefficient towards the leading edge", Chordwise),
        Scalar("Fl", "N/m", "Lift", s => s.Pressure * s.Chord * s.Coefficients.X),
        Scalar("Fd", "N/m", "Drag", s => s.Pressure * s.Chord * s.Coefficients.Y),
        Scalar("Mm Mza", "N-m/m", "Pitching moment", s => s.Pressure * s.Chord * s.Chord * s.Coefficients.Z),
        Scalar("Fx", "N/m", "Force out of the plane of rotation", s => s.Momentum.ToLocal(s.Force).X),
        Scalar("Fy", "N/m", "Force along the rotation", s => -s.Momentum.ToLocal(s.Force).Y),
        Scalar("Fn Fxa", "N/m", "Force normal to the chord", s => s.Pressure * s.Chord * Normal(s)),
        Scalar("Ft", "N/m", "Force towards the leading edge", s => s.Pressure * s.Chord * Chordwise(s)),
        Scalar("Gam", "m^2/s", "Bound circulation", s => s.Chord * s.Speed * s.Coefficients.X / 2),
        Scalar("Re", "-", "Reynolds number, in millions", s => s.Reynolds / 1e6),
        Scalar("M", "-", "Mach number", s => s.Mach),
        Scalar("Clrnc", "m", "Distance from the tower's surface", s => s.Clearance),
    ];

    /// <summary>Those of the list for many nodes.</summary>
    public static readonly ChannelSet<AeroelasticTurbine> All = new(
    [
        .. Common,
        Scalar("Vx", "m/s", "Wind relative to the node, without induction, downwind", s => s.RelativeWind.X),
        Scalar("Vy", "m/s", "The same against the rotation", s => s.RelativeWind.Y),
        Scalar("Toe", "deg", "The section's lean in the plane of rotation", s => s.Toe),
        Scalar("Chi", "deg", "Skew of the wake at the node", s => s.WakeSkew),
        Scalar("GeomPhi", "1/0", "1 where the flow has no induction, 0 where it has all of it", s => 1 - s.InductionShare),
        Scalar("AxInd_qs", "-", "Axial induction factor before dynamic inflow and skew", s => s.Steady.Induction),
        Scalar("TnInd_qs", "-", "Likewise the tangential one", s => s.Steady.Swirl),
        Scalar("BEM_F_qs", "-", "Prandtl's loss factor", s => s.Steady.Loss),
        Scalar("BEM_k_qs", "-", "The axial load k of the momentum balance", s => s.Steady.Load),
        Scalar("BEM_kp_qs", "-", "Its tangential load k′", s => s.Steady.SwirlLoad),
        Scalar("BEM_CT_qs", "-", "Its thrust coefficient", s => 4 * s.Steady.Loss * s.Steady.Load * Math.Pow(1 - s.Steady.Induction, 2)),
        Scalar("UA_Flag", "-", "Share of the unsteady coefficients", s => s.UnsteadyShare),
        Scalar("UA_x1", "rad", "First state of the shed wake", s => s.StallStates.X),
        Scalar("UA_x2", "rad", "Its second state", s => s.StallStates.Y),
        Scalar("UA_x3", "-", "Lagged lift of attached flow", s => s.StallStates.Z),
        Scalar("UA_x4", "-", "Separation point", s => s.StallStates.W),
        .. InAxes("VUnd", "iapl", "m/s", "Undisturbed wind", s => s.FreeWind),
        .. InAxes("VDis", "iapl", "m/s", "Disturbed wind", s => s.Wind),
        .. InAxes("STV", "iapl", "m/s", "The node's velocity", s => s.Velocity),
        .. InAxes("Vind", "ial", "m/s", "Induced velocity", s => s.Momentum.ToOuter(s.Induced)),
        Vector("Vind*p Uin=x Uit=y Uir=z", "m/s", "Induced velocity, polar axes", s => s.Polar.ToLocal(s.Momentum.ToOuter(s.Induced))),
        .. InAxes("F", "ipl", "N/m", "Force", s => s.Force),
        .. InAxes("M", "ipl", "N-m/m", "Moment", s => s.Moment),
    ],
    new("Fb~ Mb~", Water),
    new("CpMin SgCav SigCr", Cavitation),
    new("Cl_qs Cd_qs Cm_qs Cl_Static Cd_Static Cm_Static", "the free wake (OLAF), which is not modelled"),
    new("UA_x5", "UA_Mod 5, which is not modelled"),
    new("Debug~", "a developer's own build of OpenFAST"));

    /// <summary>Those that a turbine with these options has.</summary>
    public static ChannelSet<AeroelasticTurbine> Of(AeroParameters air) => All
        .Lacking(!FeelsTower(air), "Clrnc", TowerInfluence)
        .Lacking(air.Induction.Model == InductionModel.None, "BEM_~", "blade-element momentum")
        .Lacking(air.Unsteady.Model != UnsteadyModel.HansenGaunaaMadsen, "UA_x1 UA_x2 UA_x3", "UA_Mod 4")
        .Lacking(air.Unsteady.Model is not (UnsteadyModel.HansenGaunaaMadsen or UnsteadyModel.Oye), "UA_x4", "UA_Mod 4 or 6");

    public static bool FeelsTower(AeroParameters air) =>
        air.Tower is not (null or { Potential: TowerPotential.None, Shadow: TowerShadow.None });

    private static Channel<AeroelasticTurbine> Scalar(string names, string unit, string meaning, Func<SectionReading, double> read) =>
        new(names, unit, meaning, (turbine, at) => read(turbine.Air.Section(at.Blade, at.Node)));

    private static Channel<AeroelasticTurbine> Vector(string names, string unit, string meaning, Func<SectionReading, Vector3> read) =>
        new(names, unit, meaning, (turbine, at) => read(turbine.Air.Section(at.Blade, at.Node)));

    /// <summary>A vector in each of the axes that a last letter stands for.</summary>
    private static IEnumerable<Channel<AeroelasticTurbine>> InAxes(
        string stem, string letters, string unit, string meaning, Func<SectionReading, Vector3> read) => letters.Select(letter =>
        {
            (string Name, Func<SectionReading, Frame> Of) axes = letter switch
            {
                'i' => ("inertial", s => s.Inertial),
                'a' => ("section", s => s.Aerofoil),
                'p' => ("polar", s => s.Polar),
                _ => ("local polar", s => s.LocalPolar),
            };
            return Vector($"{stem}*{letter}", unit, $"{meaning}, {axes.Name} axes", s => axes.Of(s).ToLocal(read(s)));
        });

    private static double Normal(SectionReading s) => s.Coefficients.X * Math.Cos(s.Attack) + s.Coefficients.Y * Math.Sin(s.Attack);

    private static double Chordwise(SectionReading s) => s.Coefficients.X * Math.Sin(s.Attack) - s.Coefficients.Y * Math.Cos(s.Attack);
}
