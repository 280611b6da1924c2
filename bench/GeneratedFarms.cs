namespace ClusterFarm.Bench;

/// <summary>
/// Square farms of the generic flexible turbine in turbulent wind, made by <c>clusterfarm init</c> in a temporary folder.
/// </summary>
internal sealed class GeneratedFarms : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("clusterfarm-bench-").FullName;

    /// <summary>The deck of a farm that runs for a time (s), 7 diameters apart along the wind and 5 across.</summary>
    public string Square(int side, int duration)
    {
        Runner.Run(folder, Runner.Executable, "init", $"farm-{side}", "--rows", $"{side}", "--columns", $"{side}", "--spacing", "7",
            "--row-spacing", "5", "--tmax", $"{duration}", "--no-slices");
        return Path.Combine(folder, $"farm-{side}", "case.fstf");
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
