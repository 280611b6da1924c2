using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// Advances the blades' coordinates q by the generalised-α rule, in the form that balances the forces at the step's end (Arnold and
/// Brüls, 2007). A step predicts with unchanged accelerations, and corrects once. With r the residual there and A the root's six
/// accelerations,
/// <code>
///     S Δq̈ = r − B ΔA,   S = M + c₁ C + c₂ K        while the hub gets        W − Bᵀ Δq̈ − R ΔA.
/// </code>
/// Eliminating Δq̈ leaves each blade as an inertia and a load on the hub, so that the rest of the turbine can find A without a lag.
/// </summary>
internal sealed class BeamStepper
{
    private const int RootAxes = RootInertia.Axes;

    // What one step leaves of a motion that is far too fast for it, and the rule's weights for that (Chung and Hulbert, 1993).
    private const float Remnant = 0.5f, AlphaM = (2 * Remnant - 1) / (Remnant + 1), AlphaF = Remnant / (Remnant + 1);
    private const float Gamma = 0.5f + AlphaF - AlphaM, Beta = (Gamma + 0.5f) * (Gamma + 0.5f) / 4, Gain = (1 - AlphaF) / (1 - AlphaM);

    // The matrices are renewed when a blade has turned this far (rad) from where they were found, as a mean weighted by its inertia.
    // They depend strongly on its shape, since the twist of a bent blade swings far more mass than that of a straight one.
    private const float Stale = 0.005f;

    // From the unloaded blade, so many steps of relaxation reach the equilibrium to round-off.
    private const int Relaxations = 40;
    private readonly Chain chain;
    private readonly int shapes;
    private readonly float step, rateWeight, placeWeight;
    private readonly PerBlade[] auxiliary, anchor, inverse, coupling, yielding, residual, correction;
    private readonly PerBlade[] assumed = new PerBlade[RootAxes], six = new PerBlade[RootAxes];
    private readonly PerBlade staleness;
    private PerBlade anchorTurn;

    public BeamStepper(Chain chain, double timeStep)
    {
        (this.chain, shapes, step) = (chain, chain.Model.Shapes, (float)timeStep);
        (rateWeight, placeWeight) = (Gain * Gamma * step, Gain * Beta * step * step);
        (Coordinates, Rates, Accelerations) = (new PerBlade[shapes], new PerBlade[shapes], new PerBlade[shapes]);
        (auxiliary, anchor) = (new PerBlade[shapes], new PerBlade[shapes]);
        (residual, correction) = (new PerBlade[shapes], new PerBlade[shapes]);
        (inverse, coupling, yielding) = (new PerBlade[shapes * shapes], new PerBlade[RootAxes * shapes], new PerBlade[RootAxes * shapes]);
        for (int blade = 0; blade < chain.Model.Blades.Length; blade++)
        {
            staleness = staleness.WithElement(blade, (float)(1 / chain.Model.Blades[blade].Mesh.Inertia));
        }
    }

    public PerBlade[] Coordinates { get; }

    public PerBlade[] Rates { get; }

    public PerBlade[] Accelerations { get; }

    /// <summary>What resists the root's accelerations within a step, R − Bᵀ S⁻¹ B.</summary>
    public RootInertia Inertia { get; } = new();

    /// <summary>Sets the state at t = 0, and places the chain there.</summary>
    /// <param name="bent">A mask of the blades that start in equilibrium.</param>
    public void Start(in RootMotion root, PerBlade bent)
    {
        chain.Relax(Coordinates, root, Relaxations);
        for (int shape = 0; shape < shapes; shape++)
        {
            Coordinates[shape] &= bent;
        }

        Renew(root.Turn);
        chain.Place(Coordinates, root);
    }

    /// <summary>Predicts the end of the coming step, and places the chain there.</summary>
    [MethodImpl(Kernel)]
    public void Predict(in RootMotion root)
    {
        PerBlade moved = default;
        for (int shape = 0; shape < shapes; shape++)
        {
            PerBlade before = auxiliary[shape], after = (Accelerations[shape] - AlphaM * before) / (1 - AlphaM);
            Coordinates[shape] += step * (Rates[shape] + step * ((0.5f - Beta) * before + Beta * after));
            Rates[shape] += step * ((1 - Gamma) * before + Gamma * after);
            auxiliary[shape] = after;
            PerBlade change = Coordinates[shape] - anchor[shape];
            moved += chain.Model.Masses[shape] * change * change;
        }

        PerBlade turned = root.Turn - anchorTurn;
        if (!Vector128.LessThanAll(staleness * moved + turned * turned, Vector128.Create(Stale * Stale)))
        {
            RequireFinite(staleness * moved);
            Renew(root.Turn);
        }

        chain.Place(Coordinates, Rates, Accelerations, root);
    }

    /// <summary>Finds the load of each blade on the hub, under what is applied to the chain and if the root accelerates as given.</summary>
    [MethodImpl(Kernel)]
    public void Balance(in RootMotion root, out BladeTriple force, out BladeTriple moment)
    {
        chain.Balance(root);
        for (int shape = 0; shape < shapes; shape++)
        {
            residual[shape] = chain.Forces[shape] - Coordinates[shape] - Dot(chain.Model.Damping, shape, Rates);
        }

        for (int shape = 0; shape < shapes; shape++)
        {
            correction[shape] = Dot(inverse, shape, residual);
        }

        Flatten(root.Acceleration, root.SpinRate, assumed);
        Flatten(chain.RootForce, chain.RootMoment, six);
        for (int axis = 0; axis < RootAxes; axis++)
        {
            six[axis] -= Dot(coupling, axis, correction);
        }

        (force, moment) = (new(six[0], six[1], six[2]), new(six[3], six[4], six[5]));
    }

