using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Offshore;

/// <summary>A copy of the floating example's files, and ways to change and read them.</summary>
public abstract class SparFiles : IDisposable
{
    /// <summary>The weight of a cubic metre of its water (N).</summary>
    protected const double Weight = 1025 * 9.80665;

    private protected ExampleCase Example { get; } = new("shared-spars");

    protected Problems Problems { get; } = new();

    public void Dispose()
    {
        Example.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static IPlatformLoad[] Create(OffshoreDeck deck) =>
        deck.Create(new(1, new(630, 0, 0), "", 10, (_, _) => new Recording(), _ => { }));

    protected void Edit(string file, string from, string to)
    {
        var text = File.ReadAllText(Example[file]);
        Assert.Contains(from, text);
        File.WriteAllText(Example[file], text.Replace(from, to));
    }

    protected void EditHull(string from, string to) => Edit("HydroDyn.dat", from, to);

    /// <summary>Adds a potential-flow body whose files hold the headings 0 and 40 degrees.</summary>
    private protected ExampleCase UseWamit()
    {
        File.WriteAllText(Example["hull.hst"], "3 3 7\n");
        File.WriteAllText(Example["hull.1"], "WAMIT Numeric Output\n-1 5 5 12\n0 5 5 11\n20 5 5 12 1\n5 5 5 10 2\n");
        string[] periods = ["20", "5"];
        File.WriteAllLines(
            Example["hull.3"], periods.Select(period => $"{period} 0 1 0 0 2 0\n{period} 40 1 0 0 4 0\n{period} 40 5 0 0 10 0"));
        string[] pairs = ["20 20", "20 5", "5 5"], headings = ["0 0", "0 40", "40 0", "40 40"];
        File.WriteAllLines(Example["hull.12d"], pairs.SelectMany(pair => headings.Select(both => $"{pair} {both} 1 0 0 2 0")));
        File.WriteAllLines(Example["hull.12s"], pairs.SelectMany(pair => headings.Select(both => $"{pair} {both} 5 0 0 3 4")));
        return Example.Set("HydroDyn.dat", "PotMod", 1).Set("HydroDyn.dat", "ExctnMod", 1).Set("HydroDyn.dat", "PotFile", "\"hull\"");
    }

    /// <summary>Gives the turbine two chains of its own, with a clump weight in one.</summary>
    private protected ExampleCase UseOwnLines()
    {
        File.WriteAllText(Example["own.dat"], """
            --- LINE TYPES ---
            Name Diam MassDen EA BA EI Cd Ca CdAx CaAx
            (-) (m) (kg/m) (N) (N-s) (N-m^2) (-) (-) (-) (-)
            chain 0.135 110 6e8 -0.8 0 1.3 1 0.2 0.3
            --- POINTS ---
            ID Type X Y Z Mass Volume CdA Ca
            (-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
            1 Fixed -620 0 -200 0 0 0 0
            2 Vessel -12 0 -50 0 0 0 0
            3 Fixed 620 0 -200 0 0 0 0
            4 Free 100 0 -110 5000 1 2 1
            5 Vessel 12 0 -50 0 0 0 0
            --- LINES ---
            ID LineType AttachA AttachB UnstrLen NumSegs Outputs
            (-) (-) (-) (-) (m) (-) (-)
            1 chain 1 2 650 12 -
            2 chain 3 4 540 10 -
            3 chain 4 5 110 3 -
            --- OPTIONS ---
            0.0025 dtM
            2 TMaxIC
            --- OUTPUTS ---
            FairTen1 Point4az L2N3px
            END
            """);
        return Example.Set("turbine.fst", "CompMooring", 3).Set("turbine.fst", "MooringFile", "\"own.dat\"");
    }

    protected OffshoreDeck? Read() => Problems.Try(() => new OffshoreDeck(Deck.Open(Example.Turbine, default, Problems), 0.01));

    protected IPlatformLoad Sea() => Assert.Single(Create(Read()!));
}
