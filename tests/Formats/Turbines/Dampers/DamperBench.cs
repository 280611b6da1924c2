using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Dampers;

/// <summary>Fits the generic turbine with dampers.</summary>
internal static class DamperBench
{
    /// <summary>Lists copies of the sample damper, which are named as in NStC1.dat.</summary>
    /// <param name="settings">For each copy, what is changed.</param>
    public static TurbineBench Fit(this TurbineBench bench, string kind, params string[] settings)
    {
        var names = settings.Select((_, index) => $"{kind}{index + 1}.dat").ToArray();
        foreach (var (name, changes) in names.Zip(settings))
        {
            File.Copy(
                Path.Combine(Paths.Repository, "tests", "Formats", "Turbines", "Dampers", "damper.dat"),
                Path.Combine(Path.GetDirectoryName(bench.Files.Turbine)!, name), overwrite: true);
            bench.Set(name, changes);
        }

        bench.Files.Set(ServoDyn, $"{kind}files", string.Join(' ', names.Select(name => $"\"{name}\"")));
        return bench.Set(ServoDyn, $"Num{kind}={names.Length}");
    }
}
