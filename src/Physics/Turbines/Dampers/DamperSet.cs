using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Dampers;

/// <summary>All dampers of a turbine, and where their loads enter the structure's equations.</summary>
internal sealed class DamperSet
{
    private readonly StructureModel model;
    private readonly Pose pose;
    private readonly Damper[] inNacelle, inPlatform;
    private readonly (Damper Damper, BeamNode Section)[] inTower;
    private readonly Blocks<LoadForms> work = new(1);

    public DamperSet(StructureModel model, Dynamics dynamics, Pose pose, Stepping stepping)
    {
        (this.model, this.pose) = (model, pose);
        All = Array.ConvertAll(model.Parameters.Dampers, parameters => new Damper(parameters, dynamics, pose, stepping));
        (inNacelle, inPlatform) = (On(Carrier.Nacelle), On(Carrier.Platform));
        inTower = Array.ConvertAll(
            On(Carrier.Tower), damper => (damper, model.Tower.Follow(model.Parameters.Tower.Base + damper.Parameters.Point.Z)));

        Damper[] On(Carrier carrier) => Array.FindAll(All, damper => damper.Parameters.Carrier == carrier);
    }

    /// <summary>In the order of their parameters.</summary>
    public Damper[] All { get; }

    /// <summary>The fraction of the turbine's step at which the structure is being evaluated.</summary>
    public float Phase { get; set; } = 1;

    /// <summary>Takes the masses to the end of the coming step.</summary>
    public void Advance()
    {
        foreach (Damper damper in All)
        {
            damper.Advance();
        }
    }

    /// <inheritdoc cref="Damper.Observe"/>
    public void Observe(bool first)
    {
        foreach (Damper damper in All)
        {
            damper.Observe(first);
        }
    }

    /// <summary>Adds the nacelle's dampers to the load on the yaw bearing.</summary>
    [MethodImpl(Kernel)]
    public void LoadNacelle(ref Forms f, int part)
    {
        ref LoadForms load = ref Lane.Part(ref work[0], part);
        (load.Linear.Value, load.Angular.Value) = (f.Top, f.NacelleAngular);
        foreach (Damper damper in inNacelle)
        {
            Vector3 arm = pose.Nacelle.ToOuter(damper.Parameters.Point.ToSingle());
            damper.Demand(ref f, part, Phase, new(pose.Nacelle, pose.NacelleSpin, arm), ref load);
            f.NacelleForce += load.Force;
            f.NacelleMoment += load.Moment;
        }
    }

    /// <summary>Adds the other dampers to the tower's equations, and to the load that moves the tower and the platform.</summary>
    [MethodImpl(Kernel)]
    public void LoadBase(ref Forms f, int part)
    {
        ref LoadForms load = ref Lane.Part(ref work[0], part);
        foreach ((Damper damper, BeamNode section) in inTower)
        {
            LoadTower(ref f, part, damper, section, ref load);
            AddToBase(ref f, load, section.Position(pose.Tower));
        }

        (load.Linear.Value, load.Angular.Value) = (f.Base, f.BaseAngular);
        foreach (Damper damper in inPlatform)
        {
            Vector3 arm = model.Reference + damper.Parameters.Point.ToSingle();
            damper.Demand(ref f, part, Phase, new(Frame.Identity, pose.BaseSpin, arm), ref load);
            AddToBase(ref f, load, default);
        }
    }

    /// <summary>Adds each tower damper's load to the nearest structural node.</summary>
    public void Lump(Span<Wrench> nodes)
    {
        ModalBeam tower = model.Tower;
        foreach ((Damper damper, BeamNode section) in inTower)
        {
            int nearest = Math.Clamp((int)Math.Ceiling(damper.Parameters.Point.Z / tower.ElementLength), 1, tower.Nodes.Length - 2);
            Vector3 point = section.Position(pose.Tower) + OnTower(damper, section).Arm;
            nodes[nearest] += damper.BaseLoad.From(point - tower.Nodes[nearest].Position(pose.Tower));
        }
    }

    public void Sync(StateArchive archive) => Array.ForEach(All, damper => damper.Sync(archive));

    [MethodImpl(Inline)]
    private void AddToBase(ref Forms f, in LoadForms load, Vector3 place)
    {
        if (model.PlatformMoves)
        {
            f.BaseForce += load.Force;
            f.BaseMoment += load.Moment.Value + ((Lane3)place).Cross(load.Force);
        }
    }

    private Anchor OnTower(Damper damper, BeamNode section)
    {
        Frame axes = Frame.SmallRotation(section.Rotation(pose.Tower));
        return new(axes, pose.BaseSpin + section.Rotation(pose.TowerRate), axes.ToOuter(damper.Parameters.Point.ToSingle() with { Z = 0 }));
    }

    [MethodImpl(Kernel)]
    private void LoadTower(ref Forms f, int part, Damper damper, BeamNode section, ref LoadForms load)
    {
        Vector4 q = pose.Tower, rate = pose.TowerRate, lift = -Vector4.Transform(q, section.Shortening);
        Vector3 bias = 2 * Vector3.Cross(pose.BaseSpin, section.Velocity(q, rate)) + section.Velocity(rate, rate).Z * Vector3.UnitZ;
        load.Linear.Value = f.PlusConstant(f.Carry(f.Base, f.BaseAngular, pose.BaseSpin, section.Position(q)), bias)
            + new Lane3(f.PerMode(section.ShapeX), f.PerMode(section.ShapeY), f.PerMode(lift));
        load.Angular.Value = f.PlusConstant(f.BaseAngular, Vector3.Cross(pose.BaseSpin, section.Rotation(rate)))
            + new Lane3(f.PerMode(-section.SlopeY), f.PerMode(section.SlopeX), 0);
        damper.Demand(ref f, part, Phase, OnTower(damper, section), ref load);
        for (int mode = 0; mode <= (int)Coordinate.SideSide2; mode++)
        {
            f.Rows[mode] += load.Force.Dot(new Vector3(section.ShapeX[mode], section.ShapeY[mode], lift[mode]))
                + load.Moment.Dot(new Vector3(-section.SlopeY[mode], section.SlopeX[mode], 0));
        }
    }
}
