using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>
/// The running sums of a merging rule at a node: a struct of <see cref="LaneField"/>s, which start at zero. Wakes come in
/// turbine-then-plane order. A node beside a wake may be given it with no deficit, which must change nothing.
/// </summary>
internal interface IMergingRule
{
    void Add(in LocalWake wake);

    /// <summary>The change of the wind by all the wakes added (m/s); zero if they had no deficit.</summary>
    Lane3 Merged();
}
