using System.CommandLine;
using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Restart;
using ClusterFarm.Rank.Studies;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Studies;
using static ClusterFarm.Rank.Commands.SetupArguments;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm study DIR</c>: a farm's energy, fatigue and steering over a year of wind.</summary>
internal sealed class StudyCommand
{
    private const int MostSeeds = 100, MostDirections = 720, MostSpeeds = 100, MostRanks = 1 << 16;

    private readonly Command command = new("study", "Run a farm in all the winds of a rose: energy, wake loss, fatigue and steering");
    private readonly Option<int?> seeds = CaseArguments.Count(
        "--seeds", $"Seeds of turbulence for each wind [default: {StudyOptions.UsualSeeds}]", MostSeeds);
    private readonly Option<int?> directions = CaseArguments.Count(
        "--directions", "Evenly spaced directions to simulate [default: a table's own; 36 or more for Weibull sectors]", MostDirections);
    private readonly Option<int?> speeds = CaseArguments.Count(
        "--speeds", "The most speeds to simulate in each direction [default: 4 for curves, 8 for turbines with blades]", MostSpeeds);
    private readonly Option<int?> ranksPerCase = CaseArguments.Count(
        "--ranks-per-case", "Ranks that share each case [default: 1, unless memory or few cases call for more]", MostRanks);
    private readonly Option<int?> threads = RunCommand.Threads();
    private readonly SetupArguments arguments;
    private readonly Option<string> rose, cutIn, cutOut, writeCase;
    private readonly Option<bool> optimize;

    private StudyCommand()
    {
        arguments = new(command, "--wind", "--direction", "--wind-series");
        rose = arguments.Declare<string>("--rose FILE", "A table of direction, speed and frequency, or of Weibull sectors");
        optimize = arguments.Declare<bool>("--optimize-yaw", "Search for yaw offsets, and confirm them on other seeds");
        Array.ForEach([seeds, directions, speeds, threads, ranksPerCase], command.Add);
        cutIn = arguments.Declare<string>("--cut-in M/S", "The least wind in which a turbine with blades runs", StudyOptions.UsualCutIn);
        cutOut = arguments.Declare<string>("--cut-out M/S", "The greatest", StudyOptions.UsualCutOut);
        writeCase = arguments.Declare<string>("--write-case NAME", "Only write this case of study.cases.csv as a deck, in DIR/NAME");
        command.Arguments[0].Description = "The folder for the study";
        Describe("--tmax", "The length of each case [default: the spin-up, and ten minutes or so]");
        Describe("--coarsen", "Space the grids up to 4 times wider [default: 2 for curves, 1 for turbines with blades]");
        Describe("--physics", "FAST.Farm's wakes, or those fitted to measurements [default: calibrated; with --wake, fastfarm]");
        Describe("--seed", "The first seed [default: 1]");
        Describe("--ti", "The turbulence intensity; 0 is steady [default: the rose's, or else 0.08]");
        Describe("--force", "Start afresh, and replace the results that the folder holds");
        command.SetAction(parsed => parsed.GetValue(writeCase) is { } name ? WriteCase(parsed, name) : Run(parsed));

        void Describe(string option, string text) => command.Options.Single(each => each.Name == option).Description = text;
    }

    public static Command Create() => new StudyCommand().command;

    private StudyPlan Plan(ParseResult parsed, Problems problems)
    {
        var setup = arguments.Read(parsed, problems);

        // Only FAST.Farm's physics has a choice of wakes.
        setup = IsGiven("--physics") || IsGiven("--wake") ? setup : setup with { Physics = WakePhysics.Calibrated };
        var file = parsed.GetValue(rose) is { } text ? Parse<string>(rose.Name, text) : null;
        var winds = (file, setup.Plant?.Rose) switch
        {
            (not null, null) => RoseSheet.Read(file, problems),
            (null, { } own) => own,
            (null, null) => throw new InputException(
                new(rose.Name), "a study needs the site's winds; give --rose FILE, or --windio with a wind_energy_system"),
            _ => throw new InputException(
                new(rose.Name), "the plant of --windio has its own winds; leave this out, or give --windio the wind_farm file alone"),
        };
        return new(
            new(setup, winds)
            {
                RoseFile = file,
                Library = parsed.GetValue<string>(LibraryOption),
                Seeds = parsed.GetValue(seeds) ?? StudyOptions.UsualSeeds,
                Directions = parsed.GetValue(directions),
                Speeds = parsed.GetValue(speeds),
                CutIn = Speed(cutIn),
                CutOut = Speed(cutOut),
                OptimizesYaw = parsed.GetValue(optimize),
                GivesIntensity = IsGiven("--ti"),
                GivesCoarsening = IsGiven("--coarsen"),
            },
            problems);

        bool IsGiven(string option) => parsed.GetResult(option) is not null;

        double? Speed(Option<string> option) => parsed.GetValue(option) is { } speed ? Parse<double>(option.Name, speed) : null;
    }

    private int WriteCase(ParseResult parsed, string name) => StudioCommand.Run(problems =>
    {
        var plan = Plan(parsed, problems);
        return InitCommand.HowToRun(parsed, StudyFolder.WriteCase(plan, StudyRun.KeptFor(plan), name));
    });

    private int Run(ParseResult parsed)
    {
        // Thread ranks share one reading of the inputs.
        var problems = new Problems();
        var plan = new Lazy<StudyPlan>(() => Plan(parsed, problems));
        using var signals = new StopSignals();
        using var folder = new Engine.Owned();
        return World.Run(
            RunCommand.ThreadCount(parsed.GetValue(threads)),
            world =>
            {
                var run = new StudyRun(world, plan.Value, parsed.GetValue(ranksPerCase), () => signals.Requested, Console.Out);
                if (world.Rank == 0)
                {
                    plan.Value.Account.ToList().ForEach(Console.WriteLine);
                    StudioCommand.Warn(problems);
                }

                return run.Run(problems.All, held => folder.Keep(held));
            },
            ExitStatus.Of,
            ExitStatus.Report);
    }
}
