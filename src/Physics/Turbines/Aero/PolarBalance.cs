using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The balance on the rotor's polar grid, for blades of any shape, optionally with Glauert's momentum for skewed flow (Branlard et al.,
/// 2024). Above a critical induction the thrust follows the parabola that is tangent there and reaches a set value at a = 1.
/// </summary>
internal sealed class PolarBalance(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables)
    : MomentumBalance(model, sections, tables)
{
    // Slopes are differences over this angle (rad).
    private const float Difference = 5e-4f;
    private const int GlauertIterations = 4;
    private readonly bool glauert = model.Parameters.Induction.SkewMomentum;
    private readonly LaneBlocks<Balance> beside = new(model.Blocks);
    private readonly LaneBlocks<Element> elements = new(model.Blocks);

    // The critical induction; tan χ; the thrust and its slope there, per unit of F; the k that gives it; and the thrust at a = 1.
    private float critical, tanSkew, criticalThrust, thrustSlope, criticalLoad, fullThrust;

    /// <summary>The critical induction and the thrust at a = 1 are the paper's fits to the skew.</summary>
    public override void Begin(float skew)
    {
        critical = Math.Min(0.5f, 0.35f / Math.Max(MathF.Cos(skew), 1e-3f));
        tanSkew = glauert ? Math.Min(100, Math.Abs(MathF.Tan(skew))) : 0;
        fullThrust = 2 + 2.113f * MathF.Pow(tanSkew * tanSkew, 0.7635f);

        // C_T = 4 a √((1 − a)² + tan² χ)
        float through = 1 - critical;
        float speed = MathF.Sqrt(through * through + tanSkew * tanSkew);
        criticalThrust = 4 * critical * speed;
        thrustSlope = 4 * (speed - critical * through / speed);
        criticalLoad = critical * speed / (through * through);
    }

    [MethodImpl(Kernel)]
    public override void Evaluate(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            beside[at].Angle.Value = balances[at].Angle + Difference;
        }

        FindResiduals(beside, first, end);
        FindResiduals(balances, first, end);
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at], other = ref beside[at];
            balance.Step.Value = Difference * balance.Residual / (balance.Residual - other.Residual);
            balance.AxialSlope.Value = (other.Axial - balance.Axial) / Difference;
            balance.SwirlSlope.Value = (other.Swirl - balance.Swirl) / Difference;
            balance.IsValid.Value = ~default(Lane);
        }
    }

    private void FindResiduals(LaneBlocks<Balance> balances, int first, int end)
    {
        FindAttack(balances, first, end);
        FindLosses(balances, first, end);
        Polars.Seek(first, end);
        FindLoads(balances, first, end);
        Close(balances, first, end);
    }

    [MethodImpl(Kernel)]
    private void FindAttack(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            ref SectionBlock section = ref Sections[at];
            LaneMath.SinCos(balance.Angle, out Lane sin, out Lane cos);
            Lane3 flow = (sin * section.Axial.Value).Plus(cos * section.CosCant, section.Tangential);
            Lane across = flow.Dot(section.Normal), along = flow.Dot(section.Chordwise);
            Lane perSpeed = 1 / Sqrt(Fma(across, across, along * along));
            balance.Sin.Value = sin;
            balance.Cos.Value = cos;
            balance.Cosecant.Value = Abs(Sqrt(flow.Dot(flow)) / sin);
            elements[at].SinAttack.Value = across * perSpeed;
            elements[at].CosAttack.Value = along * perSpeed;
            Polars.Aim(at, LaneMath.Atan2(across, along));
        }
    }

    [MethodImpl(Kernel)]
    private void FindLoads(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            ref SectionBlock section = ref Sections[at];
            Lane3 polar = Polars.Columns(at);
            Lane lift = polar.X, drag = polar.Y, sin = elements[at].SinAttack, cos = elements[at].CosAttack;
            Lane normal = Fma(lift, cos, AxialDrag * drag * sin), chordwise = TangentialDrag * drag * cos - lift * sin;
            Lane3 force = (normal * section.Normal.Value).Plus(chordwise, section.Chordwise);

            // A rotor that brakes the wind has no tip loss.
            Lane loss = Select(balance.Angle > 0, balance.Loss, 1);
            Lane solidity = Solidity * Nodes[at].Chord / (section.Radius * loss * balance.Sin);
            Lane radiusPerSpan = Sqrt(1 - section.SinCant * section.SinCant);
            balance.Loss.Value = loss;
            balance.Load.Value = solidity * force.Dot(section.Axial) / balance.Sin * radiusPerSpan;
            elements[at].Solidity.Value = solidity;
            elements[at].Tangential.Value = force.Dot(section.Tangential);
        }
    }

    /// <summary>Finds m = 1/(1 − a) for the load k, and then the swirl and the residual.</summary>
    [MethodImpl(Kernel)]
    private void Close(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            ref SectionBlock section = ref Sections[at];
            Lane k = balance.Load, loss = balance.Loss;
            Lane load = glauert ? Abs(k) : k;
            Lane isHeavy = load > criticalLoad;
            Lane light = glauert ? Glauert(Min(load, criticalLoad)) : 1 + TimesSign(k, section.WindX);

            // With b = 1 − a the parabola is full − fall b + bend b², and must equal 4 F k b².
            float through = 1 - critical;
            Lane tangentAtOne = (criticalThrust + thrustSlope * through) * loss;
            Lane full = Max(tangentAtOne + (glauert ? 0.001f : 0), fullThrust);
            Lane bend = (full - tangentAtOne) / (through * through);
            Lane fall = thrustSlope * loss + 2 * through * bend;
            Lane root = Sqrt(Abs(fall * fall - 4 * full * (bend - 4 * loss * load)));
            Lane m = Select(isHeavy, (fall + TimesSign(root, balance.Angle)) / (full + full), light);

            // High thrust reduces the swirl by the ratio of momentum theory's thrust to the parabola's, and skew reduces it further.
            Lane b = 1 / m, a = 1 - b;
            Lane thrust = full - b * (fall - bend * b), side = 4 * tanSkew * a;
            Lane ratio = 4 * a * loss * Sqrt((b * b + tanSkew * tanSkew * loss * loss) / (thrust * thrust + side * side));
            Lane swirlShare = Select(isHeavy & (a > critical) & (k > 0), ratio, 1);
            m = glauert ? Select(k < 0, 1 / (1 + a), m) : m;
            swirlShare /= Sqrt(1 + tanSkew * tanSkew * m * m);

            Lane swirl = TimesSign(-Rotation * swirlShare * elements[at].Solidity * elements[at].Tangential, section.WindX);
            balance.Axial.Value = m;
            balance.Swirl.Value = swirl / balance.Cos;
            balance.Residual.Value = balance.Sin * m - section.WindX * section.CosCant / section.WindY * (balance.Cos - swirl);
        }
    }

    /// <summary>
    /// Glauert's a √((1 − a)² + tan² χ) = k (1 − a)² is (m − 1) √(1 + m² tan² χ) = k: convex, so Newton's method descends to its root.
    /// </summary>
    [MethodImpl(Inline)]
    private Lane Glauert(Lane k)
    {
        Lane m = 1 + k / MathF.Sqrt(1 + tanSkew * tanSkew);
        for (int iteration = 0; iteration < GlauertIterations; iteration++)
        {
            Lane square = 1 + tanSkew * tanSkew * m * m;
            m -= ((m - 1) * square - k * Sqrt(square)) / (square + tanSkew * tanSkew * m * (m - 1));
        }

        return m;
    }

    /// <summary>The blade element at a trial angle: its angle of attack, σ / (4 F sin φ), and its force against the rotation.</summary>
    private struct Element
    {
        public LaneField SinAttack, CosAttack, Solidity, Tangential;
    }
}
