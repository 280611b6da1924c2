using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Examples;

public class GenericTurbineTests
{
    private static readonly string Folder = Path.Combine(Paths.Repository, "examples", "generic-5mw");

    [SkippableFact]
    public void The_tables_are_what_the_design_rules_give()
    {
        Shell.Require("python3");
        using var scratch = new Scratch();
        Shell.Run(scratch.Folder, "python3", Path.Combine(Folder, "design.py"), scratch.Folder).AssertSuccess();
        Assert.Equal(5, Directory.GetFiles(scratch.Folder).Length);
        Assert.All(Directory.GetFiles(scratch.Folder), file =>
            Assert.Equal(File.ReadAllText(Path.Combine(Folder, Path.GetFileName(file))), File.ReadAllText(file)));
    }

    [Fact]
    public void New_cases_are_planned_for_its_true_size()
    {
        var problems = new Problems();
        var read = TurbineDeckReader.Read(Path.Combine(Folder, "turbine.fst"), default, new(5, 0, 0), problems).Envelope;
        var planned = BuiltInTurbine.Size;
        Assert.Empty(problems.All);
        Assert.Equal(0, (read.Apex - planned.Apex).Length, 0.01);
        Assert.Equal(read.Radius, planned.Radius, 0.01);
        Assert.Equal(read.TipOffset, planned.TipOffset, 0.01);
        Assert.Equal(read.MaxChord, planned.MaxChord, 0.01);
        Assert.Equal(read.HighestFrequency, planned.HighestFrequency, 0.05);
    }

    [Fact]
    public void The_first_rotor_of_the_example_runs_at_its_design_point_and_wakes_the_second()
    {
        using var example = new ExampleCase().Set("TMax", 200).Set("NOutDisWindXY", 0);
        example.Run().AssertSuccess();
        var available = 0.5 * 1.225 * Math.PI * 63 * 63 * 512 / 1000;
        Assert.InRange(Last(example["case.T1.out"], "GenPwr") / 0.95 / available, 0.43, 0.49);
        Assert.Equal(7.5, Last(example["case.T1.out"], "RotSpeed") * Math.PI / 30 * 63 / 8, 0.2);
        Assert.InRange(Last(example["case.T2.out"], "GenPwr") / Last(example["case.T1.out"], "GenPwr"), 0.1, 0.6);
    }

    [Fact]
    public void Above_rated_wind_it_pitches_to_hold_five_megawatts()
    {
        using var scratch = new Scratch();
        var options = new SetupOptions(scratch.Folder) { Rows = 1, Columns = 1, Wind = 18, Intensity = 0, Duration = 60, Slices = false };
        Shell.Run(scratch.Folder, Paths.Executable, CaseWriter.Write(options, new(), _ => { })).AssertSuccess();
        Assert.Equal(5000, Last(scratch["case.T1.out"], "GenPwr"), 50.0);
        Assert.Equal(12, Last(scratch["case.T1.out"], "RotSpeed"), 0.1);
        Assert.InRange(Last(scratch["case.T1.out"], "BldPitch1"), 12, 18);
    }

    private static double Last(string table, string channel) => TableFile.Read(table).Find(channel)![^100..].Average();
}
