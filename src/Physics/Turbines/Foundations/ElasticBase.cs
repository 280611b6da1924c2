using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Six = System.Runtime.Intrinsics.Vector256<float>;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>
/// The part of a foundation that is too stiff to wait for the turbine's step, and so takes each of the structure's: its spring and
/// damper at the platform, and its internal modes.
/// </summary>
/// <remarks>
/// A mode obeys p̈ + c ṗ + k p = f − b·ü, and loads the platform with −b p̈. It is stepped implicitly, so that its frequency sets no
/// limit: with p = p* + β p̈ and ṗ = v* + γ p̈, where a star marks what the last step predicts, p̈ = (f − c v* − k p* − b·ü)/Z and
/// Z = 1 + cγ + kβ. The term in ü joins the platform's mass, and the rest is a load that is known a step ahead.
/// </remarks>
internal sealed class ElasticBase
{
    // Generalised-α (Chung and Hulbert 1993) in the form of Arnold and Brüls (2007). A mode that the step cannot resolve keeps this
    // share of its amplitude in each.
    private const double SpectralRadius = 0.5;
    private const double AlphaM = (2 * SpectralRadius - 1) / (SpectralRadius + 1), AlphaF = SpectralRadius / (SpectralRadius + 1);
    private const double Gamma = 0.5 + AlphaF - AlphaM, Beta = (Gamma + 0.5) * (Gamma + 0.5) / 4, Share = (1 - AlphaF) / (1 - AlphaM);

    private readonly InlineArray6<Six> stiffness, damping, mass;
    private readonly ModeConstants[] constants;
    private readonly ModeState[] modes, markedModes;
    private readonly double[] nextForces;
    private readonly double step;
    private readonly bool isDamped, leverArms;
    private Memory memory, marked;

    /// <param name="step">The structure's step (s).</param>
    public ElasticBase(FoundationModel model, double step)
    {
        (this.step, isDamped, leverArms) = (step, model.Damping.Any(entry => entry != 0), model.Frame.LeverArms);
        constants = Array.ConvertAll(model.Modes, mode => new ModeConstants(
            ToSix(index => mode.Coupling[index]), mode.Stiffness, mode.Damping,
            1 / (1 + Share * step * (Gamma * mode.Damping + Beta * step * mode.Stiffness))));
        (modes, markedModes, nextForces) = (new ModeState[constants.Length], new ModeState[constants.Length], new double[constants.Length]);
        for (int column = 0; column < 6; column++)
        {
            stiffness[column] = ToSix(row => model.Stiffness[6 * row + column]);
            damping[column] = ToSix(row => model.Damping[6 * row + column]);
            mass[column] = ToSix(row => model.Mass[6 * row + column]
                - model.Modes.Zip(constants, (mode, of) => mode.Coupling[row] * mode.Coupling[column] * of.Compliance).Sum());
        }
    }

    /// <summary>Writes the mass that joins the platform's, 6 × 6 by rows.</summary>
    public void CopyMass(Span<float> destination)
    {
        for (int index = 0; index < 36; index++)
        {
            destination[index] = mass[index % 6][index / 6];
        }
    }

    /// <summary>The same for accelerations that alternate from step to step, in which the predicted states take part.</summary>
    public void CopyAlternatingMass(Span<float> destination)
    {
        // The method's smoothed acceleration over the true one, in such a motion
        const double Smoothing = (1 - 2 * AlphaF) / (1 - 2 * AlphaM);
        CopyMass(destination);
        foreach (ModeConstants of in constants)
        {
            double compliance = 1 / (1 + Smoothing * step * ((Gamma - 0.5) * of.Damping + (Beta - Gamma / 2) * step * of.Stiffness));
            for (int index = 0; index < 36; index++)
            {
                destination[index] -= (float)(compliance - of.Compliance) * of.Coupling[index % 6] * of.Coupling[index / 6];
            }
        }
    }

    /// <summary>The load on the platform at the present instant, besides that of <see cref="Force"/> and of the mass.</summary>
    [MethodImpl(Kernel)]
    public Wrench Load(ref State state) =>
        ToWrench(Spring(ref state[Coordinate.Surge]) + memory.Modal + Damper(ref state.Rate(Coordinate.Surge)));

