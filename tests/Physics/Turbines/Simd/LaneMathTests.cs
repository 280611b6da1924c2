using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Tests.Physics.Turbines.Simd;

public class LaneMathTests
{
    [Fact]
    public void Decay_is_the_falling_exponential() => Sweep(0, 25, x => LaneMath.Decay(x) * MathF.Exp(x), _ => 1, 3e-6);

    [Fact]
    public void Sine_and_cosine_hold_over_several_turns()
    {
        Sweep(-15, 15, x => SinCos(x).Sin, Math.Sin, 5e-7);
        Sweep(-15, 15, x => SinCos(x).Cos, Math.Cos, 5e-7);
    }

    [Fact]
    public void The_arc_tangent_finds_every_quadrant() =>
        Sweep(-3.14f, 3.14f, x => LaneMath.Atan2(7 * MathF.Sin(x), 7 * MathF.Cos(x)), angle => angle, 1e-6);

    [Fact]
    public void The_arc_cosine_holds_up_to_one() =>
        Sweep(0, 1, x => LaneMath.AcosOverRoot(x) * MathF.Sqrt(1 - x), Math.Acos, 1e-6);

    [Fact]
    public void The_arc_cosine_of_one_number_covers_half_a_turn() => Sweep(-1, 1, x => LaneMath.Acos(x), Math.Acos, 1e-6);

    [Fact]
    public void Angles_wrap_into_one_turn() => Sweep(-20, 20, x => LaneMath.Wrap(x), x => Math.IEEERemainder(x, Math.Tau), 3e-6);

    [Fact]
    public void A_permutation_takes_its_indices_modulo_sixteen()
    {
        var table = Vector512.CreateSequence(100f, 1f);
        var permuted = Lanes.Permute(table, Vector512.CreateSequence(3, 7));
        Assert.All(Enumerable.Range(0, 16), lane => Assert.Equal(100 + (3 + 7 * lane) % 16, permuted[lane]));
    }

    [Fact]
    public void The_sum_over_the_blades_keeps_the_components_apart() => Assert.Equal(
        new Vector3(10, 100, 1000),
        new BladeTriple(Vector128.Create(1f, 2, 3, 4), Vector128.Create(10f, 20, 30, 40), Vector128.Create(100f, 200, 300, 400)).Sum());

    private static (Lane Sin, Lane Cos) SinCos(Lane angle)
    {
        LaneMath.SinCos(angle, out var sin, out var cos);
        return (sin, cos);
    }

    private static void Sweep(float from, float to, Func<float, Lane> kernel, Func<double, double> twin, double error)
    {
        const int Points = 4096;
        for (var point = 0; point < Points; point++)
        {
            var x = from + (to - from) / Points * point;
            Assert.Equal(twin(x), Lane.Greatest(kernel(x)), error);
        }
    }
}
