using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Report;

public class ReportWriterTests
{
    [Fact]
    public void Power_loss_and_loads_are_those_of_the_averaging_period()
    {
        using var example = Fabricated();
        ReportWriter.Write(example.Deck, start: 20, new());
        Assert.Equal(
            [
                "1,\"T1\",2000,0,2000,\"free\",0,0,0,\"itself\"", "2,\"T2\",1260,40,2100,\"waked\",630,0,0,\"its like, roughly\"",
                "3,\"T3\",2200,0,2200,\"free\",630,400,0,\"itself\"", "\"farm\",\"\",5460,13.33333333,6300,\"\",,,,\"\"",
            ],
            File.ReadAllLines(example["case.report.power.csv"])[1..]);

        // A square wave with a range of 100 and a period of 2 s
        Assert.Contains(
            $"\"T2\",\"RootMyb1\",\"kN-m\",10,{100 * Math.Pow(0.5, 0.1):G10}", File.ReadAllLines(example["case.report.loads.csv"]));
    }

    [Fact]
    public void Missing_results_are_named_and_the_rest_is_reported()
    {
        using var example = Fabricated();
        File.Delete(example["case.T1.out"]);
        File.WriteAllText(example["case.run.json"], "{\"ranks\": 2, \"wall");
        var page = File.ReadAllText(ReportWriter.Write(example.Deck, start: 20, new()));
        Assert.Contains("case.T1.out: this turbine&#39;s results are missing", page);
        Assert.Contains("no whole record of a run", page);
        Assert.Contains(",2200,\"waked\"", File.ReadAllText(example["case.report.power.csv"]));
    }

    [Theory]
    [InlineData("case.T2.out", "", "the file is empty")]
    [InlineData("case.FarmMD.MD.out", "", "the file is empty")]
    [InlineData("case.run.json", "", "no whole record")]
    [InlineData("case.sites.csv", "name,downwind,leftward\nA,0,0\nB,630,0\nC,630,n/a\n", "shown by number")]
    [InlineData("case.sites.csv", "name,downwind,leftward\nA,0,0\nB,630,0\nC,630,1\n", "not the WT_X and WT_Y")]
    public void A_file_that_cannot_be_used_is_a_warning(string file, string text, string expected)
    {
        using var example = Fabricated();
        File.WriteAllText(example[file], text);
        var problems = new Problems();
        ReportWriter.Write(example.Deck, start: 20, problems);
        Assert.Contains(problems.All, problem => problem.Where.File == example[file] && problem.Message.Contains(expected));
    }

    [Theory]
    [InlineData("L2N5T", 3)]
    [InlineData("L2TENA", 3)]
    [InlineData("POINT14T", 3)]
    [InlineData("Con3T", 3)]
    [InlineData("POINT14FX", 4)]
    public void Tensions_are_known_by_all_their_names(string channel, int exponent)
    {
        using var example = Fabricated();
        File.WriteAllText(example["case.FarmMD.MD.out"], $"Time {channel} Invalid\n(s) (N) -\n0 1 0\n50 2 0\n100 1 0\n");
        ReportWriter.Write(example.Deck, start: 20, new());
        Assert.Contains($"\"{channel}\",\"N\",{exponent},", File.ReadAllText(example["case.report.loads.csv"]));
        Assert.DoesNotContain("Invalid", File.ReadAllText(example["case.report.statistics.csv"]));
    }

    [Fact]
    public void A_case_that_has_not_run_or_a_period_beyond_its_end_is_refused()
    {
        using var fresh = new ExampleCase();
        using var finished = Fabricated();
        Assert.Contains("run the case first", Assert.Throws<InputException>(() => ReportWriter.Write(fresh.Deck, null, new())).Message);
        Assert.Contains("less than 100 s", Assert.Throws<InputException>(() => ReportWriter.Write(finished.Deck, 100, new())).Message);
    }

    [SkippableTheory]
    [InlineData("polar-steady", "Wind speed at 90 m")]
    [InlineData("curl-yaw", "Power is from RotTorq times RotSpeed")]
    [InlineData("floating-shared", "<td>Shared moorings</td><td>FAIRTEN1</td>")]
    public void FAST_Farms_own_outputs_are_reported(string name, string expected)
    {
        using var scratch = new Scratch();
        var source = Paths.Shared($"conformance/cases/{name}");
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var link = scratch[Path.GetRelativePath(source, file).Replace("reference/", "")];
            Directory.CreateDirectory(Path.GetDirectoryName(link)!);
            File.CreateSymbolicLink(link, file);
        }

        Assert.Contains(expected, File.ReadAllText(ReportWriter.Write(scratch["case.fstf"], start: 0, new())));
        var thrust = File.ReadLines(scratch["case.report.statistics.csv"])
            .Single(line => line.StartsWith("\"T2\",\"RotThrust\"", StringComparison.Ordinal));
        Assert.Equal(TableFile.Read(scratch["case.T2.out"]).Find("RotThrust")!.Average(), double.Parse(thrust.Split(',')[3]), 0.01);
    }

    /// <summary>Three turbines, the second behind the first, which make nothing for 20 s and then a constant power.</summary>
    private static ExampleCase Fabricated()
    {
        // The moorings' file is missing, so the case's wind cannot be read.
        var example = new ExampleCase().Place((0, 0), (630, 0), (630, 400)).Set("TMax", 100).Set("Mod_SharedMooring", 3);
        foreach (var (number, power) in new[] { (1, 2000), (2, 1260), (3, 2200) })
        {
            var rows = Enumerable.Range(0, 101).Select(time => $"{time} {(time < 20 ? 0 : power)} {time % 2 * 100}\n");
            File.WriteAllText(example[$"case.T{number}.out"], "Time GenPwr RootMyb1\n(s) (kW) (kN-m)\n" + string.Concat(rows));
        }

        return example;
    }
}
