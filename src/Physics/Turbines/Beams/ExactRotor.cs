using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// Geometrically exact blades. The rest of the structure has reached the step's end when they are asked to move. They predict their
/// own state there, and the air sees that. Its loads then give each blade's load and inertia on the hub, the structure solves for its
/// accelerations with them, and those correct the blades. So blades and hub agree on their forces and accelerations at every step.
/// </summary>
internal sealed class ExactRotor : IRotor
{
    private readonly ExactRotorModel model;
    private readonly Integrator integrator;
    private readonly Pose pose;
    private readonly Blocks<StructureInput> input, borne = new(1);
    private readonly BeamStepper stepper;
    private readonly LaneBlocks<Rider> riders;
    private readonly LaneBlocks<SectionMotion> carriers;
    private readonly LaneBlocks<WrenchField> lineLoads, totals = new(1);
    private RootMotion root;
    private BladeTriple hubSpin;

    // The hub's accelerations at the last solution, in the base frame.
    private (Vector3 Apex, Vector3 Rotor) hub;
    private bool isStarting, isCorrected;

    /// <param name="input">Takes the air's load on each blade.</param>
    public ExactRotor(ExactRotorModel model, Integrator integrator, Blocks<StructureInput> input, double timeStep)
    {
        (this.model, this.integrator, this.input, pose, riders) = (model, integrator, input, integrator.Pose, model.Riders);
        (Chain, Pitch) = (new(model.Chain), new(model.Blades, pose.Pitch, timeStep));
        (stepper, carriers, lineLoads) = (new(Chain, timeStep), new(riders.Blocks), new(riders.Blocks));
        integrator.Dynamics.Rotor.ExactBlades = stepper.Inertia;
    }

    public Chain Chain { get; }

    public PitchMotion Pitch { get; }

    /// <summary>The amplitudes of the blades' shapes.</summary>
    public Vector128<float>[] Coordinates => stepper.Coordinates;

    /// <summary>Finds the state at t = 0, without the air. The next move leaves the blades there.</summary>
    public void Start(float gravity)
    {
        Vector128<float> bent = default;
        for (int blade = 0; blade < model.Blades.Length; blade++)
        {
            bent = bent.WithElement(blade, Mask(model.Blades[blade].StartsInEquilibrium));
        }

        (hub.Apex, isStarting) = (gravity * pose.Up, true);
        FollowHub();
        stepper.Start(root, bent);
        Solve();
    }

    /// <summary>What the structure bears at present: the input, with the blades' load on the hub in place of the air's on them.</summary>
    public ref StructureInput Borne()
    {
        ref StructureInput loads = ref borne[0];
        loads = input[0];
        (loads.BladeForce, loads.BladeMoment) = (integrator.Next.BladeForce, integrator.Next.BladeMoment);
        return ref loads;
    }

    /// <summary>Brings the chain from the predicted state to the corrected one, to be read. The next step does not depend on it.</summary>
    /// <returns>Whether it has changed since the last call.</returns>
    public bool Settle()
    {
        if (isCorrected)
        {
            return false;
        }

        FollowHub();
        Chain.Place(stepper.Coordinates, stepper.Rates, stepper.Accelerations, root);
        Chain.Balance(root);
        isCorrected = true;
        return true;
    }

    [MethodImpl(Kernel)]
    public void Move(LaneBlocks<SectionBlock> sections)
    {
        if (!isStarting)
        {
            // The last true command: the pose has an extrapolated one, which overshoots threefold at every corner.
            Pitch.Advance(input[0].Pitch);
            FollowHub();
            stepper.Predict(root);
        }

        model.Motion.Apply(ref Chain.Sections.Position, ref carriers.Block(0).Position);
        model.Motion.Apply(ref Chain.Sections.Spin, ref carriers.Block(0).Spin);
        Ride(sections);
    }

