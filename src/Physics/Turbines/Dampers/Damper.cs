using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Structure.Forms;

namespace ClusterFarm.Physics.Turbines.Dampers;

/// <summary>
/// A running damper. Along their springs its masses step ahead of the structure, under the carrier's extrapolated motion. Across them
/// their inertia joins the structure's equations, so no acceleration is ever fed back late and a heavy mass stays stable.
/// </summary>
public sealed class Damper
{
    /// <summary>The most substeps in one step of the turbine.</summary>
    public const int MaxSubsteps = 1000;

    /// <summary>The most that a substep times a mass's fastest rate may be; a cycle then loses 0.14 % of its amplitude.</summary>
    public const double SubstepReach = 0.5;

    private readonly MovingMass[] masses;
    private readonly Dynamics dynamics;
    private readonly Pose pose;
    private readonly Stepping stepping;
    private readonly int substeps;
    private readonly Blocks<LocalForms> forms = new(1);
    private CarrierMotion latest, older, oldest;
    private Frame axes;
    private Vector3 spin;

    internal Damper(DamperParameters parameters, Dynamics dynamics, Pose pose, Stepping stepping)
    {
        (Parameters, this.dynamics, this.pose, this.stepping) = (parameters, dynamics, pose, stepping);
        masses = Array.ConvertAll(parameters.Masses, mass => new MovingMass(mass));
        double fastest = parameters.Masses.Select(mass => mass.FastestRate).Append(0).Max();
        substeps = (int)Math.Clamp(Math.Ceiling(fastest * stepping.TimeStep / SubstepReach), 1, MaxSubsteps);
    }

    /// <summary>What it is made of.</summary>
    public DamperParameters Parameters { get; }

    /// <summary>Its load on the carrier about the rest point, in the carrier's axes; valid while a channel is being read.</summary>
    public Wrench Load => new(-dynamics.Solved(forms[0].Force), -dynamics.Solved(forms[0].Moment));

    /// <summary>The same in inertial axes.</summary>
    public Wrench InertialLoad => Turned(BaseLoad, pose.Base);

    /// <summary>The same in the base frame.</summary>
    internal Wrench BaseLoad => Turned(Load, axes);

    /// <summary>Along one of the carrier's axes, the displacement (m) and the rate (m/s) of the mass that is sprung that way.</summary>
    public (double Place, double Rate) Along(int axis)
    {
        foreach (MovingMass mass in masses)
        {
            if (mass.Parameters.Springs[axis] is not null)
            {
                return (mass.Place[axis], mass.Rate[axis]);
            }
        }

        return default;
    }

    /// <summary>Takes the masses to the end of the coming step.</summary>
    [MethodImpl(Kernel)]
    internal void Advance()
    {
        foreach (MovingMass mass in masses)
        {
            mass.Begin();
        }

        CarrierMotion start = latest;
        for (int substep = 0; substep < substeps; substep++)
        {
            CarrierMotion middle = Ahead((substep + 0.5f) / substeps), end = Ahead((substep + 1f) / substeps);
            foreach (MovingMass mass in masses)
            {
                if (!mass.Parameters.IsParked)
                {
                    mass.Step(stepping.TimeStep / substeps, start, middle, end);
                }
            }

            start = end;
        }
    }

    /// <summary>Notes the carrier's motion in the structure's last solution.</summary>
    /// <param name="first">Whether it also stands for all earlier times.</param>
    [MethodImpl(Kernel)]
    internal void Observe(bool first)
    {
        CarrierMotion motion = new(dynamics.Solved(forms[0].Linear), spin, dynamics.Solved(forms[0].Angular));
        (oldest, older, latest) = first ? (motion, motion, motion) : (older, latest, motion);
    }

    /// <summary>Finds one vector of the forms of the load that moves the masses, about the anchor and in the base frame.</summary>
    /// <param name="phase">The fraction of the step at which the structure is being evaluated.</param>
    [MethodImpl(Kernel)]
    internal void Demand(ref Forms f, int part, float phase, in Anchor anchor, ref LoadForms load)
    {
        ref LocalForms local = ref Lane.Part(ref forms[0], part);
        (axes, spin) = (anchor.Axes, anchor.Axes.ToLocal(anchor.Spin));
        local.Linear.Value = Times(axes, f.Carry(load.Linear, load.Angular, anchor.Spin, anchor.Arm));
        local.Angular.Value = Times(axes, load.Angular);
        (local.Force.Value, local.Moment.Value) = (default, default);
        foreach (MovingMass mass in masses)
        {
            Add(ref f, ref local, mass, phase);
        }

        load.Force.Value = TransposeTimes(axes, local.Force);
        load.Moment.Value = TransposeTimes(axes, local.Moment) + ((Lane3)anchor.Arm).Cross(load.Force);
    }

    internal void Sync(StateArchive archive)
    {
        archive.Sync("carrier's motion", ref latest);
        archive.Sync("carrier's older motion", ref older);
        archive.Sync("carrier's oldest motion", ref oldest);
        Array.ForEach(masses, mass => mass.Sync(archive));
    }

    private static Wrench Turned(Wrench load, in Frame frame) => new(frame.ToOuter(load.Force), frame.ToOuter(load.Moment));

    [MethodImpl(Kernel)]
    private void Add(ref Forms f, ref LocalForms local, MovingMass mass, float phase)
    {
        (Vector3 place, Vector3 rate, Vector3 pull) = mass.During(phase);
        Lane3 a = f.PlusConstant(f.Carry(local.Linear, local.Angular, spin, place), 2 * Vector3.Cross(spin, rate));
        Lane3 force = f.PlusConstant(new(mass.HeldMass.X * a.X, mass.HeldMass.Y * a.Y, mass.HeldMass.Z * a.Z), -pull);
        Lane3 moment = ((Lane3)place).Cross(force);
        local.Force += force;
        local.Moment += mass.Parameters.OmitsTwist ? new(moment.X, moment.Y, 0) : moment;
    }

    /// <summary>The carrier's motion a fraction of a step ahead, on the polynomial through its last two or three values.</summary>
    [MethodImpl(Inline)]
    private CarrierMotion Ahead(float t)
    {
        float bend = stepping.Order == 2 ? t * (t + 1) / 2 : 0;
        return latest.Combine(-t - 2 * bend, older, bend, oldest);
    }

    /// <summary>In the carrier's axes: the rest point's accelerations, and the load that moves the masses, about that point.</summary>
    private struct LocalForms
    {
        public Lane3Field Linear, Angular, Force, Moment;
    }
}

/// <summary>A point of a carrier whose accelerations are known, in the base frame.</summary>
/// <param name="Arm">From there to the damper's rest point.</param>
internal readonly record struct Anchor(Frame Axes, Vector3 Spin, Vector3 Arm);

/// <summary>In the base frame: an anchor's accelerations, and the load about it that moves a damper.</summary>
internal struct LoadForms
{
    public Lane3Field Linear, Angular, Force, Moment;
}
