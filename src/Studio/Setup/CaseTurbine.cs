using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Turbines.Disks;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Studio.Setup;

/// <summary>The turbine of a new case.</summary>
/// <param name="File">Its main file, as the case names it.</param>
/// <param name="Kind">What the case's title calls it.</param>
/// <param name="TimeStep">Its time step (s); null if the case may choose it.</param>
/// <param name="Write">Writes its files, given the high-resolution time step.</param>
internal sealed record CaseTurbine(string File, string Kind, TurbineEnvelope Size, double? TimeStep, bool Floats, Action<double> Write)
{
    /// <summary>The folder, within the case, of a turbine whose files are written with it.</summary>
    public const string Folder = "turbine";

    /// <summary>The file, within the case, of a turbine made from curves.</summary>
    public const string CurvesFile = Folder + "/curves.dat";

    /// <summary>The size of the built-in turbine.</summary>
    public static TurbineEnvelope BuiltInSize { get; } = new(
        new(-5.479, 0, 90), Radius: 62.914, TipOffset: -3.297, double.DegreesToRadians(-5), [0], YawsFreely: false, MaxChord: 5, [])
    {
        HighestFrequency = 2.16,
    };

    public double Diameter => Math.Round(2 * Size.Radius, 1);

    public double HubHeight => Math.Round(Size.Apex.Z, 2);

    public static CaseTurbine For(SetupOptions options, Problems problems) => options switch
    {
        { Turbine: { } curves, Diameter: { } diameter, HubHeight: { } height } =>
            FromCurves(options.Folder, new(diameter, height, CurveSheet.Read(curves, diameter)), Path.GetFileName(curves)),
        { Turbine: { } deck } => FromDeck(options.Folder, deck, problems),
        _ => new($"{Folder}/turbine.fst", "generic 5-MW", BuiltInSize, 0.01, Floats: false, _ => WriteBuiltIn(options)),
    };

    private static CaseTurbine FromCurves(string folder, CurveTurbineModel model, string source) => new(
        CurvesFile, $"{model.Diameter}-m rotor", new CurveTurbineDeck(model, source, default).Envelope,
        TimeStep: null, Floats: false, step =>
        {
            Directory.CreateDirectory(Path.Combine(folder, Folder));
            CurveTurbineFile.Write(Path.Combine(folder, CurvesFile), $"Curves from {source}", model with { TimeStep = step });
        });

    private static CaseTurbine FromDeck(string folder, string path, Problems problems)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT")
        {
            throw new InputException(new(path), "a table of curves needs --diameter and --hub-height too");
        }

        var name = Path.GetRelativePath(folder, path);
        if (name.AsSpan().ContainsAny('"', '\n', '\r'))
        {
            throw new InputException(new(path), "a deck cannot name a path that holds a double quote or a line break; rename it");
        }

        var deck = problems.Try(() => TurbineFiles.Read(path, new("--turbine"), TurbineFiles.Release, problems));
        return deck is null || problems.HasErrors
            ? throw FirstError(problems)
            : new(name, Path.GetFileNameWithoutExtension(path), deck.Envelope, deck.TimeStep, deck.IsOffshore, _ => { });
    }

    private static InputException FirstError(Problems problems) =>
        problems.All.Where(problem => problem.IsError).Select(problem => new InputException(problem.Where, problem.Message)).First();

    // The rotor starts near its steady state, or it would overspeed in a strong wind.
    private static void WriteBuiltIn(SetupOptions options)
    {
        var pitch = LinearSpline.InterpolateSorted([0, 11.4, 12, 14, 18, 25], [0, 0, 3.5, 9, 15.5, 24.5]).Interpolate(options.Wind);
        Directory.CreateDirectory(Path.Combine(options.Folder, Folder));
        foreach (var name in Resources.In(Folder))
        {
            var deck = new DeckTemplate(Resources.Text(name));
            if (name == $"{Folder}/ElastoDyn.dat")
            {
                deck.Set("RotSpeed", Math.Min(9 * options.Wind / 8, 12));
                Array.ForEach(["BlPitch(1)", "BlPitch(2)", "BlPitch(3)"], blade => deck.Set(blade, Math.Round(pitch, 1)));
            }

            System.IO.File.WriteAllText(Path.Combine(options.Folder, name), deck.ToString());
        }
    }
}
