using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The air's loads on one turbine, evaluated once per step, for all blade nodes at once.</summary>
internal sealed class Aerodynamics
{
    // A wind below this (m/s) has no direction.
    private const float Still = 1e-9f;
    private readonly Pose pose;
    private readonly Blocks<NodeBlock> nodes;
    private readonly BladeKinematics kinematics;
    private readonly TableSelection tables;
    private readonly PolarLookup polars;
    private readonly InductionSolver? solver;
    private readonly UnsteadyAerofoil? unsteady;
    private readonly int tipBlock;
    private readonly Vector512<int> tipLanes;
    private readonly bool lagging, pitches;
    private readonly Blocks<StructureInput> loads = new(1);
    private float[] marked = [];
    private Vector3 meanWind;

    public Aerodynamics(AeroModel model, Pose pose, double timeStep)
    {
        (Model, this.pose, nodes, Sections) = (model, pose, model.Nodes, new(model.Blocks));
        AeroParameters parameters = model.Parameters;
        (kinematics, tables) = (new(model, pose, Sections), new(model));
        (Inflow, polars) = (new(model, pose, Sections, kinematics, timeStep), new(tables));
        solver = parameters.Induction.Model switch
        {
            InductionModel.Classic => new(model, Sections, new ClassicBalance(model, Sections, tables)),
            InductionModel.Polar => new(model, Sections, new PolarBalance(model, Sections, tables)),
            _ => null,
        };
        DynamicInflow = solver is not null && parameters.Induction.Dynamic != DynamicInflowModel.None
            ? new(model, Sections, (float)timeStep)
            : null;
        unsteady = parameters.Unsteady.Model switch
        {
            UnsteadyModel.None => null,
            UnsteadyModel.Gonzalez or UnsteadyModel.MinnemaPierce => new BeddoesLeishman(model, Sections, tables, timeStep),
            _ => new HansenGaunaaMadsen(model, Sections, tables, timeStep),
        };
        (tipBlock, int tipLane) = model.Locate(0, model.NodeCount - 1);
        tipLanes = Vector512<int>.Indices - Vector512<int>.Indices / model.BladeCount * model.BladeCount + Vector512.Create(tipLane);
        lagging = parameters.WindLeadsStates && (unsteady is not null || DynamicInflow is not null);
        pitches = Array.Exists(model.Aerofoils, aerofoil => aerofoil.Polars[0].Moment is not null);
    }

    public AeroModel Model { get; }

    public Blocks<SectionBlock> Sections { get; }

    /// <summary>What acts on the structure at the present instant.</summary>
    public ref StructureInput Loads => ref loads[0];

    public Inflow Inflow { get; }

    public DynamicInflow? DynamicInflow { get; }

    /// <summary>The plain mean over the nodes of the wind relative to them, without induction, in the base frame.</summary>
    public Vector3 MeanWind => meanWind;

    /// <summary>The largest distance of a blade's tip from the shaft.</summary>
    public float Radius
    {
        get
        {
            ref float first = ref At(ref Sections[tipBlock].Radius, tipLanes.ToScalar());
            return float.MaxNative(float.MaxNative(first, Unsafe.Add(ref first, 1)), Unsafe.Add(ref first, Model.BladeCount - 1));
        }
    }

    /// <summary>The angle between the shaft and the mean wind.</summary>
    public float Skew =>
        meanWind.Length() < Still ? 0 : MathF.Acos(Math.Clamp(Vector3.Dot(meanWind, pose.Shaft.X) / meanWind.Length(), -1, 1));

    /// <summary>Each blade's aerofoil command.</summary>
    public Vector128<float> Command { get; set; }

    /// <summary>Advances to the structure's present pose, and writes the air's part of <see cref="Loads"/>.</summary>
    /// <param name="step">The number of steps since t = 0.</param>
    [MethodImpl(Kernel)]
    public void Advance(ITurbineWind wind, long step, double time)
    {
        for (int block = 0; block < Sections.Length && unsteady is not null; block++)
        {
            ref SectionBlock section = ref Sections[block];
            (section.StartAttack, section.StartSpeed, section.StartPitchRate) = (section.Attack, section.Speed, section.PitchRate);
        }

        kinematics.Update();
        meanWind = Inflow.Update(wind, time, lagging && step > 0, ref Loads);
        if (solver is not null)
        {
            Induce(step == 0);
        }

        FindFlow();
        ChooseTables(induced: true);
        if (unsteady is HansenGaunaaMadsen)
        {
            kinematics.FindPitchRates();
        }

        if (unsteady?.Advance(step) == true)
        {
            BlendWithStatic();
        }
        else
        {
            ReadStatic();
        }

        FindLoads();
        kinematics.SumLoads(ref Loads);
    }

    /// <summary>Remembers the state, so that the step can be taken again.</summary>
    public void Mark()
    {
        Span<float> flow = Sections.Floats, memory = unsteady is null ? [] : unsteady.Memory;
        marked = marked.Length > 0 ? marked : new float[flow.Length + memory.Length];
        flow.CopyTo(marked);
        memory.CopyTo(marked.AsSpan(flow.Length));
    }

    public void Rewind()
    {
        marked.AsSpan(0, Sections.Floats.Length).CopyTo(Sections.Floats);
        marked.AsSpan(Sections.Floats.Length).CopyTo(unsteady is null ? [] : unsteady.Memory);
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("sections", Sections.Span);
        archive.Sync("unsteady aerofoils", unsteady is null ? [] : unsteady.Memory);
        archive.Sync("mean wind", ref meanWind);

        // Only channels read these between steps.
        if (archive.Version >= 2)
        {
            archive.Sync("tower sections", Inflow.Tower is { } tower ? tower.Sections.Span : []);
            DynamicInflow?.Sync(archive);
        }
    }

