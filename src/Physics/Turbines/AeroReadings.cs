using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>The flow at one tower node, in the base frame (SI units).</summary>
/// <param name="Speed">That of the relative wind across the tower.</param>
/// <param name="Force">Per length.</param>
public readonly record struct TowerReading(Vector3 Wind, Vector3 Velocity, float Speed, Vector3 Force, float Diameter);

/// <summary>What can be read off a turbine's aerodynamics (SI units, radians). Vectors are in the base frame unless stated.</summary>
public sealed class AeroReadings
{
    private readonly Aerodynamics air;
    private readonly Pose pose;
    private readonly Blocks<StructureInput> loads;
    private readonly RadialProjection projection = new();
    private readonly LineLoad[] line;

    internal AeroReadings(Aerodynamics air, Pose pose, Blocks<StructureInput> loads) =>
        (this.air, this.pose, this.loads, line) = (air, pose, loads, new LineLoad[air.Model.Layout.NodeCount]);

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
    public float InflowTimeConstant => air.Induction?.DynamicInflow?.TimeConstant ?? 0;

    /// <summary>The air's load on all blades, about the apex.</summary>
    public Wrench RotorLoad => new(pose.Blade.TransposeTimes(Loads.BladeForce).Sum(), pose.Blade.TransposeTimes(Loads.BladeMoment).Sum());

    /// <summary>The drag of the nacelle, about the tower top.</summary>
    public Wrench NacelleLoad => Loads.Nacelle;

    private ref StructureInput Loads => ref loads[0];

    /// <summary>The air's load on one blade, about the apex.</summary>
    public Wrench BladeLoad(int blade)
    {
        Frame axes = pose.BladeFrame(blade);
        return new(axes.ToOuter(Loads.BladeForce.Get(blade)), axes.ToOuter(Loads.BladeMoment.Get(blade)));
    }

    /// <summary>The same about the blade's root, in its pitched axes.</summary>
    public Wrench RootLoad(int blade) => new Wrench(Loads.BladeForce.Get(blade), Loads.BladeMoment.Get(blade))
        .From((float)-air.Model.HubRadius * Vector3.UnitZ);

    /// <summary>A blade's angle about the shaft from the side on which the wind leaves the disk, less a quarter turn.</summary>
    /// <remarks>For the polar model OpenFAST reports the angle from the upright instead.</remarks>
    public float BladeAzimuth(int blade)
    {
        if (Parameters.Induction.IsProjectedOnAnnulus)
        {
            Vector3 up = Frame.Of(pose.Shaft.X, pose.Coned.Y.Get(blade)).ToLocal(pose.Up);
            return MathF.Atan2(up.Y, up.Z);
        }

        Vector3 downwind = MeanWind - AxialWind * pose.Shaft.X, along = pose.Coned.Z.Get(blade);
        downwind = downwind == default ? -Hub.Y : downwind;
        return MathF.Atan2(Vector3.Dot(along, downwind), Vector3.Dot(along, Vector3.Cross(downwind, pose.Shaft.X)));
    }

    /// <summary>The flow at a blade's node, counted from 0.</summary>
    public SectionReading Section(int blade, int node) => new(air, pose, blade, node);

    /// <summary>The flow at a tower node, counted from 0.</summary>
    public TowerReading TowerSection(int node)
    {
        ref TowerSection s = ref air.Inflow.Tower!.Sections.Node(node);
        return new(
            s.Wind.Vector, s.Velocity.Vector, float.Hypot(s.FlowX.Scalar, s.FlowY.Scalar), new(s.ForceX.Scalar, s.ForceY.Scalar, 0),
            (float)Parameters.Tower!.Nodes[node].Diameter);
    }

    /// <summary>Writes what the wake needs, in inertial axes.</summary>
    internal void ReadRotor(RotorState rotor)
    {
        (rotor.Axis, rotor.Hub) = (Outer(pose.Shaft.X).Normalized(), pose.ToInertial(pose.Apex).ToDouble());
        (rotor.Diameter, rotor.RelativeWind, rotor.RelativeSpeed) = (2 * Radius, Outer(MeanWind), AxialWind);
        projection.Begin(rotor);
        for (int blade = 0; blade < air.Model.Layout.BladeCount; blade++)
        {
            Frame axes = pose.BladeFrame(blade);
            for (int node = 0; node < line.Length; node++)
            {
                SectionReading s = Section(blade, node);
                line[node] = new(Outer(axes.ToOuter(s.Position)), Outer(axes.ToOuter(s.Force)), Outer(axes.ToOuter(s.Moment)));
            }

            projection.Add(rotor, Outer(Vector3.Cross(pose.Shaft.X, pose.Coned.Y.Get(blade))), line);
        }

        projection.Finish(rotor, Parameters.Density);
    }

    private Vec3 Outer(Vector3 vector) => pose.Base.ToOuter(vector).ToDouble();
}
