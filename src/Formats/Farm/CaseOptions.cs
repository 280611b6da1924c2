using ClusterFarm.Formats.Turbines;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads a turbine's files. It may record problems and return null, or throw <see cref="InputException"/>.</summary>
/// <param name="namedAt">The row of the turbine table that names the file.</param>
/// <param name="release">The release of the farm's deck.</param>
public delegate TurbineDeck? TurbineFileReader(string path, Location namedAt, Version release, Problems problems);

/// <summary>How a case is to be loaded.</summary>
public sealed record CaseOptions
{
    /// <summary>Reads each distinct turbine file, once.</summary>
    public required TurbineFileReader ReadTurbine { get; init; }

    /// <summary>The release that the user asks for, where the file's layout leaves a choice.</summary>
    public Version? AsVersion { get; init; }

    /// <summary>The physics that the user asks for, in place of the deck's.</summary>
    public WakePhysics? Physics { get; init; }

    /// <summary>Whether every precursor file is looked at, as if ChkWndFiles were true.</summary>
    public bool ChecksAllWindFiles { get; init; }
}