    [MethodImpl(Kernel)]
    public void FindAxes(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < riders.Length; at++)
        {
            LaneRotation rotation = carriers[at].Rotation.Value;
            attitudes[at].Normal.Value = rotation.Turn(riders[at].Normal);
            attitudes[at].Chordwise.Value = rotation.Turn(riders[at].Chordwise);
            attitudes[at].Tangent.Value = rotation.Turn(riders[at].Tangent);
        }
    }

    [MethodImpl(Kernel)]
    public void FindDownwind(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < riders.Length; at++)
        {
            Lane3 coned = new(model.Layout.Spread(pose.CosPitch, at), model.Layout.Spread(pose.SinPitch, at), 0);
            Lane3 seen = carriers[at].Rotation.Value.TurnBack(coned), normal = riders[at].Normal, chordwise = riders[at].Chordwise;
            attitudes[at].Downwind.Value = new(normal.Dot(seen), chordwise.Dot(seen), normal.Cross(chordwise).Dot(seen));
        }
    }

    [MethodImpl(Kernel)]
    public void FindSpins(LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < riders.Length; at++)
        {
            attitudes[at].Spin.Value = carriers[at].Spin.Value - model.Layout.Spread(hubSpin, at);
        }
    }

    [MethodImpl(Kernel)]
    public void TakeLoads(LaneBlocks<SectionBlock> sections)
    {
        MoveLoadsToLine(sections);
        model.Loads.Apply(ref lineLoads.Block(0).Force, ref Chain.Applied[0].Force);
        SumLoads();
        model.Layout.Gather(totals.Block(0).Force, out input[0].BladeForce);
        model.Layout.Gather(totals.Block(0).Moment, out input[0].BladeMoment);
        if (!isStarting)
        {
            Solve();
        }

        isStarting = false;
    }

    public void Sync(StateArchive archive)
    {
        stepper.Sync(archive);
        Pitch.Sync(archive);
        archive.Sync("hub accelerations", ref hub);

        // Only channels read these between steps.
        archive.Sync("carriers", carriers.Span);
        archive.Sync("applied loads", Chain.Applied.Span);
        isCorrected = false;
    }

    /// <summary>Positive pitch turns a root about −z.</summary>
    [MethodImpl(Kernel)]
    private void FollowHub()
    {
        BladeTriple pitching = new(default, default, -Pitch.Rate);
        hubSpin = pose.Blade.Times(BladeTriple.Of(pose.RotorSpin));
        (root.Spin, root.Turn) = (hubSpin + pitching, Pitch.Lag);
        root.Acceleration = pose.Blade.Times(BladeTriple.Of(hub.Apex));
        root.SpinRate = pose.Blade.Times(BladeTriple.Of(hub.Rotor)) + hubSpin.Cross(pitching);
        root.SpinRate.Z -= Pitch.Acceleration;
    }

    [MethodImpl(Kernel)]
    private void Solve()
    {
        Dynamics dynamics = integrator.Dynamics;
        ref StructureInput next = ref integrator.Next;
        stepper.Balance(root, out BladeTriple force, out BladeTriple moment);

        // That load holds at the accelerations that were assumed. The structure wants it for a hub that has none.
        stepper.Inertia.Resist(root.Acceleration, pose.Blade.Times(BladeTriple.Of(hub.Rotor)), out next.BladeForce, out next.BladeMoment);
        next.BladeForce += force;
        next.BladeMoment += moment;
        integrator.Evaluate();
        hub = (dynamics.Solved(dynamics.Forms.Apex), dynamics.Solved(dynamics.Forms.RotorAngular));
        FollowHub();
        stepper.Correct(root, isStarting);
        isCorrected = false;
    }

    /// <summary>A blend of two quaternions' vector parts is completed to a rotation, which holds within half a turn.</summary>
    [MethodImpl(Kernel)]
    private void Ride(LaneBlocks<SectionBlock> sections)
    {
        for (int at = 0; at < riders.Length; at++)
        {
            ref SectionMotion carrier = ref carriers[at];
            ref SectionBlock section = ref sections[at];
            Lane3 axis = carrier.Rotation.Vector;
            carrier.Rotation.Scalar.Value = Sqrt(Max(1 - axis.Dot(axis), 0));
            Lane3 offset = carrier.Rotation.Value.Turn(riders[at].Offset), position = carrier.Position.Value + offset;
            section.Offset.Value = offset;
            section.Position.Value = position;
            Lane3 rigid = model.Layout.Spread(hubSpin, at).Cross(position);
            section.Velocity.Value = carrier.Velocity.Value + carrier.Spin.Value.Cross(offset) - rigid;
        }
    }

    [MethodImpl(Kernel)]
    private void MoveLoadsToLine(LaneBlocks<SectionBlock> sections)
    {
        for (int at = 0; at < riders.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane3 force = section.Force, span = section.Normal.Value.Cross(section.Chordwise);
            lineLoads[at].Force.Value = force;
            lineLoads[at].Moment.Value = section.Offset.Value.Cross(force).Plus(section.Moment, span);
        }
    }

    /// <summary>Sums each lane's load over the blocks, about the apex.</summary>
    [MethodImpl(Kernel)]
    private void SumLoads()
    {
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane3 force = default, moment = default;
            for (int at = part; at < riders.Length; at += Lane.Parts)
            {
                ref Rider rider = ref riders[at];
                Lane3 arm = carriers[at].Rotation.Value.Turn(rider.Lever).Plus(rider.Length, carriers[at].Position);
                force = force.Plus(rider.Length, lineLoads[at].Force);
                moment = moment.Plus(rider.Length, lineLoads[at].Moment) + arm.Cross(lineLoads[at].Force);
            }

            totals[part].Force.Value = force;
            totals[part].Moment.Value = moment;
        }
    }
}
