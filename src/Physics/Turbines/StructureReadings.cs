using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// What can be read off a turbine's structure once its accelerations are solved (SI units, radians). Vectors are in the base frame,
/// which rides on the platform. A load is the sum of the applied, gravity and inertial loads beyond a cut, never stiffness times strain.
/// </summary>
public sealed class StructureReadings
{
    private readonly StructureModel model;
    private readonly Integrator integrator;
    private readonly Pose pose;
    private readonly Dynamics dynamics;
    private readonly Wrench[] applied;
    private readonly Action<int, Span<Wrench>>? lump;
    private readonly double azimuthOrigin;
    private bool isLoaded;

    // Neighbouring channels are mostly components of one load, and summing it takes a pass over the beam. The tower is blade −1.
    private ((int Blade, int Node) Place, Wrench Load) lastCut;

    /// <param name="lump">Adds the air's loads to the nodes of a blade, or of the tower for −1.</param>
    internal StructureReadings(StructureModel model, Integrator integrator, Action<int, Span<Wrench>>? lump = null)
    {
        (this.lump, GearRatio, azimuthOrigin) = (lump, model.Parameters.Drivetrain.GearRatio, model.Parameters.Rotor.AzimuthOrigin);
        (this.model, this.integrator, pose, dynamics) = (model, integrator, integrator.Pose, integrator.Dynamics);
        applied = new Wrench[Math.Max(model.Tower.Nodes.Length, model.Blades[0].Nodes.Length)];
    }

    /// <summary>The inertial axes.</summary>
    public Frame Inertial => new(pose.Base.ToLocal(Vector3.UnitX), pose.Base.ToLocal(Vector3.UnitY), pose.Up);

    /// <summary>The tower top's axes, which do not yaw.</summary>
    public Frame Top => pose.TopFrame;

    /// <summary>The nacelle's axes.</summary>
    public Frame Nacelle => pose.Nacelle;

    /// <summary>The shaft's fixed axes.</summary>
    public Frame Shaft => pose.Shaft;

    /// <summary>The axes that turn with the shaft.</summary>
    public Frame Rotating =>
        model.Parameters.Rotor.Delta3 == 0 ? pose.Hub : pose.Hub.AboutX(MathF.SinCos((float)-model.Parameters.Rotor.Delta3));

    /// <summary>The rotor's azimuth as it is reported, in [0, 2π).</summary>
    public double Azimuth => Reported(this[Coordinate.Generator] + this[Coordinate.Drivetrain]);

    /// <summary>The generator's, on the low-speed side.</summary>
    public double GeneratorAzimuth => Reported(this[Coordinate.Generator]);

    /// <summary>The rotor's speed relative to the nacelle.</summary>
    public double RotorSpeed => Rate(Coordinate.Generator) + Rate(Coordinate.Drivetrain);

    /// <summary>The gearbox's ratio.</summary>
    public double GearRatio { get; }

    /// <summary>The torque on the high-speed shaft.</summary>
    public double HighSpeedTorque => Vector3.Dot(RotorLoad.Moment, Shaft.X) * integrator.Shaft.Efficiency / GearRatio;

    /// <summary>The torque that the brake exerts against positive rotation; less than its command while it holds the shaft.</summary>
    public double BrakeTorque => integrator.Shaft.IsHeld && integrator.Next.BrakeTorque != 0
        ? HighSpeedTorque - integrator.Next.GeneratorTorque
        : integrator.Shaft.Direction * Math.Abs(integrator.Next.BrakeTorque);

    /// <summary>The rotor's load on the shaft, about the apex, or the teeter pin of two blades.</summary>
    public Wrench RotorLoad =>
        new Wrench(-dynamics.Solved(dynamics.Forms.RotorForce), -dynamics.Solved(dynamics.Forms.RotorMoment)).From(-Undersling * Shaft.X);

    /// <summary>The load of the rotor and the nacelle on the tower top.</summary>
    public Wrench YawBearingLoad => new(-dynamics.Solved(dynamics.Forms.NacelleForce), -dynamics.Solved(dynamics.Forms.NacelleMoment));

    /// <summary>The tower top's angular velocity.</summary>
    public Vector3 TopSpin => pose.TopSpin;

    /// <summary>Its angular acceleration.</summary>
    public Vector3 TopSpinRate => dynamics.Solved(dynamics.Forms.TopAngular);

    /// <summary>The nacelle's angular velocity.</summary>
    public Vector3 NacelleSpin => pose.NacelleSpin;

