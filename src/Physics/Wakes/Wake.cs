using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The wake of one turbine: a train of planes in slots counted from the rotor. Each step moves every plane one slot on
/// (equations 4.222 to 4.227), marches its deficit, and sheds a new plane into slot 0.
/// </summary>
/// <param name="position">The turbine's origin in the farm (m).</param>
public sealed class Wake(DeficitModel model, Vec3 position)
{
    /// <summary>The least mean speed (m/s) at which a wake keeps its stated length. It bounds the planes that pile up in a calm.</summary>
    private const double SlowestPlane = 1;

    private readonly WakeParameters parameters = model.Parameters;
    private readonly PlaneTrain planes = new(model);
    private readonly RotorFilter filter = new(model.Parameters.Radii);
    private bool hasAdvanced;
    private double thrustCoefficient;
    private double circulation;

    /// <summary>The number of live planes.</summary>
    public int Count => planes.Count;

    /// <summary>The ambient wind along the normal of the first plane, averaged over its disk (m/s). Set before each step.</summary>
    public double AmbientSpeed { get; set; }

    /// <summary>The ambient turbulence intensity on that disk. Set before each step.</summary>
    public double TurbulenceIntensity { get; set; }

    /// <summary>The filtered ambient speed at the rotor (m/s); 0 before the first step.</summary>
    public double FilteredAmbientSpeed => planes[0].State.AmbientSpeed;

    /// <summary>The filtered skew angle (rad); 0 before the first step.</summary>
    public double FilteredSkew => filter.Skew;

    /// <summary>The filtered azimuth of the skew (rad); 0 before the first step.</summary>
    public double FilteredSkewAzimuth => filter.SkewAzimuth;

    /// <summary>The thrust coefficient of the whole rotor that shaped the newest plane.</summary>
    public double ThrustCoefficient => thrustCoefficient;

    /// <summary>The circulation that the newest plane was shed with (m²/s).</summary>
    public double Circulation => circulation;

    /// <summary>What has happened since the wake was made.</summary>
    public WakeEvents Events { get; private set; }

    internal DeficitModel Model => model;

    internal double FilteredRelativeSpeed => filter.RelativeSpeed;

    private Span<WakeSlot> Slots => planes.Slots;

    internal WakePlane this[int slot] => planes[slot];

    /// <summary>Lays out two planes from the rotor at t = 0.</summary>
    public void Start(RotorState rotor)
    {
        var angles = Inspect(rotor);
        var yawError = angles.DeflectingYaw;
        var first = new RotorFilter(parameters.Radii);
        first.Step(rotor, angles, keep: 0);
        ComputeNearWake(first, rotor.Diameter);
        var lateral = PlaneFrame.Of(rotor.Axis).Lateral;
        for (var slot = 0; slot < 2; slot++)
        {
            var plane = planes.Take();
            var distance = slot * first.RelativeSpeed * parameters.TimeStep;
            plane.State = new()
            {
                Centre = position + rotor.Hub + distance * rotor.Axis
                    + (OffsetAtRotor(yawError) + DriftPerDistance(yawError) * distance) * lateral,
                Normal = parameters.RoundsNormals ? SingleNormals.Round(rotor.Axis) : rotor.Axis.Normalized(),
                Distance = distance,
                RotorDiameter = rotor.Diameter,
                WakeDiameter = rotor.Diameter,
                YawError = yawError,
            };

            // FAST.Farm starts Cartesian wakes with two empty planes.
            if (model.Layout.IsPolar)
            {
                model.Shed(plane, new(model.NearWake, first.RelativeSpeed, thrustCoefficient, 0, 0));
            }

            planes.Insert(slot, plane);
        }
    }

    /// <summary>Takes one time step, from the rotor, the ambient wind and the plane velocities at its start.</summary>
    public void Advance(RotorState rotor)
    {
        var angles = Inspect(rotor);
        if (!hasAdvanced)
        {
            StartFilters(rotor, angles);
        }

        var keep = Math.Exp(-Math.Tau * parameters.TimeStep * parameters.CutoffFrequency);
        for (var slot = 0; slot < Count; slot++)
        {
            ref var here = ref Slots[slot];
            planes[slot].IsLeaving = IsSteered(slot);
            here.FilteredVelocity = slot < Count - 1 ? Vec3.Lerp(here.Velocity, here.FilteredVelocity, keep) : here.Velocity;
        }

        var rotorSpeed = filter.RelativeSpeed;
        filter.Step(rotor, angles, keep);
        MakeRoom();
        planes.Insert(0, Shed(rotor, angles.DeflectingYaw, keep));
        for (var slot = 0; slot < Count; slot++)
        {
            if (slot + 1 < Count)
            {
                Carry(planes[slot + 1], planes[Math.Min(slot + 2, Count - 1)], Slots[slot], rotorSpeed);
            }

            if (model.Layout.HasAmplitude)
            {
                model.SetAmplitude(planes[slot], Fade(slot), rotor.Diameter, slotWasHeld: slot + 1 < Count);
            }
        }

        if (parameters.Length is { } length)
        {
            planes.Prune(length.End);
        }
    }

