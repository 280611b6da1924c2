using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Engine.Moorings;

/// <summary>
/// A turbine that shared lines hold. It feels their load as it was at the end of the last interval, and none during the first.
/// The lines that it houses are saved with it, so a checkpoint can be resumed on any number of ranks.
/// </summary>
/// <param name="ends">Its part of this rank's arrays of held ends.</param>
/// <param name="housed">The numbers of the lines that it houses, which <paramref name="system"/> integrates.</param>
internal sealed class MooredTurbine(
    OwnedTurbine turbine, TurbineStepper stepper, Fairleads fairleads, Range ends, MooringSystem system, int[] housed) : IPlatformLoad
{
    private readonly double[] noMass = new double[36];
    private Vec6 held;

    public OwnedTurbine Turbine => turbine;

    /// <summary>Takes the turbine through one interval of the mooring at a time.</summary>
    public TurbineStepper Stepper => stepper;

    public ReadOnlySpan<double> AddedMass => noMass;

    public int ChannelCount => 0;

    private PlatformMotion Platform => ((IFloatingTurbine)turbine.Machine).Platform;

    public void WriteMotions(PointMotion[] all) => fairleads.Move(Platform, all.AsSpan(ends));

    public void TakePulls(Vec3[] all) => held = fairleads.Load(Platform, all.AsSpan(ends));

    public Vec6 Start(in PlatformMotion motion) => held;

    public Vec6 Advance(double time, in PlatformMotion motion) => held;

    public void ReadChannels(in PlatformMotion motion, Span<float> destination)
    {
        // The lines' channels are in the farm's mooring table.
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("sharedMooring.load", ref held);
        Array.ForEach(housed, line => system.Sync(archive, line));
    }
}
