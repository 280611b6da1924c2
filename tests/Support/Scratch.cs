namespace ClusterFarm.Tests.Support;

/// <summary>A temporary folder, removed on disposal.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("clusterfarm-test-").FullName;

    public string this[string relative] => Path.Combine(Folder, relative);

    /// <summary>Writes a text file and returns its path.</summary>
    public string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relative])!);
        File.WriteAllText(this[relative], text);
        return this[relative];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
