using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>ServoDyn's channels.</summary>
internal static class ControlChannels
{
    /// <summary>What a turbine with dampers puts its own channels in the place of.</summary>
    public static readonly AbsentChannels Dampers = new("NStC~ TStC~ SStC~", "a tuned mass, whose channels docs/dampers.md lists");

    public static readonly ChannelSet<Commands> All = new(
    [
        new("GenPwr", "kW", "Electrical power", (commands, _) => commands.Power),
        new("GenTq", "kN-m", "Generator torque", (commands, _) => commands.GeneratorTorque),
        new("HSSBrTqC", "kN-m", "Brake torque command", (commands, _) => commands.BrakeTorque),
        new("BlPitchC#", "deg", "Pitch command", (commands, at) => commands.Pitch[at.Blade]),
        new("YawMomCom YawMom", "kN-m", "Moment of the nacelle on the yaw spring and damper", (commands, _) => -commands.YawMoment),
        new("BlAirFlC# BlFlap#", "-", "Aerofoil command", (commands, at) => commands.Aerofoil[at.Blade]),
    ],
    new("BlPRateC# BlPitchM#", "a pitch actuator with inertia (PitchDOF), which is not modelled"),
    new("BStC~", "structural control in the blades, which is not modelled"),
    Dampers);
}
