using System.Numerics;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Tests.Formats.Wind;

/// <summary>Reads and compares the wind of a loaded case.</summary>
internal static class Sampling
{
    /// <summary>The nodes of some columns at one x, without padding.</summary>
    public static Vector4[] Read(IAmbientGrid wind, Grid grid, int level, int slice, int i, int startY, int endY)
    {
        var stride = (grid.CountZ + 3) & ~3;
        var nodes = new Vector4[(endY - startY) * stride];
        wind.Fill(level, slice, i, startY, endY, stride, nodes);
        return [.. nodes.Where((_, at) => at % stride < grid.CountZ)];
    }

    /// <summary>Compares the domain and the last box with a formula, and a part of the domain with the whole, bit for bit.</summary>
    /// <param name="inBox">The formula for the box, if it has its own.</param>
    public static void AssertMatches(FarmCase farm, Func<Vec3, double, Vec3> formula, Func<Vec3, double, Vec3>? inBox = null)
    {
        var (domain, box, clock) = (farm.Deck.Domain, farm.Deck.Turbines[^1].Box, farm.Deck.Clock);
        var (whole, part) = (farm.Wind.OpenDomain(GridWindow.Whole(domain)), farm.Wind.OpenDomain(new(1, domain.CountX, 3, 14)));
        foreach (var (level, i) in new[] { (0, 8), (1, 1), (5, domain.CountX - 1), (2, 9) })
        {
            var time = (level == 0 && farm.Deck.Release.Major < 5 ? 1 : level) * clock.Step;
            var nodes = Compare(whole, domain, level, 0, i, point => formula(point, time));
            Assert.Equal(nodes[(7 * domain.CountZ)..(11 * domain.CountZ)], Read(part, domain, level, 0, i, 7, 11));
            Compare(farm.Wind.OpenBox(farm.Deck.Turbines.Count - 1), box, level, 3, i % box.CountX,
                point => (inBox ?? formula)(point, time + 3 * clock.Step / clock.Slices));
        }
    }

    private static Vector4[] Compare(IAmbientGrid wind, Grid grid, int level, int slice, int i, Func<Vec3, Vec3> formula)
    {
        var nodes = Read(wind, grid, level, slice, i, 0, grid.CountY);
        for (var at = 0; at < nodes.Length; at++)
        {
            var point = grid.Node(i, at / grid.CountZ, at % grid.CountZ);
            var (expected, found) = (formula(point), nodes[at]);
            Assert.True(
                (expected - new Vec3(found.X, found.Y, found.Z)).Length < 2e-5 && found.W == 0, $"{found} at {point}, not {expected}");
        }

        return nodes;
    }
}
