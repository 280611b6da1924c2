using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The air's loads on one turbine, evaluated once per step, for all blade nodes at once. It knows the rigid bodies' pose, and asks the
/// rotor and the tower only where their sections are and how they move.
/// </summary>
internal sealed class Aerodynamics
{
    private readonly Pose pose;
    private readonly IRotor rotor;
    private readonly LaneBlocks<NodeBlock> nodes;
    private readonly TableSelection tables;
    private readonly PolarLookup polars;
    private readonly int firstTip;
    private readonly bool lagging, pitches;
    private float[] marked = [];
    private Vector3 meanWind;

    /// <param name="tower">Null if the model has no tower.</param>
    public Aerodynamics(AeroModel model, Pose pose, IRotor rotor, ITower? tower, double timeStep)
    {
        (Model, this.pose, this.rotor, nodes, Sections) = (model, pose, rotor, model.Nodes, new(model.Blocks));
        AeroParameters parameters = model.Parameters;
        (Kinematics, tables) = (new(model, pose, rotor, Sections), new(model));
        (Inflow, polars) = (new(model, pose, tower, Sections, Kinematics.Motion, timeStep), new(tables));
        Induction = parameters.Induction.Model == InductionModel.None ? null : new(model, pose, Sections, tables, timeStep);
        Unsteady = parameters.Unsteady.Model switch
        {
            UnsteadyModel.None => null,
            UnsteadyModel.Gonzalez or UnsteadyModel.MinnemaPierce => new BeddoesLeishman(model, Sections, tables, timeStep),
            _ => new HansenGaunaaMadsen(model, Sections, tables, timeStep),
        };

        // Substeps that stand for the deck's own steps are each led by the wind; those of DTAero lie between a led start and the end.
        if (Unsteady is not null && parameters is { WindLead: < 1, Unsteady.Substeps: > 1 })
        {
            Inflow.KeepLeads(Unsteady.Leads);
        }

        firstTip = model.Layout.Locate(0, model.Layout.NodeCount - 1);
        lagging = parameters.WindLeadsStates && (Unsteady is not null || Induction?.DynamicInflow is not null);
        pitches = Array.Exists(model.Aerofoils, aerofoil => aerofoil.Polars[0].Moment is not null);
    }

    public AeroModel Model { get; }

    public LaneBlocks<SectionBlock> Sections { get; }

    public BladeKinematics Kinematics { get; }

    public Inflow Inflow { get; }

    public RotorInduction? Induction { get; }

    public UnsteadyAerofoil? Unsteady { get; }

    /// <summary>The plain mean over the nodes of the wind relative to them, without induction, in the base frame.</summary>
    public Vector3 MeanWind => meanWind;

    /// <summary>The largest distance of a blade's tip from the shaft.</summary>
    public float Radius
    {
        [MethodImpl(Inline)]
        get => float.MaxNative(float.MaxNative(TipRadius(0), TipRadius(1)), TipRadius(Model.Layout.BladeCount - 1));
    }

    /// <summary>The angle between the shaft and the mean wind.</summary>
    public float Skew
    {
        [MethodImpl(Kernel)]
        get => meanWind.Length() is >= RotorInduction.Still and var speed
            ? LaneMath.Acos(float.ClampNative(Vector3.Dot(meanWind, pose.Shaft.X) / speed, -1, 1))
            : 0;
    }

    /// <summary>Each blade's aerofoil command.</summary>
    public Vector128<float> Command { get; set; }

    /// <summary>Advances to the structure's present pose, and hands the rotor and the tower their loads.</summary>
    /// <param name="step">The number of steps since t = 0.</param>
    [MethodImpl(Kernel)]
    public void Advance(ITurbineWind wind, long step, double time)
    {
        for (int at = Model.FirstUnsteady; at < Sections.Length; at++)
        {
            ref SectionBlock section = ref Sections[at];
            section.StartAttack.Value = section.Attack;
            section.StartSpeed.Value = section.Speed;
            section.StartPitchRate.Value = section.PitchRate;
        }

        Kinematics.Update();
        meanWind = Inflow.Update(wind, time, lagging && step > 0);
        if (tables.Varies && Induction is not null)
        {
            ChooseTables(induced: false);
        }

        Induction?.Induce(meanWind, Skew, Radius, first: step == 0);
        FindFlow();
        if (tables.Varies)
        {
            ChooseTables(induced: true);
        }

        if (Unsteady is HansenGaunaaMadsen)
        {
            Kinematics.FindPitchRates();
        }

        if (Unsteady?.Advance(step) == true)
        {
            BlendWithStatic(Unsteady.Shares);
        }
        else
        {
            ReadStatic();
        }

        FindLoads();
        rotor.TakeLoads(Sections);
    }

    /// <summary>Remembers the state, so that the step can be taken again.</summary>
    public void Mark()
    {
        Span<float> flow = Sections.Floats, memory = Unsteady is null ? [] : Unsteady.Memory;
        marked = marked.Length > 0 ? marked : new float[flow.Length + memory.Length];
        flow.CopyTo(marked);
        memory.CopyTo(marked.AsSpan(flow.Length));
    }

