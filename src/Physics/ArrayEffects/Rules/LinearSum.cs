using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>The wakes' deficits add as vectors: ΔV = Σ W.</summary>
internal struct LinearSum : IMergingRule
{
    private Lane3Field sum;

    [MethodImpl(Lanes.Inline)]
    public void Add(in LocalWake wake) => sum += wake.Deficit;

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 Merged() => sum;
}
