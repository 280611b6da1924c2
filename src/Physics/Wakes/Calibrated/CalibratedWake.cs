using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using static ClusterFarm.Physics.Wakes.Calibrated.CalibratedDeficit;

namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>
/// A calibrated wake. Its planes face the wind, not the rotor, and move with the ambient wind, their own deficit and their own cross-flow
/// (C6). They are thinned out as the wake widens, so that its length costs little. With blockage, planes that stand ahead of the rotor
/// take the first slots.
/// </summary>
internal sealed class CalibratedWake(CalibratedDeficit model, Vec3 position) : Wake(model, position)
{
    /// <summary>The time (s) over which the wind's direction and its gusts are averaged: several turnovers of the small eddies.</summary>
    private const double Memory = 60;

    /// <summary>A plane goes if its neighbours are closer than this share of their distance, or of a diameter near the rotor.</summary>
    private const double Gap = 0.1;

    private readonly int levelsPerAverage = CalibratedModel.Instance.LevelsPerAverage(model.Parameters.TimeStep);
    private readonly double blockage = model.Parameters.Inputs[CalibratedModel.Blockage];
    private readonly double buildUp = model.Parameters.Inputs[CalibratedModel.BuildUp];
    private readonly double crossFlow = model.Parameters.Inputs[CalibratedModel.CrossFlow];
    private readonly double drift = double.DegreesToRadians(model.Parameters.Inputs[CalibratedModel.Drift]);

    // The means over that time of the horizontal wind around the rotor (m/s) and of the variance of its vertical gusts (m²/s²), and the
    // levels that they hold so far.
    private Vec3 meanWind;
    private double meanVariance;
    private long levels;

    public override int RotorSlot => blockage > 0 ? InductionZone.Stations.Length : 0;

    public override double FilteredAmbientSpeed => meanWind.Length;

    /// <summary>Gaps are at least half of <see cref="Gap"/> on average.</summary>
    public static int MostPlanes(double length) =>
        InductionZone.Stations.Length + 3 + (int)(2 * (1 + Math.Log(Math.Max(length, 1))) / Gap);

    public override void Start(RotorState rotor)
    {
        var angles = Inspect(rotor);
        Filter.Step(rotor, angles, keep: 0);
        for (var slot = 0; slot < RotorSlot; slot++)
        {
            Planes.Insert(slot, Planes.Take());
        }

        Shed(rotor, rotor.RelativeWind with { Z = 0 }, rotor.RelativeWind.Length, 0);
    }

    public override void Advance(RotorState rotor)
    {
        Filter.Step(rotor, Inspect(rotor), Keep);
        var share = Math.Max(1.0 / ++levels, 1 - Math.Exp(-Parameters.TimeStep / Memory));
        meanWind = Vec3.Lerp(meanWind, AmbientWind with { Z = 0 }, share);
        meanVariance = double.Lerp(meanVariance, VerticalVariance, share);
        for (var slot = RotorSlot; slot < Count; slot++)
        {
            Carry(Planes[slot], Slots[slot].Velocity);
        }

        var speed = double.Hypot(AmbientWind.X, AmbientWind.Y);
        Shed(rotor, meanWind, speed, Math.Min(Math.Sqrt(meanVariance) / Math.Max(speed, Tolerances.Negligible), 1));
        Thin();
    }

    /// <summary>Takes the ambient wind on a plane, and gives the plane its own velocity in that wind.</summary>
    public override void SetVelocity(int slot, Vec3 velocity)
    {
        var plane = Planes[slot];
        ref var source = ref Source(plane);
        ref readonly var shape = ref Shape(plane);
        source.Wind = Narrow(velocity);
        var (normal, speed) = (plane.State.Normal, velocity.Dot(plane.State.Normal));
        var moving = velocity + speed * ((source.Convection - 1) * normal + shape.Lateral * PlaneFrame.Of(normal).Lateral);

        // The ground stops a sinking wake, a quarter of a diameter above it.
        var rise = velocity.Z + speed * shape.Vertical;
        var clearance = Math.Clamp(4 * shape.Height / plane.State.RotorDiameter - 1, 0, 1);
        Slots[slot].Velocity = moving with { Z = rise > 0 ? rise : rise * clearance };
    }

    public override bool IsSteered(int slot) => levels % levelsPerAverage != 0 || slot < RotorSlot || Planes[slot].IsLeaving;

    /// <summary>A plane keeps its wind between averages, and outside the domain until it is past all of it.</summary>
    public override void SteerDeparted(DomainExits exits, Vec3 farmWind)
    {
        while (Count > RotorSlot + 2 && exits.IsPast(Planes[Count - 2].State))
        {
            Planes.Shorten(Count - 1);
        }

        for (var slot = RotorSlot; slot < Count; slot++)
        {
            var (plane, wind) = (Planes[slot], Source(Planes[slot]).Wind);
            plane.IsLeaving = exits.FaceBeyond(plane.State.Centre) != 0;
            if (IsSteered(slot))
            {
                SetVelocity(slot, new(wind.X, wind.Y, plane.IsLeaving ? 0 : wind.Z));
            }
        }
    }

