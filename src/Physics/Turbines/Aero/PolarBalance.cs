using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The balance on the rotor's polar grid, for blades of any shape, optionally with Glauert's momentum for skewed flow (Branlard et al.,
/// 2024). Above a critical induction the thrust follows the parabola that is tangent there and reaches a set value at a = 1.
/// </summary>
internal sealed class PolarBalance(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables)
    : MomentumBalance(model, sections, tables)
{
    private const float Difference = 5e-4f;
    private readonly bool glauert = model.Parameters.Induction.SkewMomentum;
    private readonly Blocks<Balance> beside = new(1);

    // The critical induction; tan χ; the thrust and its slope there, per unit of F; the k that gives it; and the thrust at a = 1.
    private float critical, tangent, thrust, thrustSlope, criticalLoad, fullThrust;

    public override void Begin(float skew)
    {
        critical = Math.Min(0.5f, 0.35f / Math.Max(MathF.Cos(skew), 1e-3f));
        tangent = glauert ? Math.Min(100, Math.Abs(MathF.Tan(skew))) : 0;
        float rest = 1 - critical, speed = MathF.Sqrt(rest * rest + tangent * tangent);
        (thrust, thrustSlope, criticalLoad) =
            (4 * critical * speed, 4 * (speed - critical * rest / speed), critical * speed / (rest * rest));
        fullThrust = 2 + 2.113f * MathF.Pow(tangent * tangent, 0.7635f);
    }

    public override void Evaluate(int first, Span<Balance> balances)
    {
        for (int index = 0; index < balances.Length; index++)
        {
            ref Balance balance = ref balances[index], other = ref beside[0];
            other.Angle = balance.Angle + Difference;
            Evaluate(first + index, ref other);
            Evaluate(first + index, ref balance);
            balance.Step = Difference * balance.Residual / (balance.Residual - other.Residual);
            (balance.AxialSlope, balance.SwirlSlope) =
                ((other.Axial - balance.Axial) / Difference, (other.Swirl - balance.Swirl) / Difference);
            balance.IsValid = Wide.AllBitsSet;
        }
    }

    [MethodImpl(Kernel)]
    private void Evaluate(int block, ref Balance balance)
    {
        ref SectionBlock section = ref Sections[block];
        LaneMath.SinCos(balance.Angle, out balance.Sin, out balance.Cos);
        Triple flow = (balance.Sin * section.Axial).Plus(balance.Cos * section.CosCant, section.Tangential);
        Wide across = flow.Dot(section.Normal), along = flow.Dot(section.Chordwise), scale = 1 / Sqrt(Fma(across, across, along * along));
        Prandtl(Nodes[block], Abs(Sqrt(flow.Dot(flow)) / balance.Sin), out Wide loss, out _);
        balance.Loss = Select(balance.Angle > 0, loss, Wide.One);
        Polars.Read(block, LaneMath.Atan2(across, along));
        FindResidual(block, ref balance, across * scale, along * scale);
    }

    [MethodImpl(Kernel)]
    private void FindResidual(int block, ref Balance balance, Wide sin, Wide cos)
    {
        ref SectionBlock section = ref Sections[block];
        Wide lift = Polars[block].Value.X, drag = Polars[block].Value.Y;
        Triple force = (Fma(lift, cos, AxialDrag * drag * sin) * section.Normal)
            .Plus(TangentialDrag * drag * cos - lift * sin, section.Chordwise);
        Wide scale = Solidity * Nodes[block].Chord / (section.Radius * balance.Loss * balance.Sin);
        Wide k = scale * force.Dot(section.Axial) / balance.Sin * Sqrt(1 - section.SinCant * section.SinCant);
        balance.Axial = AxialFactor(k, balance, section.WindX, out Wide share);
        Wide swirl = TimesSign(-Rotation * share * scale * force.Dot(section.Tangential), section.WindX);
        balance.Swirl = swirl / balance.Cos;
        balance.Residual = balance.Sin * balance.Axial - section.WindX * section.CosCant / section.WindY * (balance.Cos - swirl);
    }

    /// <summary>1/(1 − a), and the factor by which high thrust and skew reduce the swirl.</summary>
    [MethodImpl(Kernel)]
    private Wide AxialFactor(Wide k, in Balance balance, Wide wind, out Wide share)
    {
        Wide loss = balance.Loss, load = glauert ? Abs(k) : k, heavy = load > criticalLoad;
        Wide light = 1 + TimesSign(k, wind);
        if (glauert)
        {
            // Glauert's a √((1 − a)² + tan²χ) = k (1 − a)² is (m − 1) √(1 + m² tan²χ) = k: convex, so Newton's method descends to its root.
            Wide target = Min(load, criticalLoad);
            light = 1 + target / MathF.Sqrt(1 + tangent * tangent);
            for (int iteration = 0; iteration < 4; iteration++)
            {
                Wide square = 1 + tangent * tangent * light * light;
                light -= ((light - 1) * square - target * Sqrt(square)) / (square + tangent * tangent * light * (light - 1));
            }
        }

        // With b = 1 − a the parabola is full − fall b + bend b², and must equal 4 F k b².
        float rest = 1 - critical;
        Wide reach = (thrust + thrustSlope * rest) * loss, full = Max(reach + (glauert ? 0.001f : 0), fullThrust);
        Wide bend = (full - reach) / (rest * rest), fall = thrustSlope * loss + 2 * rest * bend;
        Wide m = (fall + TimesSign(Sqrt(Abs(fall * fall - 4 * full * (bend - 4 * loss * load))), balance.Angle)) / (full + full);
        m = Select(heavy, m, light);
        Wide b = 1 / m, a = 1 - b, empirical = full - b * (fall - bend * b), side = 4 * tangent * a;
        Wide reduced = 4 * a * loss * Sqrt((b * b + tangent * tangent * loss * loss) / (empirical * empirical + side * side));
        share = Select(heavy & (a > critical) & (k > 0), reduced, Wide.One);
        m = glauert ? Select(k < 0, 1 / (1 + a), m) : m;
        share /= Sqrt(1 + tangent * tangent * m * m);
        return m;
    }
}
