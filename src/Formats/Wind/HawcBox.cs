using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind;

/// <summary>A box in HAWC's format: one file of 32-bit reals per component, z fastest, then y descending, then x.</summary>
internal sealed unsafe class HawcBox : WindPlanes
{
    /// <summary>No wind is this fast (m/s), so a larger number shows that a file is damaged or of another kind.</summary>
    public const float MaxSpeed = 1e4f;

    private readonly MappedPlanes u, v, w;

    /// <summary>Checks the files' sizes against the counts that some keywords give.</summary>
    public HawcBox(IReadOnlyList<BinaryFile> files, int countX, int countY, int countZ, string keywords, Problems problems)
        : base(countX, countY, countZ, 0)
    {
        (u, v, w) = (Open(files[0]), Open(files[1]), Open(files[2]));

        MappedPlanes Open(BinaryFile file)
        {
            string claim = $"{keywords} give {countX} x {countY} x {countZ} values";
            MappedPlanes planes = file.Planes(0, 4.0 * countY * countZ, countX, claim);
            if (file.Length % (4L * countY * countZ) != 0)
            {
                problems.Warn(new(file.Path), $"{claim}, but its {file.Length} bytes are no whole number of such planes; check the counts");
            }

            return planes;
        }
    }

    public override void ReadColumn(ReadOnlySpan<PlaneWeight> blend, int column, float fraction, int firstRow, Span<Vector4> destination)
    {
        destination.Clear();
        int left = (Columns - 1 - column) * Rows + firstRow, right = left - Rows;
        foreach ((int plane, float weight) in blend)
        {
            float* x = (float*)u[plane], y = (float*)v[plane], z = (float*)w[plane];
            for (int row = 0; row < destination.Length && weight != 0; row++)
            {
                Vector4 node = (1 - fraction) * new Vector4(x[left + row], y[left + row], z[left + row], 0)
                    + fraction * new Vector4(x[right + row], y[right + row], z[right + row], 0);
                destination[row] += weight * Checked(node, plane);
            }
        }

        GC.KeepAlive(this);
    }

    public override IColumnResampler Resample(int[] wanted, RowPair[] heights) => new Resampler(this, wanted, heights);

    /// <summary>Writes one whole column as stored.</summary>
    public void ReadColumn(int plane, int column, Span<Vector4> destination)
    {
        int start = (Columns - 1 - column) * Rows;
        float* x = (float*)u[plane] + start, y = (float*)v[plane] + start, z = (float*)w[plane] + start;
        for (int row = 0; row < Rows; row++)
        {
            destination[row] = Checked(new(x[row], y[row], z[row], 0), plane);
        }

        GC.KeepAlive(this);
    }

    // These files have no header, and are too large to be searched before a run, so values are checked as they are used.
    private Vector4 Checked(Vector4 node, int plane) =>
        Vector128.LessThanAll(Vector128.Abs(node.AsVector128()), Vector128.Create(MaxSpeed)) ? node : throw Damaged(node, plane);

    private InputException Damaged(Vector4 node, int plane)
    {
        int axis = !(Math.Abs(node.X) < MaxSpeed) ? 0 : !(Math.Abs(node.Y) < MaxSpeed) ? 1 : 2;
        return new(
            new((axis == 0 ? u : axis == 1 ? v : w).Path),
            $"the wind near plane {plane + 1} is {node[axis]:G4} m/s; the file is damaged, or does not hold little-endian 32-bit reals");
    }

    private sealed class Resampler(HawcBox box, int[] wanted, RowPair[] heights) : IColumnResampler
    {
        private readonly int firstRow = heights.Min(pair => pair.Lower);
        private readonly int length = (heights.Max(pair => pair.Upper) - heights.Min(pair => pair.Lower) + 16) & ~15;
        private readonly float[] blended = new float[3 * (box.Rows + 16)];

        public void Read(ReadOnlySpan<PlaneWeight> blend, int first, int last, Span<Vector4> destination)
        {
            fixed (float* x = blended)
            {
                float* y = x + length, z = y + length;
                for (int slot = first; slot <= last; slot++)
                {
                    int start = (box.Columns - 1 - wanted[slot]) * box.Rows + firstRow;
                    Blend(box.u, blend, start, x);
                    Blend(box.v, blend, start, y);
                    Blend(box.w, blend, start, z);
                    Span<Vector4> nodes = destination.Slice((slot - first) * heights.Length, heights.Length);
                    for (int k = 0; k < nodes.Length; k++)
                    {
                        RowPair pair = heights[k];
                        int lower = pair.Lower - firstRow, upper = pair.Upper - firstRow;
                        Vector4 node = pair.LowerWeight * new Vector4(x[lower], y[lower], z[lower], 0)
                            + pair.UpperWeight * new Vector4(x[upper], y[upper], z[upper], 0);
                        nodes[k] = box.Checked(node, blend[0].Plane);
                    }
                }
            }

            GC.KeepAlive(box);
        }

        private void Blend(MappedPlanes planes, ReadOnlySpan<PlaneWeight> blend, int start, float* target)
        {
            for (int pair = 0; pair < blend.Length; pair += 2)
            {
                float* a = (float*)planes[blend[pair].Plane] + start, b = (float*)planes[blend[pair + 1].Plane] + start;
                for (int at = 0; at < length; at += 16)
                {
                    Vector512<float> sum = blend[pair].Weight * Vector512.Load(a + at) + blend[pair + 1].Weight * Vector512.Load(b + at);
                    (pair == 0 ? sum : sum + Vector512.Load(target + at)).Store(target + at);
                }
            }
        }
    }
}
