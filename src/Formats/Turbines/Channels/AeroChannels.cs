using System.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>AeroDyn's channels.</summary>
internal static class AeroChannels
{
    public static readonly Channel<AeroelasticTurbine>[] All =
    [
        new("RtSpeed", "rpm", "Rotor speed", (t, _) => t.Air.RotorSpeed),
        new("RtTSR", "-", "Tip-speed ratio", (t, _) => Ratio(t.Air.RotorSpeed * t.Air.Radius, t.Air.AxialWind)),
        new("RtVAvg*h", "m/s", "Mean wind relative to the blade nodes, hub axes", (t, _) => t.Air.Hub.ToLocal(t.Air.MeanWind)),
        new("RtSkew", "deg", "Its angle from the shaft", (t, _) => t.Air.Skew),
        new("RtArea", "m^2", "Swept area", (t, _) => Math.PI * t.Air.Radius * t.Air.Radius),
        new("RtAeroF*h RtFldF*h", "N", "Rotor force, hub axes", (t, _) => t.Air.Hub.ToLocal(t.Air.RotorLoad.Force)),
        new("RtAeroM*h RtFldM*h", "N-m", "Rotor moment, hub axes", (t, _) => t.Air.Hub.ToLocal(t.Air.RotorLoad.Moment)),
        new("RtAeroF*i RtFldF*i RtFldF*g", "N", "Rotor force, inertial axes",
            (t, _) => t.Structure.Inertial.ToLocal(t.Air.RotorLoad.Force)),
        new("RtAeroM*i RtFldM*i RtFldM*g", "N-m", "Rotor moment, inertial axes",
            (t, _) => t.Structure.Inertial.ToLocal(t.Air.RotorLoad.Moment)),
        new("RtAeroPwr RtFldPwr", "W", "Rotor power", (t, _) => t.Air.RotorSpeed * Torque(t.Air)),
        new("RtAeroCt RtFldCt", "-", "Thrust coefficient",
            (t, _) => Ratio(Vector3.Dot(t.Air.RotorLoad.Force, t.Air.Hub.X), Pressure(t.Air))),
        new("RtAeroCq RtFldCq", "-", "Torque coefficient", (t, _) => Ratio(Torque(t.Air), Pressure(t.Air) * t.Air.Radius)),
        new("RtAeroCp RtFldCp", "-", "Power coefficient",
            (t, _) => Ratio(t.Air.RotorSpeed * Torque(t.Air), Pressure(t.Air) * t.Air.AxialWind)),
        new("DBEMTau1", "s", "Time constant of dynamic inflow", (t, _) => t.Air.InflowTimeConstant),
        new("NcFd*", "N", "Nacelle drag, nacelle axes", (t, _) => t.Structure.Nacelle.ToLocal(t.Air.NacelleLoad.Force)),
        new("NcMd*", "N-m", "Its moment about the tower top", (t, _) => t.Structure.Nacelle.ToLocal(t.Air.NacelleLoad.Moment)),
        new("NcF*i", "N", "Nacelle drag, inertial axes", (t, _) => t.Structure.Inertial.ToLocal(t.Air.NacelleLoad.Force)),
        new("NcM*i", "N-m", "Its moment", (t, _) => t.Structure.Inertial.ToLocal(t.Air.NacelleLoad.Moment)),

        new("B#AeroPwr B#FldPwr", "W", "Power of one blade", (t, at) => t.Air.RotorSpeed * BladeTorque(t, at.Blade)),
        new("B#Pitch", "deg", "Blade pitch", (t, at) => t.Structure.Pitch(at.Blade)),
        new("B#Azimuth", "deg", "Blade azimuth in the axes of the skewed wake",
            (t, at) => (t.Air.BladeAzimuth(at.Blade) + Math.Tau) % Math.Tau),
        new("B#AeroF* B#FldF*", "N", "Blade force, pitched axes", (t, at) => t.Air.RootLoad(at.Blade).Force),
        new("B#AeroM* B#FldM*", "N-m", "Blade moment about its root", (t, at) => t.Air.RootLoad(at.Blade).Moment),
        new("B#AeroF*i B#FldF*i", "N", "Blade force, inertial axes",
            (t, at) => t.Structure.Inertial.ToLocal(t.Air.BladeLoad(at.Blade).Force)),
        new("B#AeroM*i B#FldM*i", "N-m", "Blade moment about the apex, inertial axes",
            (t, at) => t.Structure.Inertial.ToLocal(t.Air.BladeLoad(at.Blade).Moment)),

        Node("VUnd*", "m/s", "Undisturbed wind at a blade node", (s, axis) => s.FreeWind[axis]),
        Node("VDis*", "m/s", "Wind as disturbed by the tower", (s, axis) => s.Wind[axis]),
        Node("STV*", "m/s", "The node's velocity", (s, axis) => s.Velocity[axis]),
        Node("Vindx", "m/s", "Axial induced velocity", (s, _) => s.Induced.X),
        Node("Vindy", "m/s", "Tangential induced velocity", (s, _) => s.Induced.Y),
        Node("VRel", "m/s", "Speed of the flow", (s, _) => s.Speed),
        Node("DynP", "Pa", "Dynamic pressure", (s, _) => s.Pressure),
        Node("AxInd", "-", "Axial induction factor", (s, _) => s.Induction),
        Node("TnInd", "-", "Tangential induction factor", (s, _) => s.Swirl),
        Node("Alpha", "deg", "Angle of attack", (s, _) => s.Attack),
        Node("Theta", "deg", "Pitch plus twist", (s, _) => s.Pitch),
        Node("Phi", "deg", "Inflow angle", (s, _) => s.Attack + s.Pitch),
        Node("Curve", "deg", "The section's lean out of the plane of rotation", (s, _) => s.Cant),
        Node("Cl", "-", "Lift coefficient", (s, _) => s.Coefficients.X),
        Node("Cd", "-", "Drag coefficient", (s, _) => s.Coefficients.Y),
        Node("Cm", "-", "Moment coefficient", (s, _) => s.Coefficients.Z),
        Node("Cx", "-", "Force coefficient out of the plane of rotation", (s, _) => Ratio(s.Force.X, s.Pressure * s.Chord)),
        Node("Cy", "-", "Force coefficient along the rotation", (s, _) => Ratio(-s.Force.Y, s.Pressure * s.Chord)),
        Node("Cn", "-", "Force coefficient normal to the chord", (s, _) => Normal(s)),
        Node("Ct", "-", "Force coefficient towards the leading edge", (s, _) => Chordwise(s)),
        Node("Fl", "N/m", "Lift", (s, _) => s.Pressure * s.Chord * s.Coefficients.X),
        Node("Fd", "N/m", "Drag", (s, _) => s.Pressure * s.Chord * s.Coefficients.Y),
        Node("Mm", "N-m/m", "Pitching moment", (s, _) => s.Pressure * s.Chord * s.Chord * s.Coefficients.Z),
        Node("Fx", "N/m", "Force out of the plane of rotation", (s, _) => s.Force.X),
        Node("Fy", "N/m", "Force along the rotation", (s, _) => -s.Force.Y),
        Node("Fn", "N/m", "Force normal to the chord", (s, _) => s.Pressure * s.Chord * Normal(s)),
        Node("Ft", "N/m", "Force towards the leading edge", (s, _) => s.Pressure * s.Chord * Chordwise(s)),
        Node("Gam", "m^2/s", "Bound circulation", (s, _) => s.Chord * s.Speed * s.Coefficients.X / 2),
        new("B#N@Re", "-", "Reynolds number, in millions",
            (t, at) => Section(t, at).Speed * Section(t, at).Chord / t.Air.Parameters.Viscosity / 1e6),
        new("B#N@M", "-", "Mach number", (t, at) => Section(t, at).Speed / t.Air.Parameters.SoundSpeed),
        new("B#N@Clrnc", "m", "Distance from the tower's surface", (t, at) => t.Air.Clearance(at.Blade, at.Node)),

        new("TwN@VUnd*", "m/s", "Wind at a tower node", (t, at) => t.Air.TowerSection(at.Node).Wind),
        new("TwN@STV*", "m/s", "The node's velocity", (t, at) => t.Air.TowerSection(at.Node).Velocity),
        new("TwN@VRel", "m/s", "Speed of the flow across the tower", (t, at) => t.Air.TowerSection(at.Node).Speed),
        new("TwN@DynP", "Pa", "Its dynamic pressure",
            (t, at) => t.Air.Parameters.Density / 2 * Math.Pow(t.Air.TowerSection(at.Node).Speed, 2)),
        new("TwN@Re", "-", "Its Reynolds number, in millions", (t, at) => TowerReynolds(t.Air, t.Air.TowerSection(at.Node))),
        new("TwN@M", "-", "Its Mach number", (t, at) => t.Air.TowerSection(at.Node).Speed / t.Air.Parameters.SoundSpeed),
        new("TwN@Fdx=x TwN@Fdy=y", "N/m", "Tower drag", (t, at) => t.Air.TowerSection(at.Node).Force),
    ];

