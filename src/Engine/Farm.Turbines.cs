using ClusterFarm.Engine.Probes;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Engine;

// Reading and commanding a farm at rest. Every rank gives the same arguments, and gets the same values or the same exception.
public sealed partial class Farm
{
    private readonly TurbineReadings readings;

    /// <summary>Reads a turbine channel, listed in a table or not, as a row at <see cref="Time"/> would hold it.</summary>
    /// <param name="byTurbine">Takes a value for each turbine: NaN for one of a kind that lacks the channel.</param>
    /// <exception cref="RefusalException">No turbine has the channel. The farm is unchanged.</exception>
    public void Read(string channel, Span<float> byTurbine) => readings.Read(channel, byTurbine);

    /// <summary>Reads channels of the farm's own, as a row at <see cref="Time"/> would hold them.</summary>
    public void Read(ReadOnlySpan<FarmChannel> channels, Span<float> values)
    {
        Evaluate();
        Probes.Channels.ReadEverywhere(channels, values);
    }

    /// <summary>Reads a channel of the shared lines.</summary>
    public float Read(MooringChannel channel) => mooring?.Read(channel) ?? throw new RefusalException("the farm has no shared lines");

    /// <summary>Gives each turbine a command, which acts from the next step on. An empty one leaves its turbine alone.</summary>
    /// <exception cref="RefusalException">Some turbine cannot obey. None has been commanded then.</exception>
    public void Command(ReadOnlySpan<TurbineCommand> byTurbine)
    {
        if (byTurbine.Length != model.Turbines.Count)
        {
            throw new RefusalException($"there are {byTurbine.Length} commands for {model.Turbines.Count} turbines; give one for each");
        }

        var (refuser, reason) = (int.MaxValue, "");
        for (var at = 0; at < turbines.Count && reason.Length == 0; at++)
        {
            var index = turbines[at].Index;
            if ((byTurbine[index].Fault ?? turbines[at].Refusal(byTurbine[index])) is { } refusal)
            {
                (refuser, reason) = (index, refusal);
            }
        }

        foreach (var other in world.AllGather([refuser]).All)
        {
            refuser = Math.Min(refuser, other);
        }

        if (refuser < int.MaxValue)
        {
            var agreed = world.Broadcast(reason.AsSpan(), Plan.Partition.OwnerOfTurbine(refuser));
            throw new RefusalException($"turbine {refuser + 1}: {agreed}");
        }

        foreach (var turbine in turbines)
        {
            turbine.Command(byTurbine[turbine.Index]);
        }
    }

    /// <summary>Those of some settings for which every turbine would now obey any value that is in range.</summary>
    public CommandKinds Leeway(CommandKinds among)
    {
        foreach (var turbine in turbines)
        {
            among = turbine.Leeway(among);
        }

        foreach (var other in world.AllGather([(int)among]).All)
        {
            among &= (CommandKinds)other;
        }

        return among;
    }

    /// <summary>Lets the turbines that are marked follow the wind again after a yaw command, if the farm's turbines follow it.</summary>
    public void FollowWind(ReadOnlySpan<bool> byTurbine)
    {
        foreach (var turbine in turbines)
        {
            if (byTurbine[turbine.Index])
            {
                turbine.Follower?.Resume();
            }
        }
    }
}
