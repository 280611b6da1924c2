using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// FAST.Farm's wake dynamics. Each step moves every plane one slot on (equations 4.222 to 4.227), marches its deficit, and sheds a new
/// plane into slot 0.
/// </summary>
internal sealed class FastFarmWake(MarchedDeficit model, Vec3 position) : Wake(model, position)
{
    /// <summary>The least mean speed (m/s) at which a wake keeps its stated length. It bounds the planes that pile up in a calm.</summary>
    private const double SlowestPlane = 1;

    /// <summary>Lays out two planes from the rotor at t = 0.</summary>
    public override void Start(RotorState rotor)
    {
        var angles = Inspect(rotor);
        var yawError = angles.DeflectingYaw;

        // The wake's own filter starts with the first step, and until then its channels are zero.
        var first = new RotorFilter(Parameters.Radii);
        first.Step(rotor, angles, keep: 0);
        ComputeNearWake(first, rotor.Diameter);
        var lateral = PlaneFrame.Of(rotor.Axis).Lateral;
        for (var slot = 0; slot < 2; slot++)
        {
            var plane = Planes.Take();
            var distance = slot * first.RelativeSpeed * Parameters.TimeStep;
            plane.State = new()
            {
                Centre = Position + rotor.Hub + distance * rotor.Axis
                    + (OffsetAtRotor(yawError) + DriftPerDistance(yawError) * distance) * lateral,
                Normal = Parameters.RoundsNormals ? SingleNormals.Round(rotor.Axis) : rotor.Axis.Normalized(),
                Distance = distance,
                RotorDiameter = rotor.Diameter,
                WakeDiameter = rotor.Diameter,
                YawError = yawError,
            };

            // FAST.Farm starts Cartesian wakes with two empty planes.
            if (model.Layout.IsPolar)
            {
                model.Shed(plane, new(model.NearWake, first.RelativeSpeed, ThrustCoefficient, 0, 0));
            }

            Planes.Insert(slot, plane);
        }
    }

    public override void Advance(RotorState rotor)
    {
        var angles = Inspect(rotor);
        if (!HasAdvanced)
        {
            StartFilters(rotor, angles);
        }

        var keep = Keep;
        for (var slot = 0; slot < Count; slot++)
        {
            ref var here = ref Slots[slot];
            Planes[slot].IsLeaving = IsSteered(slot);
            here.FilteredVelocity = slot < Count - 1 ? Vec3.Lerp(here.Velocity, here.FilteredVelocity, keep) : here.Velocity;
        }

        var rotorSpeed = Filter.RelativeSpeed;
        Filter.Step(rotor, angles, keep);
        MakeRoom();
        Planes.Insert(0, Shed(rotor, angles.DeflectingYaw, keep));
        for (var slot = 0; slot < Count; slot++)
        {
            if (slot + 1 < Count)
            {
                Carry(Planes[slot + 1], Planes[Math.Min(slot + 2, Count - 1)], Slots[slot], rotorSpeed);
            }

            if (model.Layout.HasAmplitude)
            {
                model.SetAmplitude(Planes[slot], Fade(slot), rotor.Diameter, slotWasHeld: slot + 1 < Count);
            }
        }

        if (Parameters.Length is { } length)
        {
            Planes.Prune(length.End);
        }
    }

    public override bool IsSteered(int slot) => Slots[slot].ExitFace != 0;

    public override void SteerDeparted(DomainExits exits, Vec3 farmWind)
    {
        for (var slot = 0; slot < Count; slot++)
        {
            var plane = Planes[slot];
            exits.Steer(ref Slots[slot], plane.State, Planes[0].State.Centre, farmWind, Parameters.TimeStep);
            Events |= Math.Abs(exits.FaceBeyond(plane.State.Centre)) == 3 ? WakeEvents.LeftVertically : 0;
        }
    }

