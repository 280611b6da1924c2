using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Report;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class WindSeriesTests
{
    [Theory]
    [InlineData("time,speed,direction\n0,8,350\n600,9,10\n")]
    [InlineData("Windrichtung (°);Zeit (min);Windgeschwindigkeit (km/h)\n350;5;28,8\n10;15;32,4\n")]
    [InlineData("Timestamp,Wind speed,Wind direction\n2024-02-29T23:55:00Z,8,350\n2024-03-01 00:05,9,10\n")]
    [InlineData("t WS WD\n10:00:00 8 350\n10:10:00 9 10\n")]
    public void Times_start_at_zero_and_the_wind_turns_the_short_way(string text) => Assert.Equal(
        [new(0, 8, 350), new WindPoint(600, 9, 370)], Read(text).Points.Select(point => point with { Speed = Math.Round(point.Speed, 9) }));

    [Theory]
    [InlineData("0,8,270\n60,8,280\n", "columns headed")]
    [InlineData("time,speed,direction towards\n0,8,90\n60,8,100\n", "columns headed")]
    [InlineData("time,speed,direction\n0,8,270\n0,8,280\n", "times must rise")]
    [InlineData("time,speed,direction\n0,8,270\n60,-999,280\n", "from 0 to 50")]
    [InlineData("time,speed,direction\n0,8,270\n60,8,9999\n", "from 0 to 360")]
    [InlineData("time,speed,direction\n01/02/2024 10:00,8,270\n02/02/2024 10:00,8,280\n", "not understood")]
    public void A_doubtful_series_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(300, "x,y\n0,0\n346,-200\n")]
    [InlineData(120, "x,y\n0,0\n-346,200\n")]
    public void After_the_wind_has_turned_the_power_is_that_of_a_case_set_up_for_its_direction(double direction, string layout)
    {
        using var scratch = new Scratch();
        var options = CaseWriterTests.Disk(scratch) with { Layout = scratch.Write("layout.csv", layout), Intensity = 0, Coarsening = 2 };
        var series = scratch.Write("series.csv", $"time,speed,direction\n0,8,270\n30,8,270\n400,8,{direction}\n900,8,{direction}\n");
        var turned = Run(options with { WindSeries = series, Slices = false }, start: 800);
        var straight = Run(options with { Folder = scratch["straight"], Direction = direction, Duration = 240, Slices = false }, 180);
        Assert.InRange(straight.Turbines[1].Loss, 30, 80);
        Assert.All(turned.Turbines.Zip(straight.Turbines), pair => Assert.Equal(1, pair.First.Power / pair.Second.Power, 0.03));
        Assert.Equal(straight.Loss, turned.Loss, 2.0);

        FarmResults Run(SetupOptions setup, double start)
        {
            var deck = CaseWriter.Write(setup, new(), _ => { });
            Shell.Run(scratch.Folder, Paths.Executable, deck, "--threads", "1").AssertSuccess();
            return new(deck, start, new());
        }
    }

    [Fact]
    public void Turbulence_keeps_its_intensity_and_travels_with_the_turned_wind()
    {
        using var scratch = new Scratch();
        var series = scratch.Write("series.csv", "time,speed,direction\n0,6,270\n10,12,180\n200,12,180\n");
        var options = CaseWriterTests.Disk(scratch) with { WindSeries = series, Intensity = 0.1, Shear = 0, Coarsening = 2 };
        var farm = CaseWriterTests.Load(CaseWriter.Write(options, new(), _ => { }));
        var (grid, step) = (farm.Deck.Domain, farm.Deck.Clock.Step);
        var wind = farm.Wind.OpenDomain(GridWindow.Whole(grid));
        var later = Enumerable.Range(2, 8).SelectMany(n => Enumerable.Range(0, grid.CountX).SelectMany(i => Line(10 * n, i))).ToList();
        Assert.Equal(0, later.Average(node => node.X), 0.2);
        Assert.Equal(12, later.Average(node => node.Y), 0.2);
        Assert.InRange(Math.Sqrt(later.Average(node => Math.Pow(node.Y - 12, 2))) / 12, 0.085, 0.105);

        // Ten steps on, the same gusts are further north by what the wind has blown.
        var (first, second) = (Line(20, 3), Line(30, 3));
        var shift = Enumerable.Range(0, grid.CountY / 2).MinBy(j => first.Zip(second[j..], Vector4.DistanceSquared).Average());
        Assert.Equal(12 * 10 * step / grid.Spacing.Y, shift, 0.6);
        Assert.Equal(first, Line(20, 3));

        Vector4[] Line(int level, int i)
        {
            var stride = (grid.CountZ + 3) & ~3;
            var nodes = new Vector4[grid.CountY * stride];
            wind.Fill(level, 0, i, 0, grid.CountY, stride, nodes);
            return [.. nodes.Where((_, index) => index % stride == 3)];
        }
    }

    private static WindSeries Read(string text)
    {
        using var scratch = new Scratch();
        return new(scratch.Write("series.csv", text), duration: null, new());
    }
}
