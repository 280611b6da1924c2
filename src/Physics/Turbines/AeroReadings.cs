using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// The flow at one blade node (SI units, radians). Vectors are in the axes of its momentum balance: downwind, against the rotation,
/// outwards.
/// </summary>
/// <param name="Wind">As disturbed by the tower; <paramref name="FreeWind"/> is without that.</param>
/// <param name="Induced">The induced velocity.</param>
/// <param name="Pitch">The angle of the chord from the plane of rotation.</param>
/// <param name="Cant">The section's lean out of that plane.</param>
/// <param name="Coefficients">Those of lift, drag and moment.</param>
/// <param name="Force">Per length.</param>
public readonly record struct SectionReading(
    Vector3 FreeWind, Vector3 Wind, Vector3 Velocity, Vector3 Induced, float Induction, float Swirl, float Speed, float Attack, float Pitch,
    float Cant, Vector3 Coefficients, Vector3 Force, float Chord, float Pressure);

/// <summary>The flow at one tower node, in the base frame (SI units).</summary>
/// <param name="Speed">That of the relative wind across the tower.</param>
/// <param name="Force">Per length.</param>
public readonly record struct TowerReading(Vector3 Wind, Vector3 Velocity, float Speed, Vector3 Force, float Diameter);

/// <summary>What can be read off a turbine's aerodynamics (SI units, radians). Vectors are in the base frame unless stated.</summary>
public sealed class AeroReadings
{
    private readonly Aerodynamics air;
    private readonly Pose pose;
    private readonly RadialProjection projection = new();
    private readonly LineLoad[] line;

    internal AeroReadings(Aerodynamics air, Pose pose) => (this.air, this.pose, line) = (air, pose, new LineLoad[air.Model.NodeCount]);

    /// <summary>The air's properties and the model's options.</summary>
    public AeroParameters Parameters => air.Model.Parameters;

    /// <summary>The hub's axes.</summary>
    public Frame Hub => pose.Hub;

    /// <summary>The hub's absolute angular velocity about the shaft.</summary>
    public float RotorSpeed => Vector3.Dot(pose.RotorSpin, pose.Shaft.X);

    /// <summary>The largest distance of a blade's tip from the shaft.</summary>
    public float Radius => air.Radius;

    /// <summary>The plain mean, over all blade nodes, of the wind relative to them, without induction.</summary>
    public Vector3 MeanWind => air.MeanWind;

    /// <summary>Its part along the shaft.</summary>
    public float AxialWind => Vector3.Dot(MeanWind, pose.Shaft.X);

    /// <summary>Its angle from the shaft.</summary>
    public float Skew => air.Skew;

    /// <summary>The time constant of dynamic inflow.</summary>
    public float InflowTimeConstant => air.DynamicInflow?.TimeConstant ?? 0;

    /// <summary>The air's load on all blades, about the apex.</summary>
    public Wrench RotorLoad => new(pose.Blade.TransposeTimes(Loads.BladeForce).Sum(), pose.Blade.TransposeTimes(Loads.BladeMoment).Sum());

    /// <summary>The drag of the nacelle, about the tower top.</summary>
    public Wrench NacelleLoad => Loads.Nacelle;

    /// <summary>The loads of the last evaluation.</summary>
    internal ref StructureInput Loads => ref air.Loads;

    /// <summary>The air's load on one blade, about the apex.</summary>
    public Wrench BladeLoad(int blade)
    {
        Frame axes = pose.BladeFrame(blade);
        return new(axes.ToOuter(Loads.BladeForce.Get(blade)), axes.ToOuter(Loads.BladeMoment.Get(blade)));
    }

    /// <summary>The same about the blade's root, in its pitched axes.</summary>
    public Wrench RootLoad(int blade) => new Wrench(Loads.BladeForce.Get(blade), Loads.BladeMoment.Get(blade))
        .From((float)-air.Model.Structure.Parameters.Rotor.HubRadius * Vector3.UnitZ);

    /// <summary>A blade's angle about the shaft from the side on which the wind leaves the disk, less a quarter turn.</summary>
    public float BladeAzimuth(int blade)
    {
        Vector3 downwind = MeanWind - AxialWind * pose.Shaft.X, along = pose.Coned.Z.Get(blade);
        downwind = downwind == default ? -Hub.Y : downwind;
        return MathF.Atan2(Vector3.Dot(along, downwind), Vector3.Dot(along, Vector3.Cross(downwind, pose.Shaft.X)));
    }

