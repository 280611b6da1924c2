using System.Numerics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

public class WakeMergerTests
{
    private static readonly Grid Domain = new(new(-151.3, -290.7, 3.1), new(23, 19, 17), 20, 31, 14);

    [Theory]
    [InlineData("Polar", 20, false, false, 0)]
    [InlineData("Polar", 45, true, true, 0.5)]
    [InlineData("Polar", 70, false, false, 1.5)] // patches span more nodes than the registers hold, and it blows along y
    [InlineData("Curled", 20, false, false, 0)]
    [InlineData("Curled", 20, true, true, -2.6)]
    [InlineData("Curled", 11, true, false, 0.2)] // as coarse as the wind's grid, so that patches lie in tiles
    [InlineData("Polar", 11, true, true, 0)]
    [InlineData("Polar", 20, false, false, 0, 0)] // without tilt, the look-up goes by columns
    [InlineData("Polar", 45, true, true, 0.5, 0)]
    [InlineData("Polar", 11, true, false, -2.6, 0)]
    [InlineData("Polar", 33, false, true, 0, 0, 0)] // nor yaw, so that the strips share their columns
    [InlineData("Polar", 20, false, true, 0.4, 1, 0.01)] // the planes turn so little that their axes are blended
    [InlineData("Curled", 20, true, true, 3.0, 1, 0.01)]
    [InlineData("Curled", 10, true, true, 0, 1, 0.01)] // tilted alone and no finer than the wind's grid, so that patches are rows
    [InlineData("Curled", 11, false, false, Math.PI, 1, 0.05)]
    public void Culled_vector_merging_equals_brute_force(
        string model, int radii, bool addsTurbulence, bool firstVolumeOnly, double heading, double nod = 1, double swing = 1)
    {
        var parameters = Parameters(WakeModel.Named(model)!, 190.0 / (radii - 1), radii) with
        {
            AddedTurbulence = addsTurbulence ? Turbulence : null,
            RoundsNormals = firstVolumeOnly,
        };
        Wake[] wakes = [Wander(parameters, 1, heading, nod, swing), Wander(parameters, 2, heading, nod, swing)];
        var twin = new BruteForceMerging(wakes, firstVolumeOnly);
        var merger = new WakeMerger(
            wakes[0].Model.Layout, MergingRule.RootSumSquare, firstVolumeOnly, Domain.CountX, Domain.CountY, Domain.CountZ);
        merger.Prepare(Collect(wakes), Domain, GridWindow.Whole(Domain), excluded: -1);

        int compared = 0, mostVolumes = 0;
        for (var i = 0; i < Domain.CountX; i++)
        {
            merger.Merge(i, 0, merger.Strips, 0, Domain.CountZ);
            var slab = MergedSlab.Take(merger);
            for (var j = 0; j < Domain.CountY; j++)
            {
                for (var k = 0; k < Domain.CountZ; k++)
                {
                    var (expected, got) = (twin.At(Domain.Node(i, j, k)), slab[j * merger.ColumnStride + k]);
                    if (expected.Clearance > 2e-3)
                    {
                        Assert.InRange((expected.Deficit - new Vec3(got.X, got.Y, got.Z)).Length, 0, 2e-3);
                        Assert.Equal(expected.Amplitude, got.W, 1e-4);
                        (compared, mostVolumes) = (compared + (expected.Deficit.Length > 0.5 ? 1 : 0),
                            Math.Max(mostVolumes, expected.Volumes));
                    }
                }
            }
        }

        Assert.True(compared > 100, $"only {compared} nodes were in a wake");
        Assert.Equal(firstVolumeOnly, mostVolumes == 2);
        GC.KeepAlive(wakes);
    }

    /// <summary>What a rank holds decides between rows and blocks, and whether a wake is merged as a lone one.</summary>
    [Theory]
    [InlineData("Curled", 0.01, false)]
    [InlineData("Curled", 0.01, true)]
    [InlineData("Curled", 1, true)] // the wake's own volumes overlap
    [InlineData("Polar", 1, false)]
    public void A_yawed_wake_far_to_the_side_changes_no_bit_of_another(string model, double swing, bool firstVolumeOnly)
    {
        var parameters = Parameters(WakeModel.Named(model)!, 19, 11) with { AddedTurbulence = Turbulence };
        var grid = Domain with { CountY = 3 * Domain.CountY };
        Wake near = Wander(parameters, 1, 0, 1, swing), far = Wander(parameters, 2, 0.4, side: 900);
        Vector4[][] Slabs(params Wake[] wakes)
        {
            var merger = new WakeMerger(
                near.Model.Layout, MergingRule.RootSumSquare, firstVolumeOnly, grid.CountX, grid.CountY, grid.CountZ);
            merger.Prepare(Collect(wakes), grid, GridWindow.Whole(grid), excluded: -1);
            return [.. Enumerable.Range(0, grid.CountX).Select(i =>
            {
                merger.Merge(i, 0, merger.Strips, 0, grid.CountZ);
                return MergedSlab.Take(merger).Where((_, node) => node % merger.ColumnStride < grid.CountZ).ToArray();
            })];
        }

        var (alone, beside) = (Slabs(near), Slabs(near, far));

        var nearSide = alone[0].Length / 2;
        Assert.True(alone.Zip(beside).Count(x => x.First.Any(node => node.X < -1) && x.Second[nearSide..].Any(node => node.X < -1)) > 3);
        Assert.Equal(alone.SelectMany(slab => slab[..nearSide]), beside.SelectMany(slab => slab[..nearSide]));
    }

