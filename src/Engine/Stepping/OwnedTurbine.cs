using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Stepping;

/// <summary>A turbine on its owner's rank, with its wake and its box.</summary>
internal sealed class OwnedTurbine(int index, FarmModel farm, DeficitModel deficits)
{
    private ITurbine? machine;

    /// <summary>Its position in the farm's list, from 0.</summary>
    public int Index => index;

    public ITurbine Machine => machine!;

    public TurbineBox Box { get; } = new(index, farm.Turbines[index].Position, farm.Turbines[index].Box, farm.Wind.OpenBox(index));

    public Wake Wake { get; } = deficits.NewWake(farm.Turbines[index].Position);

    /// <summary>The rotor at the present level. The machine may already be further on.</summary>
    public RotorState Rotor { get; } = new(farm.Wakes.RadialStep, farm.Wakes.Radii);

    public SuperControllerLink? Link { get; set; }

    /// <summary>The load of the farm's mooring lines, if any hold this turbine.</summary>
    public IPlatformLoad? Mooring { get; set; }

    /// <summary>What keeps it facing the wind, if anything does.</summary>
    public WindFollower? Follower { get; } = farm.Following is { } following ? new(following) : null;

    public int StepsPerLevel { get; } = (int)Math.Round(farm.Clock.Step / farm.Turbines[index].TimeStep);

    /// <summary>Makes the machine, ready to be started or restored.</summary>
    public ITurbine Create(IFarmParts parts)
    {
        try
        {
            return machine = parts.CreateTurbine(index, Link, Mooring);
        }
        catch (ModelFailureException failure)
        {
            throw Blame(failure, 0);
        }
    }

    /// <summary>Why it cannot obey a command; null if it can.</summary>
    public string? Refusal(in TurbineCommand command)
    {
        var heading = Math.Atan2(Rotor.Axis.Y, Rotor.Axis.X);
        return Machine.Refusal(command) ?? (command.Yaw is { } yaw
            ? farm.Turbines[index].YawObstacle?.Invoke(heading, heading + Math.IEEERemainder(yaw - heading, Math.Tau))
            : null);
    }

    /// <summary>Those of some settings for which it would now obey the most extreme values, and so any.</summary>
    public CommandKinds Leeway(CommandKinds among)
    {
        Try(CommandKinds.Yaw, new(Yaw: 0));
        Try(CommandKinds.PowerLimit, new(PowerLimit: 0));
        Try(CommandKinds.PitchOffset, new(PitchOffset: -Math.PI / 2));
        Try(CommandKinds.PitchOffset, new(PitchOffset: Math.PI / 2));
        Try(CommandKinds.Running, new(Running: false));
        var isHemmedIn = (among & CommandKinds.Yaw) != 0 && farm.Turbines[index].YawObstacle?.Invoke(0, Math.Tau) is not null;
        return isHemmedIn ? among & ~CommandKinds.Yaw : among;

        void Try(CommandKinds kind, TurbineCommand extreme) =>
            among = (among & kind) != 0 && Machine.Refusal(extreme) is not null ? among & ~kind : among;
    }

    /// <summary>Takes an operator's command. One with a yaw ends its following of the wind.</summary>
    public void Command(in TurbineCommand command)
    {
        Machine.Command(command);
        if (command.Yaw is not null)
        {
            Follower?.Suspend();
        }
    }

    /// <summary>Turns it into the wind of the present level, if it follows that and it is time to.</summary>
    public void FollowWind()
    {
        if (Follower?.Step(Rotor.Axis, Rotor.RelativeWind, farm.Clock.Step) is { } heading)
        {
            Machine.Command(new(Yaw: heading));
        }
    }

    /// <summary>A model's failure, with this turbine and a time (s) named.</summary>
    public ModelFailureException Blame(ModelFailureException failure, double time) =>
        new($"turbine {index + 1}, near t = {time:0.##} s: {failure.Message}");

    /// <summary>Saves or restores the machine, its wake and its signals, between two levels.</summary>
    public void Sync(StateArchive archive)
    {
        Machine.Sync(archive);
        Wake.Sync(archive);
        Rotor.Sync(archive);
        Follower?.Sync(archive);
        if (Link is not null)
        {
            archive.Sync("measurements", Link.Measurements);
        }
    }
}
