using ClusterFarm.Formats.Turbines;

namespace ClusterFarm.Studio.Setup;

/// <summary>A file of a new case.</summary>
/// <param name="Name">Its path within the case.</param>
/// <param name="Write">Writes it at a full path.</param>
internal sealed record CaseFile(string Name, Action<string> Write)
{
    public static CaseFile Of(string name, string text) => new(name, path => File.WriteAllText(path, text));

    /// <summary>Writes it into a case's folder.</summary>
    public void WriteIn(string folder)
    {
        var path = Path.Combine(folder, Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Write(path);
    }
}

/// <summary>A turbine at one yaw.</summary>
/// <param name="Main">Its main file, as the case names it.</param>
/// <param name="Files">What is written for it; nothing if the user's own files serve.</param>
internal sealed record TurbineVariant(string Main, IReadOnlyList<CaseFile> Files)
{
    /// <summary>What goes before the extension of a file that differs by yaw: turbine.yaw25.fst.</summary>
    public static string Tag(double? yaw) => yaw is null ? "" : $".yaw{yaw}";

    /// <summary>Reads a turbine as it would be written, from a temporary folder.</summary>
    /// <param name="variant">Gives its files for a folder.</param>
    /// <param name="read">Reads its main file.</param>
    public static T Staged<T>(Func<string, TurbineVariant> variant, Func<string, T> read)
    {
        var stage = Directory.CreateTempSubdirectory("clusterfarm-").FullName;
        try
        {
            var staged = variant(stage);
            foreach (var file in staged.Files)
            {
                file.WriteIn(stage);
            }

            return read(Path.Combine(stage, staged.Main));
        }
        finally
        {
            Directory.Delete(stage, recursive: true);
        }
    }
}

/// <summary>One type of turbine in a new case.</summary>
/// <param name="Kind">What the case's title calls it.</param>
/// <param name="TimeStep">Its time step (s); null if the case may choose it.</param>
/// <param name="Variant">Gives its files for a yaw (deg; null for its own) and for the case's high-resolution time step.</param>
internal sealed record CaseTurbine(string Kind, TurbineEnvelope Size, double? TimeStep, Func<double?, double, TurbineVariant> Variant)
{
    /// <summary>The folder, within the case, of the turbines' files that are written with it.</summary>
    public const string Folder = "turbine";

    public bool Floats { get; init; }

    /// <summary>Whether it is only curves, on which no controller acts.</summary>
    public bool IsCurves { get; init; }

    /// <summary>Whether its size comes from the options, as that of a table of curves does.</summary>
    public bool TakesSize { get; init; }

    /// <summary>The user's deck that it is read from; null if it is the built-in turbine or a table.</summary>
    public string? Source { get; init; }

    /// <summary>Why it would not keep a yaw that it is given; null if it would.</summary>
    public string? LeavesYaw { get; init; }

    /// <summary>Lines that say how its files were read.</summary>
    public IReadOnlyList<string> Account { get; init; } = [];

    public double Diameter => Math.Round(2 * Size.Radius, 1);

    public double HubHeight => Math.Round(Size.Apex.Z, 2);

    /// <summary>Its files for a yaw (deg), which are its own if it has that yaw anyway.</summary>
    public TurbineVariant At(double? yaw, double highStep) =>
        Variant(yaw is { } angle && Size.Yaws.Any(own => Math.Abs(double.RadiansToDegrees(own) - angle) > 1e-6) ? yaw : null, highStep);
}