    /// <summary>
    /// The steady induction, then dynamic inflow, then Pitt and Peters's skew, then the fade below a tip-speed ratio of 2.
    /// </summary>
    [MethodImpl(Kernel)]
    private void Induce(bool first)
    {
        Vector3 axis = pose.Shaft.X;
        float through = Vector3.Dot(meanWind, axis), skew = Skew, radius = Radius;
        float ratio = Math.Abs(through) < Still ? 0 : Math.Abs(Vector3.Dot(pose.RotorSpin, axis) * radius / through);
        float fade = ratio >= 2 ? 1 : ratio <= 1 ? 0 : (1 - MathF.Cos(MathF.PI * (ratio - 1))) / 2;
        if (fade > 0 || DynamicInflow is not null || first)
        {
            ChooseTables(induced: false);
            solver!.Solve(skew, first);
        }

        DynamicInflow?.Filter(radius, through, first);
        Vector3 across = meanWind - through * axis;
        Redistribute(across.Length() < Still ? default : Vector3.Normalize(across), skew, fade);
    }

    /// <summary>a ← a [1 + K (r/R) tan(χ/2) cos ψ] with χ = (1 + 0.6 a) χ₀, ψ being measured from where the wind leaves the disk.</summary>
    [MethodImpl(Kernel)]
    private void Redistribute(Vector3 downwind, float skew, float fade)
    {
        InductionParameters parameters = Model.Parameters.Induction;
        Vector128<float> cosAzimuth = pose.Coned.Z.Dot(BladeTriple.Of(downwind)) / Model.Structure.CosCone;
        Wide amplitude = (float)parameters.SkewFactor * Model.Spread(cosAzimuth) / Permute(Sections[tipBlock].Radius, tipLanes);
        for (int block = 0; block < Sections.Length; block++)
        {
            ref SectionBlock section = ref Sections[block];
            Wide half = Min(Fma(section.Induction, All(0.3f * skew), All(0.5f * skew)), MathF.PI / 4), square = half * half;
            Wide tangent = half * (105 - 10 * square) / Fma(square - 45, square, All(105));
            Wide change = amplitude * section.Radius * (parameters.Model == InductionModel.Polar ? tangent * section.Loss : tangent);
            section.Induction = fade * Fma(section.Induction, change & nodes[block].IsSolved, section.Induction);
            section.Swirl *= fade;
        }
    }

    [MethodImpl(Kernel)]
    private void FindFlow()
    {
        for (int block = 0; block < Sections.Length; block++)
        {
            ref SectionBlock section = ref Sections[block];
            Wide u = section.WindX * (1 - section.Induction), w = Fma(section.WindY, section.Swirl, section.WindY);
            Wide axial = u * section.CosCant;
            Triple flow = (u * section.Axial).Plus(w, section.Tangential);
            Wide across = flow.Dot(section.Normal), along = flow.Dot(section.Chordwise);
            Wide scale = 1 / Sqrt(Fma(across, across, Fma(along, along, All(1e-20f))));
            (section.Attack, section.SinAttack, section.CosAttack) = (LaneMath.Atan2(across, along), across * scale, along * scale);
            section.Speed = Sqrt(Fma(axial, axial, w * w));
        }
    }

    [MethodImpl(Kernel)]
    private void ChooseTables(bool induced)
    {
        for (int block = 0; block < Sections.Length && tables.Varies; block++)
        {
            ref SectionBlock section = ref Sections[block];
            Wide speed = induced ? section.Speed : Sqrt(Fma(section.WindX, section.WindX, section.WindY * section.WindY));
            Wide reynolds = Max(speed * nodes[block].Chord / (float)Model.Parameters.Viscosity, 1e-3f);
            tables.Choose(
                block, Model.Parameters.Tables == TableChoice.Reynolds ? Vector512.Log(reynolds) : Model.Spread(Command), induced);
        }
    }

    [MethodImpl(Kernel)]
    private void ReadStatic()
    {
        for (int block = 0; block < Sections.Length; block++)
        {
            polars[block].Angle = Sections[block].Attack;
        }

        polars.Read();
        for (int block = 0; block < Sections.Length; block++)
        {
            Sections[block].Coefficients = polars[block].Value;
        }
    }

    [MethodImpl(Kernel)]
    private void BlendWithStatic()
    {
        for (int block = 0; block < Sections.Length; block++)
        {
            ref SectionBlock section = ref Sections[block];
            Wide share = unsteady!.Share(block, section.Attack, section.Speed);
            if (Any((share < 1) & nodes[block].IsNode))
            {
                polars.Read(block, section.Attack);
                Triple still = polars[block].Value, extra = section.Coefficients - still;
                Wide used = share > 0;
                section.Coefficients = still.Plus(share, new(extra.X & used, extra.Y & used, extra.Z & used));
            }
        }
    }

    [MethodImpl(Kernel)]
    private void FindLoads()
    {
        float halfDensity = (float)Model.Parameters.Density / 2, moment = pitches ? 1 : 0;
        for (int block = 0; block < Sections.Length; block++)
        {
            ref SectionBlock section = ref Sections[block];
            Wide scale = halfDensity * nodes[block].Chord * section.Speed * section.Speed, real = nodes[block].IsNode;
            Wide lift = (scale * section.Coefficients.X) & real, drag = (scale * section.Coefficients.Y) & real;
            section.Force = (Fma(lift, section.CosAttack, drag * section.SinAttack) * section.Normal)
                .Plus(drag * section.CosAttack - lift * section.SinAttack, section.Chordwise);
            section.Moment = (scale * nodes[block].Chord * (section.Coefficients.Z *= moment)) & real;
        }
    }
}
