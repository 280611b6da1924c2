using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Dampers;

namespace ClusterFarm.Formats.Turbines.Dampers;

/// <summary>The dampers' channels, which share ServoDyn's list with the controller's.</summary>
internal static class DamperChannels
{
    private static readonly Channel<Damper>[] Table =
    [
        new("@_*Q", "m", "Displacement from the rest point", (damper, at) => damper.Along(at.Component).Place),
        new("@_*QD", "m/s", "Its rate", (damper, at) => damper.Along(at.Component).Rate),
        new("@_F*l", "kN", "Force on the carrier, in its axes", (damper, _) => damper.Load.Force),
        new("@_M*l", "kN-m", "Moment about the rest point, in the carrier's axes", (damper, _) => damper.Load.Moment),
        new("@_F*i", "kN", "Force on the carrier, in inertial axes", (damper, _) => damper.InertialLoad.Force),
        new("@_M*i", "kN-m", "Moment about the rest point, in inertial axes", (damper, _) => damper.InertialLoad.Moment),
    ];

    /// <summary>Adds ServoDyn's list for a turbine with these dampers, in which those of one carrier follow each other.</summary>
    public static void AddControl(this ChannelList<AeroelasticTurbine> list, IReadOnlyList<ChannelName> names, DamperParameters[] dampers)
    {
        List<Channel<AeroelasticTurbine>> table = [.. ControlChannels.All.Table.Select(OfController)];
        List<AbsentChannels> absent = [];
        foreach ((Carrier carrier, string stem) in DamperList.Kinds)
        {
            int first = Array.FindIndex(dampers, damper => damper.Carrier == carrier);
            table.AddRange(Table.Select(channel => OfDamper(channel, stem, first)));
            for (int number = dampers.Count(damper => damper.Carrier == carrier) + 1; number <= 9; number++)
            {
                absent.Add(new($"{stem}{number}_~", $"Num{stem} of at least {number}"));
            }
        }

        absent.AddRange(ControlChannels.All.Absent.Where(lacking => lacking != ControlChannels.Dampers));
        list.Add(names, new ChannelSet<AeroelasticTurbine>([.. table], [.. absent]), turbine => turbine);
    }

    private static Channel<AeroelasticTurbine> OfController(Channel<Commands> channel) =>
        new(channel.Names, channel.Unit, channel.Meaning, (turbine, at) => channel.Read(turbine.Commands, at));

    private static Channel<AeroelasticTurbine> OfDamper(Channel<Damper> channel, string stem, int first) =>
        new(stem + channel.Names, channel.Unit, channel.Meaning, (turbine, at) => channel.Read(turbine.Dampers[first + at.Number - 1], at));
}
