using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Foundations;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>How the structure is advanced over one turbine step.</summary>
/// <param name="TimeStep">The turbine's step (s).</param>
/// <param name="Order">The degree, 1 or 2, of the polynomial that extrapolates loads and commands over the step.</param>
/// <param name="Substeps">The structure's steps in one of the turbine's.</param>
public sealed record Stepping(double TimeStep, IntegrationMethod Method = IntegrationMethod.AdamsMoulton, int Order = 2, int Substeps = 1);

/// <summary>Advances the structure under extrapolated inputs, so that smooth loads and commands act without a step's delay.</summary>
internal sealed class Integrator
{
    private const int History = Past.Length;
    private const double Diverged = 1e6;

    // A pitch that misses its extrapolation by less (rad) turns the weight on a blade by too little to matter.
    private const float SteadyPitch = 1e-5f;

    // A correction below this (m or rad) leaves the rigid bodies where the trial put them. Single precision resolves their azimuth and
    // their distance from the ground no better.
    private const double Unresolved = 5e-7;
    private readonly StructureModel model;
    private readonly Stepping stepping;
    private readonly Blocks<Memory> memory = new(2);
    private readonly Blocks<Work> work = new(1);
    private readonly double step;
    private readonly bool rigid, revises;
    private readonly StateAlgebra algebra;

    // Whether the last evaluation was of the trial state, and the drivetrain's condition in it.
    private (bool IsTrial, ShaftCondition Shaft) evaluated;
    private bool isPoseOfTrial;

    public Integrator(StructureModel model, Stepping stepping)
    {
        (this.model, this.stepping, rigid) = (model, stepping, model.Parameters is { Free: [], Foundation: null });
        (Pose, step) = (new(model), stepping.TimeStep / stepping.Substeps);
        Dynamics = new(model, Pose);
        Dynamics.Dampers = model.Parameters.Dampers.Length > 0 ? new(model, Dynamics, Pose, stepping) : null;
        Base = model.Parameters.Foundation is { } foundation ? new(foundation, step) : null;
        Base?.CopyMass(Dynamics.AddedMass);
        algebra = new(model.PlatformMoves);

        // A hull's added mass and the dampers' forces change in ways that only an evaluation follows.
        revises = !rigid && stepping.Method is IntegrationMethod.AdamsMoulton or IntegrationMethod.Nystrom && Dynamics.Dampers is null
            && (Base is not null || !model.PlatformMoves);
        State = model.InitialState();
        memory[0].Shaft = new(model.Parameters.Initial.RotorSpeed < 0 ? -1 : 1, model.Efficiency, false);
        Next.Pitch = model.InitialPitch;
    }

    public Pose Pose { get; }

    public Dynamics Dynamics { get; }

    /// <summary>A foundation's spring and internal modes, which take the structure's steps.</summary>
    public ElasticBase? Base { get; }

    public ref State State => ref memory[0].State;

    /// <summary>The derivative of the last evaluation.</summary>
    public ref State Derivative => ref work[0].Derivative;

    /// <summary>The input at the end of the step, with which the structure gets there.</summary>
    public ref StructureInput Next => ref memory[0].Next;

    public ShaftCondition Shaft => memory[0].Shaft;

    /// <summary>Takes the input that belongs to the present state.</summary>
    /// <param name="first">Whether it also stands for all earlier times.</param>
    [MethodImpl(Kernel)]
    public void Accept(in StructureInput input, bool first = false)
    {
        ref Memory m = ref memory[0];
        m.Oldest.Set(in first ? ref input : ref m.Older);
        m.Older.Set(in first ? ref input : ref m.Input);
        m.Input.Set(input);
        Base?.Accept(first);
        if (!first)
        {
            Revise(ref m.Next, ref m.Input);
        }

        if (Dynamics.Dampers is { } dampers)
        {
            EvaluateRoughly();
            dampers.Observe(first);
        }
    }

    /// <summary>Extrapolates the input to the end of the coming step, and takes the dampers there.</summary>
    public void Predict()
    {
        ref Memory m = ref memory[0];
        m.Next.Combine(ref m.Input, stepping.Order == 2 ? -3 : -1, ref m.Older, stepping.Order == 2 ? 1 : 0, ref m.Oldest);
        Dynamics.Dampers?.Advance();
    }

