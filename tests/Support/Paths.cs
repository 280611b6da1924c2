namespace ClusterFarm.Tests.Support;

/// <summary>Where the repository, the built program and the reference material are.</summary>
internal static class Paths
{
    public static string Repository { get; } = FindRepository();

    /// <summary>The program under test: the one that CLUSTERFARM_EXECUTABLE names, or else the build beside the tests.</summary>
    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("CLUSTERFARM_EXECUTABLE") ?? Path.Combine(AppContext.BaseDirectory, "clusterfarm");

    /// <summary>A path in the reference material beside the repository; skips the test where that is absent.</summary>
    public static string Shared(string relative)
    {
        var root = Environment.GetEnvironmentVariable("CLUSTERFARM_REFERENCE") ?? Path.Combine(Repository, "..", "shared");
        var path = Path.GetFullPath(Path.Combine(root, relative));
        Skip.IfNot(Path.Exists(path), $"The reference material is absent: {path}");
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ClusterFarm.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the repository.");
        }

        return folder.FullName;
    }
}
