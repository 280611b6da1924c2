using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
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

    [SkipLocalsInit]
    public override void ReadColumn(ReadOnlySpan<PlaneWeight> blend, int column, float fraction, int firstRow, Span<Vector4> destination)
    {
        float* block = stackalloc float[4 * Lanes.Count];
        for (int row = 0; row < destination.Length; row += Lanes.Count)
        {
            int left = (Columns - 1 - column) * Rows + firstRow + row;
            Vector512<float> x = default, y = default, z = default;
            foreach ((int plane, float weight) in blend)
            {
                if (weight != 0)
                {
                    x += weight * Between((float*)u[plane] + left, fraction);
                    y += weight * Between((float*)v[plane] + left, fraction);
                    z += weight * Between((float*)w[plane] + left, fraction);
                }
            }

            Lanes.Transpose(x, y, z, default, block, Lanes.Count);
            for (int lane = 0; lane < Math.Min(Lanes.Count, destination.Length - row); lane++)
            {
                destination[row + lane] = Checked(*(Vector4*)(block + Lanes.PlaceInBlock(lane)), blend[0].Plane);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<float> Between(float* left, float fraction) =>
        (1 - fraction) * Vector512.Load(left) + fraction * Vector512.Load(left - Rows);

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

    /// <summary>Blends each wanted column in time, sixteen rows at once, and then picks its heights, four at once.</summary>
    private sealed class Resampler : IColumnResampler
    {
        /// <summary>How many columns ahead memory is asked for. They are read against the order in which they are stored.</summary>
        private const int Lead = 6;

        private readonly HawcBox box;
        private readonly int[] starts;
        private readonly int length;
        private readonly AlignedArray<HeightGroup> groups;
        private readonly AlignedArray<Vector4> rows;

        public Resampler(HawcBox box, int[] wanted, RowPair[] heights)
        {
            int firstRow = heights.Min(pair => pair.Lower);
            (this.box, length) = (box, Lanes.RoundUp(heights.Max(pair => pair.Upper) - firstRow + 1));
            starts = Array.ConvertAll(wanted, column => (box.Columns - 1 - column) * box.Rows + firstRow);
            (groups, rows) = (new(heights.Length / 4), new(length));
            for (int k = 0; k < heights.Length; k++)
            {
                groups.Span[k / 4].Set(k % 4, heights[k] with { Lower = Place(heights[k].Lower), Upper = Place(heights[k].Upper) });
            }

            int Place(int row) => ((row - firstRow) & -Lanes.Count) + Lanes.PlaceInBlock((row - firstRow) % Lanes.Count) / 4;
        }

        public void Read(ReadOnlySpan<PlaneWeight> blend, int first, int last, Span<Vector4> destination)
        {
            destination = destination[..((last - first + 1) * 4 * groups.Length)];
            fixed (Vector4* target = destination)
            {
                for (int pair = 0; pair < blend.Length; pair += 2)
                {
                    if (!Add(blend[pair], blend[pair + 1], starts.AsSpan(first, last - first + 1), (float*)target, isFirst: pair == 0))
                    {
                        foreach (Vector4 node in destination)
                        {
                            box.Checked(node, blend[pair].Plane);
                        }
                    }
                }
            }

            GC.KeepAlive(box);
        }

        /// <summary>Adds the shares of two planes, and returns whether all the sums could be wind.</summary>
        [MethodImpl(MethodImplOptions.NoInlining)]
        private bool Add(PlaneWeight a, PlaneWeight b, ReadOnlySpan<int> columns, float* target, bool isFirst)
        {
            // A plane that adds nothing is not fetched.
            a = Math.Abs(a.Weight) < PlaneWeight.Negligible ? new(b.Plane, 0) : a;
            b = Math.Abs(b.Weight) < PlaneWeight.Negligible ? new(a.Plane, 0) : b;
            float* uA = (float*)box.u[a.Plane], vA = (float*)box.v[a.Plane], wA = (float*)box.w[a.Plane];
            float* uB = (float*)box.u[b.Plane], vB = (float*)box.v[b.Plane], wB = (float*)box.w[b.Plane];
            Vector512<float> weightA = Lanes.All(a.Weight), weightB = Lanes.All(b.Weight), isWind = Vector512<float>.AllBitsSet;
            for (int column = 0; column < columns.Length; column++)
            {
                nint ahead = columns[Math.Min(column + Lead, columns.Length - 1)] - columns[column];
                float* block = (float*)rows.Pointer;
                for (nint at = columns[column], end = at + length; at < end; at += Lanes.Count, block += 4 * Lanes.Count)
                {
                    Lanes.Transpose(
                        weightA * Load(uA + at, ahead) + weightB * Load(uB + at, ahead),
                        weightA * Load(vA + at, ahead) + weightB * Load(vB + at, ahead),
                        weightA * Load(wA + at, ahead) + weightB * Load(wB + at, ahead),
                        default, block, Lanes.Count);
                }

                for (HeightGroup* group = groups.Pointer, end = group + groups.Length; group < end; group++, target += Lanes.Count)
                {
                    Vector512<float> nodes = group->Read(rows.Pointer);
                    nodes = isFirst ? nodes : nodes + Vector512.Load(target);
                    nodes.Store(target);
                    isWind &= Vector512.LessThan(Vector512.Abs(nodes), Lanes.All(MaxSpeed));
                }
            }

            return isWind.ExtractMostSignificantBits() == ushort.MaxValue;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            static Vector512<float> Load(float* at, nint ahead)
            {
                Lanes.Prefetch(at + ahead);
                return Vector512.Load(at);
            }
        }
    }
}
