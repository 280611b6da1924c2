using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using ClusterFarm.Bench;

var cases = new Argument<string[]>("CASE") { Description = "Case folders or .fstf files, run in place [default: a generated 3 x 3 farm]" };
var peer = new Option<string?>("--fast-farm") { Description = "A FAST.Farm executable, to run once on the same cores" };
var launcher = new Option<string?>("--mpiexec") { Description = "A launcher that takes -n; without one, ranks are threads" };
var repeats = new Option<int>("--repeats") { Description = "Runs of ClusterFarm; the median counts", DefaultValueFactory = _ => 5 };
var other = new Argument<FileInfo>("OTHER") { Description = "The other build's clusterfarm" }.AcceptExistingOnly();
var widths = new Option<string[]>("--width") { Description = "A vector width in bits, as far as this processor has it; repeatable" }
    .AcceptOnlyFromAmong([.. VectorWidth.Supported.Select(width => width.Name)]);
var sides = new Argument<int[]>("SIDE") { Description = "Turbines along each farm's side", DefaultValueFactory = _ => [3, 8, 16, 32] };
var counted = new Argument<string?>("CASE") { Description = "[default: a generated 8 x 8 farm]", Arity = ArgumentArity.ZeroOrOne };
var filter = new Argument<string>("FILTER") { Description = "A pattern for the kernels' names", DefaultValueFactory = _ => "*" };

var compare = new Command("compare", "Time whole runs on one core and on all, beside FAST.Farm.")
{
    cases, peer, launcher, widths, repeats,
};
compare.SetAction(parsed => ForEachDeck(parsed, deck => Comparison.Run(
    deck, parsed.GetValue(peer), parsed.GetValue(launcher), Widths(parsed) ?? [VectorWidth.Supported[0]], Repeats(parsed))));

var versus = new Command("versus", "Time whole runs on one core beside another build of ClusterFarm, at each vector width.")
{
    other, cases, widths, repeats,
};
versus.SetAction(parsed => ForEachDeck(parsed, deck => BuildComparison.Run(
    deck, parsed.GetRequiredValue(other).FullName, Widths(parsed) ?? VectorWidth.Usual, Repeats(parsed))));

var scale = new Command("scale", "Time and memory against the number of turbines.") { sides };
scale.SetAction(parsed => Scaling.Run(parsed.GetRequiredValue(sides)));

var counts = new Command("counts", "Work, data and messages per rank on up to 64 ranks, and a projection to 1,024.") { counted };
counts.SetAction(parsed =>
{
    using var generated = new GeneratedFarms();
    RankCounts.Run(Runner.FindDeck(parsed.GetValue(counted) ?? generated.Square(8, 300)));
});

var kernels = new Command("kernels", "Time the hot loops, and the machine's limits, with BenchmarkDotNet.") { filter };
kernels.SetAction(parsed =>
{
    var job = Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance).WithIterationCount(6);
    var configuration = DefaultConfig.Instance.AddJob(job).WithOptions(ConfigOptions.JoinSummary | ConfigOptions.DisableLogFile);
    BenchmarkSwitcher.FromAssembly(typeof(Runner).Assembly).Run(["--filter", parsed.GetRequiredValue(filter)], configuration);
});

try
{
    return new RootCommand("ClusterFarm's benchmarks.") { compare, versus, scale, counts, kernels }.Parse(args)
        .Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception failure) when (failure is IOException or System.ComponentModel.Win32Exception)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return 1;
}

int Repeats(ParseResult parsed) => Math.Max(1, parsed.GetValue(repeats));

VectorWidth[]? Widths(ParseResult parsed) => parsed.GetValue(widths) is { Length: > 0 } names
    ? Array.ConvertAll(names, name => VectorWidth.Supported.Single(width => width.Name == name))
    : null;

void ForEachDeck(ParseResult parsed, Action<string> run)
{
    using var generated = new GeneratedFarms();
    foreach (var deck in parsed.GetValue(cases) is { Length: > 0 } given ? given : [generated.Square(3, 300)])
    {
        run(Runner.FindDeck(deck));
    }
}
