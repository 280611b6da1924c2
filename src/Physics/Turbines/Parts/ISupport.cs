using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>What a turbine stands on. It sees the motion of the platform under the tower, and answers with a load and a mass.</summary>
public interface ISupport
{
    /// <summary>Whether it answers at all. If not, the platform's motion is never worked out for it.</summary>
    bool Reacts { get; }

    /// <summary>The number of columns that it adds at the end of the turbine's output row.</summary>
    int ChannelCount { get; }

    /// <summary>Takes a step, or starts at step 0. Returns the load about the displaced reference point, in inertial axes.</summary>
    /// <param name="addedMass">Takes the 6 × 6 mass, by rows, that joins the structure's; the load is without its part.</param>
    Wrench Advance(long step, double time, in PlatformMotion motion, Span<float> addedMass);

    /// <summary>Writes its columns for the present instant, whose acceleration is now known.</summary>
    void ReadChannels(in PlatformMotion motion, Span<float> destination);

    /// <summary>Saves or restores the state.</summary>
    void Sync(StateArchive archive);
}

/// <summary>Rigid ground, which holds a platform whose coordinates are all fixed and has nothing to compute.</summary>
public sealed class Ground : ISupport
{
    /// <inheritdoc/>
    public bool Reacts => false;

    /// <inheritdoc/>
    public int ChannelCount => 0;

    /// <inheritdoc/>
    public Wrench Advance(long step, double time, in PlatformMotion motion, Span<float> addedMass) => default;

    /// <inheritdoc/>
    public void ReadChannels(in PlatformMotion motion, Span<float> destination)
    {
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
    }
}
