using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Structure;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines;

public sealed class TurbineKeywordTests : IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_files_of_blades_and_tower_are_read_as_they_are_classed()
    {
        File.AppendAllText(bench.Files["tower.dat"], "--- Point masses ---\n1 NTwCMass\nTwCMassHtFract TwCMass\n(-) (kg)\n0.5 4000\n");
        var reading = Reading();
        KeywordAudit.Check(BeamFiles.BladeKeywords, reading);
        KeywordAudit.Check(BeamFiles.TowerKeywords, reading);
    }

    private Problems Reading()
    {
        bench.TryRead();
        return bench.Problems;
    }
}