    /// <summary>Its angular acceleration.</summary>
    public Vector3 NacelleSpinRate => dynamics.Solved(dynamics.Forms.NacelleAngular);

    /// <summary>The platform's motion, in inertial axes.</summary>
    public PlatformMotion Platform
    {
        get
        {
            Vec3 Three(ref State state, Coordinate first) => new(state[first], state[first + 1], state[first + 2]);
            ref State x = ref integrator.State, rate = ref integrator.Derivative;
            const int Rates = State.Coordinates;
            Vector3 spinRate = pose.PlatformAxes.ToOuter(Three(ref rate, Coordinate.PlatformRoll + Rates).ToSingle()) + pose.PlatformBias;
            return new(
                model.Parameters.Platform.Reference, new(Three(ref x, Coordinate.Surge), Three(ref x, Coordinate.PlatformRoll)),
                new(Three(ref x, Coordinate.Surge + Rates), pose.Base.ToOuter(pose.BaseSpin).ToDouble()),
                new(Three(ref rate, Coordinate.Surge + Rates), spinRate.ToDouble()), pose.Base.X.ToDouble(), pose.Base.Y.ToDouble(),
                pose.Base.Z.ToDouble());
        }
    }

    /// <summary>The motion of the tower top.</summary>
    public PointMotion TowerTop => TowerPoint(model.Tower.Nodes.Length - 1);

    /// <summary>Gravity's opposite, which an accelerometer reads on top of the acceleration.</summary>
    public Vector3 Gravity => model.Gravity * pose.Up;

    private float Undersling => (float)model.Parameters.Rotor.Undersling;

    /// <summary>A coordinate.</summary>
    public double this[Coordinate coordinate] => integrator.State[coordinate];

    /// <summary>A coordinate's rate.</summary>
    public double Rate(Coordinate coordinate) => integrator.State.Rate(coordinate);

    /// <summary>A coordinate's acceleration.</summary>
    public double Acceleration(Coordinate coordinate) => integrator.Derivative.Rate(coordinate);

    /// <summary>A blade's pitch.</summary>
    public float Pitch(int blade) => pose.Pitch[blade];

    /// <summary>A blade's coned axes, which do not pitch.</summary>
    public Frame Coned(int blade) => pose.ConedFrame(blade);

    /// <summary>A blade's pitched axes.</summary>
    public Frame Pitched(int blade) => pose.BladeFrame(blade);

    /// <summary>A point's position in the turbine's coordinates.</summary>
    public Vector3 Locate(Vector3 point) => pose.ToInertial(point);

    /// <summary>The velocity and the acceleration of a point given from the tower top in the nacelle's axes.</summary>
    public (Vector3 Velocity, Vector3 Acceleration) NacellePoint(Vec3 point)
    {
        Vector3 arm = Nacelle.ToOuter(point.ToSingle()), drift = Vector3.Cross(NacelleSpin, arm);
        return (pose.TopVelocity + drift,
            dynamics.Solved(dynamics.Forms.Top) - Gravity + Vector3.Cross(NacelleSpinRate, arm) + Vector3.Cross(NacelleSpin, drift));
    }

    /// <summary>A blade's load on the hub, about its root.</summary>
    public Wrench RootLoad(int blade)
    {
        RootLoads(out BladeTriple force, out BladeTriple moment);
        Frame axes = Pitched(blade);
        return new(axes.ToOuter(force.Get(blade)), axes.ToOuter(moment.Get(blade)));
    }

    /// <summary>The motion of a blade's structural node, counted from 1; one beyond the last is the tip.</summary>
    public PointMotion BladePoint(int blade, int node) => BladeMotion(blade).Point(node, Gravity);

    /// <summary>The turn of the principal axes at such a node, in the sense of pitch.</summary>
    public float StructuralTwist(int blade, int node) => model.Blades[blade].Nodes[node].Twist;

    /// <summary>The motion of a blade's tip.</summary>
    public PointMotion Tip(int blade) => BladePoint(blade, model.Blades[blade].Nodes.Length - 1);

    /// <summary>The same with the axes of the last element, in which ElastoDyn gives the tip's acceleration.</summary>
    public PointMotion TipSensor(int blade) =>
        Tip(blade) with { Section = BladePoint(blade, model.Blades[blade].Nodes.Length - 2).Section };

    /// <summary>The load in a blade at a structural node.</summary>
    public Wrench BladeLoad(int blade, int node)
    {
        if (lastCut.Place != (blade, node))
        {
            Apply(blade);
            lastCut = ((blade, node), BladeMotion(blade).Beyond(node, applied));
        }

        return lastCut.Load;
    }