    public void Rewind()
    {
        marked.AsSpan(0, Sections.Floats.Length).CopyTo(Sections.Floats);
        marked.AsSpan(Sections.Floats.Length).CopyTo(Unsteady is null ? [] : Unsteady.Memory);
        Unsteady?.Recall();
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("sections", Sections.Span);
        archive.Sync("unsteady aerofoils", Unsteady is null ? [] : Unsteady.Memory);
        archive.Sync("mean wind", ref meanWind);
        Kinematics.Forget();
        if (archive is { IsRestoring: true, Version: < 2 })
        {
            Model.Layout.Rearrange(Sections.Floats);
            Model.Layout.Rearrange(Unsteady is null ? [] : Unsteady.Memory);
        }

        if (archive.IsRestoring)
        {
            Unsteady?.Recall();
        }

        // Only channels read these between steps.
        if (archive.Version >= 2)
        {
            archive.Sync("tower sections", Inflow.Tower is { } tower ? tower.Sections.Span : []);
            archive.Sync("unsteady shares", Unsteady is null ? [] : Unsteady.Shares.Span);
            Induction?.Sync(archive);
        }
    }

    [MethodImpl(Inline)]
    private float TipRadius(int blade) => Sections.Node(firstTip + blade).Radius.Scalar;

    /// <summary>The velocity triangle: Vx (1 − a) through the disk, and Vy (1 + a′) against the rotation.</summary>
    [MethodImpl(Kernel)]
    private void FindFlow()
    {
        for (int at = 0; at < Sections.Length; at++)
        {
            ref SectionBlock section = ref Sections[at];
            Lane axial = Fnma(section.WindX, section.Induction, section.WindX);
            Lane tangential = Fma(section.WindY, section.Swirl, section.WindY);
            Lane3 flow = (axial * section.Axial).Plus(tangential, section.Tangential);
            Lane across = flow.Dot(section.Normal), along = flow.Dot(section.Chordwise);

            // The offset keeps still air finite.
            Lane perSpeed = 1 / Sqrt(Fma(across, across, Fma(along, along, 1e-20f)));
            section.Attack.Value = LaneMath.Atan2(across, along);
            section.SinAttack.Value = across * perSpeed;
            section.CosAttack.Value = along * perSpeed;

            Lane acrossSpan = axial * section.CosCant;
            section.Speed.Value = Sqrt(Fma(acrossSpan, acrossSpan, tangential * tangential));
        }
    }

    /// <param name="induced">Whether the flow is known; before that, the Reynolds number is that of the relative wind.</param>
    [MethodImpl(Kernel)]
    private void ChooseTables(bool induced)
    {
        for (int block = 0; block < Sections.Blocks; block++)
        {
            LaneField keys = default;
            bool byReynolds = Model.Parameters.Tables == TableChoice.Reynolds;
            for (int part = 0, at = block * Lane.Parts; part < Lane.Parts; part++, at++)
            {
                ref SectionBlock section = ref Sections[at];
                Lane speed = induced ? section.Speed : Sqrt(Fma(section.WindX, section.WindX, section.WindY * section.WindY));
                Lane reynolds = Max(speed * nodes[at].Chord / (float)Model.Parameters.Viscosity, 1e-3f);
                Part(ref keys, part).Value = byReynolds ? reynolds : Model.Layout.Spread(Command, part);
            }

            tables.Choose(block, byReynolds ? Vector512.Log(keys.Block) : keys.Block, induced);
        }
    }

    [MethodImpl(Kernel)]
    private void ReadStatic()
    {
        for (int at = 0; at < Sections.Length; at++)
        {
            polars.Aim(at, Sections[at].Attack);
        }

        polars.Seek();
        for (int at = 0; at < Sections.Length; at++)
        {
            Sections[at].Coefficients.Value = polars.Columns(at);
        }
    }

    /// <summary>A whole block is blended or not, so that a lane's last bit does not depend on the processor's width.</summary>
    [MethodImpl(Kernel)]
    private void BlendWithStatic(LaneBlocks<LaneField> shares)
    {
        for (int block = 0; block < Sections.Blocks; block++)
        {
            if (!Any((shares.Block(block).Block < 1) & nodes.Block(block).IsNode.Block))
            {
                continue;
            }

            int first = block * Lane.Parts, end = first + Lane.Parts;
            for (int at = first; at < end; at++)
            {
                polars.Aim(at, Sections[at].Attack);
            }

            polars.Seek(first, end);
            for (int at = first; at < end; at++)
            {
                // Where the unsteady model has no share, its result need not be finite.
                Lane3 steady = polars.Columns(at), extra = Sections[at].Coefficients.Value - steady;
                Lane isUsed = shares[at] > 0;
                Lane3 used = new(extra.X & isUsed, extra.Y & isUsed, extra.Z & isUsed);
                Sections[at].Coefficients.Value = steady.Plus(shares[at], used);
            }
        }
    }

    [MethodImpl(Kernel)]
    private void FindLoads()
    {
        Lane halfDensity = (float)Model.Parameters.Density / 2, momentSwitch = pitches ? 1 : 0;
        for (int at = 0; at < Sections.Length; at++)
        {
            ref SectionBlock section = ref Sections[at];
            ref NodeBlock node = ref nodes[at];
            Lane chord = node.Chord, speed = section.Speed, isNode = node.IsNode, sin = section.SinAttack, cos = section.CosAttack;
            Lane forcePerCoefficient = halfDensity * chord * speed * speed, moment = momentSwitch * section.Coefficients.Z;
            Lane lift = (forcePerCoefficient * section.Coefficients.X) & isNode;
            Lane drag = (forcePerCoefficient * section.Coefficients.Y) & isNode;
            section.Force.Value = (Fma(lift, cos, drag * sin) * section.Normal).Plus(Fnma(lift, sin, drag * cos), section.Chordwise);
            section.Coefficients.Z.Value = moment;
            section.Moment.Value = (forcePerCoefficient * chord * moment) & isNode;
        }
    }
}
