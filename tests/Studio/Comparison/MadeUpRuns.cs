using System.Text;
using ClusterFarm.Studio.Comparison;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Comparison;

/// <summary>A table of formulas in time, which a test changes before it is written.</summary>
internal sealed class MadeUpTable(double step, params (string Name, string Unit, Func<double, double> Value)[] channels)
{
    public List<(string Name, string Unit, Func<double, double> Value)> Channels { get; } = [.. channels];

    public double Step { get; set; } = step;

    public double End { get; set; } = MadeUpRuns.Duration;

    public string Format { get; set; } = "E6";

    public double[] Times => [.. Enumerable.Range(0, (int)Math.Round(End / Step) + 1).Select(row => row * Step)];

    /// <summary>Replaces a channel's formula with one of the time and of the old formula.</summary>
    public void Change(string name, Func<double, Func<double, double>, double> change)
    {
        var index = Channels.FindIndex(channel => channel.Name == name);
        var old = Channels[index];
        Channels[index] = old with { Value = time => change(time, old.Value) };
    }

    public override string ToString() => new StringBuilder("Time\t").AppendJoin('\t', Channels.Select(channel => channel.Name))
        .Append("\n(s)\t").AppendJoin('\t', Channels.Select(channel => channel.Unit)).Append('\n')
        .AppendJoin("", Times.Select(time =>
            $"{time,10:F4}\t{string.Join('\t', Channels.Select(channel => channel.Value(time).ToString(Format).PadLeft(14)))}\n"))
        .ToString();
}

/// <summary>Two copies of the example, one turbine behind another, with equal outputs until a test changes them.</summary>
internal sealed class MadeUpRuns : IDisposable
{
    public const double Duration = 200, FrontTime = 100;

    public ExampleCase A { get; } = new ExampleCase().Set("TMax", Duration);

    public ExampleCase B { get; } = new ExampleCase().Set("TMax", Duration);

    /// <summary>The tables of each run, by what stands between "case" and ".out".</summary>
    public Dictionary<string, MadeUpTable> OfA { get; } = Tables();

    public Dictionary<string, MadeUpTable> OfB { get; } = Tables();

    public MadeUpRuns Write()
    {
        foreach (var (run, tables) in new[] { (A, OfA), (B, OfB) })
        {
            foreach (var (name, table) in tables)
            {
                File.WriteAllText(run[$"case{name}.out"], table.ToString());
            }
        }

        return this;
    }

    /// <summary>Compares the files as they are.</summary>
    public RunComparison Compare(ComparisonOptions? options = null) => new(A.Deck, B.Deck, options ?? new());

    public void Dispose()
    {
        A.Dispose();
        B.Dispose();
    }

    private static Dictionary<string, MadeUpTable> Tables() => new()
    {
        [""] = new(
            2,
            ("RtVAmbT1", "(m/s)", time => 8 + Math.Sin(time / 7)),
            ("WkDfVxT1N01D1", "(m/s)", time => time < FrontTime ? 0 : -3.3),
            ("WkPosZT1D1", "(m)", time => time < FrontTime ? 0 : 95),
            ("AziSkewT1", "(deg)", _ => 179.9),
            ("RtCtAvgT1", "(-)", _ => 0.77)),
        [".T1"] = Turbine(),
        [".T2"] = Turbine(),
    };

    private static MadeUpTable Turbine() => new(
        0.25,
        ("GenPwr", "(kW)", time => 1500 + 200 * Math.Sin(time / 5)),
        ("RootMyb1", "(kN-m)", time => 5000 + 800 * Math.Sin(time)),
        ("YawBrMzp", "(kN-m)", _ => 0),
        ("Wave1Elev", "(m)", time => Math.Sin(0.6 * time)));
}
