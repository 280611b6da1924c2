using ClusterFarm.Physics.ArrayEffects.Rules;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>How the wakes that reach a node add up. Each rule is a file in <c>Rules</c> and a line here.</summary>
public sealed class MergingRule
{
    private readonly Func<int, bool, bool, WakeSums> newSums;

    private MergingRule(Func<int, bool, bool, WakeSums> newSums) => this.newSums = newSums;

    /// <summary>FAST.Farm's: root-sum-square along the wakes, and a vector sum across them.</summary>
    public static MergingRule RootSumSquare { get; } = Of<RootSumSquare>();

    /// <summary>The vector sum of the deficits.</summary>
    public static MergingRule LinearSum { get; } = Of<LinearSum>();

    /// <summary>The sum of the momentum that is missing, for planes that hold shapes.</summary>
    public static MergingRule MomentumSum { get; } = Of<MomentumSum>();

    /// <summary>The rule is compiled into the loop over the patches, so that choosing it costs one call for a batch of them.</summary>
    internal static MergingRule Of<TRule>() where TRule : unmanaged, IMergingRule =>
        new((patches, firstVolumeOnly, hasAmplitude) => new WakeSums<TRule>(patches, firstVolumeOnly, hasAmplitude));

    internal WakeSums NewSums(int patches, bool firstVolumeOnly, bool hasAmplitude) => newSums(patches, firstVolumeOnly, hasAmplitude);
}
