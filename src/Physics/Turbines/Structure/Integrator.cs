using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Foundations;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>What holds for the drivetrain throughout a step.</summary>
/// <param name="Direction">The sense of rotation that the brake opposes, ±1.</param>
/// <param name="Efficiency">The gearbox's efficiency, or its inverse while the generator drives the rotor.</param>
/// <param name="IsHeld">Whether the brake holds the generator still.</param>
internal record struct ShaftCondition(float Direction, float Efficiency, bool IsHeld);

/// <summary>How the structure is advanced over one turbine step.</summary>
/// <param name="TimeStep">The turbine's step (s).</param>
/// <param name="Order">The degree, 1 or 2, of the polynomial that extrapolates loads and commands over the step.</param>
/// <param name="Substeps">The structure's steps in one of the turbine's.</param>
public sealed record Stepping(double TimeStep, IntegrationMethod Method = IntegrationMethod.AdamsMoulton, int Order = 2, int Substeps = 1);

/// <summary>Advances the structure under extrapolated inputs, so that smooth loads and commands act without a step's delay.</summary>
internal sealed class Integrator
{
    private const int History = 4;
    private const double Diverged = 1e6;

    // A pitch that misses its extrapolation by less (rad) turns the weight on a blade by too little to matter.
    private const float SteadyPitch = 1e-5f;
    private readonly StructureModel model;
    private readonly Stepping stepping;
    private readonly Blocks<Memory> memory = new(2);
    private readonly Blocks<Work> work = new(1);
    private readonly bool rigid, revises;
    private readonly uint quads;

    // Whether the last evaluation was of the trial state, and the drivetrain's condition in it.
    private (bool IsTrial, ShaftCondition Shaft) evaluated;

    public Integrator(StructureModel model, Stepping stepping)
    {
        (this.model, this.stepping, rigid) = (model, stepping, model.Parameters is { Free: [], Foundation: null });
        Pose = new(model);
        Dynamics = new(model, Pose);
        Dynamics.Dampers = model.Parameters.Dampers.Length > 0 ? new(model, Dynamics, Pose, stepping) : null;
        Base = model.Parameters.Foundation is { } foundation ? new(foundation, stepping.TimeStep / stepping.Substeps) : null;
        Base?.CopyMass(Dynamics.AddedMass);
        quads = State.MachineQuads | (model.PlatformMoves ? State.PlatformQuads : 0);

        // A hull's added mass and the dampers' forces change in ways that only an evaluation follows.
        revises = !rigid && stepping.Method == IntegrationMethod.AdamsMoulton && Dynamics.Dampers is null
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
        m.Oldest = first ? input : m.Older;
        m.Older = first ? input : m.Input;
        m.Input = input;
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

        azimuth -= Math.Tau * Math.Floor(azimuth * (1 / Math.Tau));
        Pose.Update(ref State, Next.Pitch);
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

    /// <summary>An estimate, by power iteration, of the largest eigenvalue's modulus at the present state (1/s).</summary>
    public double FastestRate()
    {
        const int Iterations = 40;
        const double Nudge = 1e-3;
        ref Work w = ref work[0];
        EvaluateNow(ref State, Next, ref w.Sum);
        State direction = default;
        foreach (Coordinate free in model.Parameters.Free)
        {
            direction.Rate(free) = 1;
        }

        double growth = 0;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Add(ref w.Trial, ref State, Nudge, ref direction);
            EvaluateNow(ref w.Trial, Next, ref w.Derivative);
            Add(ref w.Derivative, ref w.Derivative, -1, ref w.Sum);
            double norm = 1e-30;
            for (uint left = quads; left != 0; left &= left - 1)
            {
                Vector256<double> quad = w.Derivative.Quad(BitOperations.TrailingZeroCount(left));
                norm += Vector256.Dot(quad, quad);
            }

            direction = default;
            Add(ref direction, ref direction, 1 / Math.Sqrt(norm), ref w.Derivative);
            growth += iteration < Iterations / 2 ? 0 : Math.Log(Math.Sqrt(norm) / Nudge);
        }

        return Math.Exp(growth / (Iterations / 2));
    }