    /// <summary>The flow at a blade's node, counted from 0.</summary>
    public SectionReading Section(int blade, int node)
    {
        (int block, int lane) = air.Model.Locate(blade, node);
        ref SectionBlock s = ref air.Sections[block];
        Frame pitched = pose.BladeFrame(blade);
        Frame axes = new(s.Axial.Get(lane), s.Tangential.Get(lane), Vector3.Cross(s.Axial.Get(lane), s.Tangential.Get(lane)));
        float cant = Parameters.Induction.Model == InductionModel.Polar
            ? MathF.Acos(Math.Min(1, s.CosCant[lane]))
            : MathF.Asin(s.SinCant[lane]);
        return new(
            axes.ToLocal(pitched.ToLocal(s.FreeWind.Get(lane))), axes.ToLocal(pitched.ToLocal(s.Wind.Get(lane))),
            axes.ToLocal(s.Velocity.Get(lane)), new(-s.Induction[lane] * s.WindX[lane], s.Swirl[lane] * s.WindY[lane], 0),
            s.Induction[lane], s.Swirl[lane], s.Speed[lane], s.Attack[lane],
            s.Pitch[lane], MathF.CopySign(cant, s.SinCant[lane]), s.Coefficients.Get(lane), axes.ToLocal(s.Force.Get(lane)),
            air.Model.Nodes[block].Chord[lane], (float)Parameters.Density / 2 * s.Speed[lane] * s.Speed[lane]);
    }

    /// <summary>The distance of a blade's node from the tower's surface; 0 without a tower.</summary>
    public float Clearance(int blade, int node)
    {
        (int block, int lane) = air.Model.Locate(blade, node);
        TowerInfluence.Nearest nearest = default;
        air.Inflow.Tower?.Approach(air.Sections[block].Place, out nearest);
        return nearest.Offset.Get(lane).Length() - nearest.Radius[lane];
    }

    /// <summary>The flow at a tower node, counted from 0.</summary>
    public TowerReading TowerSection(int node)
    {
        (int block, int lane) = Math.DivRem(node, Lanes.Count);
        ref TowerSection s = ref air.Inflow.Tower!.Sections[block];
        return new(
            s.Wind.Get(lane), s.Velocity.Get(lane), float.Hypot(s.FlowX[lane], s.FlowY[lane]), new(s.ForceX[lane], s.ForceY[lane], 0),
            (float)Parameters.Tower!.Nodes[node].Diameter);
    }

    /// <summary>Adds a blade's loads to its structural nodes, in its pitched axes.</summary>
    internal void LumpBlade(int blade, Span<Wrench> nodes)
    {
        foreach ((int from, int to, float length, float lever) in air.Model.Transfers[blade].Shares)
        {
            (int block, int lane) = air.Model.Locate(blade, from);
            ref SectionBlock s = ref air.Sections[block];
            Vector3 force = s.Force.Get(lane), arm = length * s.Offset.Get(lane) + lever * new Vector3(s.SlopeX[lane], s.SlopeY[lane], 1);
            nodes[to] += new Wrench(length * force, Vector3.Cross(arm, force) + length * Moment(s, lane));
        }
    }

    internal void LumpTower(Span<Wrench> nodes)
    {
        if (air.Model.Tower is { Parameters.Drag: true } tower)
        {
            foreach ((int from, int to, float length, float lever) in tower.Transfer.Shares)
            {
                ref TowerSection s = ref air.Inflow.Tower!.Sections[from / Lanes.Count];
                Vector3 force = new(Lanes.At(ref s.ForceX, from % Lanes.Count), Lanes.At(ref s.ForceY, from % Lanes.Count), 0);
                nodes[to] = new(nodes[to].Force + length * force, nodes[to].Moment + lever * Vector3.Cross(Vector3.UnitZ, force));
            }
        }
    }

    /// <summary>Writes what the wake needs, in inertial axes.</summary>
    internal void ReadRotor(RotorState rotor)
    {
        (rotor.Axis, rotor.Hub) = (Outer(pose.Shaft.X).Normalized(), pose.ToInertial(pose.Apex).ToDouble());
        (rotor.Diameter, rotor.RelativeWind, rotor.RelativeSpeed) = (2 * Radius, Outer(MeanWind), AxialWind);
        projection.Begin(rotor);
        for (int blade = 0; blade < air.Model.BladeCount; blade++)
        {
            Frame axes = pose.BladeFrame(blade);
            for (int node = 0; node < line.Length; node++)
            {
                (int block, int lane) = air.Model.Locate(blade, node);
                ref SectionBlock s = ref air.Sections[block];
                line[node] = new(
                    Outer(axes.ToOuter(s.Position.Get(lane))), Outer(axes.ToOuter(s.Force.Get(lane))),
                    Outer(axes.ToOuter(Moment(s, lane))));
            }

            projection.Add(rotor, Outer(Vector3.Cross(pose.Shaft.X, pose.Coned.Y.Get(blade))), line);
        }

        projection.Finish(rotor, Parameters.Density);
    }

    private static Vector3 Moment(in SectionBlock section, int lane) =>
        section.Moment[lane] * Vector3.Cross(section.Normal.Get(lane), section.Chordwise.Get(lane));

    private Numerics.Vec3 Outer(Vector3 vector) => pose.Base.ToOuter(vector).ToDouble();
}