    /// <summary>The same at a fraction of the step that has begun.</summary>
    /// <param name="extrapolates">
    /// Whether the spring's load is extrapolated as OpenFAST extrapolates it, by a parabola. That damps a mode by about (ωh)³/6 of
    /// critical, without which the Adams-Moulton pair would let an undamped one grow.
    /// </param>
    [MethodImpl(Kernel)]
    public Wrench LoadAhead(ref State trial, float fraction, bool extrapolates)
    {
        ref Memory m = ref memory;
        Six spring = extrapolates ? m.Start + fraction * (m.Change + (fraction + 1) / 2 * m.Bend) : Spring(ref trial[Coordinate.Surge]);
        return ToWrench(spring + m.Modal + (fraction - 1) * m.ModalChange + Damper(ref trial.Rate(Coordinate.Surge)));
    }

    /// <summary>Takes the generalised forces at the end of the turbine's step, and returns their load on the platform.</summary>
    [MethodImpl(Kernel)]
    public Wrench Force(ReadOnlySpan<float> forces)
    {
        Six load = Vector256.Create(forces[0], forces[1], forces[2], forces[3], forces[4], forces[5], 0, 0);
        for (int index = 0; index < constants.Length; index++)
        {
            nextForces[index] = forces[6 + index];
            load -= (float)(nextForces[index] * constants[index].Compliance) * constants[index].Coupling;
        }

        memory.Forced = load;
        return ToWrench(load);
    }

    /// <summary>Makes those forces the present ones, once the turbine's step will not be taken again.</summary>
    public void Accept(bool first)
    {
        for (int index = 0; index < modes.Length; index++)
        {
            modes[index].ForceChange = first ? 0 : nextForces[index] - modes[index].Force;
            modes[index].Force = nextForces[index];
        }
    }

    /// <summary>Begins a step of the structure, whose accelerations under <see cref="Load"/> are now known.</summary>
    /// <param name="elapsed">The share of the turbine's step that has passed.</param>
    [MethodImpl(Kernel)]
    public void Begin(ref State state, ref State derivative, double elapsed)
    {
        ref Memory m = ref memory;
        bool isFirst = !m.HasBegun;
        Six spring = Spring(ref state[Coordinate.Surge]), change = isFirst ? default : spring - m.Start;
        (m.Start, m.Bend, m.Change, m.HasBegun) = (spring, change - m.Change, change, true);
        ref double accelerations = ref derivative.Rate(Coordinate.Surge);
        if (leverArms)
        {
            Six total = m.Forced + spring + m.Modal + Damper(ref derivative[Coordinate.Surge]) - Times(mass, ref accelerations);
            m.Held = total.GetLower().AsVector3();
        }

        Six modal = default, platform = modes.Length > 0 ? Narrow(ref accelerations) : default;
        for (int index = 0; index < modes.Length; index++)
        {
            ref readonly ModeConstants of = ref constants[index];
            ref ModeState mode = ref modes[index];
            (double position, double rate, double acceleration) = Solve(of, mode, mode.Force + elapsed * mode.ForceChange, platform);
            double smoothed = mode.Smoothed + Share * acceleration;
            (position, rate, smoothed) = isFirst ? (0, 0, acceleration) : (position, rate, smoothed);
            mode.Smoothed = (AlphaF * acceleration - AlphaM * smoothed) / (1 - AlphaM);
            mode.Position = position + step * (rate + step * ((0.5 - Beta) * smoothed + Beta * mode.Smoothed));
            mode.Rate = rate + step * ((1 - Gamma) * smoothed + Gamma * mode.Smoothed);
            mode.LastAcceleration = acceleration;
            modal += (float)((of.Stiffness * mode.Position + of.Damping * mode.Rate) * of.Compliance) * of.Coupling;
        }

        (m.ModalChange, m.Modal) = (modal - m.Modal, modal);
    }

    /// <summary>Writes the modes' present rates, as far as they are known before the accelerations are.</summary>
    [MethodImpl(Inline)]
    public void EstimateRates(Span<float> rates)
    {
        for (int index = 0; index < modes.Length; index++)
        {
            rates[index] = (float)(modes[index].Rate + Share * Gamma * step * modes[index].LastAcceleration);
        }
    }

