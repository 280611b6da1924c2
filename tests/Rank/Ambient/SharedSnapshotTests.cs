using ClusterFarm.Comm;
using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Rank.Ambient;
using ClusterFarm.Tests.Formats.Farm;
using ClusterFarm.Tests.Formats.Wind;

namespace ClusterFarm.Tests.Rank.Ambient;

public class SharedSnapshotTests
{
    // They overlap, as neighbours' windows do, and one rank has no cells.
    private static readonly GridWindow[] Windows = [new(0, 20, 0, 19), default, new(19, 37, 0, 8), new(19, 37, 7, 19), new(3, 5, 17, 19)];

    [Theory]
    [InlineData("G|\n", 0)]
    [InlineData("G|\n", 40_000)]
    [InlineData("double", 0)]
    public void Each_rank_gets_its_window_whatever_follows_the_field(string form, int trailingValues)
    {
        using var farm = PrecursorTests.VtkFarm(form);
        File.AppendAllText(
            farm.Files["les/Low/Amb.t1.vtk"], "\nSCALARS p float\n" + string.Concat(Enumerable.Repeat("1.5\n", trailingValues)));
        Assert.Empty(Share(farm, (own, window) =>
        {
            for (var i = window.StartX; i < window.EndX; i++)
            {
                Assert.Equal(
                    PrecursorTests.Expected(PrecursorTests.Domain, 1, i, window.StartY, window.EndY),
                    Sampling.Read(own, PrecursorTests.Domain, 1, 0, i, window.StartY, window.EndY));
            }
        }));
    }

    [Fact]
    public void A_bad_value_in_one_share_ends_all_ranks_with_its_line()
    {
        using var farm = PrecursorTests.VtkFarm("G|\n");
        var lines = File.ReadAllLines(farm.Files["les/Low/Amb.t1.vtk"]);
        lines[14_000] = "1.2.3";
        File.WriteAllLines(farm.Files["les/Low/Amb.t1.vtk"], lines);
        Assert.Contains("Amb.t1.vtk:14001: \"1.2.3\" in vector", Assert.Single(Share(farm, (_, _) => Assert.Fail("The wind was shared."))));
    }

    /// <summary>Shares the second snapshot, and returns the messages of any failure.</summary>
    private static List<string> Share(FarmText farm, Action<SnapshotGrid, GridWindow> check)
    {
        var wind = farm.Load().Wind;
        List<string> messages = [];
        World.Run(
            Windows.Length,
            world =>
            {
                var own = (SnapshotGrid)wind.OpenDomain(Windows[world.Rank]);
                var shared = new SharedSnapshot(world, (VtkSeries)own.Series, own, Windows);
                shared.Parse(1);
                shared.Exchange(1);

                // With the file gone, the grid cannot have read it by itself.
                File.Delete(farm.Files["les/Low/Amb.t1.vtk"]);
                check(own, Windows[world.Rank]);
                return 0;
            },
            failure => new(2, failure.Message),
            messages.Add);
        return messages;
    }
}
