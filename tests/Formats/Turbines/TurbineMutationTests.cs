using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines;

public class TurbineMutationTests
{
    [Theory]
    [InlineData("two-turbines", "turbine.fst ElastoDyn.dat blade-structure.dat tower.dat")]
    [InlineData("two-turbines", "AeroDyn.dat blade-aerodynamics.dat aerofoil.dat ServoDyn.dat")]
    [InlineData("shared-spars", "turbine.fst HydroDyn.dat SeaState.dat moorings.dat")]
    public void Damaged_turbine_files_give_a_result_or_a_located_message(string name, string files)
    {
        using var example = new ExampleCase(name);
        Mutations.Survive(
            [.. files.Split(' ').Select(file => example[file])], files.Length, 120, problems => Load(example, problems) is not null);
    }

    [Fact]
    public void Files_that_OpenFAST_reads_by_position_give_the_same_values_without_their_labels()
    {
        using var example = new ExampleCase();
        var expected = Values(example);
        foreach (var file in new[] { "turbine.fst", "ElastoDyn.dat", "blade-structure.dat", "tower.dat", "blade-aerodynamics.dat" })
        {
            var text = File.ReadAllText(example[file]);
            var stripped = Regex.Replace(text, @"(?m)(?<=^\S.*\S) +\S+ +- .*", "");
            Assert.NotEqual(text, stripped);
            File.WriteAllText(example[file], stripped);
        }

        Assert.Equal(expected, Values(example));
    }

    private static FarmCase? Load(ExampleCase example, Problems problems) =>
        FarmCase.Load(example.Deck, new() { ReadTurbine = TurbineDeckReader.Read }, problems);

    private static string[] Values(ExampleCase example)
    {
        var problems = new Problems();
        Assert.True(Load(example, problems) is not null, string.Join('\n', problems.All));
        return [.. problems.Inputs.Values.Select(value => $"{value.Where} {value.Keyword} {value.Value}")];
    }
}
