using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Turbines.Disks;

/// <summary>The channels of Simplified ElastoDyn and of AeroDisk.</summary>
internal static class DiskChannels
{
    // OpenFAST prints accelerations in rpm/s under the heading deg/s^2, which is a sixth of the value.
    private const double RpmPerSecond = Units.Degree / Units.Rpm;

    public static readonly ChannelSet<DiskTurbine> Machine = new(
    [
        new("Azimuth", "deg", "Azimuth", (turbine, _) => turbine.Motion.Azimuth),
        new("RotSpeed LSSTipV LSSTipVxa LSSTipVxs", "rpm", "Rotor speed", (turbine, _) => turbine.Motion.RotorSpeed),
        new("GenSpeed HSShftV", "rpm", "Generator speed", (turbine, _) => turbine.Motion.GeneratorSpeed),
        new("RotAcc LSSTipA LSSTipAxa LSSTipAxs", "deg/s^2", "Rotor acceleration", (turbine, _) => RpmPerSecond * turbine.Acceleration),
        new("GenAcc HSShftA", "deg/s^2", "Generator acceleration", (turbine, _) => RpmPerSecond * turbine.GearRatio * turbine.Acceleration),
        new("BldPitch# BlPitch#", "deg", "Pitch", (turbine, at) => turbine.Motion.Pitch[at.Blade]),
        new("Yaw", "deg", "Yaw", (turbine, _) => turbine.Motion.Yaw),
        new("YawRate", "deg/s", "Yaw rate", (turbine, _) => turbine.Motion.YawRate),
        new("RotTorq LSShftTq", "kN-m", "Torque in the slow shaft", (turbine, _) => turbine.ShaftTorque),
        new("RotPwr LSShftPwr", "kW", "Power in the slow shaft", (turbine, _) => turbine.ShaftTorque * turbine.Motion.RotorSpeed),
    ]);

    public static readonly ChannelSet<DiskTurbine> Disk = new(
    [
        new("ADSpeed", "rpm", "Rotor speed", (turbine, _) => turbine.Motion.RotorSpeed),
        new("ADPitch", "deg", "Pitch", (turbine, _) => turbine.Motion.Pitch.X),
        new("ADTSR", "-", "Tip-speed ratio", (turbine, _) => turbine.Flow.TipSpeedRatio),
        new("ADVRel", "m/s", "Relative wind speed", (turbine, _) => turbine.Flow.RelativeWind.Length),
        new("ADSkew", "deg", "Skew", (turbine, _) => turbine.Flow.Skew),
        new("ADYawErr", "deg", "Yaw error", (turbine, _) => RotorAngles.Of(turbine.Hub.AxisX, turbine.Flow.RelativeWind).YawError),
        new("ADVWind*", "m/s", "Mean wind in the disk's axes", (turbine, at) => turbine.Flow.ToLocal(turbine.Flow.Wind)[at.Component]),
        new("ADVWind*i", "m/s", "The same in inertial axes", (turbine, at) => turbine.Flow.Wind[at.Component]),
        new("ADSTV*", "m/s", "Hub velocity in the disk's axes", (turbine, at) => turbine.Flow.ToLocal(turbine.Hub.Velocity)[at.Component]),
        new("ADSTV*i", "m/s", "The same in inertial axes", (turbine, at) => turbine.Hub.Velocity[at.Component]),
        new("ADCt", "-", "Thrust coefficient", (turbine, _) => turbine.Flow.ForceCoefficient.X),
        new("ADCq", "-", "Torque coefficient", (turbine, _) => turbine.Flow.MomentCoefficient.X),
        new("ADCp", "-", "Power coefficient", (turbine, _) => turbine.Flow.MomentCoefficient.X * turbine.Flow.TipSpeedRatio),
        new("ADPower", "W", "Aerodynamic power", (turbine, _) => turbine.Flow.Moment.X * turbine.Motion.RotorSpeed),
        new("ADF*", "N", "Force in the disk's axes", (turbine, at) => turbine.Flow.Force[at.Component]),
        new("ADF*i", "N", "The same in inertial axes", (turbine, at) => turbine.Flow.ToInertial(turbine.Flow.Force)[at.Component]),
        new("ADM*", "N-m", "Moment in the disk's axes", (turbine, at) => turbine.Flow.Moment[at.Component]),
        new("ADM*i", "N-m", "The same in inertial axes", (turbine, at) => turbine.Flow.ToInertial(turbine.Flow.Moment)[at.Component]),
    ]);
}
