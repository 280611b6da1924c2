using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;

namespace ClusterFarm.Studio;

/// <summary>Reads a turbine of any kind that runs without the OpenFAST library.</summary>
internal static class TurbineFiles
{
    /// <summary>The release of FAST.Farm that new cases are written for.</summary>
    public static readonly Version Release = new(5, 0, 0);

    public static TurbineDeck Read(string path, Location namedAt, Version release, Problems problems) =>
        CurveTurbineFile.TryRead(path, namedAt, problems) ?? TurbineDeckReader.Read(path, namedAt, release, problems);
}
