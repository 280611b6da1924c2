using System.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>Turns stored numbers into velocities (m/s): number × scale + offset. The fourth components are zero.</summary>
public sealed record PlaneScaling(Vector4 Scale, Vector4 Offset)
{
    /// <summary>The scale of the tower points.</summary>
    public Vector4 TowerScale { get; init; } = Scale;

    /// <summary>Their offset.</summary>
    public Vector4 TowerOffset { get; init; } = Offset;

    /// <summary>What is first taken off the stored u, at [column × rows + row], or null.</summary>
    public float[]? MeanU { get; private init; }

    /// <summary>A scaling that also removes the mean of u along time from every node.</summary>
    public static PlaneScaling WithoutMean(WindPlanes planes, Vector4 scale)
    {
        double[] sums = new double[planes.Columns * planes.Rows];
        var nodes = new Vector4[planes.Rows];
        for (int plane = 0; plane < planes.Planes; plane++)
        {
            for (int column = 0; column < planes.Columns; column++)
            {
                Read(planes, plane, column, 0, nodes);
                for (int row = 0; row < nodes.Length; row++)
                {
                    sums[column * nodes.Length + row] += nodes[row].X;
                }
            }
        }

        return new(scale, default) { MeanU = Array.ConvertAll(sums, sum => (float)(sum / planes.Planes)) };
    }

    /// <summary>The factors that give the middle node these standard deviations (m/s). A constant component gets zero.</summary>
    public static Vector4 ForDeviations(WindPlanes planes, Vector4 deviations)
    {
        Span<double> sum = stackalloc double[3], squares = stackalloc double[3];
        Span<Vector4> node = stackalloc Vector4[1];
        for (int plane = 0; plane < planes.Planes; plane++)
        {
            Read(planes, plane, (planes.Columns - 1) / 2, (planes.Rows - 1) / 2, node);
            for (int axis = 0; axis < 3; axis++)
            {
                sum[axis] += node[0][axis];
                squares[axis] += (double)node[0][axis] * node[0][axis];
            }
        }

        Vector4 factors = default;
        for (int axis = 0; axis < 3; axis++)
        {
            double mean = sum[axis] / planes.Planes, variance = squares[axis] / planes.Planes - mean * mean;
            factors[axis] = variance > 1e-12 * (1 + mean * mean) ? (float)(deviations[axis] / Math.Sqrt(variance)) : 0;
        }

        return factors;
    }

    internal Vector4 ScaleOf(int row) => row < 0 ? TowerScale : Scale;

    internal Vector4 OffsetOf(int rows, int column, float fraction, int row) => row < 0 ? TowerOffset : MeanU is null ? Offset
        : Offset - Scale * Vector4.UnitX * float.Lerp(MeanU[column * rows + row], MeanU[(column + 1) * rows + row], fraction);

    private static void Read(WindPlanes planes, int plane, int column, int firstRow, Span<Vector4> nodes)
    {
        int left = Math.Min(column, planes.Columns - 2);
        planes.ReadColumn([new(plane, 1), new(plane, 0)], left, column - left, firstRow, nodes);
    }
}
