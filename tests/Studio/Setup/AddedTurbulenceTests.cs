using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class AddedTurbulenceTests
{
    /// <summary>
    /// Its gusts are the same in m/s at any wind, and a coarse grid samples few of them, so this is where they count most.
    /// </summary>
    [Fact]
    public void In_a_light_steady_wind_on_the_coarsest_grid_added_turbulence_leaves_the_second_turbine_as_deep_in_the_wake()
    {
        using var scratch = new Scratch();
        var options = CaseWriterTests.Disk(scratch) with
        {
            Layout = scratch.Write("layout.csv", "x,y\n0,0\n500,0\n"),
            Wind = 5,
            Intensity = 0,
            Coarsening = 4,
            Duration = 600,
            Slices = false,
        };

        var (plain, stirred) = (Wind(options), Wind(options with { Folder = scratch["stirred"], AddedTurbulence = true }));

        Assert.InRange(plain.Average(), 2, 4);
        Assert.Equal(plain.Average(), stirred.Average(), 0.1);
        Assert.True(stirred.Max() - stirred.Min() > 0.1, "the added turbulence has not reached the rotor");

        double[] Wind(SetupOptions setup)
        {
            var deck = CaseWriter.Write(setup, new(), _ => { });
            Shell.Run(scratch.Folder, Paths.Executable, deck, "--threads", "1").AssertSuccess();
            var speeds = Results.Table(Path.ChangeExtension(deck, "T2.out"))["RtVAvgxh"];
            return speeds[(speeds.Length / 2)..];
        }
    }
}
