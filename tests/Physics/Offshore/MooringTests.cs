using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Physics.Offshore;

public class MooringTests
{
    private const double Stiffness = 4e8, Length = 600;
    private static readonly LineType Chain = new(0.1, 80, Stiffness, -0.8, 1.6, 1, 0.1, 0.3);
    private static readonly double Weight = (80 - Density * Math.PI * 0.0025) * Gravity;

    [Theory]
    [InlineData(2e5, 2e5, 1)] // half of it on the seabed
    [InlineData(1.5e6, 6e5, 1)] // lifting its anchor
    [InlineData(2e5, 2e5, 1e5)] // so far from the farm's origin that MoorDyn's start breaks down
    public void A_line_comes_to_rest_on_the_elastic_catenary(double horizontal, double vertical, double misplaced)
    {
        // Irvine's closed form gives the place of the fairlead that has these tensions.
        var (top, foot) = (vertical / horizontal, Math.Max(0, vertical - Weight * Length) / horizontal);
        var hanging = Math.Min(Length, vertical / Weight);
        var reach = Length - hanging + horizontal / Weight * (Math.Asinh(top) - Math.Asinh(foot)) + horizontal * Length / Stiffness;
        var rise =
            horizontal / Weight * (double.Hypot(1, top) - double.Hypot(1, foot)) + (vertical - Weight * hanging / 2) * hanging / Stiffness;
        var fairlead = new Vec3(0.6 * reach, 0.8 * reach, rise - 300);

        // The line is hung to the wrong place, so that its own dynamics must find the answer.
        MooringPoint[] points = [new(PointKind.Fixed, new(0, 0, -300)), new(PointKind.Fairlead, fairlead - new Vec3(misplaced, 1, 0))];
        var system = new MooringSystem(Moor(points, new MooringLine(Chain, 0, 1, Length, 60)), [0]);
        Assert.True(system.Settle([new(fairlead, default, default)], own => own));
        var pull = Pulls(system, 1)[0];
        AssertClose(-0.6 * horizontal, pull.X, 2e-3);
        AssertClose(-0.8 * horizontal, pull.Y, 2e-3);
        AssertClose(-vertical, pull.Z, 2e-3);
    }

    [Fact]
    public void A_clump_weight_between_two_fairleads_hangs_half_on_each()
    {
        var system = Settled(Bridle(), 0, 1);
        var pulls = Pulls(system, 2);
        AssertClose(-(Weight * 200 + (2e4 - 3 * Density) * Gravity / 2), pulls[0].Z, 2e-3);
        AssertClose(pulls[0].Z, pulls[1].Z, 1e-3);
        AssertClose(-pulls[0].X, pulls[1].X, 1e-3);
    }

    [Fact]
    public void Lines_give_the_same_bits_alone_as_among_others()
    {
        var mooring = Bridle() with { Relaxation = new(Duration: 1, Tolerance: 0) };
        var (alone, together) = (Settled(mooring, 2), Settled(mooring, 0, 1, 2));
        Assert.Equal(Pulls(alone, 1)[0], Pulls(together, 3)[2]);
    }

    [Fact]
    public void The_wide_kernel_equals_the_equations_taken_node_by_node()
    {
        var line = new MooringLine(Chain, 0, 1, 200, 20);
        var mooring = Moor([], line) with { Seabed = new(3e6, 3e5, 0.7, 0.4, 1.2, 2e6) };
        var (nodes, random) = (new LineNodes(mooring, [0]), new Random(5));
        Vec3 Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        var r = Enumerable.Range(0, 21).Select(i => new Vec3(10 * i, 0, -300) + 0.3 * Draw()).ToArray();
        var v = Array.ConvertAll(r, _ => Draw());
        Array.ForEach([.. Enumerable.Range(0, 21)], i => LineNodes.Set(nodes.State, nodes[0, i], r[i], v[i]));
        LumpedMass.Stage(nodes, mooring, nodes.State, nodes.Middle, 1, 2);

        Vec3 Tension(int i)
        {
            var e = (r[i] - r[i - 1]).Normalized();
            var strain = (r[i] - r[i - 1]).Length / 10 - 1;
            return (Stiffness * Math.Max(0, strain) + 0.8 * Math.Sqrt(Stiffness * 80) * e.Dot(v[i] - v[i - 1])) * e;
        }

        for (var i = 1; i < 20; i++)
        {
            var t = (r[i + 1] - r[i - 1]).Normalized();
            var (along, sliding) = (v[i].Dot(t) * t, v[i] with { Z = 0 });
            var support = r[i].Z < -300 ? 3e6 * (-300 - r[i].Z) - 3e5 * v[i].Z : 0;
            Vec3 Friction(Vec3 u, double mu) => -mu * (2e6 * u.Length <= 1.2 * Math.Abs(support) ? 2e6 : Math.Abs(support) / u.Length) * u;
            var force = Tension(i + 1) - Tension(i) + (support - 10 * Weight) * Vec3.UnitZ
                - Density * (1.6 * (v[i] - along).Length * (v[i] - along) + Math.PI * 0.1 * along.Length * along)
                + Friction(sliding.Dot(t) * t, 0.4) + Friction(sliding - sliding.Dot(t) * t, 0.7);
            var water = Density * Math.PI * 0.0025;
            var acceleration = force.Dot(t) * t / (10 * (80 + 0.3 * water)) + (force - force.Dot(t) * t) / (10 * (80 + water));
            Assert.InRange((LineNodes.Get(nodes.Middle, nodes[0, i]).Velocity - v[i] - acceleration).Length, 0, 1e-9 * acceleration.Length);
        }
    }

