using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// Weighted sums that carry two neighbouring vector fields from one layout of lanes to another. In both, the blades' lanes lie side by
/// side, so one small vector serves them all. Places are counted in floats from the first blade's lane of the first record's field.
/// </summary>
internal sealed class LaneTransfer
{
    private const int Field = Lanes.Count;
    private readonly int blades;
    private readonly (int Place, int End)[] targets;
    private readonly int[] sources;
    private readonly PerBlade[] weights;

    /// <param name="terms">Those with the same three indices add up.</param>
    public LaneTransfer(int blades, IEnumerable<(int Blade, int Target, int Source, float Weight)> terms)
    {
        SortedDictionary<long, PerBlade> sums = [];
        foreach ((int blade, int target, int source, float weight) in terms)
        {
            long key = (long)target << 32 | (uint)source;
            sums[key] = sums.GetValueOrDefault(key) + PerBlade.Zero.WithElement(blade, weight);
        }

        long[] keys = [.. sums.Keys];
        List<(int, int)> ends = [];
        for (int term = 0; term < keys.Length; term++)
        {
            if (term + 1 == keys.Length || keys[term + 1] >> 32 != keys[term] >> 32)
            {
                ends.Add(((int)(keys[term] >> 32), term + 1));
            }
        }

        (this.blades, targets, sources, weights) = (blades, [.. ends], Array.ConvertAll(keys, key => (int)key), [.. sums.Values]);
    }

    /// <summary>With three blades, the lane after a target's gets the first blade's value until its own target is written.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Apply(ref Lane3Field from, ref Lane3Field to)
    {
        int term = 0;
        foreach ((int place, int end) in targets)
        {
            PerBlade a = default, b = default, c = default, d = default, e = default, f = default;
            for (; term < end; term++)
            {
                ref float source = ref from.X.At(sources[term]);
                PerBlade weight = weights[term];
                a += weight * Vector128.LoadUnsafe(ref source);
                b += weight * Vector128.LoadUnsafe(ref source, Field);
                c += weight * Vector128.LoadUnsafe(ref source, 2 * Field);
                d += weight * Vector128.LoadUnsafe(ref source, 3 * Field);
                e += weight * Vector128.LoadUnsafe(ref source, 4 * Field);
                f += weight * Vector128.LoadUnsafe(ref source, 5 * Field);
            }

            Store(a, ref to.X.At(place));
            Store(b, ref to.X.At(place + Field));
            Store(c, ref to.X.At(place + 2 * Field));
            Store(d, ref to.X.At(place + 3 * Field));
            Store(e, ref to.X.At(place + 4 * Field));
            Store(f, ref to.X.At(place + 5 * Field));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Store(PerBlade values, ref float target)
    {
        if (blades == 3)
        {
            Vector128.Shuffle(values, Vector128.Create(0, 1, 2, 0)).StoreUnsafe(ref target);
        }
        else
        {
            Unsafe.As<float, double>(ref target) = values.AsDouble().ToScalar();
        }
    }
}
