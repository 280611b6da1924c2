using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>Six components at each node of a frame: a small motion, or loads.</summary>
internal sealed class NodeField(int nodes)
{
    private readonly Vec6[] values = new Vec6[nodes];

    public Span<double> Components => MemoryMarshal.Cast<Vec6, double>(values.AsSpan());

    public ref Vec6 this[int node] => ref values[node];

    /// <summary>One of the six unit vectors.</summary>
    public static Vec6 Unit(int component)
    {
        Span<double> unit = stackalloc double[6];
        unit[component] = 1;
        return MemoryMarshal.Cast<double, Vec6>(unit)[0];
    }

    /// <summary>The small motion of a point that a node carries at the end of an arm.</summary>
    public static Vec6 Carried(Vec6 motion, Vec3 arm) => new(motion.Linear + motion.Angular.Cross(arm), motion.Angular);

    /// <summary>The scalar product, summed in the same order on every processor.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(b);
        Vector256<double> sums = default;
        for (int index = 0; index < left.Length; index++)
        {
            sums += left[index] * right[index];
        }

        double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        for (int index = left.Length * Vector256<double>.Count; index < a.Length; index++)
        {
            sum += a[index] * b[index];
        }

        return sum;
    }

    /// <summary>Adds a multiple of one list of numbers to another.</summary>
    public static void Add(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(sum);
        ReadOnlySpan<Vector256<double>> terms = MemoryMarshal.Cast<double, Vector256<double>>(term);
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += factor * terms[index];
        }

        for (int index = sums.Length * Vector256<double>.Count; index < sum.Length; index++)
        {
            sum[index] += factor * term[index];
        }
    }

    /// <summary>The sum of some fields, each times a factor that depends on its place in the list.</summary>
    public static NodeField Combine(IReadOnlyList<NodeField> fields, Func<int, double> factor)
    {
        NodeField sum = new(fields[0].values.Length);
        for (int index = 0; index < fields.Count; index++)
        {
            sum.Add(factor(index), fields[index]);
        }

        return sum;
    }

    /// <summary>The work of loads on a motion.</summary>
    public double Dot(NodeField other) => Dot(Components, other.Components);

    /// <summary>Adds a multiple of another field, and returns this one.</summary>
    public NodeField Add(double factor, NodeField other)
    {
        Add(Components, factor, other.Components);
        return this;
    }

    /// <summary>A multiple of this field.</summary>
    public NodeField Times(double factor) => new NodeField(values.Length).Add(factor, this);
}