    [Fact]
    public void Too_long_a_step_fails_with_a_step_that_would_work()
    {
        var failure = Assert.Throws<ModelFailureException>(() => Settled(Bridle() with { MaxStep = 0.05 }, 0, 1));
        var advised = double.Parse(failure.Message.Split("step below ")[1].Split(' ')[0]);
        Assert.True(Pulls(Settled(Bridle() with { MaxStep = advised }, 0, 1), 2)[0].Z < 0);
    }

    [Theory]
    [InlineData(-0.8, 20)]
    [InlineData(-3, 20)]
    [InlineData(-1, 3)]
    public void A_taut_line_becomes_unstable_at_the_predicted_step(double damping, int segments)
    {
        var line = new MooringLine(Chain with { Damping = damping, AxialDrag = 0 }, 0, 1, 200, segments);
        var fairlead = new Vec3(40, 0, -50);
        var mooring = Moor([new(PointKind.Fixed, new(0, 0, -250)), new(PointKind.Fairlead, fairlead)], line);
        var limit = LineStability.LongestStep(mooring, line);
        bool Settles(double step) =>
            new MooringSystem(mooring with { MaxStep = step }, [0]).Settle([new(fairlead, default, default)], own => own);

        Assert.True(Settles(0.95 * limit));
        if (damping > -1)
        {
            // Segments that go slack bound the vibration, so a run would go on with wrong tensions.
            Assert.False(Settles(1.05 * limit));
        }
        else
        {
            Assert.Throws<ModelFailureException>(() => Settles(1.05 * limit));
        }
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var lines = new TurbineMooring(
            new(Bridle() with { Relaxation = new(Duration: 0) }, 0.02), [new(MooringQuantity.Tension, 1, 3)], [], () => { });
        var sea = Float(
            Swell(10), new() { Frequencies = [1], Damping = new double[36], Memory = 5 }, 0.02,
            Cylinder(new(0, 0, -9), new(0, 0, 9), 2, 9, new(1, 1, 1)));
        var (row, before) = (new float[1], 0L);
        (_, _) = (lines.Start(Pose()), sea.Start(Pose()));
        for (var n = 1; n < 20; n++)
        {
            before = n == 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            (_, _) = (lines.Advance(0.02 * n, Pose()), sea.Advance(0.02 * n, Pose()));
            lines.ReadChannels(Pose(), row);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static MooringParameters Moor(MooringPoint[] points, params MooringLine[] lines) =>
        new(points, lines, Gravity, Density, 300, 0.002) { Relaxation = new(20, 600, 4, 1e-4) };

    /// <summary>Two lines that carry a clump weight between two fairleads, and an anchor line.</summary>
    private static MooringParameters Bridle() => Moor(
        [
            new(PointKind.Fairlead, new(-180, 0, -10)),
            new(PointKind.Free, new(0, 0, -90)) { Mass = 2e4, Volume = 3, DragArea = 20, AddedMass = 1 },
            new(PointKind.Fairlead, new(180, 0, -10)), new(PointKind.Fixed, new(0, 480, -300)), new(PointKind.Fairlead, new(0, 0, -10)),
        ],
        new(Chain, 0, 1, 200, 10), new(Chain, 1, 2, 200, 10), new(Chain, 3, 4, Length, 29));

    private static MooringSystem Settled(MooringParameters mooring, params int[] lines)
    {
        var places = Array.ConvertAll(mooring.FairleadEnds(lines), end => mooring.PointAt(end).Position);
        var system = new MooringSystem(mooring, lines);
        system.Settle(Array.ConvertAll(places, place => new PointMotion(place, default, default)), own => own);
        return system;
    }

    private static Vec3[] Pulls(MooringSystem system, int count)
    {
        var pulls = new Vec3[count];
        system.ReadPulls(pulls);
        return pulls;
    }
}