    /// <summary>The motion of a tower node, counted from 1.</summary>
    public PointMotion TowerPoint(int node) => TowerMotion().Point(node, Gravity);

    /// <summary>The load in the tower at a node; 0 is the base.</summary>
    public Wrench TowerLoad(int node)
    {
        if (lastCut.Place != (-1, node))
        {
            Apply(-1);
            dynamics.Dampers?.Lump(applied);
            applied[model.Tower.Nodes.Length - 1] = YawBearingLoad + new Wrench(
                -model.BearingMass * dynamics.Solved(dynamics.Forms.Top), default);
            lastCut = ((-1, node), TowerMotion().Beyond(node, applied));
        }

        return lastCut.Load;
    }

    /// <summary>A blade tip's distance from the yaw axis while it is below the tower top, and from the tower top otherwise.</summary>
    public float TipClearance(int blade)
    {
        Vector3 offset = Nacelle.ToLocal(Tip(blade).Position - pose.Top);
        return (offset.Z > 0 ? offset : offset with { Z = 0 }).Length();
    }

    /// <summary>Solves for the accelerations at the present state.</summary>
    /// <param name="loaded">Whether the structure's input holds the air's loads.</param>
    internal void Refresh(bool loaded = false)
    {
        integrator.Evaluate();
        (lastCut.Place, isLoaded) = ((-1, -1), loaded);
    }

    [MethodImpl(Lanes.Kernel)]
    internal Measurements Measure() => new(
        GearRatio * Rate(Coordinate.Generator), RotorSpeed, Azimuth, this[Coordinate.Yaw], Rate(Coordinate.Yaw),
        pose.Pitch.AsVector3());

    [MethodImpl(Lanes.Kernel)]
    internal LoadMeasurements MeasureLoads(Vec3 hubWind)
    {
        RootLoads(out _, out BladeTriple root);
        Wrench rotor = RotorLoad;
        return new(
            hubWind, (pose.CosPitch * root.X + pose.SinPitch * root.Y).AsVector3(),
            (pose.CosPitch * root.Y - pose.SinPitch * root.X).AsVector3(), rotor.In(Shaft), Rotating.ToLocal(rotor.Moment),
            Nacelle.ToLocal(-dynamics.Solved(dynamics.Forms.NacelleMoment)), Top.ToLocal(dynamics.Solved(dynamics.Forms.Top) - Gravity),
            Shaft.ToLocal(NacelleSpinRate));
    }

    private void Apply(int beam)
    {
        Array.Clear(applied);
        if (isLoaded)
        {
            lump?.Invoke(beam, applied);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private double Reported(double azimuth)
    {
        azimuth += azimuthOrigin;
        return azimuth - Math.Tau * Math.Floor(azimuth * (1 / Math.Tau));
    }

    /// <summary>All blades' loads about their roots, in their pitched axes.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void RootLoads(out BladeTriple force, out BladeTriple moment)
    {
        dynamics.Rotor.BladeLoads(
            dynamics.Solved(dynamics.Forms.Apex), dynamics.Solved(dynamics.Forms.RotorAngular), out force, out moment);
        float radius = (float)model.Parameters.Rotor.HubRadius;
        (moment.X, moment.Y) = (moment.X + radius * force.Y, moment.Y - radius * force.X);
    }

    private BeamMotion BladeMotion(int blade)
    {
        Frame axes = Pitched(blade);
        Vector4 accelerations = new(
            (float)Acceleration(Coordinate.Flap1 + blade), (float)Acceleration(Coordinate.Flap2 + blade),
            (float)Acceleration(Coordinate.Edge + blade), 0);
        return new(
            model.Blades[blade], axes, pose.Apex, axes.ToLocal(pose.ApexVelocity), axes.ToLocal(dynamics.Solved(dynamics.Forms.Apex)),
            axes.ToLocal(pose.RotorSpin), axes.ToLocal(dynamics.Solved(dynamics.Forms.RotorAngular)),
            new(pose.Deflection.Get(blade), 0), new(pose.DeflectionRate.Get(blade), 0), accelerations);
    }

    private BeamMotion TowerMotion() => new(
        model.Tower, Frame.Identity, default, pose.BaseVelocity, dynamics.Solved(dynamics.Forms.Base), pose.BaseSpin,
        dynamics.Solved(dynamics.Forms.BaseAngular), pose.Tower, pose.TowerRate,
        dynamics.Forms.Solution.GetLower().GetLower().AsVector4());
}
