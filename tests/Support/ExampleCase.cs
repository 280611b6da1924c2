using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Tests.Support;

/// <summary>A private copy of an example and of the generic turbine, to edit by keyword and run.</summary>
/// <example><c>using var example = new ExampleCase().Set("TMax", 20).Set("ElastoDyn.dat", "NacYaw", 25);</c></example>
internal sealed class ExampleCase : IDisposable
{
    private const string TurbineName = "generic-5mw";
    private static readonly string[] Inputs = [".fstf", ".fst", ".dat", ".ipt", ".csv", ".wnd"];
    private readonly Scratch scratch = new();

    public ExampleCase(string name = "two-turbines")
    {
        Folder = scratch[name];
        foreach (var folder in new[] { name, TurbineName })
        {
            var files = Directory.GetFiles(Path.Combine(Paths.Repository, "examples", folder));
            foreach (var file in files.Where(file => Inputs.Contains(Path.GetExtension(file))))
            {
                scratch.Write(Path.Combine(folder, Path.GetFileName(file)), File.ReadAllText(file));
            }
        }
    }

    /// <summary>The folder of the primary file, where outputs appear.</summary>
    public string Folder { get; }

    /// <summary>The primary file.</summary>
    public string Deck => this["case.fstf"];

    /// <summary>The turbine's main file.</summary>
    public string Turbine => this["turbine.fst"];

    /// <summary>A file beside the primary file or, if it exists only there, in the turbine's folder.</summary>
    public string this[string name] =>
        !File.Exists(Path.Combine(Folder, name)) && File.Exists(scratch[Path.Combine(TurbineName, name)])
            ? scratch[Path.Combine(TurbineName, name)]
            : Path.Combine(Folder, name);

    /// <summary>Sets a value of the primary file. Text is typed as given, so a path brings its quotes.</summary>
    public ExampleCase Set(string keyword, object value) => Set("case.fstf", keyword, value);

    /// <summary>Sets a value of a file that the indexer finds.</summary>
    public ExampleCase Set(string file, string keyword, object value) => Edit(file, deck => deck.Set(keyword, $"{value}"));

    /// <summary>Replaces a file's output channels.</summary>
    public ExampleCase Channels(string file, params string[] channels) => Edit(file, deck => deck.Channels(channels));

    /// <summary>Replaces the layout with generic turbines at these places (m), each in a box like the example's.</summary>
    public ExampleCase Place(params (double X, double Y)[] places) => Edit("case.fstf", deck => deck.Table(
        "NumTurbines", [.. places.Select(at => $"{at.X} {at.Y} 0 \"../{TurbineName}/turbine.fst\" {at.X - 75} {at.Y - 75} 2.5 5 5 5")]));

    public ExampleCase Edit(string file, Func<DeckTemplate, DeckTemplate> edit)
    {
        File.WriteAllText(this[file], edit(new(File.ReadAllText(this[file]))).ToString());
        return this;
    }

    /// <summary>Runs the program on the primary file.</summary>
    public Outcome Run(params string[] options) => Shell.Run(Folder, [Paths.Executable, "case.fstf", .. options]);

    public void Dispose() => scratch.Dispose();
}