    /// <summary>Ends the step, once the root's true accelerations are known.</summary>
    /// <param name="first">Whether this is t = 0, where only the accelerations are unknown.</param>
    [MethodImpl(Kernel)]
    public void Correct(in RootMotion root, bool first)
    {
        Flatten(root.Acceleration, root.SpinRate, six);
        for (int shape = 0; shape < shapes; shape++)
        {
            PerBlade change = correction[shape];
            for (int axis = 0; axis < RootAxes; axis++)
            {
                change -= yielding[axis * shapes + shape] * (six[axis] - assumed[axis]);
            }

            Accelerations[shape] += change;
            auxiliary[shape] += first ? change : Gain * change;
            Rates[shape] += first ? default : rateWeight * change;
            Coordinates[shape] += first ? default : placeWeight * change;
        }
    }

    public void Sync(StateArchive archive)
    {
        foreach (PerBlade[] values in (ReadOnlySpan<PerBlade[]>)[Coordinates, Rates, Accelerations, auxiliary])
        {
            archive.Sync("strain coordinates", values);
        }

        foreach (PerBlade[] values in (ReadOnlySpan<PerBlade[]>)[anchor, inverse, coupling, yielding, Inertia.Matrix])
        {
            archive.Sync("strain matrices", values);
        }

        archive.Sync("their root", ref anchorTurn);
    }

    /// <summary>No blade turns through a radian in one step.</summary>
    private static void RequireFinite(PerBlade turnSquared)
    {
        if (!Vector128.LessThanAll(turnSquared, PerBlade.One))
        {
            throw new ModelFailureException("the blades' motion has diverged; check their sections' stiffness, mass and damping");
        }
    }

    [MethodImpl(Inline)]
    private static void Flatten(in BladeTriple linear, in BladeTriple angular, PerBlade[] six) =>
        (six[0], six[1], six[2], six[3], six[4], six[5]) = (linear.X, linear.Y, linear.Z, angular.X, angular.Y, angular.Z);

    /// <summary>One row of a matrix times a vector.</summary>
    [MethodImpl(Inline)]
    private static PerBlade Dot(PerBlade[] matrix, int row, ReadOnlySpan<PerBlade> vector)
    {
        ReadOnlySpan<PerBlade> entries = matrix.AsSpan(row * vector.Length, vector.Length);
        PerBlade sum = default;
        for (int index = 0; index < entries.Length; index++)
        {
            sum += entries[index] * vector[index];
        }

        return sum;
    }

    /// <summary>Finds M, B and R column by column, as the inertial loads of unit accelerations from rest.</summary>
    [MethodImpl(Kernel)]
    private void Renew(PerBlade turn)
    {
        Coordinates.CopyTo(anchor, 0);
        anchorTurn = turn;
        RootMotion root = new() { Turn = turn };
        chain.Place(Coordinates, root);
        for (int column = 0; column < shapes; column++)
        {
            chain.Push(column);
            chain.Balance(root, share: 0);
            for (int row = 0; row < shapes; row++)
            {
                inverse[row * shapes + column] = rateWeight * chain.Model.Damping[row * shapes + column] - chain.Forces[row];
            }

            inverse[column * shapes + column] += Vector128.Create(placeWeight);
        }

        Invert();
        chain.Push(shapes);
        for (int axis = 0; axis < RootAxes; axis++)
        {
            Array.Clear(six);
            six[axis] = -PerBlade.One;
            (root.Acceleration, root.SpinRate) = (new(six[0], six[1], six[2]), new(six[3], six[4], six[5]));
            chain.Balance(root, share: 0);
            chain.Forces.CopyTo(coupling, axis * shapes);
            Flatten(chain.RootForce, chain.RootMoment, six);
            for (int shape = 0; shape < shapes; shape++)
            {
                yielding[axis * shapes + shape] = Dot(inverse, shape, chain.Forces);
            }

            // The rest of the turbine takes the inertia as symmetric, which it is but for the damping.
            for (int other = 0; other <= axis; other++)
            {
                PerBlade given = Dot(coupling, other, yielding.AsSpan(axis * shapes, shapes))
                    + Dot(yielding, other, coupling.AsSpan(axis * shapes, shapes));
                Inertia.Matrix[axis * RootAxes + other] = Inertia.Matrix[other * RootAxes + axis] = six[other] - 0.5f * given;
            }
        }
    }

    /// <summary>Gauss-Jordan elimination in place. The matrix is nearly a mass matrix, and needs no pivoting.</summary>
    [MethodImpl(Kernel)]
    private void Invert()
    {
        for (int pivot = 0; pivot < shapes; pivot++)
        {
            Span<PerBlade> leading = inverse.AsSpan(pivot * shapes, shapes);
            PerBlade scale = PerBlade.One / leading[pivot];
            leading[pivot] = PerBlade.One;
            foreach (ref PerBlade entry in leading)
            {
                entry *= scale;
            }

            for (int row = 0; row < shapes; row++)
            {
                if (row != pivot)
                {
                    Span<PerBlade> entries = inverse.AsSpan(row * shapes, shapes);
                    (PerBlade factor, entries[pivot]) = (entries[pivot], default);
                    for (int column = 0; column < entries.Length; column++)
                    {
                        entries[column] -= factor * leading[column];
                    }
                }
            }
        }
    }
}
