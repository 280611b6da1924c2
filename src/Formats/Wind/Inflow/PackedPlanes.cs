using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>Where the tower points of each plane are: three 16-bit integers a point, from an offset (in integers) on.</summary>
internal sealed record TowerPoints(MappedPlanes Planes, int Offset, int Count);

/// <summary>The planes of TurbSim and Bladed files: 16-bit integers, component fastest, then y, then z.</summary>
/// <param name="descending">Whether y is stored from high to low.</param>
internal sealed unsafe class PackedPlanes(
    MappedPlanes stored, int planes, int columns, int rows, int components, bool descending, TowerPoints? tower)
    : WindPlanes(planes, columns, rows, tower?.Count ?? 0)
{
    public override void ReadColumn(ReadOnlySpan<PlaneWeight> blend, int column, float fraction, int firstRow, Span<Vector4> destination)
    {
        int below = Math.Clamp(-firstRow, 0, destination.Length), rowLength = Columns * components;
        for (int index = 0; index < below; index++)
        {
            destination[index] = Tower(blend, firstRow + index);
        }

        for (int pair = 0; pair < blend.Length; pair += 2)
        {
            // One load of eight integers holds both columns.
            int start = (firstRow + below) * rowLength + Math.Min(Start(column), Start(column + 1));
            short* a = Plane(blend[pair].Plane) + start, b = Plane(blend[pair + 1].Plane) + start;
            Vector256<float> weightA = Vector256.Create(blend[pair].Weight), weightB = Vector256.Create(blend[pair + 1].Weight);
            Vector256<int> second = Vector256.Create(0, 1, 2, 3, 0, 0, 0, 0) + Vector256.Create(components);
            Vector128<float> share = Vector128.Create(descending ? 1 - fraction : fraction);
            foreach (ref Vector4 target in destination[below..])
            {
                Vector256<float> both = Lanes.Fma(weightA, Eight(a), weightB * Eight(b));
                Vector128<float> node = Lanes.Fma(
                    share, Vector256.ShuffleNative(both, second).GetLower() - both.GetLower(), both.GetLower());
                target = pair == 0 ? node.AsVector4() : node.AsVector4() + target;
                a += rowLength;
                b += rowLength;
            }
        }

        GC.KeepAlive(this);
    }

    public override IColumnResampler Resample(int[] wanted, RowPair[] heights) => new Resampler(this, components, wanted, heights);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Node(short* at) => Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.Load(at))).AsVector4();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Eight(short* at) =>
        Vector256.ConvertToSingle(Vector256.WidenLower(Vector128.Load(at).ToVector256Unsafe()));

    private short* Plane(int plane) => (short*)stored[plane];

    private int Start(int column) => (descending ? Columns - 1 - column : column) * components;

    private Vector4 Tower(ReadOnlySpan<PlaneWeight> blend, int row)
    {
        Vector4 sum = default;
        foreach ((int plane, float weight) in blend)
        {
            sum += weight * Node((short*)tower!.Planes[plane] + tower.Offset + 3 * (-1 - row));
        }

        return sum;
    }

    /// <summary>Works along the stored rows for as long as it can, in time and then in height, and turns them into columns last.</summary>
    private sealed class Resampler : IColumnResampler
    {
        private readonly PackedPlanes planes;
        private readonly int components, width;
        private readonly int[] starts, rows;
        private readonly RowPair[] heights;
        private readonly AlignedArray<float> blended, lifted;

        public Resampler(PackedPlanes planes, int components, int[] wanted, RowPair[] heights)
        {
            (this.planes, this.components, starts) = (planes, components, Array.ConvertAll(wanted, planes.Start));
            List<int> used = [];
            this.heights = Array.ConvertAll(heights, pair => pair with { Lower = Slot(pair.Lower), Upper = Slot(pair.Upper) });
            rows = [.. used];
            width = wanted.Length == 0 ? 0 : Length(starts[0], starts[^1]);
            (blended, lifted) = (new(rows.Length * width), new(4 * width));

            int Slot(int row)
            {
                if (!used.Contains(row))
                {
                    used.Add(row);
                }

                return used.IndexOf(row);
            }
        }

        public void Read(ReadOnlySpan<PlaneWeight> blend, int first, int last, Span<Vector4> destination)
        {
            int start = Math.Min(starts[first], starts[last]), length = Length(starts[first], starts[last]);
            float* inTime = blended.Pointer, inHeight = lifted.Pointer;
            fixed (Vector4* target = destination[..((last - first + 1) * heights.Length)])
            {
                BlendRows(blend, start, length, inTime);
                for (int k = 0; k < heights.Length; k += 4)
                {
                    for (int lane = 0; lane < 4; lane++)
                    {
                        Lift(heights[k + lane], inTime, length, inHeight + lane * length);
                    }

                    Transpose(starts.AsSpan(first, last - first + 1), inHeight - start, length, target + k, heights.Length);
                }
            }

            GC.KeepAlive(this);
        }

        /// <summary>The rows are too short for the processor to see the next one coming.</summary>
        [MethodImpl(Lanes.Kernel)]
        public void Foresee(ReadOnlySpan<PlaneWeight> blend, int first, int last)
        {
            int start = Math.Min(starts[first], starts[last]), bytes = Length(starts[first], starts[last]) * sizeof(short);
            foreach (PlaneWeight share in blend)
            {
                short* plane = planes.Plane(share.Plane) + start;
                foreach (int row in rows)
                {
                    Lanes.Prefetch(plane + row * planes.Columns * components, bytes);
                }
            }
        }

        // Whole vectors that cover the nodes from one start to another, with the fourth number of the last.
        private static int Length(int start, int end) => (Math.Abs(end - start) + 4 + 15) & ~15;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Lift(RowPair pair, float* source, int length, float* target)
        {
            float* lower = source + pair.Lower * length, upper = source + pair.Upper * length;
            Lane lowerWeight = pair.LowerWeight, upperWeight = pair.UpperWeight;
            for (nint at = 0; at < length; at += Lane.Width)
            {
                (lowerWeight * Lane.Load(lower + at) + upperWeight * Lane.Load(upper + at)).Store(target + at);
            }
        }

        private static void Transpose(ReadOnlySpan<int> columns, float* source, nint length, Vector4* target, nint stride)
        {
            foreach (int column in columns)
            {
                float* node = source + column;
                for (var height = 0; height < 4; height += Quads.PerVector)
                {
                    Quads.LoadStrided(node + height * length, length).Store((float*)(target + height));
                }

                target += stride;
            }
        }

        [MethodImpl(Lanes.Kernel)]
        private void BlendRows(ReadOnlySpan<PlaneWeight> blend, int start, int length, float* target)
        {
            int rowLength = planes.Columns * components;
            for (int pair = 0; pair < blend.Length; pair += 2)
            {
                short* planeA = planes.Plane(blend[pair].Plane) + start, planeB = planes.Plane(blend[pair + 1].Plane) + start;
                Lane weightA = blend[pair].Weight, weightB = blend[pair + 1].Weight;
                for (int slot = 0; slot < rows.Length; slot++)
                {
                    short* a = planeA + rows[slot] * rowLength, b = planeB + rows[slot] * rowLength;
                    float* row = target + slot * length;
                    for (nint at = 0, end = rows[slot] >= 0 ? length : 0; at < end; at += Lane.Width)
                    {
                        Lane sum = weightA * LaneInt.LoadAsNumbers(a + at) + weightB * LaneInt.LoadAsNumbers(b + at);
                        if (pair > 0)
                        {
                            sum += Lane.Load(row + at);
                        }

                        sum.Store(row + at);
                    }
                }
            }

            for (int slot = 0; slot < rows.Length && planes.TowerPoints > 0; slot++)
            {
                Vector4 point = rows[slot] < 0 ? planes.Tower(blend, rows[slot]) : default;
                for (int at = 0; at + 4 <= length && rows[slot] < 0; at += components)
                {
                    point.AsVector128().Store(target + slot * length + at);
                }
            }
        }
    }
}