    public override void Sync(StateArchive archive)
    {
        base.Sync(archive);
        archive.Sync("mean wind", ref meanWind);
        archive.Sync("mean variance", ref meanVariance);
        archive.Sync("levels averaged", ref levels);
        for (var slot = 0; slot < Count; slot++)
        {
            var isLeaving = Planes[slot].IsLeaving;
            archive.Sync("is outside", ref isLeaving);
            Planes[slot].IsLeaving = isLeaving;
        }
    }

    private static Vector3 Narrow(Vec3 wind) => new((float)wind.X, (float)wind.Y, (float)wind.Z);

    private void Carry(WakePlane plane, Vec3 velocity)
    {
        ref var state = ref plane.State;
        state.Centre += Parameters.TimeStep * velocity;
        state.Distance += Parameters.TimeStep * Math.Abs(velocity.Dot(state.Normal));
        model.Mix(plane);
        model.Form(plane, state.Centre.Z - Position.Z);
    }

    /// <summary>Puts a new plane at the rotor, (C5).</summary>
    /// <param name="wind">The wind that it faces.</param>
    /// <param name="speed">The ambient speed (m/s).</param>
    /// <param name="intensity">That of the ambient wind's vertical gusts.</param>
    private void Shed(RotorState rotor, Vec3 wind, double speed, double intensity)
    {
        var normal = (wind.Length > Tolerances.Negligible ? wind : rotor.Axis with { Z = 0 }).Normalized();
        var frame = PlaneFrame.Of(normal);
        ThrustCoefficient = NearWakeCorrection.RotorThrust(Filter.Thrust, Parameters.RadialStep, rotor.Diameter);
        Events |= ThrustCoefficient == NearWakeCorrection.LargestThrust ? WakeEvents.ThrustLimited : 0;

        // The rotor's coefficient is in the wind along its axis. A rotor that the wind meets from behind sheds no wake.
        var thrust = Math.Max(ThrustCoefficient, 0) * Math.Pow(Math.Max(Math.Cos(Filter.Skew), 0), 2);
        var (push, facing) = (-crossFlow * Inflow.Speed * thrust / 4, rotor.Axis.Dot(normal));
        var plane = Planes.Take();
        plane.State = new()
        {
            Centre = Position + rotor.Hub,
            Normal = normal,
            AmbientSpeed = speed,
            TurbulenceIntensity = intensity,
            RotorDiameter = rotor.Diameter,
            WakeDiameter = rotor.Diameter,
        };
        Source(plane) = new()
        {
            Thrust = (float)(thrust * facing),
            Inflow = (float)Inflow.Speed,
            Gusts = (float)Math.Sqrt(intensity * intensity + buildUp * buildUp * Inflow.Variance),
            Lateral = (float)(push * (rotor.Axis.Dot(frame.Lateral) + drift * facing) + Inflow.CrossFlow.Dot(frame.Lateral)),
            Vertical = (float)(push * rotor.Axis.Z + Inflow.CrossFlow.Z),
            Spread = (float)(FirstSpread * rotor.Diameter * rotor.Diameter),
            Wind = Narrow(AmbientWind),
        };
        model.Form(plane, rotor.Hub.Z);
        Planes.Insert(RotorSlot, plane);
        for (var slot = 0; slot < RotorSlot; slot++)
        {
            var distance = InductionZone.Stations[slot] * rotor.Diameter;
            Planes[slot].State = plane.State with { Centre = plane.State.Centre + distance * normal, Distance = distance };
            Shape(Planes[slot]) = InductionZone.At(InductionZone.Stations[slot], Source(plane), rotor.Diameter, rotor.Hub.Z, blockage);
        }
    }

    /// <summary>Removes the planes beyond the wake's end but one, those that have been overtaken, and those that are not needed.</summary>
    private void Thin()
    {
        while (Count > RotorSlot + 2 && Planes[Count - 2].State.Distance >= Parameters.Length!.End)
        {
            Planes.Shorten(Count - 1);
        }

        for (var slot = RotorSlot + 1; slot < Count; slot++)
        {
            double before = Planes[slot - 1].State.Distance, here = Planes[slot].State.Distance;
            var after = slot + 1 < Count ? Planes[slot + 1].State.Distance : double.PositiveInfinity;
            if (here <= before || (after > here && after - before < Gap * Math.Max(here, Planes[slot].State.RotorDiameter)))
            {
                Planes.Remove(slot--);
            }
        }
    }
}