    /// <summary>Completes the present instant, and returns the whole load of the frame on the platform.</summary>
    /// <param name="motion">The displacements, the rates and the accelerations of all coordinates, of which the modes' are written.</param>
    public Wrench Complete(Span<double> motion)
    {
        int count = motion.Length / 3;
        Six platform = Narrow(ref motion[2 * count]);
        for (int index = 0; index < modes.Length; index++)
        {
            (motion[6 + index], motion[count + 6 + index], motion[2 * count + 6 + index]) =
                Solve(constants[index], modes[index], nextForces[index], platform);
        }

        Six load = memory.Forced + Spring(ref motion[0]) + memory.Modal + Damper(ref motion[count]);
        return ToWrench(load - Times(mass, ref motion[2 * count]));
    }

    /// <summary>Remembers the state, so that the turbine's step can be taken again.</summary>
    public void Mark()
    {
        marked = memory;
        modes.CopyTo(markedModes, 0);
    }

    public void Rewind()
    {
        memory = marked with { Forced = memory.Forced };
        markedModes.CopyTo(modes, 0);
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("foundation.spring", ref memory);
        archive.Sync("foundation.modes", modes);
        archive.Sync("foundation.forces", nextForces);
    }

    private static Six ToSix(Func<int, double> entry) =>
        Vector256.Create([.. Enumerable.Range(0, Six.Count).Select(index => index < 6 ? (float)entry(index) : 0)]);

    [MethodImpl(Inline)]
    private static float At(ref double first, int index) => (float)Unsafe.Add(ref first, index);

    [MethodImpl(Inline)]
    private static Six Narrow(ref double first) =>
        Vector256.Narrow(Vector256.LoadUnsafe(ref first), Vector128.LoadUnsafe(ref first, 4).ToVector256());

    [MethodImpl(Inline)]
    private static Wrench ToWrench(Six load) =>
        new(load.GetLower().AsVector3(), Vector256.Shuffle(load, Vector256.Create(3, 4, 5, 6, 0, 0, 0, 0)).GetLower().AsVector3());

    [MethodImpl(Inline)]
    private static Six Times(in InlineArray6<Six> columns, ref double first) =>
        (At(ref first, 0) * columns[0] + At(ref first, 1) * columns[1]) + (At(ref first, 2) * columns[2] + At(ref first, 3) * columns[3])
        + (At(ref first, 4) * columns[4] + At(ref first, 5) * columns[5]);

    [MethodImpl(Inline)]
    private Six Damper(ref double rates) => isDamped ? -Times(damping, ref rates) : default;

    /// <summary>The frame takes the tower's force at the displaced platform, which adds a moment.</summary>
    [MethodImpl(Inline)]
    private Six Spring(ref double displacements)
    {
        Vector3 moment = Vector3.Cross(memory.Held, new(At(ref displacements, 0), At(ref displacements, 1), At(ref displacements, 2)));
        return Vector256.Shuffle(moment.AsVector128().ToVector256(), Vector256.Create(3, 3, 3, 0, 1, 2, 3, 3))
            - Times(stiffness, ref displacements);
    }

    [MethodImpl(Inline)]
    private (double Position, double Rate, double Acceleration) Solve(in ModeConstants of, in ModeState mode, double force, Six platform)
    {
        double unbalanced = force - of.Stiffness * mode.Position - of.Damping * mode.Rate - Vector256.Sum(of.Coupling * platform);
        double acceleration = unbalanced * of.Compliance, impulse = Share * step * acceleration;
        return (mode.Position + Beta * step * impulse, mode.Rate + Gamma * impulse, acceleration);
    }

    /// <param name="Compliance">1/Z.</param>
    private readonly record struct ModeConstants(Six Coupling, double Stiffness, double Damping, double Compliance);

    private struct ModeState
    {
        /// <summary>p*, v* and likewise the method's smoothed acceleration.</summary>
        public double Position, Rate, Smoothed;

        /// <summary>The force at the start of the turbine's step, and its change over the step before.</summary>
        public double Force, ForceChange;

        public double LastAcceleration;
    }

    private struct Memory
    {
        /// <summary>The spring's load at the step's start, and its first and second differences.</summary>
        public Six Start, Change, Bend;

        /// <summary>The load of the modes' predicted states, and its change over the step; the load of the generalised forces.</summary>
        public Six Modal, ModalChange, Forced;

        /// <summary>The frame's force on the platform a step ago, if it has a lever arm.</summary>
        public Vector3 Held;

        public bool HasBegun;
    }
}
