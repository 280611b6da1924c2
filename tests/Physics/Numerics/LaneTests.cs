using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;
using Avx2 = System.Runtime.Intrinsics.X86.Avx2;
using Sse2 = System.Runtime.Intrinsics.X86.Sse2;

namespace ClusterFarm.Tests.Physics.Numerics;

public unsafe class LaneTests
{
    private static readonly float True = BitConverter.Int32BitsToSingle(-1);

    [Fact]
    public void Arithmetic_gives_each_lane_the_bits_of_scalar_code()
    {
        Compare((a, b, c) => -(a + 2) * b / (3 - c), (a, b, c) => -(a + 2) * b / (3 - c));
        Compare((a, b, c) => Fma(a, b, c), MultiplyAdd);
        Compare((a, b, c) => Fnma(a, b, c), (a, b, c) => MultiplyAdd(-a, b, c));
        Compare((a, b, c) => Lerp(a, b, c), (a, b, c) => MultiplyAdd(c, b - a, a));
        Compare((a, b, _) => Sqrt(Abs(a)) + Floor(b), (a, b, _) => MathF.Sqrt(Math.Abs(a)) + MathF.Floor(b));
        Compare((a, _, _) => Clamp(a, -1, 2), (a, _, _) => Math.Clamp(a, -1, 2));
        Compare((a, b, _) => TimesSign(a, b), (a, b, _) => b < 0 ? -a : a);
        Compare((a, _, _) => (LaneInt.Truncate(a) * 3 - 1 << 2).AsLane(), (a, _, _) => BitConverter.Int32BitsToSingle((int)a * 3 - 1 << 2));
    }

    [Fact]
    public void An_operand_in_memory_gives_the_bits_of_one_in_a_register()
    {
        Lane3 a = new(Indices + 0.1f, 1 / (Indices + 3), Sqrt(Indices)), b = new(0.7f - Indices, Indices / 7, 1.3f);
        Lane3Field field = new() { Value = b };
        static float[] All(Lane3 v) => [.. Values(v.X), .. Values(v.Y), .. Values(v.Z)];

        Assert.Equal(All(a.Plus(a.Y, b) - a.X * b + b), All(a.Plus(a.Y, field) - a.X * field + field));
        Assert.Equal(All(a - b), All(a - field));
        Assert.Equal(Values(a.Dot(b)), Values(a.Dot(field)));
        Assert.Equal(Values((a.X - b.X) / b.Z * b.Y + b.X / b.Z), Values((a.X - field.X) / field.Z * field.Y + field.X / field.Z));
        Assert.Equal(All(new Vector3(-2, 8, 0)), All(Lane3.Spread(new(1, 2, 3)).PlusCross(new Vector3(1, 2, 3), new Vector3(4, 5, 6))));
    }

    [Fact]
    public void Comparisons_give_masks_that_select()
    {
        Compare((a, b, c) => (a < b) & ~(b >= c) | Equal(Floor(a), 1), (a, b, c) => a < b && b < c || MathF.Floor(a) == 1 ? True : 0);
        Compare((a, b, c) => Select((a > 0) ^ (b <= 0), b, c), (a, b, c) => a > 0 ^ b <= 0 ? b : c);
        Assert.Equal(0b110u, Bits((Indices > 0) & (Indices < 3)));
        Assert.True(Every(Indices < Width) && !Every(Indices < Width - 1) && Any(Indices < 1) && !Any(Indices < 0));
    }

    [Fact]
    public void Reductions_see_every_lane()
    {
        for (var lane = 0; lane < Width; lane++)
        {
            Assert.Equal(5, Greatest(5 - Abs(Indices - lane)));
            Assert.Equal(-5, Least(Abs(Indices - lane) - 5));
        }

        Assert.Equal(Width * (Width - 1) / 2, LaneInt.Truncate(Indices).Sum());
    }

    [Fact]
    public void Look_ups_find_each_lane_s_entry()
    {
        var table = new AlignedArray<float>(128);
        Enumerable.Range(100, 128).Select(value => (float)value).ToArray().CopyTo(table.Span);
        var index = LaneInt.Truncate(Indices) * 7 + 3;

        Assert.Equal(Each(lane => 103 + 7 * lane), Values(Gather(table.Pointer, index)));
        Assert.Equal(Each(lane => 100 + (3 + 7 * lane) % 16), Values(Pick(in *(Vector512<float>*)table.Pointer, index)));
        Assert.Equal(Each(lane => 100 + (3 + 7 * lane) % 4), Values(Pick(Vector128.Load(table.Pointer), index & 3)));
        GC.KeepAlive(table);
    }

    [Fact]
    public void Records_fill_blocks_of_sixteen_lanes_in_order()
    {
        var array = new LaneArray<Lane3Field>(2 * Parts);
        for (var vector = 0; vector < 2 * Parts; vector++)
        {
            var node = Indices + vector * Width;
            array.Records[vector].Value = new Lane3(node, -node, 7);
            array.Records[vector].AddProduct(2, Vector3.UnitZ);
        }

        var second = array.Records[Parts];
        Assert.Equal(Vector512.CreateSequence(16f, 1f), second.X.Block);
        Assert.Equal(Vector512.CreateSequence(-16f, -1f), second.Y.Block);
        Assert.Equal(Vector512.Create(9f), second.Z.Block);
    }

    private static float MultiplyAdd(float a, float b, float c) =>
        Sse2.IsSupported && !Avx2.IsSupported ? a * b + c : MathF.FusedMultiplyAdd(a, b, c);

    private static float[] Each(Func<int, float> value) => [.. Enumerable.Range(0, Width).Select(value)];

    private static float[] Values(Lane lanes)
    {
        var values = stackalloc float[Width];
        lanes.Store(values);
        return new Span<float>(values, Width).ToArray();
    }

    private static Lane Of(float[] values)
    {
        fixed (float* first = values)
        {
            return Load(first);
        }
    }

    private static void Compare(Func<Lane, Lane, Lane, Lane> formula, Func<float, float, float, float> twin)
    {
        var random = new Random(2);
        float[] Draw() => Each(_ => 8 * random.NextSingle() - 4);
        for (var trial = 0; trial < 100; trial++)
        {
            float[] a = Draw(), b = Draw(), c = Draw();
            Assert.Equal(
                Each(lane => twin(a[lane], b[lane], c[lane])).Select(BitConverter.SingleToInt32Bits),
                Values(formula(Of(a), Of(b), Of(c))).Select(BitConverter.SingleToInt32Bits));
        }
    }
}