    [Fact]
    public void A_volume_s_window_holds_every_node_that_a_region_can_read()
    {
        var parameters = Parameters(WakeModel.Curled) with { RoundsNormals = true };
        var (wake, random, inside) = (Wander(parameters, 3, 0.3), new Random(4), 0);
        for (var trial = 0; trial < 40_000; trial++)
        {
            var slot = random.Next(wake.Count - 1);
            PlaneState a = wake[slot].State, b = wake[slot + 1].State;
            var volume = new WakeVolume(a.Centre, a.Normal, b.Centre, b.Normal, wake.Model.Layout);
            var point = a.Centre + 450 * new Vec3(0.2 * (random.NextDouble() - 0.5), random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            var fraction = a.Normal.Dot(point - a.Centre) / (a.Normal.Dot(point - a.Centre) - b.Normal.Dot(point - b.Centre));
            var frame = PlaneFrame.Of(Vec3.Lerp(a.Normal, b.Normal, fraction).Normalized());
            double column = frame.Lateral.Dot(point - volume.Centre(fraction)) / 10 + 19,
                row = frame.Upward.Dot(point - volume.Centre(fraction)) / 10 + 19;
            if (fraction is >= 0 and <= 1 && column is >= 0 and <= 38 && row is >= 0 and <= 38)
            {
                inside++;
                Assert.True(volume.Bounds().Touches(new(point, point)));
                var window = volume.WindowFor(new(point, point), wake.Model.Layout);
                Assert.InRange(column, window.FirstColumn, window.FirstColumn + window.Columns - 1);
                Assert.InRange(row, window.FirstRow, window.FirstRow + window.Rows - 1);
            }
        }

        Assert.True(inside > 500, $"only {inside} points were in a volume");
    }

    [Fact]
    public void Projection_keeps_only_the_part_of_a_wake_along_the_ambient_wind()
    {
        Wake[] wakes = [Wander(Parameters(WakeModel.Curled), 1, 0)];
        var ambient = new Vec3(8, 2, 0);
        var array = new ArrayParameters(MeanderFilter.Uniform, 2, WakeProjection.AlongAmbient);
        var wind = new DomainWind(
            Domain, GridWindow.Whole(Domain), GridWindow.Whole(Domain), new FunctionWind(Domain, (_, _) => ambient),
            wakes[0].Model.Layout, array, false, null);
        wind.Begin(0, Collect(wakes), new(array, Domain));
        Vec3 Change(WindField field)
        {
            var column = new Vector4[wind.ColumnStride];
            wind.Evaluate(field, 8, 16, 17, 0, Domain.CountZ, column);
            return new Vec3(column[5].X, column[5].Y, column[5].Z) - ambient;
        }

        var (full, direction) = (Change(WindField.Full), ambient.Normalized());

        Assert.True(full.Cross(direction).Length > 0.1);
        Assert.InRange((Change(WindField.Transport) - full.Dot(direction) * direction).Length, 0, 1e-5);
        GC.KeepAlive(wakes);
    }

    private static WakeSet Collect(Wake[] wakes)
    {
        var set = new WakeSet(wakes[0].Model.Layout);
        foreach (var (turbine, wake) in wakes.Index().Reverse())
        {
            for (var slot = 0; slot < wake.Count; slot++)
            {
                set.Add(wake.View(turbine, slot) with { Uses = slot + 1 < wake.Count ? PlaneUses.StartsVolume : PlaneUses.None });
            }
        }

        set.Seal();
        return set;
    }

    /// <summary>A wake whose rotor swings and nods, and whose planes jostle, so that volumes are curved, crossed and reversed.</summary>
    private static Wake Wander(WakeParameters parameters, int seed, double heading, double nod = 1, double swing = 1, double side = 0)
    {
        var random = new Random(seed);
        var wind = Speed * new Vec3(Math.Cos(heading), Math.Sin(heading), 0);
        var rotor = Disk(parameters, 0.75, heading);
        (rotor.RelativeWind, rotor.RelativeSpeed, rotor.Hub) = (wind, Speed, new(20 * seed, 25 * seed + side, 90));
        var wake = Grow(parameters, rotor, 0);
        for (var time = 0.0; time < 24; time += parameters.TimeStep)
        {
            var yaw = heading + swing * 0.3 * Math.Sin(time / 4 + seed);
            rotor.Axis = new Vec3(Math.Cos(yaw), Math.Sin(yaw), nod * (-0.1 + swing * 0.03 * Math.Sin(time))).Normalized();
            Step(wake, rotor, _ =>
                wind + 6 * new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, 0.3 * (random.NextDouble() - 0.5)));
        }

        return wake;
    }
}
