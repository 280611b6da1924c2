using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Finds each node's inflow angle and steady induction. Newton's method from the extrapolated angle nearly always ends after one
/// evaluation, and stays on the previous branch near stall. Nodes that it fails get Ning's bracketed search of the three regions.
/// That rare work goes by whole blocks of sixteen lanes, so that it takes the same course on every processor.
/// </summary>
internal sealed class InductionSolver(AeroModel model, LaneBlocks<SectionBlock> sections, MomentumBalance theory)
{
    /// <summary>The bounds of the axial induction factor; the tangential one stays within ±1.</summary>
    public const float LeastInduction = -1, GreatestInduction = 1.5f;

    // A last Newton step of this size, applied to the factors as well, leaves an error of about 10⁻⁵ rad. At a shallow angle the step must
    // also be this share of its sine.
    private const float Tolerance = 1e-3f, RelativeTolerance = 0.02f;

    // How near the regions come to the residual's poles (rad), and the least wind that has any induction (m/s).
    private const float Margin = 3.4527e-3f, Calm = 1e-3f;

    // The longest Newton step; the largest change of a root that is extrapolated, and no jump; the narrowest bracket (rad).
    private const float LongestStep = 0.2f, LargestDrift = 0.03f, NarrowestBracket = 1e-5f;
    private const int NewtonSteps = 4, SearchSteps = 40;
    private readonly float endTolerance = (float)model.Parameters.Induction.Tolerance;
    private readonly int firstBlock = model.FirstInducedBlock, firstVector = model.FirstInducedBlock * Lane.Parts;
    private readonly LaneBlocks<NodeBlock> nodes = model.Nodes;
    private readonly LaneBlocks<Balance> balances = new(model.Blocks);

    /// <summary>The last solution, as far as the sections do not hold it.</summary>
    public LaneBlocks<Solution> Solutions { get; } = new(model.Blocks);

    /// <param name="first">Whether there is no earlier solution to start from.</param>
    [MethodImpl(Kernel)]
    public void Solve(float skew, bool first)
    {
        theory.Begin(skew);
        Guess(first);
        Evaluate(firstVector, sections.Length);
        for (int block = firstBlock; block < sections.Blocks; block++)
        {
            ref LaneField isFound = ref Solutions.Block(block).IsFound;
            Wide wanted = isFound.Block, open = wanted & ~balances.Block(block).IsConverged.Block;
            isFound.Block = Any(open) ? wanted & ~Iterate(block, wanted, first) : wanted;
        }

        Finish(first);
        PassOver();

        // Later solutions start next to their root and so end much nearer to it. The first shapes the wake's front, which magnifies errors.
        if (first)
        {
            Solve(skew, first: false);
        }
    }

    /// <summary>Prandtl's factor at a node's root. Where nothing is induced, only a reading needs it.</summary>
    public float Loss(int lane)
    {
        ref SectionBlock section = ref sections.Node(lane);
        if (lane >= firstBlock * Count)
        {
            return section.Loss.Scalar;
        }

        float cosecant = float.Hypot(section.WindX.Scalar, section.WindY.Scalar) / MathF.Abs(section.WindX.Scalar);
        return MomentumBalance.LossFactor(nodes.Node(lane).TipLoss.Scalar * cosecant, nodes.Node(lane).HubLoss.Scalar * cosecant);
    }

    [MethodImpl(Inline)]
    private static Lane HasWind(in SectionBlock section) => Min(Abs(section.WindX), Abs(section.WindY)) > Calm;

    /// <summary>In the blocks that induce nothing, the wind's own angle is the root.</summary>
    [MethodImpl(Inline)]
    private void PassOver()
    {
        for (int at = 0; at < firstVector; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane isSolved = nodes[at].IsSolved, induction = ~isSolved & 1;
            Solutions[at].IsFound.Value = isSolved & HasWind(section);
            section.Induction.Value = induction;
            section.SteadyInduction.Value = induction;
            section.Swirl.Value = 0;
        }
    }

    /// <summary>Extrapolates the angles, and marks the nodes that are to have a root.</summary>
    [MethodImpl(Kernel)]
    private void Guess(bool first)
    {
        for (int at = firstVector; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            if (first)
            {
                section.Inflow.Value = LaneMath.Atan2(section.WindX, section.WindY);
            }

            Lane extrapolated = Clamp(section.Inflow + section.InflowChange, Margin, MathF.PI - Margin), isSolved = nodes[at].IsSolved;
            balances[at].Angle.Value = Select(isSolved, extrapolated, 1);
            Solutions[at].IsFound.Value = isSolved & HasWind(section);
        }
    }

