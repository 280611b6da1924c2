using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

// What follows from the chain of lags: the coefficients, and the switches that set the next step's time constants.
internal sealed partial class BeddoesLeishman
{
    [MethodImpl(Kernel)]
    private void FindCoefficients(Blocks<History> after)
    {
        if (gonzalez)
        {
            SumGonzalez(after);
        }
        else
        {
            for (int block = 0; block < chains.Length; block++)
            {
                effective[block].Angle = chains[block].Effective + Constants[block][(int)ZeroLiftAngle];
                pitching[block].Angle = chains[block].MomentPoint;
            }

            effective.Read();
            pitching.Read();
            SumMinnemaPierce();
        }

        AddVortex(after);
    }

    /// <summary>Leaves the normal and chordwise coefficients, and the moment, in the sections.</summary>
    [MethodImpl(Kernel)]
    private void SumMinnemaPierce()
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref Triple still = ref effective[block].Value;
            LaneMath.SinCos(chain.Effective + Constants[block][(int)ZeroLiftAngle], out Wide sin, out Wide cos);
            Wide attached = chain.Slope * chain.Effective;
            Wide normal = Fma(still.X, cos, (still.Y - Constants[block][(int)ZeroLiftDrag]) * sin);
            Wide point = Kirchhoff(normal, attached), separated = ((normal - attached * point) / (1 - point)) & (point < 1 - 1e-5f);
            Sections[block].Coefficients = new(
                chain.Impulse + Fma(chain.Point, attached - separated, separated),
                attached * sin / cos * (Sqrt(Max(chain.ChordPoint, 0)) - 0.2f),
                pitching[block].Value.Z + chain.Moment);
        }
    }

    [MethodImpl(Kernel)]
    private void SumGonzalez(Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref StallBlock c = ref Constants[block];
            Wide attached = chain.Slope * chain.Effective;
            Wide shed = Fma(c[(int)A1], after[block].RateSlow, c[(int)A2] * after[block].RateFast);
            Wide turning = 0.5f * chain.Slope * after[block].SmoothRate - shed;
            Wide normal = chain.Impulse + turning + attached * chain.Kept;
            Sections[block].Coefficients = new(
                normal, attached * Sections[block].Attack * (Sqrt(Max(chain.ChordPoint, 0)) - 0.2f),
                c[(int)ZeroLiftMoment] + normal * chain.MomentPoint + chain.Moment);
        }
    }

    /// <summary>Adds the vortex's loads, and turns the section's coefficients into lift and drag.</summary>
    [MethodImpl(Kernel)]
    private void AddVortex(Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref SectionBlock section = ref Sections[block];
            (Wide normal, Wide chordwise, Wide moment) = (section.Coefficients.X, section.Coefficients.Y, section.Coefficients.Z);
            Wide vortex = after[block].Vortex.Value, travelled = memory[block].Travel / Constants[block][(int)VortexTravelTime];
            Wide shed = travelled > 0;
            chordwise = gonzalez ? chordwise : Fma(vortex * chains[block].Effective, 1 - travelled, chordwise);
            if (Any(shed))
            {
                LaneMath.SinCos(MathF.PI * travelled, out _, out Wide cos);
                (normal, moment) = (normal + (vortex & shed), moment - Constants[block][(int)VortexCentre] * (1 - cos) * vortex);
            }

            section.Coefficients = new(
                Fma(normal, section.CosAttack, chordwise * section.SinAttack),
                normal * section.SinAttack - chordwise * section.CosAttack + Constants[block][(int)ZeroLiftDrag], moment);
        }
    }

    [MethodImpl(Kernel)]
    private void Switch()
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref History m = ref memory[block];
            ref StallBlock c = ref Constants[block];
            Wide age = m.Travel, crossing = c[(int)VortexTravelTime], older = age + chain.Half + chain.Half;
            Wide stalled = ((chain.Normal > c[(int)PositiveStall]) | (chain.Normal < c[(int)NegativeStall])) & Nodes[block].IsUnsteady;
            Wide onChord = (age > 0) & (age <= crossing), period = crossing + 2 * (1 - chain.Point) / c[(int)Strouhal];
            if (gonzalez)
            {
                Wide separating = Abs(chain.Normal) > m.Trend, driven = stalled | ((age > 0.001f) & (age < crossing));
                m.SeparationRate = Select(separating, Select(driven, All(2), Wide.One), Select(stalled, Wide.One, All(0.5f)));
                Wide lives = (stalled | onChord) & (separating | ~((age < 1e-4f) | (older > crossing + crossing)));
                (m.Travel, m.Trend) = ((older - (period & separating & (older >= period))) & lives, Abs(chain.Normal));
            }
            else
            {
                Wide lift = m.Attack - c[(int)ZeroLiftAngle], rising = m.AttackRate * lift > 0, falling = m.AttackRate * lift < 0;
                Wide separating = chain.Point < m.Trend;
                Wide outwards = Select(falling, All(2), Select(stalled, Select(m.Trend > 0.7f, All(1.75f), All(2)), Wide.One));
                Wide inwards = Select(rising, All(0.75f), Select(onChord, All(0.25f), Select(stalled, Wide.One, All(0.5f))));
                m.SeparationRate = Select(separating, outwards, inwards);
                Wide decay = Select(falling, Select(onChord, All(2), All(4)), Wide.One);
                decay = Select((age >= crossing) & (age <= crossing + crossing), Select(separating, All(3), All(4)), decay);
                m.VortexRate = Select(Vector512.AndNot(m.Acceleration * lift < 0, separating), Wide.One, decay);
                (m.Travel, m.Trend) = (Vector512.AndNot(older & ((age > 0) | stalled), separating & (older >= period)), chain.Point);
            }
        }
    }
}
