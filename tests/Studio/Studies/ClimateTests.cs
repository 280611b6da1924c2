using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Tests.Studio.Studies;

public class ClimateTests
{
    [Theory]
    [InlineData(12, null, 36)]
    [InlineData(16, null, 48)]
    [InlineData(360, null, 72)]
    [InlineData(1, null, 1)]
    [InlineData(12, 7, 7)]
    [InlineData(12, 1, 1)]
    [InlineData(4, 720, 720)]
    public void Sharing_out_sectors_keeps_the_year_and_its_mean_speed(int sectors, int? directions, int expected)
    {
        var rose = new WindRose([], [.. Enumerable.Range(0, sectors).Select(n =>
            new WeibullSector(360.0 * n / sectors, 2.0 * (n + 1) / sectors / (sectors + 1), 6 + n % 5, Shape: 2))]);

        var climate = new Climate(rose, directions, _ => 0);

        var speeds = climate.Sectors.SelectMany(sector => sector.Speeds).ToList();
        Assert.Equal(expected, climate.Sectors.Length);
        Assert.Equal(1, speeds.Sum(share => share.Frequency), 1e-9);
        Assert.Equal(
            rose.Sectors.Sum(sector => sector.Frequency * sector.Scale) * Math.Sqrt(Math.PI) / 2,
            speeds.Sum(share => share.Frequency * share.Speed),
            1e-3);
    }

    [Fact]
    public void A_sector_round_north_is_shared_by_overlap()
    {
        var rose = new WindRose([.. Enumerable.Range(0, 12).Select(n => new RoseBin(30 * n, 8, n == 0 ? 1 : 0))], []);

        var blowing = new Climate(rose, directions: 24, _ => 0).Sectors.Where(sector => sector.Speeds.Length > 0);

        Assert.Equal([(0, 0.5), (15, 0.25), (345, 0.25)], blowing.Select(sector => (sector.Direction, sector.Speeds[0].Frequency)));
    }

    [Fact]
    public void A_sweep_of_a_few_directions_stands_only_for_itself()
    {
        var rose = new WindRose([], [new(260, 0.25, 9, 2), new(270, 0.5, 9, 2), new(280, 0.25, 9, 2)]);

        Assert.Equal([(260, 0), (270, 0), (280, 0)], new Climate(rose, null, _ => 0).Sectors.Select(each => (each.Direction, each.Width)));
    }
}
