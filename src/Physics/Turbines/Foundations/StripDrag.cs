using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A vector at each strip that has drag, for each of several sums. A strip is a lane.</summary>
internal sealed class StripVectors
{
    private readonly Blocks<Lane3Field> vectors;
    private readonly int blocks;

    public StripVectors(int strips, int count, Func<int, int, Vec3> ofSumAndStrip)
    {
        blocks = BlocksFor(strips);
        vectors = new(count * blocks);
        Span<float> values = vectors.Floats;
        for (int index = 0; index < count * strips; index++)
        {
            (int sum, int strip) = Math.DivRem(index, strips);
            Vec3 vector = ofSumAndStrip(sum, strip);
            int at = 3 * Count * (sum * blocks + strip / Count) + strip % Count;
            (values[at], values[at + Count], values[at + 2 * Count]) = ((float)vector.X, (float)vector.Y, (float)vector.Z);
        }
    }

    public Span<float> Floats => vectors.Floats;

    public ref Lane3Field this[int sum, int block]
    {
        [MethodImpl(Inline)]
        get => ref vectors[sum * blocks + block];
    }

    public static int BlocksFor(int strips) => (strips + Count - 1) / Count;

    /// <summary>The work of the strips' forces on the vectors of one sum.</summary>
    [MethodImpl(Inline)]
    public float Work(int sum, StripVectors forces)
    {
        LaneField total = default;
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane work = 0;
            for (int block = 0; block < blocks; block++)
            {
                work += Part(ref this[sum, block], part).Dot(Part(ref forces[0, block], part));
            }

            Part(ref total, part).Value = work;
        }

        return Vector512.Sum(total.Block);
    }
}

/// <summary>The drag term of Morison's equation on a frame's strips, all at once. Immutable.</summary>
internal sealed class StripDrag
{
    // For each strip: its axis, the current, and the factors on the drag across it, along it, and along it in reversed flow.
    private const int Axis = 0, Current = 1, Factors = 2;
    private readonly StripVectors constants;
    private readonly (float X, float Y) heading;
    private readonly int blocks;

    public StripDrag(FrameWater water)
    {
        blocks = StripVectors.BlocksFor(water.Dragged);
        heading = water.Strips is [var first, ..] ? ((float)first.Water.Heading.X, (float)first.Water.Heading.Y) : default;
        constants = new(water.Dragged, 3, (kind, index) => water.Strips[index] is var (strip, point, _) && kind == Axis ? strip.Drag.Axis
            : kind == Current ? point.Current
            : new(strip.Drag.Across, strip.Drag.Along, strip.LeeSideOnly ? 0 : strip.Drag.Along));
    }

    /// <summary>Works out the forces.</summary>
    /// <param name="waves">For each block of strips, the waves' forward and then their upward velocity.</param>
    /// <param name="shapes">The strips' velocity for a unit rate of each coordinate.</param>
    [MethodImpl(Kernel)]
    public void Apply(Span<float> waves, StripVectors shapes, ReadOnlySpan<float> rates, StripVectors forces)
    {
        Span<LaneField> velocities = MemoryMarshal.Cast<float, LaneField>(waves);
        for (int block = 0; block < blocks; block++)
        {
            for (int part = 0; part < Lane.Parts; part++)
            {
                Lane forward = Part(ref velocities[2 * block], part), upward = Part(ref velocities[2 * block + 1], part);
                Lane3 flow = Part(ref constants[Current, block], part).Value + new Lane3(heading.X * forward, heading.Y * forward, upward);
                for (int coordinate = 0; coordinate < rates.Length; coordinate++)
                {
                    flow = flow.Plus(-rates[coordinate], Part(ref shapes[coordinate, block], part));
                }

                Lane3 axis = Part(ref constants[Axis, block], part);
                ref Lane3Field factors = ref Part(ref constants[Factors, block], part);
                Lane along = flow.Dot(axis);
                Lane3 across = flow.Plus(-along, axis);
                Lane axial = Max(factors.Y * along, -(factors.Z * along)) * along;
                Part(ref forces[0, block], part).Value = (factors.X * Sqrt(across.Dot(across)) * across).Plus(axial, axis);
            }
        }
    }
}
