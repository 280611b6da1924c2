using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Formats.Farm;

/// <summary>One row of the turbine table.</summary>
/// <param name="Box">The high-resolution grid.</param>
public sealed record TurbinePlacement(Vec3 Position, string File, Grid Box, Location Where);

/// <summary>The shared mooring system's file and its coupling step (s).</summary>
public sealed record SharedMooringSettings(string File, double Step, bool Visualise);

/// <summary>Which wind fields are written.</summary>
/// <param name="Volumes">The whole low-resolution field and every high-resolution box.</param>
/// <param name="SlicesXY">The heights of horizontal slices (m); likewise the x of YZ slices and the y of XZ slices.
/// From release 4.2 on a slice may lie outside the domain; it keeps its number and is not written.</param>
/// <param name="Stride">Time levels per frame.</param>
/// <param name="Planes">Every wake plane at every level.</param>
public sealed record FieldOutputs(
    bool Volumes, IReadOnlyList<double> SlicesXY, IReadOnlyList<double> SlicesYZ, IReadOnlyList<double> SlicesXZ, int Stride, bool Planes);

/// <summary>A primary input file with every default resolved. Paths are ready to open.</summary>
public sealed record FarmDeck
{
    /// <summary>The file's path without its extension, which all output names start with.</summary>
    public required string Root { get; init; }

    /// <summary>The FAST.Farm release whose numbers this deck gives.</summary>
    public required Version Release { get; init; }

    /// <summary>That release's numerics.</summary>
    public required FarmNumerics Numerics { get; init; }

    /// <summary>Whether a warning ends the run (AbortLevel WARNING).</summary>
    public required bool AbortsOnWarning { get; init; }

    /// <summary>The time levels.</summary>
    public required FarmClock Clock { get; init; }

    /// <summary>The low-resolution grid.</summary>
    public required Grid Domain { get; init; }

    /// <summary>The turbines, in order.</summary>
    public required IReadOnlyList<TurbinePlacement> Turbines { get; init; }

    /// <summary>Wake dynamics.</summary>
    public required WakeParameters Wakes { get; init; }

    /// <summary>The physics that those belong to.</summary>
    public WakePhysics Physics => Wakes.Model is CalibratedModel ? WakePhysics.Calibrated : WakePhysics.FastFarm;

    /// <summary>Array effects.</summary>
    public required ArrayParameters Array { get; init; }

    /// <summary>The super controller's library, if one is used.</summary>
    public string? SuperController { get; init; }

    /// <summary>How the turbines follow the wind, if they do.</summary>
    public FollowingParameters? Following { get; init; }

    /// <summary>Whether one sea crosses the whole farm (Mod_WaveField 2).</summary>
    public required bool SharesSea { get; init; }

    /// <summary>The shared moorings, if any.</summary>
    public SharedMooringSettings? SharedMooring { get; init; }

    /// <summary>Time levels between checkpoints, or null for none.</summary>
    public int? CheckpointStride { get; init; }

    /// <summary>The wind fields to write.</summary>
    public required FieldOutputs Fields { get; init; }

    /// <summary>The farm's table.</summary>
    public required FarmOutputs Outputs { get; init; }
}
