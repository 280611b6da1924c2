namespace ClusterFarm.Studio;

/// <summary>The text files built into this library.</summary>
internal static class Resources
{
    /// <summary>The names of the files in a folder, such as <c>turbine/tower.dat</c>.</summary>
    public static IEnumerable<string> In(string folder) =>
        typeof(Resources).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal));

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
