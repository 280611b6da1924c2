using System.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>AeroDyn's channels.</summary>
internal static class AeroChannels
{
    private const double Calm = 0.04;

    public static readonly ChannelSet<AeroelasticTurbine> All = new(
    [
        new("RtSpeed", "rpm", "Rotor speed", (t, _) => t.Air.RotorSpeed),
        new("RtTSR", "-", "Tip-speed ratio", (t, _) => Scaled(t.Air, t.Air.RotorSpeed * t.Air.Radius, t.Air.AxialWind)),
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
            (t, _) => Scaled(t.Air, Vector3.Dot(t.Air.RotorLoad.Force, t.Air.Hub.X), Pressure(t.Air))),
        new("RtAeroCq RtFldCq", "-", "Torque coefficient", (t, _) => Scaled(t.Air, Torque(t.Air), Pressure(t.Air) * t.Air.Radius)),
        new("RtAeroCp RtFldCp", "-", "Power coefficient",
            (t, _) => Scaled(t.Air, t.Air.RotorSpeed * Torque(t.Air), Pressure(t.Air) * t.Air.AxialWind)),
        new("DBEMTau1", "s", "Time constant of dynamic inflow", (t, _) => t.Air.InflowTimeConstant),
        new("NcFd*", "N", "Nacelle drag, nacelle axes", (t, _) => t.Structure.Nacelle.ToLocal(t.Air.NacelleLoad.Force)),
        new("NcMd*", "N-m", "Its moment about the tower top", (t, _) => t.Structure.Nacelle.ToLocal(t.Air.NacelleLoad.Moment)),
        new("NcF*i", "N", "Nacelle drag, inertial axes", (t, _) => t.Structure.Inertial.ToLocal(t.Air.NacelleLoad.Force)),
        new("NcM*i", "N-m", "Its moment", (t, _) => t.Structure.Inertial.ToLocal(t.Air.NacelleLoad.Moment)),

        new("B#AeroPwr B#FldPwr", "W", "Power of one blade", (t, at) => t.Air.RotorSpeed * BladeTorque(t, at.Blade)),
        new("B#Pitch", "deg", "Blade pitch", (t, at) => t.Structure.Pitch(at.Blade)),
        new("B#Azimuth", "deg", "Blade azimuth in the axes of the skewed wake; with BEM_Mod 2, from the upright",
            (t, at) => (t.Air.BladeAzimuth(at.Blade) + Math.Tau) % Math.Tau),
        new("B#AeroF* B#FldF*", "N", "Blade force, pitched axes", (t, at) => t.Air.RootLoad(at.Blade).Force),
        new("B#AeroM* B#FldM*", "N-m", "Blade moment about its root", (t, at) => t.Air.RootLoad(at.Blade).Moment),
        new("B#AeroF*i B#FldF*i", "N", "Blade force, inertial axes",
            (t, at) => t.Structure.Inertial.ToLocal(t.Air.BladeLoad(at.Blade).Force)),
        new("B#AeroM*i B#FldM*i", "N-m", "Blade moment about the apex, inertial axes",
            (t, at) => t.Structure.Inertial.ToLocal(t.Air.BladeLoad(at.Blade).Moment)),

        .. SectionChannels.Common.Select(channel => channel with { Names = "B#N@" + channel.Names.Split(' ')[0] }),

        new("TwN@VUnd*", "m/s", "Wind at a tower node", (t, at) => t.Air.TowerSection(at.Node).Wind),
        new("TwN@STV*", "m/s", "The node's velocity", (t, at) => t.Air.TowerSection(at.Node).Velocity),
        new("TwN@VRel", "m/s", "Speed of the flow across the tower", (t, at) => t.Air.TowerSection(at.Node).Speed),
        new("TwN@DynP", "Pa", "Its dynamic pressure",
            (t, at) => t.Air.Parameters.Density / 2 * Math.Pow(t.Air.TowerSection(at.Node).Speed, 2)),
        new("TwN@Re", "-", "Its Reynolds number, in millions", (t, at) => TowerReynolds(t.Air, t.Air.TowerSection(at.Node))),
        new("TwN@M", "-", "Its Mach number", (t, at) => t.Air.TowerSection(at.Node).Speed / t.Air.Parameters.SoundSpeed),
        new("TwN@Fdx=x TwN@Fdy=y", "N/m", "Tower drag", (t, at) => t.Air.TowerSection(at.Node).Force),
    ],
    new("HbFb* HbMb* NcFb* NcMb* TwN@Fb* TwN@Mb* B#N@Fb~ B#N@Mb~", SectionChannels.Water),
    new("B#N@CpMin B#N@SgCav B#N@SigCr", SectionChannels.Cavitation),
    new("TF~", "a tail fin, which is not modelled"),
    new("B4~", "a fourth blade"));

    /// <summary>Those that a turbine with these options has.</summary>
    public static ChannelSet<AeroelasticTurbine> Of(AeroParameters air) => All
        .Lacking(!SectionChannels.FeelsTower(air), "B#N@Clrnc", SectionChannels.TowerInfluence)
        .Lacking(air.Induction.Model == InductionModel.None || air.Induction.Dynamic == DynamicInflowModel.None,
            "DBEMTau1", "dynamic inflow")
        .Lacking(air.Nacelle is null, "NcFd* NcMd* NcF*i NcM*i", "NacelleDrag");

    /// <summary>As in OpenFAST, what is scaled with the wind along the shaft is 0 in a calm.</summary>
    private static double Scaled(AeroReadings air, double value, double reference) =>
        Math.Abs(air.AxialWind) < Calm ? 0 : value / reference;

    private static double Torque(AeroReadings air) => Vector3.Dot(air.RotorLoad.Moment, air.Hub.X);

    private static double BladeTorque(AeroelasticTurbine turbine, int blade) =>
        Vector3.Dot(turbine.Air.BladeLoad(blade).Moment, turbine.Air.Hub.X);

    private static double Pressure(AeroReadings air) => air.Parameters.Density / 2 * Math.PI * Math.Pow(air.Radius * air.AxialWind, 2);

    private static double TowerReynolds(AeroReadings air, in TowerReading s) => s.Speed * s.Diameter / air.Parameters.Viscosity / 1e6;
}
