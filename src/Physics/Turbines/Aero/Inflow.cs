using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Finds the wind that the blades' sections meet before induction, and the air's load on the tower and the nacelle.</summary>
internal sealed class Inflow
{
    // Below this speed (m/s) the first-order change of the angle of attack would no longer be small.
    private const float LeastLeadSpeed = 1;
    private readonly AeroModel model;
    private readonly Pose pose;
    private readonly LaneBlocks<SectionBlock> sections;
    private readonly LaneBlocks<BladeMotion> blades;
    private readonly LaneBlocks<Lane3Field> scratch = new(1);
    private readonly WindSampler sampler;
    private LaneBlocks<LaneField> leads;
    private readonly (float Sin, float Cos)[] sector;
    private readonly int towerStart;
    private readonly double timeStep;

    public Inflow(
        AeroModel model, Pose pose, ITower? tower, LaneBlocks<SectionBlock> sections, LaneBlocks<BladeMotion> blades, double timeStep)
    {
        (this.model, this.pose, this.sections, this.blades, this.timeStep) = (model, pose, sections, blades, timeStep);
        Tower = tower is null ? null : new(model.Tower!, tower, (float)model.Parameters.Density);
        sector = Array.ConvertAll(model.Parameters.SectorAngles, angle => MathF.SinCos((float)angle));

        // The sampler holds the nodes, then each point of their sectors, then the tower.
        towerStart = sections.Length * (1 + sector.Length);
        sampler = new(pose, towerStart + (Tower?.Sections.Length ?? 0));
    }

    public TowerFlow? Tower { get; }

    /// <summary>The nacelle's drag about the tower top, in the base frame.</summary>
    public Wrench NacelleLoad { get; private set; }

    /// <summary>From now on, writes there how far the wind's lead moves each angle of attack.</summary>
    public void KeepLeads(LaneBlocks<LaneField> destination) => leads = destination;

    /// <summary>Samples the wind at the present pose. Returns its plain mean over the blades' nodes, relative to them.</summary>
    /// <param name="lead">Whether to move the states' idea of the step's start by the change of the wind since then.</param>
    [MethodImpl(Kernel)]
    public Vector3 Update(ITurbineWind wind, double time, bool lead)
    {
        Place();
        if (lead && sector.Length > 0)
        {
            RecallSectors(wind, time - timeStep);
        }

        Sample(wind, time);
        Tower?.Load();
        if (model.Parameters.Nacelle is { } nacelle)
        {
            NacelleLoad = NacelleDrag(nacelle, wind.Sample(time, pose.ToInertial(pose.Top).ToDouble()).ToSingle());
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
        for (int at = 0; at < sections.Length; at++)
        {
            sampler.Place(at, sections[at].Place);
        }

        if (sector.Length > 0)
        {
            PlaceSectors();
        }

        Tower?.Move();
        for (int at = 0; Tower is not null && at < Tower.Sections.Length; at++)
        {
            sampler.Place(towerStart + at, Tower.Sections[at].Place);
        }
    }

    [MethodImpl(Kernel)]
    private void Sample(ITurbineWind wind, double time)
    {
        sampler.Sample(wind, time);
        for (int at = 0; Tower is not null && at < Tower.Sections.Length; at++)
        {
            Tower.Sections[at].Wind.Value = sampler.Wind(towerStart + at);
        }
    }

    /// <summary>With sectors, the states miss only the wind's change in time, and not the change that comes of the nodes' motion.</summary>
    [MethodImpl(Kernel)]
    private void RecallSectors(ITurbineWind wind, double start)
    {
        sampler.Sample(wind, start);
        for (int at = 0; at < sections.Length; at++)
        {
            sections[at].FreeWind.Value = SectorMean(at);
        }
    }

    [MethodImpl(Inline)]
    private Lane3 SectorMean(int at)
    {
        Lane3 mean = default;
        for (int point = 1; point <= sector.Length; point++)
        {
            mean = mean.Plus(1f / sector.Length, sampler.Wind(point * sections.Length + at));
        }

        return mean;
    }

    [MethodImpl(Kernel)]
    private void Disturb()
    {
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane3 wind = sampler.Wind(at);
            section.FreeWind.Value = wind;
            section.Wind.Value = wind;
        }

        for (int at = 0; at < sections.Length && Tower is { Disturbs: true }; at++)
        {
            Tower.Disturb(sections[at].Place, ref sections[at].Wind);
        }

        for (int at = 0; at < sections.Length && model.Parameters.AxialWindOnly; at++)
        {
            Lane3 shaft = pose.Shaft.X;
            sections[at].Wind.Value = sections[at].Wind.Dot(shaft) * shaft;
        }
    }

