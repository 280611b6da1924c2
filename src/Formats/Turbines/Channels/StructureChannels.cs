using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Turbines.Structure.Coordinate;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>ElastoDyn's channels.</summary>
internal static class StructureChannels
{
    // At a blade's gauge or node. The first name is the stem of the gauge's.
    private static readonly Channel<StructureReadings>[] Gauges =
    [
        new("TD* TD*b U*b", "m", "Deflection of a blade's section, pitched axes",
            (s, at) => s.Pitched(at.Blade).ToLocal(s.BladePoint(at.Blade, at.Node).Deflection)),
        new("RD* RD*b R*", "deg", "Its rotation; blades do not twist", (s, at) => Bend(s, at, s.BladePoint(at.Blade, at.Node))),
        new("AL* AL*b A*", "m/s^2", "Its acceleration, section axes", (s, at) => Local(s.BladePoint(at.Blade, at.Node))),
        new("ALg* ALg*b", "m/s^2", "The same with gravity", (s, at) => Felt(s, s.BladePoint(at.Blade, at.Node))),
        new("FL* FL*b F*", "kN", "The force in it, section axes", (s, at) => BladeGauge(s, at).Force),
        new("ML* ML*b M*", "kN-m", "The moment in it, section axes", (s, at) => BladeGauge(s, at).Moment),
    ];

    public static readonly ChannelSet<StructureReadings> Nodes = new(
    [
        .. Gauges,
        new("FL*NT F*L", "kN", "The force, section axes without the structural twist", (s, at) => Untwisted(s, at).Force),
        new("ML*NT M*L", "kN-m", "The moment, likewise", (s, at) => Untwisted(s, at).Moment),
    ]);