    private static Channel<AeroelasticTurbine> Node(string name, string unit, string meaning, Func<SectionReading, int, double> read) =>
        new("B#N@" + name, unit, meaning, (turbine, at) => read(Section(turbine, at), at.Component));

    private static SectionReading Section(AeroelasticTurbine turbine, ChannelPlace at) => turbine.Air.Section(at.Blade, at.Node);

    private static double Ratio(double value, double reference) => Math.Abs(reference) < 1e-6 ? 0 : value / reference;

    private static double Torque(AeroReadings air) => Vector3.Dot(air.RotorLoad.Moment, air.Hub.X);

    private static double BladeTorque(AeroelasticTurbine turbine, int blade) =>
        Vector3.Dot(turbine.Air.BladeLoad(blade).Moment, turbine.Air.Hub.X);

    private static double Pressure(AeroReadings air) => air.Parameters.Density / 2 * Math.PI * Math.Pow(air.Radius * air.AxialWind, 2);

    private static double Normal(in SectionReading s) => s.Coefficients.X * Math.Cos(s.Attack) + s.Coefficients.Y * Math.Sin(s.Attack);

    private static double Chordwise(in SectionReading s) => s.Coefficients.X * Math.Sin(s.Attack) - s.Coefficients.Y * Math.Cos(s.Attack);

    private static double TowerReynolds(AeroReadings air, in TowerReading s) => s.Speed * s.Diameter / air.Parameters.Viscosity / 1e6;
}