    /// <summary>Takes one turbine step, and leaves the pose at its end.</summary>
    [MethodImpl(Kernel)]
    public void Advance()
    {
        ref double azimuth = ref State[Coordinate.Generator];
        if (rigid)
        {
            azimuth += State.Rate(Coordinate.Generator) * stepping.TimeStep;
        }
        else
        {
            for (int substep = 0; substep < stepping.Substeps; substep++)
            {
                Step(substep);
                WatchShaft();
                if (substep + 1 < stepping.Substeps)
                {
                    Revise(ref memory[0].Next, ref memory[0].Next);
                }
            }

            RequireFinite();
        }

        isPoseOfTrial = revises && evaluated.IsTrial && algebra.PlaceAlike(ref State, ref work[0].Trial, Unresolved);
        azimuth -= Math.Tau * Math.Floor(azimuth * (1 / Math.Tau));
        if (isPoseOfTrial)
        {
            Pose.UpdateMotion(ref State);
        }
        else
        {
            Pose.Update(ref State, Next.Pitch);
        }
    }

    /// <summary>Gives the pose the bits that a restored state would give it, for whatever reads it between steps.</summary>
    public void Rest()
    {
        if (isPoseOfTrial)
        {
            Pose.Update(ref State, Next.Pitch);
            isPoseOfTrial = false;
        }
    }

    /// <summary>Solves for the accelerations and loads at the present state.</summary>
    public void Evaluate() => EvaluateNow(ref State, InputAt(stepping.Substeps), ref Derivative);

    /// <summary>
    /// As <see cref="Evaluate"/>, but content with the step's last stage, which is at the same instant and nearly the same state.
    /// </summary>
    public void EvaluateRoughly()
    {
        if (rigid || stepping.Method == IntegrationMethod.AdamsBashforth)
        {
            Evaluate();
        }
    }

    /// <summary>Remembers the state, so that the step can be taken again.</summary>
    public void Mark()
    {
        memory[1] = memory[0];
        Base?.Mark();
    }

    public void Rewind()
    {
        memory[0] = memory[1];
        Base?.Rewind();
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("structure", ref memory[0]);
        archive.Sync("accelerations", ref Derivative);
        Dynamics.Dampers?.Sync(archive);
        Base?.Sync(archive);
        Pose.Update(ref State, Next.Pitch);
    }

    /// <summary>The derivative of a state at the present instant.</summary>
    [MethodImpl(Inline)]
    public void EvaluateNow(ref State state, in StructureInput input, ref State derivative)
    {
        if (Base is not null)
        {
            Dynamics.BaseLoad = Base.Load(ref state);
        }

        evaluated = (false, memory[0].Shaft);
        Dynamics.Evaluate(ref state, input, memory[0].Shaft, ref derivative);
    }

    /// <summary>The derivative of the trial state, at a share of the substep that has begun.</summary>
    [MethodImpl(Inline)]
    private void EvaluateTrial(int substep, double reach)
    {
        ref Work w = ref work[0];
        if (Base is not null)
        {
            Dynamics.BaseLoad = Base.LoadAhead(ref w.Trial, (float)reach, extrapolates: stepping.Method != IntegrationMethod.Nystrom);
        }

        evaluated = (true, memory[0].Shaft);
        Dynamics.Evaluate(ref w.Trial, InputAt(substep + reach), memory[0].Shaft, ref w.Derivative);
    }

    /// <summary>
    /// The next step starts from the corrected state, which is at the instant of the last evaluation and all but the same. So its
    /// derivative is found now, by revising that one, unless something has changed that a revision does not follow.
    /// </summary>
    /// <param name="before">The input of the last evaluation, and <paramref name="after"/> that of the next step's start.</param>
    [MethodImpl(Kernel)]
    private void Revise(ref StructureInput before, ref StructureInput after)
    {
        ref Memory m = ref memory[0];
        ref Work w = ref work[0];
        m.IsAhead = revises && m.Known == History && m.Shaft == evaluated.Shaft && after.BrakeTorque == before.BrakeTorque
            && Vector128.LessThanAll(Vector128.Abs(after.Pitch - before.Pitch), Vector128.Create(SteadyPitch));
        if (!m.IsAhead)
        {
            return;
        }

        algebra.Add(ref w.Sum, ref m.State, -1, ref evaluated.IsTrial ? ref w.Trial : ref m.State);
        w.Input.Subtract(ref after, ref before);
        if (Base is not null)
        {
            Wrench load = Base.Load(ref m.State);
            w.Input.Platform += new Wrench(load.Force - Dynamics.BaseLoad.Force, load.Moment - Dynamics.BaseLoad.Moment);
        }

        Dynamics.Revise(ref m.State, ref w.Sum, w.Input, m.Shaft, ref m.Derivatives[(m.Newest + 1) % History]);
    }

