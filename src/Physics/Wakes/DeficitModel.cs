using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The radial profiles of a plane that can be written out.</summary>
public enum WakeProfile
{
    /// <summary>The axial deficit (m/s).</summary>
    AxialDeficit,

    /// <summary>The radial deficit (m/s).</summary>
    RadialDeficit,

    /// <summary>The eddy viscosity (m²/s).</summary>
    Viscosity,

    /// <summary>Its ambient part.</summary>
    AmbientViscosity,

    /// <summary>Its shear part.</summary>
    ShearViscosity,
}

/// <summary>What a farm's planes hold. It has only scratch space of its own, so one serves all the wakes of a thread.</summary>
public abstract class DeficitModel
{
    private protected DeficitModel(WakeParameters parameters) => (Parameters, Layout) = (parameters, new(parameters));

    /// <summary>The inputs.</summary>
    public WakeParameters Parameters { get; }

    /// <summary>Where a plane's numbers lie.</summary>
    public PlaneLayout Layout { get; }

    /// <summary>The most sub-steps that a march has needed to stay stable.</summary>
    public int Substeps { get; private protected set; } = 1;

    /// <summary>The nodes marched so far.</summary>
    public long NodesMarched { get; private protected set; }

    /// <summary>Makes the wake of a turbine whose origin is at a place in the farm (m).</summary>
    public abstract Wake NewWake(Vec3 position);

    internal abstract WakePlane NewPlane();

    /// <summary>Saves or restores a plane's values, after its state.</summary>
    internal virtual void SyncValues(StateArchive archive, WakePlane plane) => archive.Sync("deficit", plane.Values.Span);

    /// <summary>Writes a radial profile; on Cartesian planes, the azimuthal mean.</summary>
    /// <param name="marched">The plane that held this plane's slot one step ago, whose viscosity FAST.Farm reports for the slot.</param>
    internal abstract void ReadProfile(WakeProfile kind, WakePlane plane, WakePlane? marched, double rotorSpeed, Span<float> destination);
}
