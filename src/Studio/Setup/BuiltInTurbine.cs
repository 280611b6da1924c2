using ClusterFarm.Formats.Turbines;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Studio.Setup;

/// <summary>The files of the generic 5-MW turbine.</summary>
/// <param name="home">Their folder within the case.</param>
internal sealed class BuiltInTurbine(SetupOptions options, string home)
{
    /// <summary>What stands for this turbine in place of a file.</summary>
    public const string Name = "generic-5mw";

    /// <summary>Its time step (s).</summary>
    public const double TimeStep = 0.01;

    /// <summary>Its size.</summary>
    public static TurbineEnvelope Size { get; } = new(
        new(-5.479, 0, 90), Radius: 62.914, TipOffset: -3.297, double.DegreesToRadians(-5), [0], YawsFreely: false, MaxChord: 5, [])
    {
        HighestFrequency = 2.16,
    };

    /// <summary>The input file of the user's controller: a DISCON.IN beside its library, if there is one.</summary>
    public string? ControllerInput { get; } =
        options.Controller is { } library && Path.Combine(Path.GetDirectoryName(library) ?? "", "DISCON.IN") is var path
            && File.Exists(path)
            ? path
            : null;

    /// <param name="folder">The case's folder.</param>
    public TurbineVariant Variant(string folder, double? yaw)
    {
        var decks = Resources.In(CaseTurbine.Folder)
            .ToDictionary(name => Path.GetFileName(name), name => new DeckTemplate(Resources.Text(name)));
        var (main, structure, control) = (decks["turbine.fst"], decks["ElastoDyn.dat"], decks["ServoDyn.dat"]);

        // The rotor starts near its steady state, or it would overspeed in a strong wind.
        var wind = options.Series?.Points[0].Speed ?? options.Wind;
        var pitch = LinearSpline.InterpolateSorted([0, 11.4, 12, 14, 18, 25], [0, 0, 3.5, 9, 15.5, 24.5]).Interpolate(wind);
        structure.Set("RotSpeed", Math.Min(9 * wind / 8, 12));
        Array.ForEach(["BlPitch(1)", "BlPitch(2)", "BlPitch(3)"], blade => structure.Set(blade, Math.Round(pitch, 1)));
        if (options.YawControl)
        {
            structure.Set("YawDOF", "True");
        }

        if (options.Controller is { } library)
        {
            control.Set("PCMode", DeckTurbine.FromLibrary).Set("VSContrl", DeckTurbine.FromLibrary).Set("DLL_FileName", Named(library))
                .Set("DLL_InFile", ControllerInput is null ? "\"unused\"" : Named(ControllerInput));
        }

        var tag = TurbineVariant.Tag(yaw);
        if (yaw is { } angle)
        {
            main.Set("EDFile", $"\"ElastoDyn{tag}.dat\"").Set("ServoFile", $"\"ServoDyn{tag}.dat\"");
            structure.Set("NacYaw", angle);
            control.Set("YawNeut", angle);
        }

        DeckTemplate[] tagged = [main, structure, control];
        return new($"{home}/turbine{tag}.fst", [.. decks.Select(file => CaseFile.Of(
            $"{home}/{Path.GetFileNameWithoutExtension(file.Key)}{(tagged.Contains(file.Value) ? tag : "")}{Path.GetExtension(file.Key)}",
            file.Value.ToString()))]);

        string Named(string path) => $"\"{DeckCopy.NameFrom(Path.Combine(folder, home), path)}\"";
    }
}
