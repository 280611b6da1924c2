using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Finds each node's inflow angle and steady induction. Newton's method from the extrapolated angle nearly always ends after one
/// evaluation, and stays on the previous branch near stall. Nodes that it fails get Ning's bracketed search of the three regions.
/// </summary>
internal sealed class InductionSolver(AeroModel model, Blocks<SectionBlock> sections, MomentumBalance theory)
{
    // A last Newton step of this size, applied to the factors as well, leaves an error of about 10⁻⁵ rad.
    private const float Tolerance = 1e-3f;

    // How near the regions come to the residual's poles (rad), and the least wind that has any induction (m/s).
    private const float Margin = 3.4527e-3f, Calm = 1e-3f;
    private const int NewtonSteps = 4, SearchSteps = 40;
    private readonly float endTolerance = (float)model.Parameters.Induction.Tolerance;
    private readonly Blocks<NodeBlock> nodes = model.Nodes;
    private readonly Blocks<Balance> balances = new(model.Blocks);

    /// <param name="first">Whether there is no earlier solution to start from.</param>
    [MethodImpl(Kernel)]
    public void Solve(float skew, bool first)
    {
        theory.Begin(skew);
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            section.Inflow = first ? LaneMath.Atan2(section.WindX, section.WindY) : section.Inflow;
            balances[block].Angle = Select(
                nodes[block].IsSolved, Clamp(section.Inflow + section.InflowChange, Margin, MathF.PI - Margin), Wide.One);
        }

        theory.Evaluate(0, balances.Span);
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            ref Balance balance = ref balances[block];
            Wide wanted = nodes[block].IsSolved & (Min(Abs(section.WindX), Abs(section.WindY)) > Calm), found = Converged(balance, section);
            if (Any(Vector512.AndNot(wanted, found)))
            {
                found = Iterate(block, wanted, first);
            }

            found &= wanted;
            Wide step = Clamp(balance.Step, -Tolerance, Tolerance), angle = balance.Angle + step;
            Wide swirl = Fma(balance.SwirlSlope, step, balance.Swirl);
            Wide induction = Clamp(1 - 1 / Fma(balance.AxialSlope, step, balance.Axial), -1, 1.5f) & found;
            section.Induction = Select(nodes[block].IsSolved, induction, Wide.One);
            section.Swirl = Clamp(swirl / (1 - swirl), -1, 1) & found;
            section.Loss = balance.Loss;
            section.InflowChange = first ? default : (angle - section.Inflow) & found & (Abs(angle - section.Inflow) < 0.03f);
            section.Inflow = Select(found, angle, section.Inflow);
        }

        // Later solutions start next to their root and so end much nearer to it. The first shapes the wake's front, which magnifies errors.
        if (first)
        {
            Solve(skew, first: false);
        }
    }

    [MethodImpl(Inline)]
    private static Wide IsNear(in Balance balance) => Abs(balance.Step) < Min(0.02f * Abs(balance.Sin), Tolerance);

    /// <summary>Whether the root is at hand, physical, and in the quadrant that the wind makes the first choice.</summary>
    [MethodImpl(Inline)]
    private static Wide Converged(in Balance balance, in SectionBlock section) =>
        IsNear(balance) & balance.IsValid & (section.WindX > 0) & (balance.Cos * section.WindY > 0)
        & (balance.Angle + balance.Step > Margin);

    [MethodImpl(Kernel)]
    private Wide Iterate(int block, Wide wanted, bool first)
    {
        ref Balance balance = ref balances[block];
        ref SectionBlock section = ref sections[block];
        Wide open = Vector512.AndNot(wanted, Converged(balance, section));

        // A node that was braking the wind has no root nearby in this region.
        for (int iteration = 0; iteration < NewtonSteps && !first && Any(open & (section.Inflow > 0)); iteration++)
        {
            Wide next = Clamp(balance.Angle + Clamp(balance.Step, -0.2f, 0.2f), Margin, MathF.PI - Margin);
            balance.Angle = Select(open, next, balance.Angle);
            theory.Evaluate(block, new(ref balance));
            open = Vector512.AndNot(wanted, Converged(balance, section));
        }

        Wide shallow = Abs(section.Inflow) < MathF.PI / 4;
        for (int region = 0; region < 3 && Any(open); region++)
        {
            Wide brake = region == 0 ? default : region == 1 ? shallow : ~shallow;
            Wide lower = region == 0 ? All(Margin) : Select(brake, All(-MathF.PI / 4), All(MathF.PI / 2 + Margin));
            Wide upper = region == 0 ? All(MathF.PI / 2 - Margin) : Select(brake, All(-Margin), All(MathF.PI - Margin));
            open = Vector512.AndNot(open, Search(block, open, TimesSign(lower, section.WindX), TimesSign(upper, section.WindX)));
        }

        return ~open;
    }

    /// <summary>Newton's method within a bracket, with bisection where it strays. Returns the lanes that have a valid root there.</summary>
    [MethodImpl(Kernel)]
    private Wide Search(int block, Wide open, Wide from, Wide to)
    {
        ref Balance balance = ref balances[block];
        Wide atTo = Residual(block, open, to), atFrom = Residual(block, open, from), guess = sections[block].Inflow;

        // An end that nearly balances counts as a root, which decides just when a tip starts to brake the wind.
        Wide atEnd = open & (Abs(atFrom) < endTolerance), bracketed = atEnd | (open & (atFrom * atTo < 0));
        open = Vector512.AndNot(bracketed, atEnd);
        for (int iteration = 0; iteration < SearchSteps && Any(open); iteration++)
        {
            // Every third step bisects, which bounds the work however the residual behaves.
            Wide inside = iteration % 3 == 2 && iteration > 2 ? default : (guess - from) * (guess - to) < 0;
            guess = Select(inside, guess, 0.5f * (from + to));
            Wide sameSide = Residual(block, open, guess) * atFrom > 0;
            (from, to) = (Select(sameSide, guess, from), Select(sameSide, to, guess));
            open = Vector512.AndNot(open, IsNear(balance) | (Abs(to - from) < 1e-5f));
            guess += balance.Step;
        }

        return bracketed & balance.IsValid;
    }

    private Wide Residual(int block, Wide lanes, Wide angle)
    {
        ref Balance balance = ref balances[block];
        balance.Angle = Select(lanes, angle, balance.Angle);
        theory.Evaluate(block, new(ref balance));
        return balance.Residual;
    }
}