    /// <summary>A node has converged if its root is at hand, physical, and in the quadrant that the wind makes the first choice.</summary>
    [MethodImpl(Kernel)]
    private void Evaluate(int first, int end)
    {
        theory.Evaluate(balances, first, end);
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            Lane isNear = Abs(balance.Step) < Min(RelativeTolerance * Abs(balance.Sin), Tolerance);
            Lane isFirstChoice =
                (sections[at].WindX > 0) & (balance.Cos * sections[at].WindY > 0) & (balance.Angle + balance.Step > Margin);
            balance.IsNear.Value = isNear;
            balance.IsConverged.Value = isNear & balance.IsValid & isFirstChoice;
        }
    }

    /// <summary>Takes the last Newton step in the angle and in the factors. A node without a root has no induction.</summary>
    [MethodImpl(Kernel)]
    private void Finish(bool first)
    {
        for (int at = firstVector; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            ref Balance balance = ref balances[at];
            ref Solution solution = ref Solutions[at];
            Lane isFound = solution.IsFound;
            Lane step = Clamp(balance.Step, -Tolerance, Tolerance);
            Lane m = Fma(balance.AxialSlope, step, balance.Axial), kPrime = Fma(balance.SwirlSlope, step, balance.Swirl);
            Lane induction = Select(nodes[at].IsSolved, Clamp(1 - 1 / m, LeastInduction, GreatestInduction) & isFound, 1);
            Lane swirl = Clamp(kPrime / (1 - kPrime), -1, 1) & isFound;
            section.Induction.Value = induction;
            section.Swirl.Value = swirl;
            section.SteadyInduction.Value = induction;
            section.SteadySwirl.Value = swirl;
            section.Loss.Value = balance.Loss;
            solution.Load.Value = balance.Load & isFound;
            solution.SwirlLoad.Value = kPrime & isFound;

            Lane angle = balance.Angle + step, drift = angle - section.Inflow;
            section.InflowChange.Value = first ? default : drift & isFound & (Abs(drift) < LargestDrift);
            section.Inflow.Value = Select(isFound, angle, section.Inflow);
        }
    }

    /// <summary>Returns the lanes that are left without a root.</summary>
    [MethodImpl(Kernel)]
    private Wide Iterate(int block, Wide wanted, bool first)
    {
        ref Balance balance = ref balances.Block(block);
        Wide previous = sections.Block(block).Inflow.Block, wind = sections.Block(block).WindX.Block;
        Wide open = wanted & ~balance.IsConverged.Block;

        // A node that was braking the wind has no root nearby in this region.
        for (int iteration = 0; iteration < NewtonSteps && !first && Any(open & (previous > 0)); iteration++)
        {
            Wide step = Clamp(balance.Step.Block, -LongestStep, LongestStep);
            Residual(block, open, Clamp(balance.Angle.Block + step, Margin, MathF.PI - Margin));
            open = wanted & ~balance.IsConverged.Block;
        }

        // First the windmill's region; then the brake's and that beyond a right angle, the nearer of the two first.
        Wide isShallow = Abs(previous) < MathF.PI / 4;
        for (int region = 0; region < 3 && Any(open); region++)
        {
            Wide brakes = region == 1 ? isShallow : ~isShallow;
            Wide lower = region == 0 ? All(Margin) : Select(brakes, All(-MathF.PI / 4), All(MathF.PI / 2 + Margin));
            Wide upper = region == 0 ? All(MathF.PI / 2 - Margin) : Select(brakes, All(-Margin), All(MathF.PI - Margin));
            open &= ~Search(block, open, TimesSign(lower, wind), TimesSign(upper, wind));
        }

        return open;
    }

    /// <summary>Newton's method within a bracket, with bisection where it strays. Returns the lanes that have a valid root there.</summary>
    [MethodImpl(Kernel)]
    private Wide Search(int block, Wide open, Wide from, Wide to)
    {
        ref Balance balance = ref balances.Block(block);
        Wide atTo = Residual(block, open, to);
        Wide atFrom = Residual(block, open, from);
        Wide guess = sections.Block(block).Inflow.Block;

        // An end that nearly balances counts as a root, which decides just when a tip starts to brake the wind.
        Wide isAtEnd = open & (Abs(atFrom) < endTolerance);
        Wide isBracketed = isAtEnd | (open & (atFrom * atTo < 0));
        open = isBracketed & ~isAtEnd;
        for (int iteration = 0; iteration < SearchSteps && Any(open); iteration++)
        {
            // Every third step bisects, which bounds the work however the residual behaves.
            Wide isInside = iteration % 3 == 2 && iteration > 2 ? default : (guess - from) * (guess - to) < 0;
            guess = Select(isInside, guess, 0.5f * (from + to));
            Wide isOnSameSide = Residual(block, open, guess) * atFrom > 0;
            from = Select(isOnSameSide, guess, from);
            to = Select(isOnSameSide, to, guess);
            open &= ~(balance.IsNear.Block | (Abs(to - from) < NarrowestBracket));
            guess += balance.Step.Block;
        }

        return isBracketed & balance.IsValid.Block;
    }

    /// <summary>Evaluates a block again, with new angles in some lanes.</summary>
    private Wide Residual(int block, Wide lanes, Wide angle)
    {
        ref Balance balance = ref balances.Block(block);
        balance.Angle.Block = Select(lanes, angle, balance.Angle.Block);
        Evaluate(block * Lane.Parts, (block + 1) * Lane.Parts);
        return balance.Residual.Block;
    }

    /// <summary>The mask of the nodes that have a root, and there k and k′.</summary>
    public struct Solution
    {
        public LaneField IsFound, Load, SwirlLoad;
    }
}
