using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Physics.Wakes;
using MathNet.Numerics;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

public class AveragingTests
{
    private const double RingStep = 13;
    private static readonly Grid Domain = new(new(-100, -250, 5), new(15, 13, 11), 21, 42, 23);

    private static readonly PlaneView Plane = new()
    {
        Centre = new(31.3, 17.7, 88.1),
        Normal = new Vec3(0.9, 0.35, -0.1).Normalized(),
        WakeDiameter = 121,
        Uses = PlaneUses.Velocity | PlaneUses.Ambient,
    };

    [Theory]
    [InlineData(MeanderFilter.Uniform, 1, false)]
    [InlineData(MeanderFilter.TruncatedJinc, 1.21967, false)]
    [InlineData(MeanderFilter.WindowedJinc, 2.23313, false)]
    [InlineData(MeanderFilter.WindowedJinc, 2.23313, true)]
    [InlineData(MeanderFilter.WindowedJinc, 2.23313, false, 7)] // more rings than the first table of weights holds
    public void The_plane_velocity_equals_its_scalar_twin(MeanderFilter filter, double reach, bool hasTerrain, double width = 1.9)
    {
        static double Jinc(double x) => x == 0 ? Math.PI : SpecialFunctions.BesselJ(1, Math.Tau * x) / x;
        var (sum, weights) = (default(Vec3), 0.0);
        foreach (var (radius, wind, _) in Points(reach * width * 121 / 2, hasTerrain))
        {
            var x = radius / (width * 121);
            var weight = filter == MeanderFilter.Uniform ? 1 : Jinc(x) * (filter == MeanderFilter.WindowedJinc ? Jinc(x / 2) : 1);
            (sum, weights) = (sum + weight * wind, weights + weight);
        }

        var velocity = PlaneAverager.Velocity(Sums(filter, hasTerrain, GridWindow.Whole(Domain), width));

        Assert.InRange((velocity - sum / weights).Length, 0, 2e-5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_ambient_wind_and_its_intensity_equal_their_scalar_twin(bool hasTerrain)
    {
        var points = Points(1.9 * 121 / 2, hasTerrain).ToList();
        var mean = points.Aggregate(default(Vec3), (sum, point) => sum + point.Wind) / points.Count;
        var variance = points.SelectMany(point => point.Corners).Average(corner => (corner - mean).Dot(corner - mean)) / 3;

        var (wind, intensity) = AmbientAverager.Statistics(Sums(MeanderFilter.Uniform, hasTerrain, GridWindow.Whole(Domain)).AsSpan(4));

        Assert.InRange((wind - mean).Length, 0, 1e-6);
        Assert.Equal(Math.Sqrt(variance) / mean.Length, intensity, 1e-7);
    }

    [Fact]
    public void Shares_add_up_to_the_same_bits_however_the_domain_is_cut()
    {
        GridWindow[] parts = [new(0, 9, 0, 42), new(8, 21, 0, 19), new(8, 11, 18, 42), new(10, 21, 18, 42)];

        var shares = parts.Select(part => Sums(MeanderFilter.WindowedJinc, hasTerrain: true, part)).ToList();

        Assert.All(shares, share => Assert.NotEqual(0, share[3]));
        Assert.Equal(
            Sums(MeanderFilter.WindowedJinc, hasTerrain: true, GridWindow.Whole(Domain)),
            Enumerable.Range(0, shares[0].Length).Select(index => shares.Sum(share => share[index])));
    }

    [Theory]
    [InlineData(31.3)]
    [InlineData(20)] // on the nodes at which the domain is cut
    public void A_disk_at_one_x_gives_the_bits_that_sampling_each_point_does(double x)
    {
        var plane = Plane with { Centre = Plane.Centre with { X = x }, Normal = Vec3.UnitX };
        GridWindow[] parts = [new(0, 9, 0, 42), new(8, 21, 0, 19), new(8, 21, 18, 42)];

        // A wind that may hold terrain is sampled point by point.
        var expected = Sums(MeanderFilter.WindowedJinc, hasTerrain: false, GridWindow.Whole(Domain), plane: plane, mayHoldNaN: true);
        var shares = parts.Select(part => Sums(MeanderFilter.WindowedJinc, hasTerrain: false, part, plane: plane)).ToList();

        Assert.NotEqual(0, expected[3]);
        Assert.Equal(expected[..4], Enumerable.Range(0, 4).Select(index => shares.Sum(share => share[index])));
    }

    [Fact]
    public unsafe void A_disk_s_vectors_name_the_ring_of_every_point()
    {
        foreach (var lastRing in Enumerable.Range(0, 40).Append(150))
        {
            var (disk, points) = (new DiskPoints(lastRing), 0);
            for (var at = 0; at < disk.Length; at++)
            {
                var radius = float.Hypot(disk.Lateral[at], disk.Upward[at]);
                Assert.InRange(disk.LaterRing[at], 0, Lane.Width - 1);
                if (radius < 1e6)
                {
                    Assert.Equal(MathF.Round(radius), disk.InnermostRing[at / Lane.Width] + disk.LaterRing[at]);
                    points++;
                }
            }

            Assert.Equal(1 + Enumerable.Range(1, lastRing).Sum(ring => (int)Math.Ceiling(Math.Tau * ring)), points);
        }
    }

    private static Vec3 Wind(Vec3 at, bool hasTerrain) => hasTerrain && at.Z < 30 + 0.2 * at.Y
        ? new(double.NaN, double.NaN, double.NaN)
        : new(6 + at.Z / 50 + Math.Sin(at.Y / 31), Math.Cos(at.X / 17 + at.Z / 23), 0.5 * Math.Sin(at.Y / 11));

    /// <summary>The velocity sums and then the ambient sums of the cells in a window.</summary>
    private static long[] Sums(
        MeanderFilter filter, bool hasTerrain, GridWindow nodes, double width = 1.9, PlaneView? plane = null, bool mayHoldNaN = false)
    {
        var layout = new PlaneLayout(TestWakes.Parameters(WakeModel.Polar));
        var array = new ArrayParameters(filter, width, WakeProjection.None);
        var disks = new AveragingDisks(array, Domain);
        var ambient = new FunctionWind(Domain, (at, _) => Wind(at, hasTerrain), hasTerrain || mayHoldNaN);
        var wind = new DomainWind(Domain, nodes, nodes, ambient, layout, array, false, null);
        var planes = new WakeSet(layout);
        planes.Add(plane ?? Plane);
        planes.Seal();
        wind.Begin(0, planes, disks);
        for (var i = nodes.StartX; i < wind.Reads[0].EndX; i++)
        {
            wind.Assemble(i);
        }

        var sums = new long[PlaneAverager.SumCount + AmbientAverager.SumCount];
        new PlaneAverager(wind, disks).Sum(planes.Planes[0], sums.AsSpan(0, PlaneAverager.SumCount));
        new AmbientAverager(wind, disks).Sum(planes.Planes[0], sums.AsSpan(PlaneAverager.SumCount));
        return sums;
    }

    private static IEnumerable<(double Radius, Vec3 Wind, Vec3[] Corners)> Points(double radius, bool hasTerrain)
    {
        var lateral = Vec3.UnitZ.Cross(Plane.Normal).Normalized();
        for (var ring = 0; ring * RingStep <= radius; ring++)
        {
            for (int point = 0, count = Math.Max(1, (int)Math.Ceiling(Math.Tau * ring)); point < count; point++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * point / count);
                var at = Plane.Centre + ring * RingStep * (cos * lateral + sin * Plane.Normal.Cross(lateral));
                double x = (at.X + 100) / 15, y = (at.Y + 250) / 13, z = (at.Z - 5) / 11;
                Vec3[] corners = [.. Enumerable.Range(0, 8)
                    .Select(c => Wind(Domain.Node((int)x + c % 2, (int)y + c / 2 % 2, (int)z + c / 4), hasTerrain))];
                Vec3 Layer(int first) =>
                    Vec3.Lerp(Vec3.Lerp(corners[first], corners[first + 1], x % 1),
                        Vec3.Lerp(corners[first + 2], corners[first + 3], x % 1), y % 1);
                if (Domain.Contains(at) && corners.All(corner => !double.IsNaN(corner.X)))
                {
                    yield return (ring * RingStep, Vec3.Lerp(Layer(0), Layer(4), z % 1), corners);
                }
            }
        }
    }
}
