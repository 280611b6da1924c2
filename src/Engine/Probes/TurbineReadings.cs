using ClusterFarm.Comm;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Engine.Probes;

/// <summary>Reads one channel of all turbines, each on its owner's rank, for all ranks.</summary>
internal sealed class TurbineReadings(Communicator world, FarmPlan plan, List<OwnedTurbine> own)
{
    private readonly Dictionary<string, TurbineChannel?[]> found = new(StringComparer.OrdinalIgnoreCase);
    private readonly (int Turbine, float Value)[] outgoing = new (int, float)[own.Count];

    /// <summary>The number of turbines in the farm.</summary>
    public int Count { get; } = plan.Model.Turbines.Count;

    /// <exception cref="RefusalException">No turbine has the channel.</exception>
    public void Read(string name, Span<float> byTurbine)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(byTurbine.Length, Count);
        var channels = found.GetValueOrDefault(name) ?? Find(name);
        var count = 0;
        for (var at = 0; at < own.Count; at++)
        {
            if (channels[at] is { } channel)
            {
                outgoing[count++] = (own[at].Index, channel.Read());
            }
        }

        var all = world.AllGather<(int Turbine, float Value)>(outgoing.AsSpan(0, count)).All;
        if (all.IsEmpty)
        {
            throw new RefusalException($"no turbine has a channel \"{name}\"; the manual's channels.md lists the names");
        }

        found[name] = channels;
        byTurbine.Fill(float.NaN);
        foreach (var (turbine, value) in all)
        {
            byTurbine[turbine] = value;
        }
    }

    private TurbineChannel?[] Find(string name) => [.. own.Select(turbine => turbine.Machine.FindChannel(name))];
}