    /// <summary>A wake of a stated length keeps it in a lull too, where it takes more planes than usual.</summary>
    private void MakeRoom()
    {
        var most = Parameters.Length is { } length ? length.End / (SlowestPlane * Parameters.TimeStep) : 0;
        Planes.Shorten((int)Math.Max(Parameters.MaxPlanes, most) - 1);
        Planes.ShortenLeaving(Parameters.MaxPlanes - 1);
    }

    private void ComputeNearWake(RotorFilter loads, double diameter)
    {
        ThrustCoefficient = model.NearWake.Compute(loads.Thrust, loads.Torque, loads.RelativeSpeed, diameter);
        Events |= ThrustCoefficient == NearWakeCorrection.LargestThrust ? WakeEvents.ThrustLimited : 0;
    }

    private void StartFilters(RotorState rotor, RotorAngles angles)
    {
        HasAdvanced = true;
        Filter.Step(rotor, angles, keep: 0);
        for (var slot = 0; slot < Count; slot++)
        {
            (Planes[slot].State.AmbientSpeed, Planes[slot].State.TurbulenceIntensity) = (AmbientSpeed, TurbulenceIntensity);
            Slots[slot].FilteredVelocity = Slots[slot].Velocity;
            model.SetWakeDiameter(Planes[slot]);
        }
    }

    private WakePlane Shed(RotorState rotor, double yawError, double keep)
    {
        var last = Planes[0].State;
        var plane = Planes.Take();
        ref var state = ref plane.State;
        state = new()
        {
            Normal = Parameters.RoundsNormals
                ? SingleNormals.Filter(last.Normal, SingleNormals.Round(rotor.Axis), (float)keep)
                : Vec3.Lerp(rotor.Axis, last.Normal, keep).Normalized(),
            AmbientSpeed = double.Lerp(AmbientSpeed, last.AmbientSpeed, keep),
            TurbulenceIntensity = double.Lerp(TurbulenceIntensity, last.TurbulenceIntensity, keep),
            RotorDiameter = double.Lerp(rotor.Diameter, last.RotorDiameter, keep),
            YawError = double.Lerp(yawError, last.YawError, keep),
        };
        var centre = Position + rotor.Hub + OffsetAtRotor(state.YawError) * PlaneFrame.Of(state.Normal).Lateral;
        state.Centre = Vec3.Lerp(centre, last.Centre, keep);
        ComputeNearWake(Filter, state.RotorDiameter);
        Circulation = state.RotorDiameter / 2 * state.AmbientSpeed * ThrustCoefficient * Math.Sin(Filter.Skew) * Math.Cos(Filter.Skew);
        model.Shed(plane, new(model.NearWake, Filter.RelativeSpeed, ThrustCoefficient, Circulation, Filter.SkewAzimuth));
        model.SetWakeDiameter(plane);
        return plane;
    }

    /// <summary>As in FAST.Farm, the raw velocity moves a plane, and the filtered one only sets how far its deficit is marched.</summary>
    private void Carry(WakePlane plane, WakePlane next, in WakeSlot from, double rotorSpeed)
    {
        ref var state = ref plane.State;
        var travel = Parameters.TimeStep * state.Normal.Dot(from.Velocity);
        var marched = Math.Abs(Parameters.TimeStep * state.Normal.Dot(from.FilteredVelocity));
        model.March(plane, next, model.ViscosityOn(plane, rotorSpeed), new(marched, state.Distance + Math.Abs(travel)));
        model.SetWakeDiameter(plane);

        // A stalled plane takes the rotor's offset again at every step, also as in FAST.Farm.
        var drift = Math.Abs(travel) < Tolerances.Negligible ? OffsetAtRotor(state.YawError) : DriftPerDistance(state.YawError) * travel;
        state.Centre += Parameters.TimeStep * from.Velocity + drift * PlaneFrame.Of(state.Normal).Lateral;
        state.Distance += Math.Abs(travel);
    }

    private double OffsetAtRotor(double yawError) => Parameters.Deflection.Offset + Parameters.Deflection.OffsetPerYaw * yawError;

    private double DriftPerDistance(double yawError) => Parameters.Deflection.Slope + Parameters.Deflection.SlopePerYaw * yawError;
}