    [MethodImpl(Kernel)]
    private Vector3 Resolve()
    {
        for (int part = 0; part < Lane.Parts; part++)
        {
            ref LaneFrame axes = ref blades[part].Axes;
            Lane3 sum = default;
            LaneBlocks<NodeBlock> nodes = model.Nodes;
            for (int block = 0; block < sections.Blocks; block++)
            {
                ref SectionBlock section = ref sections.Part(block, part);
                Lane3 relative = axes.ToLocal(section.Wind) - section.Velocity;
                section.WindX.Value = relative.Dot(section.Axial);
                section.WindY.Value = relative.Dot(section.Tangential);
                sum = sum.Plus(nodes.Part(block, part).IsNode & 1, relative);
            }

            scratch[part].Value = axes.ToOuter(sum);
        }

        model.Layout.Gather(scratch.Block(0), out BladeTriple totals);
        return totals.Sum() / (model.Layout.BladeCount * model.Layout.NodeCount);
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
        Lane share = (float)model.Parameters.WindLead;
        for (int at = differenced ? 0 : model.FirstUnsteady; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane3 now = sector.Length > 0 ? SectorMean(at) : sampler.Wind(at);
            Lane3 gust = blades.Common(at).Axes.ToLocal(now - section.FreeWind);
            Lane gustX = gust.Dot(section.Axial), gustY = gust.Dot(section.Tangential);
            if (differenced)
            {
                // This hides the wind's change from the filter's derivative term at any step, so all of it counts.
                section.InducedX.Steady.AddProduct(section.SteadyInduction, gustX);
                section.InducedY.Steady.AddProduct(section.SteadySwirl, gustY);
            }

            // The flow (u, w) at the section, and its change
            Lane axialShare = (1 - section.Induction) * section.CosCant, tangentialShare = 1 + section.Swirl;
            Lane u = section.WindX * axialShare, w = section.WindY * tangentialShare;
            Lane uChange = dynamic ? (gustX * section.CosCant) & model.Nodes[at].IsSolved : gustX * axialShare;
            Lane wChange = dynamic ? gustY : gustY * tangentialShare;
            Lane slowness = 1 / Max(section.Speed, LeastLeadSpeed), scale = share * slowness;
            Lane attackLead = Fnma(u, wChange, w * uChange) * (slowness * scale);
            section.StartAttack += attackLead;
            section.StartSpeed.AddProduct(Fma(u, uChange, w * wChange), scale);
            if (leads.Length > 0)
            {
                leads[at].Value = attackLead;
            }
        }
    }

    [MethodImpl(Kernel)]
    private void PlaceSectors()
    {
        Lane3 shaft = pose.Shaft.X, apex = pose.Apex;
        for (int at = 0; at < sections.Length; at++)
        {
            Lane3 place = sections[at].Place, arm = place - apex;
            Lane3 radial = arm.Plus(-arm.Dot(shaft), shaft), ahead = shaft.Cross(arm);
            for (int point = 0; point < sector.Length; point++)
            {
                sampler.Place((point + 1) * sections.Length + at, place.Plus(sector[point].Cos - 1, radial).Plus(sector[point].Sin, ahead));
            }
        }
    }

    [MethodImpl(Kernel)]
    private void AverageSectors()
    {
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            ref Lane3Field mean = ref scratch[0];
            mean.Value = SectorMean(at);
            if (Tower is { Disturbs: true })
            {
                Tower.Disturb(section.Place, ref mean);
            }

            Lane3 relative = blades.Common(at).Axes.ToLocal(mean) - section.Velocity.Value;
            section.WindX.Value = relative.Dot(section.Axial);
            section.WindY.Value = relative.Dot(section.Tangential);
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