    /// <summary>Takes the mean ambient wind (m/s) around the rotor and its turbulence intensity, for the next step.</summary>
    public void SetAmbient(Vec3 mean, double intensity) =>
        (AmbientSpeed, TurbulenceIntensity) = (mean.Dot(planes[0].State.Normal), intensity);

    /// <summary>Drops the oldest planes beyond a count.</summary>
    public void Shorten(int count) => planes.Shorten(count);

    /// <summary>The plane in a slot as array effects see it. The view is valid until the next step.</summary>
    public unsafe PlaneView View(int turbine, int slot)
    {
        ref readonly var state = ref planes[slot].State;
        var layout = model.Layout;
        var values = planes[slot].Values.Pointer;
        return new()
        {
            Turbine = turbine,
            Slot = slot,
            Centre = state.Centre,
            Normal = state.Normal,
            WakeDiameter = state.WakeDiameter,
            Scale = (float)(layout.IsPolar ? Fade(slot) : state.CrossFlowScale),
            Profiles = values,
            Grids = values + layout.GridOffset,
            GridStride = layout.GridLength,
            Window = new(0, 0, layout.Side, layout.Side),
        };
    }

    /// <summary>The velocity of the plane in a slot (m/s).</summary>
    public Vec3 Velocity(int slot) => Slots[slot].Velocity;

    /// <summary>Sets the velocity of the plane in a slot, for the next step.</summary>
    public void SetVelocity(int slot, Vec3 velocity) => Slots[slot].Velocity = velocity;

    /// <summary>Whether a plane's velocity is set by <see cref="SteerDeparted"/> and not by the wind on it.</summary>
    public bool IsSteered(int slot) => Slots[slot].ExitFace != 0;

    /// <summary>Finds the planes that are leaving the domain, and sets their velocities.</summary>
    /// <param name="farmWind">The mean wind at the rotors (m/s) if there is wake-added turbulence, and else zero.</param>
    public void SteerDeparted(DomainExits exits, Vec3 farmWind)
    {
        for (var slot = 0; slot < Count; slot++)
        {
            var plane = planes[slot];
            exits.Steer(ref Slots[slot], plane.State, planes[0].State.Centre, farmWind, parameters.TimeStep);
            Events |= Math.Abs(exits.FaceBeyond(plane.State.Centre)) == 3 ? WakeEvents.LeftVertically : 0;
        }
    }

