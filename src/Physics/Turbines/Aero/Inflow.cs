using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Finds the wind that the blades' sections meet before induction, and the air's load on the tower and the nacelle.</summary>
internal sealed class Inflow
{
    private readonly AeroModel model;
    private readonly Pose pose;
    private readonly Blocks<SectionBlock> sections;
    private readonly BladeKinematics kinematics;
    private readonly WindSampler sampler;
    private readonly (float Sin, float Cos)[] sector;
    private readonly int towerStart;
    private readonly double timeStep;

    public Inflow(AeroModel model, Pose pose, Blocks<SectionBlock> sections, BladeKinematics kinematics, double timeStep)
    {
        (this.model, this.pose, this.sections, this.kinematics, this.timeStep) = (model, pose, sections, kinematics, timeStep);
        Tower = model.Tower is { } tower ? new(tower, pose, (float)model.Parameters.Density) : null;
        sector = Array.ConvertAll(model.Parameters.SectorAngles, angle => MathF.SinCos((float)angle));
        towerStart = sections.Length * (1 + sector.Length);
        sampler = new(pose, towerStart + (Tower?.Sections.Length ?? 0));
    }

    public TowerFlow? Tower { get; }

    /// <summary>Samples the wind at the present pose. Returns its plain mean over the blades' nodes, relative to them.</summary>
    /// <param name="lead">Whether to move the states' idea of the step's start by the change of the wind since then.</param>
    [MethodImpl(Kernel)]
    public Vector3 Update(ITurbineWind wind, double time, bool lead, ref StructureInput loads)
    {
        Place();
        if (lead && sector.Length > 0)
        {
            RecallSectors(wind, time - timeStep);
        }

        Sample(wind, time);
        Tower?.Load(ref loads);
        if (model.Parameters.Nacelle is { } nacelle)
        {
            loads.Nacelle = NacelleDrag(nacelle, wind.Sample(time, pose.ToInertial(pose.Top).ToDouble()).ToSingle());
        }

        if (lead)
        {
            Lead();
        }

        Disturb();
        Vector3 mean = Resolve();
        if (sector.Length > 0)
        {
            AverageSectors();
        }

        return mean;
    }

    [MethodImpl(Kernel)]
    private void Place()
    {
        for (int block = 0; block < sections.Length; block++)
        {
            sampler.Place(block, sections[block].Place);
        }

        if (sector.Length > 0)
        {
            PlaceSectors();
        }

        Tower?.Move();
        int towerBlocks = Tower?.Sections.Length ?? 0;
        for (int block = 0; block < towerBlocks; block++)
        {
            sampler.Place(towerStart + block, Tower!.Sections[block].Place);
        }
    }

    [MethodImpl(Kernel)]
    private void Sample(ITurbineWind wind, double time)
    {
        sampler.Sample(wind, time);
        for (int block = 0; Tower is not null && block < Tower.Sections.Length; block++)
        {
            Tower.Sections[block].Wind = sampler.Wind(towerStart + block);
        }
    }

    /// <summary>With sectors, the states miss only the wind's change in time, and not the change that comes of the nodes' motion.</summary>
    private void RecallSectors(ITurbineWind wind, double start)
    {
        sampler.Sample(wind, start);
        for (int block = 0; block < sections.Length; block++)
        {
            sections[block].FreeWind = SectorMean(block);
        }
    }

    [MethodImpl(Inline)]
    private Triple SectorMean(int block)
    {
        Triple mean = default;
        for (int point = 1; point <= sector.Length; point++)
        {
            mean = mean.Plus(All(1f / sector.Length), sampler.Wind(point * sections.Length + block));
        }

        return mean;
    }

    [MethodImpl(Kernel)]
    private void Disturb()
    {
        for (int block = 0; block < sections.Length; block++)
        {
            sections[block].Wind = sections[block].FreeWind = sampler.Wind(block);
        }

        for (int block = 0; block < sections.Length && Tower is { Disturbs: true }; block++)
        {
            Tower.Disturb(sections[block].Place, ref sections[block].Wind);
        }

        for (int block = 0; block < sections.Length && model.Parameters.AxialWindOnly; block++)
        {
            sections[block].Wind = sections[block].Wind.Dot(pose.Shaft.X) * Triple.Of(pose.Shaft.X);
        }
    }