    [MethodImpl(Kernel)]
    private void Add(ref State sum, ref State a, double weight, ref State b)
    {
        for (uint left = quads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left);
            sum.Quad(at) = a.Quad(at) + weight * b.Quad(at);
        }
    }

    /// <summary>The derivative of a state at the present instant.</summary>
    [MethodImpl(Inline)]
    private void EvaluateNow(ref State state, in StructureInput input, ref State derivative)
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
            Dynamics.BaseLoad = Base.LoadAhead(ref w.Trial, (float)reach);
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

        Add(ref w.Sum, ref m.State, -1, ref evaluated.IsTrial ? ref w.Trial : ref m.State);
        w.Input.Subtract(ref after, ref before);
        if (Base is not null)
        {
            Wrench load = Base.Load(ref m.State);
            w.Input.Platform += new Wrench(load.Force - Dynamics.BaseLoad.Force, load.Moment - Dynamics.BaseLoad.Moment);
        }

        Dynamics.Revise(ref m.State, ref w.Sum, w.Input, m.Shaft, ref m.Derivatives[(m.Newest + 1) % History]);
    }

    /// <summary>The input at a fraction of the turbine's step, to which the dampers are set too.</summary>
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
        double h = stepping.TimeStep / stepping.Substeps;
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
            Add(ref w.Sum, ref m.State, h / 6, ref now);
            for (int stage = 0; stage < 3; stage++)
            {
                double reach = stage < 2 ? 0.5 : 1;
                Add(ref w.Trial, ref m.State, reach * h, ref stage == 0 ? ref now : ref w.Derivative);
                EvaluateTrial(substep, reach);
                Add(ref stage < 2 ? ref w.Sum : ref m.State, ref w.Sum, stage < 2 ? h / 3 : h / 6, ref w.Derivative);
            }
        }
        else if (stepping.Method == IntegrationMethod.AdamsBashforth)
        {
            Adams(ref m.State, h / 24);
        }
        else
        {
            Adams(ref w.Trial, h / 24);
            EvaluateTrial(substep, 1);
            Add(ref m.State, ref w.Sum, 9 * h / 24, ref w.Derivative);
        }
    }

    /// <summary>The Adams-Bashforth prediction, and the part of Moulton's correction that is already known.</summary>
    [MethodImpl(Kernel)]
    private void Adams(ref State prediction, double h)
    {
        ref Memory m = ref memory[0];
        ref State f0 = ref m.Derivatives[m.Newest], f1 = ref m.Derivatives[(m.Newest + 3) % History];
        ref State f2 = ref m.Derivatives[(m.Newest + 2) % History], f3 = ref m.Derivatives[(m.Newest + 1) % History], sum = ref work[0].Sum;
        for (uint left = quads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left);
            Vector256<double> x = m.State.Quad(at), now = f0.Quad(at), old = f1.Quad(at), older = f2.Quad(at);
            sum.Quad(at) = x + h * (19 * now - 5 * old + older);
            prediction.Quad(at) = x + h * (55 * now + (37 * older - 59 * old - 9 * f3.Quad(at)));
        }
    }

    /// <summary>
    /// The gearbox loses power in the direction in which it flows, and a brake holds a stopped shaft instead of reversing it.
    /// </summary>
    [MethodImpl(Kernel)]
    private void WatchShaft()
    {
        ref Memory m = ref memory[0];
        ref double rate = ref m.State.Rate(Coordinate.Generator);
        float torque = 0, brake = MathF.Abs(m.Next.BrakeTorque);
        if (model.Efficiency != 1 || m.Shaft.IsHeld)
        {
            torque = -Vector3.Dot(Dynamics.Solved(Dynamics.Forms.RotorMoment), Pose.Shaft.X);
            m.Shaft.Efficiency = torque < 0 ? 1 / model.Efficiency : model.Efficiency;
        }

        if (m.Shaft.IsHeld)
        {
            float excess = torque * m.Shaft.Efficiency / model.GearRatio - m.Next.GeneratorTorque;
            (m.Shaft.IsHeld, m.Shaft.Direction) = (MathF.Abs(excess) <= brake, excess < 0 ? -1 : 1);
            m.Known = m.Shaft.IsHeld ? m.Known : 0;
        }
        else if (brake == 0)
        {
            m.Shaft.Direction = rate < 0 ? -1 : 1;
        }
        else if (rate * m.Shaft.Direction <= 0)
        {
            (rate, m.Shaft.IsHeld, m.Known) = (0, true, 0);
        }
    }

    [MethodImpl(Kernel)]
    private void RequireFinite()
    {
        Vector256<double> size = default;
        ref State state = ref State;
        for (uint left = quads; left != 0; left &= left - 1)
        {
            size += Vector256.Abs(state.Quad(BitOperations.TrailingZeroCount(left)));
        }

        if (!Vector256.LessThanAll(size, Vector256.Create(Diverged)))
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