    /// <summary>Saves or restores the state.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("wake has advanced", ref hasAdvanced);
        archive.Sync("rotor thrust coefficient", ref thrustCoefficient);
        archive.Sync("circulation", ref circulation);
        filter.Sync(archive);
        planes.Sync(archive);
    }

    /// <summary>The share of its deficit that a plane in the buffer at the wake's end still shows. Only polar planes fade.</summary>
    internal double Fade(int slot)
    {
        var distance = planes[slot].State.Distance;
        return model.Layout.IsPolar && parameters.Length is { } length && distance > length.Full
            ? Math.Max(0, (length.End - distance) / (length.End - length.Full))
            : 1;
    }

    private RotorAngles Inspect(RotorState rotor)
    {
        if (!double.IsFinite(rotor.Diameter + rotor.RelativeSpeed + rotor.Hub.Length) || Math.Abs(rotor.Axis.Z) > 0.9999)
        {
            throw new ModelFailureException("the rotor's motion has diverged; shorten the turbine's time step");
        }

        if (rotor.Diameter > parameters.PlaneRadius)
        {
            throw new ModelFailureException(
                $"the rotor's diameter, {rotor.Diameter:F1} m, exceeds the wake planes' radius, {parameters.PlaneRadius:F1} m; "
                + $"give the planes at least {Math.Ceiling(rotor.Diameter / parameters.RadialStep) + 1} radii");
        }

        Events |= rotor.RelativeWind.Dot(rotor.Axis) < 0 ? WakeEvents.WindFromBehind : 0;
        return RotorAngles.Of(rotor);
    }

    /// <summary>A wake of a stated length keeps it in a lull too, where it takes more planes than usual.</summary>
    private void MakeRoom()
    {
        var most = parameters.Length is { } length ? length.End / (SlowestPlane * parameters.TimeStep) : 0;
        planes.Shorten((int)Math.Max(parameters.MaxPlanes, most) - 1);
        planes.ShortenLeaving(parameters.MaxPlanes - 1);
    }

    private void ComputeNearWake(RotorFilter loads, double diameter)
    {
        thrustCoefficient = model.NearWake.Compute(loads.Thrust, loads.Torque, loads.RelativeSpeed, diameter);
        Events |= thrustCoefficient == NearWakeCorrection.LargestThrust ? WakeEvents.ThrustLimited : 0;
    }

    private void StartFilters(RotorState rotor, RotorAngles angles)
    {
        hasAdvanced = true;
        filter.Step(rotor, angles, keep: 0);
        for (var slot = 0; slot < Count; slot++)
        {
            (planes[slot].State.AmbientSpeed, planes[slot].State.TurbulenceIntensity) = (AmbientSpeed, TurbulenceIntensity);
            Slots[slot].FilteredVelocity = Slots[slot].Velocity;
            model.SetWakeDiameter(planes[slot]);
        }
    }

    private WakePlane Shed(RotorState rotor, double yawError, double keep)
    {
        var last = planes[0].State;
        var plane = planes.Take();
        ref var state = ref plane.State;
        state = new()
        {
            Normal = parameters.RoundsNormals
                ? SingleNormals.Filter(last.Normal, SingleNormals.Round(rotor.Axis), (float)keep)
                : Vec3.Lerp(rotor.Axis, last.Normal, keep).Normalized(),
            AmbientSpeed = double.Lerp(AmbientSpeed, last.AmbientSpeed, keep),
            TurbulenceIntensity = double.Lerp(TurbulenceIntensity, last.TurbulenceIntensity, keep),
            RotorDiameter = double.Lerp(rotor.Diameter, last.RotorDiameter, keep),
            YawError = double.Lerp(yawError, last.YawError, keep),
        };
        var centre = position + rotor.Hub + OffsetAtRotor(state.YawError) * PlaneFrame.Of(state.Normal).Lateral;
        state.Centre = Vec3.Lerp(centre, last.Centre, keep);
        ComputeNearWake(filter, state.RotorDiameter);
        circulation = state.RotorDiameter / 2 * state.AmbientSpeed * thrustCoefficient * Math.Sin(filter.Skew) * Math.Cos(filter.Skew);
        model.Shed(plane, new(model.NearWake, filter.RelativeSpeed, thrustCoefficient, circulation, filter.SkewAzimuth));
        model.SetWakeDiameter(plane);
        return plane;
    }

    /// <summary>As in FAST.Farm, the raw velocity moves a plane, and the filtered one only sets how far its deficit is marched.</summary>
    private void Carry(WakePlane plane, WakePlane next, in WakeSlot from, double rotorSpeed)
    {
        ref var state = ref plane.State;
        var travel = parameters.TimeStep * state.Normal.Dot(from.Velocity);
        var marched = Math.Abs(parameters.TimeStep * state.Normal.Dot(from.FilteredVelocity));
        model.March(plane, next, model.ViscosityOn(plane, rotorSpeed), new(marched, state.Distance + Math.Abs(travel)));
        model.SetWakeDiameter(plane);

        // A stalled plane takes the rotor's offset again at every step, also as in FAST.Farm.
        var drift = Math.Abs(travel) < Tolerances.Negligible ? OffsetAtRotor(state.YawError) : DriftPerDistance(state.YawError) * travel;
        state.Centre += parameters.TimeStep * from.Velocity + drift * PlaneFrame.Of(state.Normal).Lateral;
        state.Distance += Math.Abs(travel);
    }

    private double OffsetAtRotor(double yawError) => parameters.Deflection.Offset + parameters.Deflection.OffsetPerYaw * yawError;

    private double DriftPerDistance(double yawError) => parameters.Deflection.Slope + parameters.Deflection.SlopePerYaw * yawError;
}