    public static readonly ChannelSet<StructureReadings> All = new(
    [
        new("RotSpeed LSSTipVxa LSSTipVxs LSSTipV", "rpm", "Rotor speed", (s, _) => s.RotorSpeed),
        new("Azimuth LSSTipPxa LSSTipPxs LSSTipP", "deg", "Rotor azimuth", (s, _) => s.Azimuth),
        new("RotAccel LSSTipAxa LSSTipAxs LSSTipA", "deg/s^2", "Rotor acceleration",
            (s, _) => s.Acceleration(Generator) + s.Acceleration(Drivetrain)),
        new("LSSGagPxa LSSGagPxs LSSGagP", "deg", "Low-speed shaft's azimuth at the gearbox", (s, _) => s.GeneratorAzimuth),
        new("LSSGagVxa LSSGagVxs LSSGagV", "rpm", "Its speed", (s, _) => s.Rate(Generator)),
        new("LSSGagAxa LSSGagAxs LSSGagA", "deg/s^2", "Its acceleration", (s, _) => s.Acceleration(Generator)),
        new("GenSpeed HSShftV", "rpm", "Generator speed", (s, _) => s.GearRatio * s.Rate(Generator)),
        new("GenAccel HSShftA", "deg/s^2", "Generator acceleration", (s, _) => s.GearRatio * s.Acceleration(Generator)),
        new("BldPitch# BlPitch# PtchPMzb# PtchPMzc#", "deg", "Blade pitch", (s, at) => s.Pitch(at.Blade)),
        new("NacYaw NacYawP YawPos YawPzn YawPzp", "deg", "Nacelle yaw", (s, _) => s[Yaw]),
        new("NacYawV YawRate YawVzn YawVzp", "deg/s", "Yaw rate", (s, _) => s.Rate(Yaw)),
        new("NacYawA YawAccel YawAzn YawAzp", "deg/s^2", "Yaw acceleration", (s, _) => s.Acceleration(Yaw)),

        new("TipD*c# OoPDefl#=x IPDefl#=y TipDzb#=z", "m", "Tip deflection, coned axes",
            (s, at) => s.Coned(at.Blade).ToLocal(s.Tip(at.Blade).Deflection)),
        new("TipDxb#=x TipDyb#=y", "m", "Tip deflection, pitched axes", (s, at) => s.Pitched(at.Blade).ToLocal(s.Tip(at.Blade).Deflection)),
        new("TipRD*b# RollDefl#=x PtchDefl#=y TwstDefl#=z TipRDzc#=z", "deg", "Tip rotation; blades do not twist",
            (s, at) => Bend(s, at, s.Tip(at.Blade))),
        new("TipAL*b#", "m/s^2", "Tip acceleration, section axes", (s, at) => Local(s.TipSensor(at.Blade))),
        new("TipALg*b#", "m/s^2", "The same as an accelerometer reads it, with gravity", (s, at) => Felt(s, s.TipSensor(at.Blade))),
        new("TipClrnc# TwrClrnc# Tip2Twr#", "m", "Tip's distance from the yaw axis or the tower top", (s, at) => s.TipClearance(at.Blade)),
        .. Gauges.Select(gauge => gauge with { Names = $"Spn@{gauge.Names.Split(' ')[0]}b#" }),
        new("RootF*c#", "kN", "Blade root force, coned axes", (s, at) => s.Coned(at.Blade).ToLocal(s.RootLoad(at.Blade).Force)),
        new("RootF*b#", "kN", "Blade root force, pitched axes", (s, at) => s.Pitched(at.Blade).ToLocal(s.RootLoad(at.Blade).Force)),
        new("RootM*c# RootMIP#=x RootMOoP#=y", "kN-m", "Blade root moment, coned axes",
            (s, at) => s.Coned(at.Blade).ToLocal(s.RootLoad(at.Blade).Moment)),
        new("RootM*b# RootMEdg#=x RootMFlp#=y", "kN-m", "Blade root moment, pitched axes",
            (s, at) => s.Pitched(at.Blade).ToLocal(s.RootLoad(at.Blade).Moment)),

        new("LSShftF*s LSSGagF*s RotThrust=x", "kN", "Shaft force, fixed axes; includes the rotor's weight",
            (s, _) => s.Shaft.ToLocal(s.RotorLoad.Force)),
        new("LSShftF*a LSSGagF*a", "kN", "Shaft force, rotating axes", (s, _) => s.Rotating.ToLocal(s.RotorLoad.Force)),
        new("RotTorq LSShftTq LSShftMxa LSShftMxs", "kN-m", "Rotor torque", (s, _) => Vector3.Dot(s.RotorLoad.Moment, s.Shaft.X)),
        new("LSSTipMys=y LSSTipMzs=z", "kN-m", "Shaft moment at the apex, fixed axes", (s, _) => s.Shaft.ToLocal(s.RotorLoad.Moment)),
        new("LSSTipMya=y LSSTipMza=z", "kN-m", "Shaft moment at the apex, rotating axes", (s, _) => s.Rotating.ToLocal(s.RotorLoad.Moment)),
        new("LSSGagM*s", "kN-m", "Shaft moment at ShftGagL, fixed axes", (s, at) => s.Shaft.ToLocal(ShaftGauge(s, at))),
        new("LSSGagM*a", "kN-m", "Shaft moment at ShftGagL, rotating axes", (s, at) => s.Rotating.ToLocal(ShaftGauge(s, at))),
        new("RotPwr LSShftPwr", "kW", "Rotor power", (s, _) => Vector3.Dot(s.RotorLoad.Moment, s.Shaft.X) * s.RotorSpeed),
        new("HSShftTq", "kN-m", "High-speed shaft torque", (s, _) => s.HighSpeedTorque),
        new("HSShftPwr", "kW", "High-speed shaft power", (s, _) => s.HighSpeedTorque * s.GearRatio * s.Rate(Generator)),
        new("HSSBrTq", "kN-m", "Brake torque", (s, _) => s.BrakeTorque),

        new("NcIMUTV*s", "m/s", "Velocity of the nacelle's sensor, shaft axes",
            (s, at) => s.Shaft.ToLocal(s.NacellePoint(at.Point).Velocity)),
        new("NcIMUTA*s", "m/s^2", "Its acceleration", (s, at) => s.Shaft.ToLocal(s.NacellePoint(at.Point).Acceleration)),
        new("NcIMUTAg*s", "m/s^2", "The same with gravity", (s, at) => s.Shaft.ToLocal(s.NacellePoint(at.Point).Acceleration + s.Gravity)),
        new("NcIMURV*s", "deg/s", "Its angular velocity", (s, _) => s.Shaft.ToLocal(s.NacelleSpin)),
        new("NcIMURA*s", "deg/s^2", "Its angular acceleration", (s, _) => s.Shaft.ToLocal(s.NacelleSpinRate)),
        new("YawBrTD*t TTDspFA=x TTDspSS=y TTDspAx=z", "m", "Tower top deflection, base axes", (s, _) => s.TowerTop.Deflection),
        new("YawBrTD*p", "m", "Tower top deflection, its own axes", (s, _) => s.Top.ToLocal(s.TowerTop.Deflection)),
        new("TwrTpTD*i YawBrTD*i", "m", "Tower top displacement, inertial axes", (s, _) => Displacement(s, s.TowerTop)),
        new("YawBrRD*t TTDspRoll=x TTDspPtch=y TTDspTwst=z", "deg", "Tower top rotation; the tower does not twist",
            (s, _) => s.TowerTop.Rotation),
        new("YawBrTV*p", "m/s", "Tower top velocity", (s, _) => s.Top.ToLocal(s.TowerTop.Velocity)),
        new("YawBrTA*p", "m/s^2", "Tower top acceleration", (s, _) => s.Top.ToLocal(s.TowerTop.Acceleration)),
        new("YawBrTAg*p", "m/s^2", "The same with gravity", (s, _) => Felt(s, s.TowerTop)),
        new("YawBrRV*p", "deg/s", "Tower top angular velocity", (s, _) => s.Top.ToLocal(s.TopSpin)),
        new("YawBrRA*p", "deg/s^2", "Tower top angular acceleration", (s, _) => s.Top.ToLocal(s.TopSpinRate)),
        new("YawBrF*n", "kN", "Yaw bearing force, nacelle axes", (s, _) => s.Nacelle.ToLocal(s.YawBearingLoad.Force)),
        new("YawBrF*p", "kN", "Yaw bearing force, tower top axes", (s, _) => s.Top.ToLocal(s.YawBearingLoad.Force)),
        new("YawBrM*n", "kN-m", "Yaw bearing moment, nacelle axes", (s, _) => s.Nacelle.ToLocal(s.YawBearingLoad.Moment)),
        new("YawBrM*p", "kN-m", "Yaw bearing moment, tower top axes", (s, _) => s.Top.ToLocal(s.YawBearingLoad.Moment)),
        new("TwrBsF*t", "kN", "Tower base force", (s, _) => s.TowerLoad(0).Force),
        new("TwrBsM*t", "kN-m", "Tower base moment", (s, _) => s.TowerLoad(0).Moment),
        new("TwHt@TD*t", "m", "Deflection at a tower gauge", (s, at) => s.TowerPoint(at.Node).Deflection),
        new("TwHt@RD*t", "deg", "Rotation at a tower gauge", (s, at) => s.TowerPoint(at.Node).Rotation),
        new("TwHt@TP*i", "m", "Position of a tower gauge", (s, at) => s.Locate(s.TowerPoint(at.Node).Position)),
        new("TwHt@RP*i", "deg", "Its rotation, the platform's included",
            (s, at) => s[PlatformRoll + at.Component] + s.Inertial.ToLocal(s.TowerPoint(at.Node).Rotation)[at.Component]),
        new("TwHt@AL*t", "m/s^2", "Acceleration at a tower gauge, section axes", (s, at) => Local(s.TowerPoint(at.Node))),
        new("TwHt@ALg*t", "m/s^2", "The same with gravity", (s, at) => Felt(s, s.TowerPoint(at.Node))),
        new("TwHt@FL*t", "kN", "Force at a tower gauge, section axes",
            (s, at) => s.TowerPoint(at.Node).Section.ToLocal(s.TowerLoad(at.Node).Force)),
        new("TwHt@ML*t", "kN-m", "Moment at a tower gauge, section axes",
            (s, at) => s.TowerPoint(at.Node).Section.ToLocal(s.TowerLoad(at.Node).Moment)),

        new("PtfmTD*i PtfmSurge=x PtfmSway=y PtfmHeave=z", "m", "Platform displacement", (s, at) => s[Surge + at.Component]),
        new("PtfmRD*i PtfmRoll=x PtfmPitch=y PtfmYaw=z", "deg", "Platform rotation", (s, at) => s[PlatformRoll + at.Component]),
        new("PtfmTV*i", "m/s", "Platform velocity", (s, at) => s.Rate(Surge + at.Component)),
        new("PtfmTA*i", "m/s^2", "Platform acceleration", (s, at) => s.Acceleration(Surge + at.Component)),
        new("PtfmTAg*i", "m/s^2", "The same with gravity", (s, at) => PlatformFelt(s)[at.Component]),
        new("PtfmRV*i", "deg/s", "Platform angular velocity", (s, at) => s.Platform.Velocity.Angular[at.Component]),
        new("PtfmRA*i", "deg/s^2", "Platform angular acceleration", (s, at) => s.Platform.Acceleration.Angular[at.Component]),
        new("PtfmTD*t", "m", "Platform displacement, its own axes", (s, at) => OnPlatform(s, at, s.Platform.Displacement.Linear)),
        new("PtfmTV*t", "m/s", "Platform velocity, its own axes", (s, at) => OnPlatform(s, at, s.Platform.Velocity.Linear)),
        new("PtfmTA*t", "m/s^2", "Platform acceleration, its own axes", (s, at) => OnPlatform(s, at, s.Platform.Acceleration.Linear)),
        new("PtfmTAg*t", "m/s^2", "The same with gravity", (s, at) => OnPlatform(s, at, PlatformFelt(s))),
        new("PtfmRV*t", "deg/s", "Platform angular velocity, its own axes", (s, at) => OnPlatform(s, at, s.Platform.Velocity.Angular)),
        new("PtfmRA*t", "deg/s^2", "Platform angular acceleration, its own axes",
            (s, at) => OnPlatform(s, at, s.Platform.Acceleration.Angular)),

        .. Coordinates("Q_B#F1=x Q_B#F2=y Q_B#E1=z", "m", "Blade modal coordinate", at => Flap1 + 4 * at.Component + at.Blade),
        .. Coordinates("Q_TFA1=x Q_TFA2=y", "m", "Tower fore-aft coordinate", at => ForeAft1 + at.Component),
        .. Coordinates("Q_TSS1=x Q_TSS2=y", "m", "Tower side-side coordinate, positive towards -y", at => SideSide1 + at.Component, -1),
        .. Coordinates("Q_Yaw=x Q_GeAz=y Q_DrTr=z", "rad", "Yaw, generator or drivetrain coordinate", at => Yaw + at.Component),
        .. Coordinates("Q_Sg=x Q_Sw=y Q_Hv=z", "m", "Platform translation coordinate", at => Surge + at.Component),
        .. Coordinates("Q_R=x Q_P=y Q_Y=z", "rad", "Platform rotation coordinate", at => PlatformRoll + at.Component),
    ],
    new("TeetPya TeetVya TeetAya TeetDefl RotTeet~ Q_Teet QD_Teet QD2_Teet", "a teetering hub, which is not modelled"),
    new("RotFurl RotFurl~ TailFurl TailFurl~ RFrlBrM TFrlBrM Q_RFrl QD_RFrl QD2_RFrl Q_TFrl QD_TFrl QD2_TFrl",
        "furling, which is not modelled"),
    new("YawFri~ OmegaYF dOmegaYF", "yaw friction, which is not modelled"),
    new("BldPRate# BldPAcc#", "a pitch actuator with inertia (PitchDOF), which is not modelled"));

