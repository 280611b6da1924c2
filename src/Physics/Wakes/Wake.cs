using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The wake of one turbine: a train of planes in slots counted downstream.</summary>
public abstract class Wake
{
    private readonly DeficitModel model;
    private bool hasAdvanced;
    private double thrustCoefficient;
    private double circulation;

    private protected Wake(DeficitModel model, Vec3 position) =>
        (this.model, Position, Planes, Filter) = (model, position, new(model), new(model.Parameters.Radii));

    /// <summary>The number of live planes.</summary>
    public int Count => Planes.Count;

    /// <summary>The slot of the plane at the rotor. Any before it stand upstream.</summary>
    public virtual int RotorSlot => 0;

    /// <summary>What other wakes bring to the rotor, for a model whose planes hold shapes. Set before each step.</summary>
    public WakedInflow Inflow { get; set; } = WakedInflow.Free;

    /// <summary>The ambient wind along the normal of the first plane, averaged over its disk (m/s). Set before each step.</summary>
    public double AmbientSpeed { get; set; }

    /// <summary>The ambient turbulence intensity on that disk. Set before each step.</summary>
    public double TurbulenceIntensity { get; set; }

    /// <summary>The filtered ambient speed at the rotor (m/s); 0 before the first step.</summary>
    public virtual double FilteredAmbientSpeed => Planes[0].State.AmbientSpeed;

    /// <summary>The filtered skew angle (rad); 0 before the first step.</summary>
    public double FilteredSkew => Filter.Skew;

    /// <summary>The filtered azimuth of the skew (rad); 0 before the first step.</summary>
    public double FilteredSkewAzimuth => Filter.SkewAzimuth;

    /// <summary>The thrust coefficient of the whole rotor that shaped the newest plane.</summary>
    public double ThrustCoefficient { get => thrustCoefficient; private protected set => thrustCoefficient = value; }

    /// <summary>The circulation that the newest plane was shed with (m²/s).</summary>
    public double Circulation { get => circulation; private protected set => circulation = value; }

    /// <summary>What has happened since the wake was made.</summary>
    public WakeEvents Events { get; private protected set; }

    internal DeficitModel Model => model;

    internal double FilteredRelativeSpeed => Filter.RelativeSpeed;

    /// <summary>The turbine's origin in the farm (m).</summary>
    private protected Vec3 Position { get; }

    private protected PlaneTrain Planes { get; }

    private protected RotorFilter Filter { get; }

    /// <summary>The mean ambient wind on the disk around the rotor (m/s).</summary>
    private protected Vec3 AmbientWind { get; private set; }

    /// <summary>The variance of its vertical component over that disk (m²/s²).</summary>
    private protected double VerticalVariance { get; private set; }

    private protected bool HasAdvanced { get => hasAdvanced; set => hasAdvanced = value; }

    private protected WakeParameters Parameters => model.Parameters;

    private protected Span<WakeSlot> Slots => Planes.Slots;

    /// <summary>The share of their state that the time filters keep in a step.</summary>
    private protected double Keep => Math.Exp(-Math.Tau * Parameters.TimeStep * Parameters.CutoffFrequency);

    internal WakePlane this[int slot] => Planes[slot];

    /// <summary>Lays out the first planes, from the rotor at t = 0.</summary>
    public abstract void Start(RotorState rotor);

    /// <summary>Takes one time step, from the rotor, the ambient wind and the plane velocities at its start.</summary>
    public abstract void Advance(RotorState rotor);

    /// <summary>Takes the ambient wind around the rotor, for the next step.</summary>
    /// <param name="verticalVariance">That of the vertical wind (m²/s²).</param>
    public void SetAmbient(Vec3 mean, double intensity, double verticalVariance) =>
        (AmbientWind, AmbientSpeed, TurbulenceIntensity, VerticalVariance) =
            (mean, mean.Dot(Planes[RotorSlot].State.Normal), intensity, verticalVariance);

    /// <summary>Asks for the planes' memory, before a pass over them. A large farm's planes leave the caches between two passes.</summary>
    public void Prefetch() => Planes.Prefetch(2 * model.Layout.ProfileLength);

    /// <summary>The same for a pass that reads only where they are.</summary>
    public void PrefetchStates() => Planes.Prefetch(values: 0);

    /// <summary>Drops the oldest planes beyond a count.</summary>
    public void Shorten(int count) => Planes.Shorten(count);

    /// <summary>The plane in a slot as array effects see it. The view is valid until the next step.</summary>
    public unsafe PlaneView View(int turbine, int slot)
    {
        ref readonly var state = ref Planes[slot].State;
        var layout = model.Layout;
        var values = Planes[slot].Values.Pointer;
        return new()
        {
            Turbine = turbine,
            Slot = slot,
            Centre = state.Centre,
            Normal = state.Normal,
            WakeDiameter = state.WakeDiameter,
            Scale = (float)(layout.IsPolar ? Fade(slot) : state.CrossFlowScale * PackedFlow.Unit(state)),
            Profiles = values,
            Grids = values + layout.GridOffset,
            GridStride = layout.GridLength,
            Window = new(0, 0, layout.Side, layout.Side),
        };
    }

    /// <summary>The velocity of the plane in a slot (m/s).</summary>
    public Vec3 Velocity(int slot) => Slots[slot].Velocity;

    /// <summary>Takes the mean wind on the plane in a slot, which moves it in the next step.</summary>
    public virtual void SetVelocity(int slot, Vec3 velocity) => Slots[slot].Velocity = velocity;

    /// <summary>Whether a plane's velocity is set by <see cref="SteerDeparted"/> and not by the wind on it.</summary>
    public abstract bool IsSteered(int slot);

    /// <summary>Finds the planes that are leaving the domain, and sets their velocities.</summary>
    /// <param name="farmWind">The mean wind at the rotors (m/s) if there is wake-added turbulence, and else zero.</param>
    public abstract void SteerDeparted(DomainExits exits, Vec3 farmWind);

    /// <summary>Saves or restores the state.</summary>
    public virtual void Sync(StateArchive archive)
    {
        archive.Sync("wake has advanced", ref hasAdvanced);
        archive.Sync("rotor thrust coefficient", ref thrustCoefficient);
        archive.Sync("circulation", ref circulation);
        Filter.Sync(archive);
        Planes.Sync(archive);
    }

    /// <summary>The share of its deficit that a plane in the buffer at the wake's end still shows. Only polar planes fade.</summary>
    internal double Fade(int slot)
    {
        var distance = Planes[slot].State.Distance;
        return model.Layout.IsPolar && Parameters.Length is { } length && distance > length.Full
            ? Math.Max(0, (length.End - distance) / (length.End - length.Full))
            : 1;
    }

    private protected RotorAngles Inspect(RotorState rotor)
    {
        if (!double.IsFinite(rotor.Diameter + rotor.RelativeSpeed + rotor.Hub.Length) || Math.Abs(rotor.Axis.Z) > 0.9999)
        {
            throw new ModelFailureException("the rotor's motion has diverged; shorten the turbine's time step");
        }

        if (rotor.Diameter > Parameters.PlaneRadius)
        {
            throw new ModelFailureException(
                $"the rotor's diameter, {rotor.Diameter:F1} m, exceeds the wake planes' radius, {Parameters.PlaneRadius:F1} m; "
                + $"give the planes at least {Math.Ceiling(rotor.Diameter / Parameters.RadialStep) + 1} radii");
        }

        Events |= rotor.RelativeWind.Dot(rotor.Axis) < 0 ? WakeEvents.WindFromBehind : 0;
        return RotorAngles.Of(rotor);
    }
}