    /// <summary>The input at a fraction of the turbine's step, to which the dampers are set too.</summary>
    [MethodImpl(Inline)]
    private ref StructureInput InputAt(double substep)
    {
        ref Memory m = ref memory[0];
        Dynamics.Dampers?.Phase = (float)(substep / stepping.Substeps);
        if (substep == 0 || substep == stepping.Substeps)
        {
            return ref substep == 0 ? ref m.Input : ref m.Next;
        }

        float t = (float)(substep / stepping.Substeps), bend = stepping.Order == 2 ? t * (t - 1) / 2 : 0;
        work[0].Input.Combine(ref m.Input, t + bend, ref m.Next, bend, ref m.Older);
        return ref work[0].Input;
    }

    [MethodImpl(Kernel)]
    private void Step(int substep)
    {
        ref Memory m = ref memory[0];
        ref Work w = ref work[0];
        m.Newest = (m.Newest + 1) % History;
        ref State now = ref m.Derivatives[m.Newest];
        if (!m.IsAhead)
        {
            EvaluateNow(ref m.State, InputAt(substep), ref now);
        }

        m.IsAhead = false;
        Base?.Begin(ref m.State, ref now, (double)substep / stepping.Substeps);
        m.Known = Math.Min(m.Known + 1, History);
        if (m.Known < History || stepping.Method == IntegrationMethod.RungeKutta)
        {
            algebra.Add(ref w.Sum, ref m.State, step / 6, ref now);
            for (int stage = 0; stage < 3; stage++)
            {
                double reach = stage < 2 ? 0.5 : 1;
                algebra.Add(ref w.Trial, ref m.State, reach * step, ref stage == 0 ? ref now : ref w.Derivative);
                EvaluateTrial(substep, reach);
                algebra.Add(ref stage < 2 ? ref w.Sum : ref m.State, ref w.Sum, stage < 2 ? step / 3 : step / 6, ref w.Derivative);
            }
        }
        else
        {
            StepFromHistory(substep);
        }
    }

    [MethodImpl(Inline)]
    private void StepFromHistory(int substep)
    {
        ref Memory m = ref memory[0];
        ref Work w = ref work[0];
        Past past = new(ref m.Derivatives, m.Newest);
        switch (stepping.Method)
        {
            case IntegrationMethod.AdamsBashforth:
                algebra.PredictByAdams(ref m.State, past, step, ref m.State, ref w.Sum);
                break;
            case IntegrationMethod.AdamsMoulton:
                algebra.PredictByAdams(ref m.State, past, step, ref w.Trial, ref w.Sum);
                EvaluateTrial(substep, 1);
                algebra.CorrectByAdams(ref w.Sum, step, ref w.Derivative, ref m.State);
                break;
            default:
                algebra.PredictByNystrom(ref m.State, past, step, ref w.Trial, ref w.Sum);
                EvaluateTrial(substep, 1);
                algebra.CorrectByNystrom(ref w.Sum, step, ref w.Derivative, ref m.State);
                break;
        }
    }

    [MethodImpl(Inline)]
    private void WatchShaft()
    {
        ref Memory m = ref memory[0];
        if (m.Shaft.Follow(model, Dynamics, Pose, m.Next, ref m.State.Rate(Coordinate.Generator)))
        {
            m.Known = 0;
        }
    }

    [MethodImpl(Inline)]
    private void RequireFinite()
    {
        if (!algebra.IsWithin(ref State, Diverged))
        {
            throw new ModelFailureException(
                "the structure's motion has diverged; use a smaller time step, or turn its stiffest degrees of freedom off");
        }
    }

    private struct Memory
    {
        public State State;
        public InlineArray4<State> Derivatives;
        public StructureInput Next, Input, Older, Oldest;
        public ShaftCondition Shaft;
        public int Newest, Known;

        /// <summary>Whether the derivative after the newest is that of the present state. Older checkpoints have padding here.</summary>
        public bool IsAhead;
    }

    private struct Work
    {
        public State Trial, Sum, Derivative;
        public StructureInput Input;
    }
}
