using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>What the farm must know of a turbine that runs in OpenFAST's library. The rest is OpenFAST's to read.</summary>
public sealed record LibraryTurbineModel
{
    /// <summary>The library that runs it.</summary>
    public required OpenFastLibrary Library { get; init; }

    /// <summary>The main file as the library is to read it, wherever it is put: with external inflow, and absolute paths.</summary>
    public required string MainFileText { get; init; }

    /// <summary>The same for a <see cref="LibraryTrial"/>: it asks for a text table with tabs, from t = 0.</summary>
    public required string TrialFileText { get; init; }

    /// <summary>The user's main file, which messages name in place of its copy.</summary>
    public required string MainFile { get; init; }

    /// <summary>Makes the exception for OpenFAST's refusal of the turbine's files, from its words.</summary>
    public required Func<string, Exception> Rejection { get; init; }

    /// <summary>The name of the controller library that OpenFAST calls, if any.</summary>
    public required string? Controller { get; init; }

    /// <summary>The turbine's time step (s).</summary>
    public required double TimeStep { get; init; }

    /// <summary>The number of blades.</summary>
    public required int Blades { get; init; }

    /// <summary>The number of aerodynamic nodes on each.</summary>
    public required int NodesPerBlade { get; init; }

    /// <summary>The tower, if it bends the flow.</summary>
    public required TowerAeroParameters? Tower { get; init; }

    /// <summary>
    /// That tower if it takes no drag, and otherwise null. The library gives a tower's wind nodes their places only if it has force
    /// points, and crashes if it has them but no loads to put there.
    /// </summary>
    public required InferredTower? UnplacedTower { get; init; }

    /// <summary>The move from the library's undisplaced turbine, which AzimB1Up has turned already, to the deck's start.</summary>
    public required InitialPose Pose { get; init; }

    /// <summary>Whether a tail fin takes one of the wind nodes.</summary>
    public required bool HasTailFin { get; init; }

    /// <summary>The density of the flow (kg/m³).</summary>
    public required double Density { get; init; }

    /// <summary>The force points on a blade: the most that the library takes without a warning.</summary>
    internal int ForcePoints => 2 * NodesPerBlade;
}

/// <summary>What the farm gives one such turbine.</summary>
/// <param name="Position">Its origin in the farm (m).</param>
/// <param name="OutputRoot">The path of its files without extension.</param>
/// <param name="Duration">The length of the run (s).</param>
/// <param name="SuperController">The signals of the super controller, if there is one.</param>
/// <param name="Warn">Tells the user something once.</param>
public sealed record LibrarySite(
    Vec3 Position, string OutputRoot, double Duration, SuperControllerLink? SuperController, Action<string> Warn);