    private static Channel<StructureReadings>[] Coordinates(
        string names, string unit, string meaning, Func<ChannelPlace, Coordinate> which, int sign = 1) =>
    [
        // ElastoDyn's generator coordinate is zero a quarter turn after blade 1 has pointed up.
        new(names, unit, meaning, (s, at) => which(at) == Generator ? (s[Generator] + 1.5 * Math.PI) % Math.Tau : sign * s[which(at)]),
        new(names.Replace("Q_", "QD_", StringComparison.Ordinal), unit + "/s", "Its rate", (s, at) => sign * s.Rate(which(at))),
        new(names.Replace("Q_", "QD2_", StringComparison.Ordinal), unit + "/s^2", "Its acceleration",
            (s, at) => sign * s.Acceleration(which(at))),
    ];

    private static Vector3 Local(in PointMotion point) => point.Section.ToLocal(point.Acceleration);

    private static Vector3 Felt(StructureReadings s, in PointMotion point) => point.Section.ToLocal(point.Acceleration + s.Gravity);

    private static Vector3 Bend(StructureReadings s, ChannelPlace at, in PointMotion point) =>
        s.Pitched(at.Blade).ToLocal(point.Rotation) with { Z = 0 };

    private static Wrench BladeGauge(StructureReadings s, ChannelPlace at) =>
        s.BladeLoad(at.Blade, at.Node).In(s.BladePoint(at.Blade, at.Node).Section);

    private static Wrench Untwisted(StructureReadings s, ChannelPlace at) =>
        BladeGauge(s, at).In(Frame.Identity.AboutZ(MathF.SinCos(s.StructuralTwist(at.Blade, at.Node))));

    private static Vec3 PlatformFelt(StructureReadings s) => s.Platform.Acceleration.Linear + s.Gravity.Length() * Vec3.UnitZ;

    private static Vector3 ShaftGauge(StructureReadings s, ChannelPlace at) => s.RotorLoad.From((float)-at.Point.X * s.Shaft.X).Moment;

    private static Vector3 Displacement(StructureReadings s, in PointMotion point) =>
        s.Locate(point.Position) - (point.Position - point.Deflection);

    private static double OnPlatform(StructureReadings s, ChannelPlace at, Vec3 inertial) =>
        s.Inertial.ToOuter(new((float)inertial.X, (float)inertial.Y, (float)inertial.Z))[at.Component];
}
