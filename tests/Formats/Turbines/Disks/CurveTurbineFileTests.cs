using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines.Disks;

public sealed class CurveTurbineFileTests : IDisposable
{
    private static readonly CurveTurbineModel Model =
        new(92.6, 65, [new(4, 66_500, 0.81), new(12, 2e6, 0.6), new(25, 2e6, 0.125)])
        { Yaw = double.DegreesToRadians(20), TimeStep = 0.25 };

    private readonly Scratch scratch = new();

    public CurveTurbineFileTests() => CurveTurbineFile.Write(scratch["turbine.dat"], "Two\nlines", Model);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_written_turbine_is_read_back()
    {
        var problems = new Problems();
        var read = CurveTurbineFile.TryRead(scratch["turbine.dat"], default, problems)!.Model;
        Assert.Empty(problems.All);
        Assert.Equal(Model.Curves, read.Curves);
        Assert.Equal(Model, read with { Curves = Model.Curves });
    }

    [Fact]
    public void An_OpenFAST_deck_is_not_taken_for_one() =>
        Assert.Null(CurveTurbineFile.TryRead(Path.Combine(Paths.Repository, "examples/generic-5mw/turbine.fst"), default, new()));

    [Theory]
    [InlineData("65   HubHt", "40   HubHt", ":4: HubHt = 40 puts the rotor into the ground")]
    [InlineData("NacYaw", "NacYew", ":5: this line is none of")]
    [InlineData("3   NumSpeeds", "2   NumSpeeds", ":13: NumSpeeds = 2, but the table goes on")]
    [InlineData("3   NumSpeeds", "4   NumSpeeds", "should have 4 rows, but ends after 3")]
    [InlineData(" 12 ", " 3 ", ":12: WindSpeed 3 follows 4")]
    [InlineData("(kW)", "(MW)", ":10: a column is in MW")]
    [InlineData("0.81", "81", ":11: Ct in the table of curves (NumSpeeds) must be at least 0 and at most 2")]
    public void A_mistake_is_located(string from, string to, string message)
    {
        var (path, problems) = (scratch.Write("bad.dat", File.ReadAllText(scratch["turbine.dat"]).Replace(from, to)), new Problems());
        problems.Try(() => CurveTurbineFile.TryRead(path, default, problems));
        Assert.Contains(message, Assert.Single(problems.All).ToString());
    }
}
