using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>A rigid floating hull, under the sum of its loads: the sea's, its own lines' and the farm's.</summary>
public sealed class Hull(IPlatformLoad[] loads) : ISupport
{
    /// <inheritdoc/>
    public bool Reacts => true;

    /// <inheritdoc/>
    public int ChannelCount => loads.Sum(load => load.ChannelCount);

    /// <inheritdoc/>
    [MethodImpl(Lanes.Kernel)]
    public Wrench Advance(long step, double time, in PlatformMotion motion, Span<float> addedMass)
    {
        Vec6 total = default;
        addedMass.Clear();
        foreach (IPlatformLoad load in loads)
        {
            total += step == 0 ? load.Start(motion) : load.Advance(time, motion);
            ReadOnlySpan<double> mass = load.AddedMass;
            for (int index = 0; index < mass.Length; index++)
            {
                addedMass[index] += (float)mass[index];
            }
        }

        return new(total.Linear.ToSingle(), total.Angular.ToSingle());
    }

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination)
    {
        foreach (IPlatformLoad load in loads)
        {
            load.ReadChannels(motion, destination[..load.ChannelCount]);
            destination = destination[load.ChannelCount..];
        }
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive) => Array.ForEach(loads, load => load.Sync(archive));
}
