using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Physics.Turbines.Disks;

namespace ClusterFarm.Tests.Support;

/// <summary>The generic turbine on its own, without a farm: its files to edit, and runs in a wind given by a formula.</summary>
internal sealed class TurbineBench : IDisposable
{
    public const string Main = "turbine.fst", ElastoDyn = "ElastoDyn.dat", AeroDyn = "AeroDyn.dat", ServoDyn = "ServoDyn.dat";

    public const string Inflow = "../generic-5mw/InflowWind.dat";

    private static readonly string[] Flexibility =
        ["FlapDOF1", "FlapDOF2", "EdgeDOF", "DrTrDOF", "GenDOF", "YawDOF", "TwFADOF1", "TwFADOF2", "TwSSDOF1", "TwSSDOF2"];

    /// <summary>Starts without pitch control, whatever the example uses.</summary>
    public TurbineBench() => Set(ServoDyn, "PCMode=0");

    public ExampleCase Files { get; } = new();

    public Version Release { get; init; } = new(5, 0);

    /// <summary>Those of the last reading.</summary>
    public Problems Problems { get; private set; } = new();

    public static FormulaWind Steady(double speed) => new((_, _) => speed * Vec3.UnitX);

    /// <summary>Sheared wind with gusts that vary over the rotor.</summary>
    public static FormulaWind Gusty(double speed) => new((time, at) => new(
        speed * (1 + (at.Z - 90) / 600 + 0.15 * Math.Sin(1.1 * time + at.Y / 25)), Math.Sin(0.7 * time + at.Z / 30), 0.3));

    /// <summary>Sets values given as <c>Keyword=value</c>, separated by blanks.</summary>
    public TurbineBench Set(string file, string settings)
    {
        foreach (var setting in settings.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            Files.Set(file, setting.Split('=')[0], setting.Split('=')[1]);
        }

        return this;
    }

    public TurbineBench Rigid() => Set(ElastoDyn, string.Join(' ', Flexibility.Select(flag => flag + "=False")));

    /// <summary>A rigid, flat rotor that faces the wind, with steady aerodynamics and no tower.</summary>
    public TurbineBench Plain() => Rigid().Set(ElastoDyn, "ShftTilt=0 PreCone(1)=0 PreCone(2)=0 PreCone(3)=0")
        .Set(AeroDyn, "UA_Mod=0 DBEMT_Mod=0 TwrPotent=0 TwrAero=False");

    /// <summary>AeroDisk on Simplified ElastoDyn.</summary>
    public TurbineBench Disk()
    {
        var fixtures = Path.Combine(Paths.Repository, "tests", "Formats", "Turbines", "Disks", "farm");
        File.Copy(Path.Combine(fixtures, "AeroDisk.dat"), Files[AeroDyn], overwrite: true);
        File.Copy(Path.Combine(fixtures, "SimplifiedElastoDyn.dat"), Files[ElastoDyn], overwrite: true);
        return Set(Main, "CompElast=3 CompAero=1");
    }

    /// <summary>The spar of the floating example, which here has no lines.</summary>
    public TurbineBench Floating() => From("shared-spars", Main, ElastoDyn, "HydroDyn.dat", "SeaState.dat");

    /// <summary>The turbine of the jacket example.</summary>
    public TurbineBench OnJacket() => From("jacket", Main, ElastoDyn, AeroDyn, "HydroDyn.dat", "SeaState.dat", "SubDyn.dat", "soil.dat");

    public TurbineBench Channels(string file, string names)
    {
        Files.Channels(file, names);
        return this;
    }

    /// <summary>Reads the files; null if there are errors.</summary>
    public TurbineDeck? TryRead()
    {
        Problems = new();
        var deck = Problems.Try(() => TurbineDeckReader.Read(Files.Turbine, new(Files.Deck, 1), Release, Problems));
        return Problems.HasErrors ? null : deck;
    }

    public TurbineDeck Read() => TryRead() ?? throw new InvalidOperationException(string.Join('\n', Problems.All));

    public TurbineRun Create(SuperControllerLink? link = null) => new(Read(), Path.Combine(Files.Folder, "case.T1"), link);

    public TurbineRun Run(ITurbineWind wind, double seconds) => Create().Start(wind).Advance(wind, seconds);

    public void Dispose() => Files.Dispose();

    private TurbineBench From(string example, params string[] names)
    {
        foreach (var name in names)
        {
            var source = Path.Combine(Paths.Repository, "examples", example, name);
            File.Copy(source, Path.Combine(Path.GetDirectoryName(Files.Turbine)!, name), overwrite: true);
        }

        return this;
    }
}

/// <summary>A turbine, and the rows and warnings that it has given.</summary>
internal sealed class TurbineRun : IDisposable
{
    private readonly double step;

    public TurbineRun(TurbineDeck deck, string root, SuperControllerLink? link = null)
    {
        step = deck.TimeStep;
        TurbineSite site = new(1, default, root, 1000, (_, settings) => Open(settings), Warnings.Add)
        {
            SuperController = link,
            Inform = Notes.Add,
        };
        Machine = deck.Create(site);
    }

    public ITurbine Machine { get; }

    public AeroelasticTurbine Turbine => (AeroelasticTurbine)Machine;

    public Recording Table { get; } = new();

    public List<Column> Columns { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    public double[] Times => [.. Table.Rows.Select(row => row[0])];

    public double[] this[string channel] => Columns.FindIndex(column => column.Name == channel) is >= 0 and var index
        ? [.. Table.Rows.Select(row => row[index + 1])]
        : throw new ArgumentException($"There is no column {channel}.", nameof(channel));

    /// <summary>A channel in the row of a time.</summary>
    public double this[string channel, double time] => this[channel][Array.FindIndex(Times, row => Math.Abs(row - time) < 1e-6)];

    /// <summary>Any channel at the present instant.</summary>
    public double Read(string channel) => Machine.FindChannel(channel)!.Read();

    public TurbineRun Command(TurbineCommand command)
    {
        Machine.Command(command);
        return this;
    }

    public TurbineRun Start(ITurbineWind wind)
    {
        Machine.Start(wind);
        return this;
    }

    public TurbineRun Advance(ITurbineWind wind, double seconds)
    {
        Machine.Advance((int)Math.Round(seconds / step), wind);
        return this;
    }

    public void Dispose() => Machine.Dispose();

    private Recording Open(TableSettings settings)
    {
        Columns.AddRange(settings.Columns);
        return Table;
    }
}
