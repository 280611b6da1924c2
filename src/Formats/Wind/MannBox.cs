using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind;

/// <summary>The box of wake-added turbulence, in HAWC's format.</summary>
/// <param name="normalises">Whether each line along x is scaled to zero mean and unit standard deviation.</param>
internal sealed class MannBox(HawcBox stored, Vec3 spacing, bool normalises)
    : TurbulenceBox(new(default, spacing, stored.Planes, stored.Columns, stored.Rows))
{
    // Measured for a column when it is first read. Threads that race for one find the same numbers.
    private readonly (Vector4 Mean, Vector4 Factor)[]?[] statistics = new (Vector4, Vector4)[stored.Columns][];

    public override void ReadColumn(int i, int j, Span<Vector4> destination)
    {
        stored.ReadColumn(i, j, destination);
        if (normalises)
        {
            (Vector4 Mean, Vector4 Factor)[] lines = statistics[j] ??= Measure(j);
            for (int k = 0; k < lines.Length; k++)
            {
                destination[k] = (destination[k] - lines[k].Mean) * lines[k].Factor;
            }
        }
    }

    private (Vector4, Vector4)[] Measure(int j)
    {
        var nodes = new Vector4[stored.Rows];
        var lines = new (Vector4 Mean, Vector4 Factor)[stored.Rows];
        var squares = new Vector4[stored.Rows];
        for (int i = 0; i < stored.Planes; i++)
        {
            // Welford's update, which keeps its accuracy in single precision whatever the mean.
            stored.ReadColumn(i, j, nodes);
            float share = 1f / (i + 1);
            for (int k = 0; k < nodes.Length; k++)
            {
                Vector4 step = nodes[k] - lines[k].Mean;
                lines[k].Mean += share * step;
                squares[k] += step * (nodes[k] - lines[k].Mean);
            }
        }

        for (int k = 0; k < lines.Length; k++)
        {
            Vector4 deviation = Vector4.SquareRoot(squares[k] / stored.Planes);
            lines[k].Factor = Vector4.ConditionalSelect(Vector4.GreaterThan(deviation, Vector4.Zero), Vector4.One / deviation, Vector4.One);
        }

        return lines;
    }
}