    [MethodImpl(Kernel)]
    private Vector3 Resolve()
    {
        ref WideFrame axes = ref kinematics.Motion.Axes;
        Triple sum = default;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            Triple relative = axes.ToLocal(section.Wind) - section.Velocity;
            (section.WindX, section.WindY) = (relative.Dot(section.Axial), relative.Dot(section.Tangential));
            sum = sum.Plus(Wide.One & model.Nodes[block].IsNode, relative);
        }

        return axes.ToOuter(sum).Sum() / (model.BladeCount * model.NodeCount);
    }

    /// <summary>
    /// Repeats the last step's velocity triangle, to first order, with the new wind. The induction factors stay as they were;
    /// with dynamic inflow, the induced velocity does.
    /// </summary>
    [MethodImpl(Kernel)]
    private void Lead()
    {
        bool dynamic = model.Parameters.Induction.Dynamic != DynamicInflowModel.None;
        bool differenced = dynamic && model.Parameters.Induction.Dynamic != DynamicInflowModel.Continuous;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            Triple now = sector.Length > 0 ? SectorMean(block) : sampler.Wind(block);
            Triple change = kinematics.Motion.Axes.ToLocal(now - section.FreeWind);
            Wide x = change.Dot(section.Axial), y = change.Dot(section.Tangential), through = (1 - section.Induction) * section.CosCant;
            Wide round = 1 + section.Swirl;
            if (differenced)
            {
                (section.InducedX.X, section.InducedY.X) =
                    (Fma(section.SteadyInduction, x, section.InducedX.X), Fma(section.SteadySwirl, y, section.InducedY.X));
            }

            (x, y) = dynamic ? ((x * section.CosCant) & model.Nodes[block].IsSolved, y) : (x * through, y * round);
            Wide u = section.WindX * through, w = section.WindY * round, inverse = 1 / Max(section.Speed, 1);
            section.StartAttack += (w * x - u * y) * inverse * inverse;
            section.StartSpeed += Fma(u, x, w * y) * inverse;
        }
    }

    [MethodImpl(Kernel)]
    private void PlaceSectors()
    {
        Triple axis = Triple.Of(pose.Shaft.X);
        for (int block = 0; block < sections.Length; block++)
        {
            Triple arm = sections[block].Place - Triple.Of(pose.Apex), radial = arm.Plus(-arm.Dot(axis), axis), ahead = axis.Cross(arm);
            for (int point = 0; point < sector.Length; point++)
            {
                Triple place = sections[block].Place.Plus(All(sector[point].Cos - 1), radial).Plus(All(sector[point].Sin), ahead);
                sampler.Place((point + 1) * sections.Length + block, place);
            }
        }
    }

    [MethodImpl(Kernel)]
    private void AverageSectors()
    {
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            Triple mean = SectorMean(block);
            if (Tower is { Disturbs: true })
            {
                Tower.Disturb(section.Place, ref mean);
            }

            Triple relative = kinematics.Motion.Axes.ToLocal(mean) - section.Velocity;
            (section.WindX, section.WindY) = (relative.Dot(section.Axial), relative.Dot(section.Tangential));
        }
    }

    /// <summary>The drag of the horizontal wind on the areas that the nacelle turns to it, as AeroDyn defines it.</summary>
    private Wrench NacelleDrag(NacelleDragParameters nacelle, Vector3 wind)
    {
        Vector3 relative = wind - pose.Base.ToOuter(pose.TopVelocity), heading = pose.Base.ToOuter(pose.Nacelle.X);
        (float sin, float cos) = MathF.SinCos(MathF.Atan2(relative.Y, relative.X) - MathF.Atan2(heading.Y, heading.X));
        Vector3 direction = new(cos, sin, -MathF.Sin(MathF.Atan2(heading.Z, heading.X)));
        float pressure = (float)model.Parameters.Density / 2 * (relative.X * relative.X + relative.Y * relative.Y);
        Vector3 force = pressure * Vector3.Dot(nacelle.DragArea.ToSingle(), Vector3.Abs(direction)) * direction;
        return new Wrench(pose.Nacelle.ToOuter(force), default).From(pose.Nacelle.ToOuter(nacelle.Centre.ToSingle()));
    }
}
