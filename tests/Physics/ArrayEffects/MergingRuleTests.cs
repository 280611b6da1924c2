using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.ArrayEffects.Rules;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Engine;
using ClusterFarm.Tests.Physics.Wakes;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

/// <summary>Two top-hat wakes that cross at an angle, whose merged deficit has a closed form under every rule.</summary>
public unsafe class MergingRuleTests
{
    private const double FirstDeficit = 3, SecondDeficit = 2, Length = 200, Radius = 190;
    private static readonly Grid Domain = new(new(30, -301, 7), new(10, 20, 20), 2, 31, 9);
    private static readonly Vec3 FirstNormal = Vec3.UnitX, SecondNormal = new Vec3(1, 0.3, -0.1).Normalized();
    private static readonly Vec3 FirstStart = new(-50, -60, 90), SecondStart = new(-70, 40, 100);

    [Fact]
    public void A_linear_sum_adds_the_deficits_as_vectors() => Compare(MergingRule.LinearSum, (first, second, _) => first + second);

    [Fact]
    public void A_root_sum_square_acts_along_the_mean_normal() => Compare(MergingRule.RootSumSquare, (first, second, _) =>
    {
        var normal = -(first + second).Normalized();
        var across = first + second - normal.Dot(first + second) * normal;
        return across - double.Hypot(normal.Dot(first), normal.Dot(second)) * normal;
    });

    [Fact]
    public void A_rule_can_weigh_each_wake_by_a_property_of_its_planes() => Compare(
        MergingRule.Of<WeightedSum>(),
        (first, second, node) => (1 + FirstNormal.Dot(node - FirstStart) / Length) * first
            + (1 + SecondNormal.Dot(node - SecondStart) / Length) * second);

    [Fact]
    public void A_farm_follows_the_rule_in_its_parameters()
    {
        var parts = new TestFarm(WakeModel.Polar) { Turbines = 3, Spacing = 3 * TestFarm.Diameter };
        float[] Powers(MergingRule rule)
        {
            var model = parts.Model();
            using var farm = Farm.Create(Communicator.Alone(), model with { Array = model.Array with { Merging = rule } }, parts);
            return farm.RunTo(190).Read("GenPwr");
        }

        var (squares, linear) = (Powers(MergingRule.RootSumSquare), Powers(MergingRule.LinearSum));

        Assert.Equal(squares[0], linear[0]);
        Assert.Equal(squares[1], linear[1], 0.03 * squares[1]);
        Assert.InRange(linear[2] / squares[2], 0.1, 0.8);
    }

    private static void Compare(MergingRule rule, Func<Vec3, Vec3, Vec3, Vec3> closedForm)
    {
        var layout = new PlaneLayout(TestWakes.Parameters(WakeModel.Polar));
        var wakes = new WakeSet(layout);
        object[] profiles =
            [AddTopHat(wakes, 0, FirstStart, FirstNormal, FirstDeficit), AddTopHat(wakes, 1, SecondStart, SecondNormal, SecondDeficit)];
        wakes.Seal();
        var merger = new WakeMerger(layout, rule, firstVolumeOnly: true, Domain.CountX, Domain.CountY, Domain.CountZ);
        merger.Prepare(wakes, Domain, GridWindow.Whole(Domain), excluded: -1);

        // Sums that are never taken must not count at the next x.
        merger.Merge(0, 0, merger.Strips, 0, Domain.CountZ);
        merger.Merge(1, 0, merger.Strips, 0, Domain.CountZ);
        var slab = MergedSlab.Take(merger);
        var nodesByWakes = new int[3];
        for (var j = 0; j < Domain.CountY; j++)
        {
            for (var k = 0; k < Domain.CountZ; k++)
            {
                var node = Domain.Node(1, j, k);
                var first = TopHat(node, FirstStart, FirstNormal, FirstDeficit);
                var second = TopHat(node, SecondStart, SecondNormal, SecondDeficit);
                var count = Math.Sign(first.Length) + Math.Sign(second.Length);
                var got = slab[j * merger.ColumnStride + k];
                Assert.InRange(((count == 0 ? default : closedForm(first, second, node)) - new Vec3(got.X, got.Y, got.Z)).Length, 0, 1e-5);
                nodesByWakes[count]++;
            }
        }

        Assert.All(nodesByWakes, nodes => Assert.True(nodes > 20));
        GC.KeepAlive(profiles);
    }

    private static Vec3 TopHat(Vec3 node, Vec3 start, Vec3 normal, double deficit)
    {
        var (frame, offset) = (PlaneFrame.Of(normal), node - start);
        var isInside = normal.Dot(offset) is > 0 and < Length
            && Math.Max(Math.Abs(frame.Lateral.Dot(offset)), Math.Abs(frame.Upward.Dot(offset))) < Radius;
        return isInside ? -deficit * normal : default;
    }

    /// <summary>Adds one straight volume, along which the wake's diameter grows from 1 to 2.</summary>
    private static AlignedArray<float> AddTopHat(WakeSet wakes, int turbine, Vec3 start, Vec3 normal, double deficit)
    {
        var profiles = new AlignedArray<float>(wakes.Layout.ValueCount);
        profiles.Span[..wakes.Layout.ProfileLength].Fill((float)-deficit);
        var plane = new PlaneView { Turbine = turbine, Normal = normal, Scale = 1, Profiles = profiles.Pointer };
        wakes.Add(plane with { Centre = start, WakeDiameter = 1, Uses = PlaneUses.StartsVolume });
        wakes.Add(plane with { Centre = start + Length * normal, WakeDiameter = 2, Slot = 1 });
        return profiles;
    }

    /// <summary>The form of Zong and Porté-Agel's rule, Σ (cᵢ/c) Wᵢ, with the diameter in the place of that ratio of speeds.</summary>
    private struct WeightedSum : IMergingRule
    {
        private Lane3Field sum;

        public void Add(in LocalWake wake) =>
            sum.AddProduct(Lane.Lerp((float)wake.Planes[0].WakeDiameter, (float)wake.Planes[1].WakeDiameter, wake.Fraction), wake.Deficit);

        public readonly Lane3 Merged() => sum;
    }
}
