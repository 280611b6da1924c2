using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Turbines;

/// <summary>A turbine's undeflected size, in its own coordinates (m), for checking grids against it.</summary>
/// <param name="Apex">The rotor apex at zero yaw.</param>
/// <param name="Radius">The largest distance of a blade node from the shaft axis.</param>
/// <param name="TipOffset">How far downwind of the apex the blade tip lies, along the shaft.</param>
/// <param name="Tilt">The shaft tilt (rad); negative lifts an upwind hub.</param>
/// <param name="Yaws">The yaw angles (rad) that the deck prescribes, the initial one first.</param>
/// <param name="YawsFreely">Whether a controller or a free hinge can turn the rotor further.</param>
/// <param name="MaxChord">The largest chord; 0 for a disk.</param>
/// <param name="OtherPoints">Further points at which wind is sampled: tower nodes.</param>
public sealed record TurbineEnvelope(
    Vec3 Apex, double Radius, double TipOffset, double Tilt, IReadOnlyList<double> Yaws, bool YawsFreely, double MaxChord,
    IReadOnlyList<Vec3> OtherPoints)
{
    /// <summary>The highest frequency (Hz) at which the structure responds to the wind; 0 if it is rigid.</summary>
    public double HighestFrequency { get; init; }

    /// <summary>The points, counted from 1, at which listed channels read the wind. One outside the box reads zero.</summary>
    public IReadOnlyList<(int Number, Vec3 Point, Location Where)> OutputPoints { get; init; } = [];

    /// <summary>The platform's displacement at t = 0: its <see cref="InitialPose.OfTower"/> moves any point of the yawed turbine.</summary>
    public InitialPose? Platform { get; init; }
}

/// <summary>What the farm gives one turbine when it creates it.</summary>
/// <param name="Number">The turbine's number, from 1.</param>
/// <param name="Position">Its origin in the farm (m).</param>
/// <param name="OutputRoot">The path of its files without extension, such as <c>case.T2</c>.</param>
/// <param name="Duration">The length of the run (s).</param>
/// <param name="OpenTable">Opens a table at a path without extension. The farm flushes, checkpoints and closes it.</param>
/// <param name="Warn">Tells the user something once.</param>
public sealed record TurbineSite(
    int Number, Vec3 Position, string OutputRoot, double Duration, Func<string, TableSettings, IRowSink> OpenTable, Action<string> Warn)
{
    /// <summary>Tells the user something once that is no fault, and never ends a run.</summary>
    public Action<string> Inform { get; init; } = _ => { };

    /// <summary>The time between the instants at which anyone reads channels by name (s); 0 for any step.</summary>
    public double ReadInterval { get; init; }

    /// <summary>The signals of the super controller, if there is one.</summary>
    public SuperControllerLink? SuperController { get; init; }

    /// <summary>Whether wave phases are shifted by the position, so that one sea crosses the farm.</summary>
    public bool SharesSea { get; init; }

    /// <summary>The load of the farm's shared moorings, if any attach here.</summary>
    public IPlatformLoad? SharedMooring { get; init; }
}

/// <summary>A turbine's input files, read and validated. Immutable: all turbines that name the same file share one.</summary>
public abstract class TurbineDeck
{
    /// <summary>The turbine's time step (s).</summary>
    public abstract double TimeStep { get; }

    /// <summary>Where that step was given.</summary>
    public abstract Location TimeStepLocation { get; }

    /// <summary>The turbine's size.</summary>
    public abstract TurbineEnvelope Envelope { get; }

    /// <summary>An estimate of the processor time per simulated second (µs), which balances turbines against cells.</summary>
    public abstract double Cost { get; }

    /// <summary>Whether hydrodynamic loads act on a platform or a foundation.</summary>
    public virtual bool IsOffshore => false;

    /// <summary>Whether it is offshore and no foundation is known to hold it, so that it may drift or take shared lines.</summary>
    public virtual bool Floats => IsOffshore;

    /// <summary>What its turbines would say to any yaw command, as their <see cref="ITurbine.Refusal"/>; null if they obey.</summary>
    public virtual string? YawRefusal => null;

    /// <summary>The deck for a farm with a given step (s). A turbine that chooses its own step takes one that divides it.</summary>
    public virtual TurbineDeck Dividing(double farmStep) => this;

    /// <summary>The deck with a law for the loss in yaw, which only a turbine without aerodynamics of its own needs.</summary>
    /// <param name="exponent">The power of the cosine of the skew with which its power falls.</param>
    public virtual TurbineDeck WithYawLoss(double exponent) => this;

    /// <summary>Makes a turbine, ready to be started or restored.</summary>
    public abstract ITurbine Create(TurbineSite site);

    /// <summary>A deck's terms, for the instants at which a site reads its turbine.</summary>
    private protected TurbineTerms<T> At<T>(TurbineSite site, TurbineTerms<T> terms) =>
        terms with { Wind = terms.Wind with { ReadInterval = Math.Max(1, (int)Math.Round(site.ReadInterval / TimeStep)) } };
}
