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
    private readonly int stored, shiftEvery;

    /// <summary>Checks the files' sizes against the counts that some keywords give.</summary>
    /// <param name="shiftEvery">
    /// If not 0, the box is read one column further aside after each so many planes, and around its edge. A place then meets other
    /// eddies in each pass of the box, and the planes repeat only after <see cref="Period"/>.
    /// </param>
    public HawcBox(
        IReadOnlyList<BinaryFile> files, int countX, int countY, int countZ, string keywords, Problems problems, int shiftEvery = 0)
        : base((int)Period(countX, countY, shiftEvery), countY, countZ, 0)
    {
        (stored, this.shiftEvery) = (countX, shiftEvery);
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

    /// <summary>The number of planes after which both the box and its shift are back at their start.</summary>
    public static double Period(int countX, int countY, int shiftEvery) => shiftEvery == 0
        ? countX
        : (double)countY * shiftEvery / (double)BigInteger.GreatestCommonDivisor(countX, (long)countY * shiftEvery) * countX;

    [SkipLocalsInit]
    public override void ReadColumn(ReadOnlySpan<PlaneWeight> blend, int column, float fraction, int firstRow, Span<Vector4> destination)
    {
        float* block = stackalloc float[4 * Lanes.Count];
        for (int row = 0; row < destination.Length; row += Lane.Width)
        {
            int left = (Columns - 1 - column) * Rows + firstRow + row;
            Lane x = 0, y = 0, z = 0;
            foreach ((int plane, float weight) in blend)
            {
                if (weight != 0)
                {
                    (int index, int shift) = Locate(plane);
                    (int near, int far) = (Shifted(left, shift), Shifted(left - Rows, shift));
                    x += weight * Between((float*)u[index], near, far, fraction);
                    y += weight * Between((float*)v[index], near, far, fraction);
                    z += weight * Between((float*)w[index], near, far, fraction);
                }
            }

            Quads.StoreTransposed(x, y, z, 0, block, Lane.Width);
            for (int lane = 0; lane < Math.Min(Lane.Width, destination.Length - row); lane++)
            {
                destination[row + lane] = Checked(((Vector4*)block)[Quads.TransposedPlace(lane)], blend[0].Plane);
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
    private static Lane Between(float* plane, int near, int far, float fraction) =>
        (1 - fraction) * Lane.Load(plane + near) + fraction * Lane.Load(plane + far);

    /// <summary>A plane's index in the files, and how many values further on it is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Index, int Shift) Locate(int plane) =>
        shiftEvery == 0 ? (plane, 0) : (plane % stored, plane / shiftEvery % Columns * Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Shifted(int place, int shift) => place + shift < Columns * Rows ? place + shift : place + shift - Columns * Rows;

    // These files have no header, and are too large to be searched before a run, so values are checked as they are used.
    private Vector4 Checked(Vector4 node, int plane) =>
        Vector128.LessThanAll(Vector128.Abs(node.AsVector128()), Vector128.Create(MaxSpeed)) ? node : throw Damaged(node, plane);

    private InputException Damaged(Vector4 node, int plane)
    {
        int axis = !(Math.Abs(node.X) < MaxSpeed) ? 0 : !(Math.Abs(node.Y) < MaxSpeed) ? 1 : 2;
        return new(
            new((axis == 0 ? u : axis == 1 ? v : w).Path),
            $"the wind near plane {plane % stored + 1} is {node[axis]:G4} m/s; "
            + "the file is damaged, or does not hold little-endian 32-bit reals");
    }

    /// <summary>Blends each wanted column in time, a vector of rows at once, and then picks its heights.</summary>
    private sealed class Resampler : IColumnResampler
    {
        private readonly HawcBox box;
        private readonly int[] starts;
        private readonly int length;
        private readonly bool liesOnRows;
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

            // Cases are often laid out on the box's rows. Only the padding, which repeats the last height, may then differ.
            int padding = Array.IndexOf(heights, heights[^1]) + 1;
            liesOnRows = heights.Length >= Lane.Width && heights.Length - padding < 4
                && heights.Take(padding).Index().All(height => IsRow(height.Item, firstRow + height.Index));

            static bool IsRow(RowPair pair, int row) =>
                (pair.Lower == row && pair.LowerWeight == 1 && pair.UpperWeight < PlaneWeight.Negligible)
                || (pair.Upper == row && pair.UpperWeight == 1 && pair.LowerWeight < PlaneWeight.Negligible);

            int Place(int row) => ((row - firstRow) & -Lane.Width) + Quads.TransposedPlace((row - firstRow) % Lane.Width);
        }

        public void Read(ReadOnlySpan<PlaneWeight> blend, int first, int last, Span<Vector4> destination)
        {
            destination = destination[..((last - first + 1) * 4 * groups.Length)];
            fixed (Vector4* target = destination)
            {
                for (int pair = 0; pair < blend.Length; pair += 2)
                {
                    var planes = new PlanePair(box, blend[pair], blend[pair + 1]);
                    var columns = starts.AsSpan(first, last - first + 1);
                    if (!(liesOnRows && blend.Length == 2
                        ? Copy(planes, columns, (float*)target)
                        : Add(planes, columns, (float*)target, isFirst: pair == 0)))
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

        /// <summary>Writes the blend of two planes at heights that are stored rows, and returns whether it could all be wind.</summary>
        [MethodImpl(Lanes.Kernel)]
        private bool Copy(in PlanePair planes, ReadOnlySpan<int> columns, float* target)
        {
            var order = LaneInt.Truncate(Quads.Places * Quads.PerVector + Quads.Numbers);
            var isWind = ~(Lane)0;
            nint heights = 4 * groups.Length;
            foreach (int column in columns)
            {
                nint start = box.Shifted(column, planes.ShiftA), toB = box.Shifted(column, planes.ShiftB) - start;
                for (nint next = 0; next < heights; next += Lane.Width)
                {
                    nint row = Math.Min(next, heights - Lane.Width);
                    var wind = planes.Blend(start + row, toB);
                    isWind &= (Lane.Abs(wind.X) < MaxSpeed) & (Lane.Abs(wind.Y) < MaxSpeed) & (Lane.Abs(wind.Z) < MaxSpeed);
                    Quads.StoreTransposed(
                        Lane.Pick(wind.X, order), Lane.Pick(wind.Y, order), Lane.Pick(wind.Z, order), 0, target + 4 * row, Lane.Width);
                }

                target += 4 * heights;
            }

            return Lane.Every(isWind);
        }

        /// <summary>Adds the shares of two planes, and returns whether all the sums could be wind.</summary>
        [MethodImpl(Lanes.Kernel)]
        private bool Add(in PlanePair planes, ReadOnlySpan<int> columns, float* target, bool isFirst)
        {
            var isWind = ~(Lane)0;
            var heights = new LaneRecords<HeightGroup>(groups.Pointer);
            foreach (int column in columns)
            {
                float* block = (float*)rows.Pointer;
                nint start = box.Shifted(column, planes.ShiftA), toB = box.Shifted(column, planes.ShiftB) - start;
                for (nint at = start, end = at + length; at < end; at += Lane.Width, block += 4 * Lane.Width)
                {
                    var wind = planes.Blend(at, toB);
                    Quads.StoreTransposed(wind.X, wind.Y, wind.Z, 0, block, Lane.Width);
                }

                for (nint vector = 0, end = groups.Length * Lane.Parts; vector < end; vector++, target += Lane.Width)
                {
                    Lane nodes = heights[vector].Read(rows.Pointer);
                    if (!isFirst)
                    {
                        nodes += Lane.Load(target);
                    }

                    nodes.Store(target);
                    isWind &= Lane.Abs(nodes) < MaxSpeed;
                }
            }

            return Lane.Every(isWind);
        }
    }

    /// <summary>Two planes and their shares. A plane that adds nothing is not fetched: the other stands in for it.</summary>
    private readonly struct PlanePair
    {
        private readonly float* uA, vA, wA, uB, vB, wB, uNext, vNext, wNext;
        private readonly float weightA, weightB;

        public PlanePair(HawcBox box, PlaneWeight a, PlaneWeight b)
        {
            a = Math.Abs(a.Weight) < PlaneWeight.Negligible ? new(b.Plane, 0) : a;
            b = Math.Abs(b.Weight) < PlaneWeight.Negligible ? new(a.Plane, 0) : b;
            (int indexA, ShiftA) = box.Locate(a.Plane);
            (int indexB, ShiftB) = box.Locate(b.Plane);
            uA = (float*)box.u[indexA];
            vA = (float*)box.v[indexA];
            wA = (float*)box.w[indexA];
            uB = (float*)box.u[indexB];
            vB = (float*)box.v[indexB];
            wB = (float*)box.w[indexB];
            (weightA, weightB) = (a.Weight, b.Weight);
            (int next, int shift) = box.Locate(Math.Max(a.Plane - 1, 0));
            uNext = (float*)box.u[next] + (shift - ShiftA);
            vNext = (float*)box.v[next] + (shift - ShiftA);
            wNext = (float*)box.w[next] + (shift - ShiftA);
        }

        public int ShiftA { get; }

        public int ShiftB { get; }

        /// <summary>
        /// A vector of rows, from a place in the first plane, and some values further on in the second. It asks for the same rows of the
        /// plane that the next x will read, since a run of columns is too short for the processor to see it coming.
        /// </summary>
        [MethodImpl(Lanes.Inline)]
        public Lane3 Blend(nint at, nint toB)
        {
            Lanes.Prefetch(uNext + at);
            Lanes.Prefetch(vNext + at);
            Lanes.Prefetch(wNext + at);
            return new(
                weightA * Lane.Load(uA + at) + weightB * Lane.Load(uB + at + toB),
                weightA * Lane.Load(vA + at) + weightB * Lane.Load(vB + at + toB),
                weightA * Lane.Load(wA + at) + weightB * Lane.Load(wB + at + toB));
        }
    }
}
