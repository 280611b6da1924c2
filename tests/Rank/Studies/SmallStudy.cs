using System.Globalization;
using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Studies;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Studio.Studies;
using ClusterFarm.Tests.Support;
using CsvHelper;

namespace ClusterFarm.Tests.Rank.Studies;

/// <summary>A row of three of the example's curve turbines, from west to east, on a coarse grid and on this process's threads.</summary>
internal sealed class SmallStudy : IDisposable
{
    /// <summary>Along the row, and across it.</summary>
    public const string TwoWinds = "direction,speed,frequency\n270,8,0.7\n0,9,0.3\n";

    private readonly Scratch scratch = new();

    public SmallStudy(string rose = TwoWinds)
    {
        File.Copy(Path.Combine(Paths.Repository, "examples/year/curves.csv"), scratch["curves.csv"]);
        Options = new(
            new(scratch["out"])
            {
                Rows = 1,
                Columns = 3,
                Spacing = 5,
                Turbine = scratch["curves.csv"],
                Diameter = 120,
                HubHeight = 90,
                Physics = WakePhysics.Calibrated,
                WakeLength = 12,
                Coarsening = 3,
            },
            RoseSheet.Read(scratch.Write("rose.csv", rose), new()))
        {
            RoseFile = scratch["rose.csv"],
            GivesCoarsening = true,
        };
    }

    public StudyOptions Options { get; set; }

    /// <summary>The command line of the options that it starts with.</summary>
    public string[] Arguments =>
    [
        "study", scratch["out"], "--rose", scratch["rose.csv"], "--rows", "1", "--columns", "3", "--spacing", "5",
        "--turbine", scratch["curves.csv"], "--diameter", "120", "--hub-height", "90", "--wake-length", "12", "--coarsen", "3",
    ];

    public string this[string relative] => scratch[relative];

    public string Write(string relative, string text) => scratch.Write(relative, text);

    public SmallStudy With(Func<SetupOptions, SetupOptions> change)
    {
        Options = Options with { Setup = change(Options.Setup) };
        return this;
    }

    /// <param name="isSignalled">Says whether a rank, by its number, has been told to stop.</param>
    public Outcome Run(int ranks = 1, int? ranksPerCase = null, Func<int, bool>? isSignalled = null)
    {
        var problems = new Problems();
        var plan = new Lazy<StudyPlan>(() => new(Options, problems));
        using StringWriter output = new(), errors = new();
        using var held = new Owned();
        var status = World.Run(
            ranks,
            world => new StudyRun(world, plan.Value, ranksPerCase, () => isSignalled?.Invoke(world.Rank) == true, output)
                .Run(problems.All, folder => held.Keep(folder)),
            ExitStatus.Of,
            errors.WriteLine);
        return new(status, output.ToString(), errors.ToString());
    }

    /// <summary>The rows of one of its tables, by heading.</summary>
    public List<Dictionary<string, string>> Table(string name)
    {
        using var reader = new CsvReader(new StreamReader(scratch[$"out/study.{name}.csv"]), CultureInfo.InvariantCulture);
        return [.. reader.GetRecords<dynamic>()
            .Select(row => ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public double[] Column(string table, string heading) => [.. Table(table).Select(row => double.Parse(row[heading]))];

    /// <summary>Writes a case out and runs it. Gives its row of the cases, and a turbine's table over the averaging period.</summary>
    public (Dictionary<string, string> Row, TableFile Table) RunAsDeck(string name, int turbine)
    {
        var plan = new StudyPlan(Options, new());
        var deck = StudyFolder.WriteCase(plan, StudyRun.KeptFor(plan), name);
        Assert.Equal(0, CommandLine.Run([deck, "--threads", "1"]));
        var row = Table("cases").Single(row => row["case"] == name);
        var table = TableFile.Read(Path.ChangeExtension(deck, $"T{turbine}.out"));
        var first = Array.FindIndex(table.Times, time => time > double.Parse(row["from_s"]) - 1e-3);
        return (row, table with { Times = table.Times[first..], Values = [.. table.Values.Select(values => values[first..])] });
    }

    /// <summary>The name and content of each result file.</summary>
    public string[] Results() =>
        [.. Directory.GetFiles(scratch["out"]).Order().Select(path => Path.GetFileName(path) + File.ReadAllText(path))];

    public string[] Kept() => Directory.Exists(scratch["out/study.kept"]) ? Directory.GetFiles(scratch["out/study.kept"], "d*.txt") : [];

    public void Dispose() => scratch.Dispose();
}
