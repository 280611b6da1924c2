using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using MathNet.Numerics.Interpolation;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

public sealed class AerofoilTests : IDisposable
{
    private const int Node = 5;
    private const double Step = 0.01;

    // It starts the node in stall, and takes it out and in again.
    private static readonly FormulaWind Swell = new((time, _) => (9 + 4 * Math.Cos(3 * time)) * Vec3.UnitX);
    private readonly TurbineBench bench = new TurbineBench { Release = new(3, 5) }.Plain().Set(AeroDyn, "Wake_Mod=0");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Every_node_reads_its_polar_as_a_scalar_interpolation_does(int order)
    {
        File.WriteAllText(
            bench.Files["aerofoil.dat"],
            File.ReadAllText(bench.Files["aerofoil.dat"]).Replace("1              InterpOrd", $"{order} InterpOrd"));
        FormulaWind whirl = new((time, at) => new(60 * Math.Sin(2 * time + at.Y), 90 * Math.Cos(3 * time), 0));
        using var run = bench.Create().Start(whirl);
        var polar = run.Turbine.Air.Parameters.Blades[0][Node].Aerofoil.Polars[0];
        IInterpolation lift = order == 1
            ? LinearSpline.Interpolate(polar.Angle, polar.Lift)
            : CubicSpline.InterpolateNatural(polar.Angle, polar.Lift);
        for (var step = 0; step < 200; step++)
        {
            var section = run.Advance(whirl, Step).Turbine.Air.Section(step % 3, 2 + step % 14);
            Assert.Equal(lift.Interpolate(section.Attack), section.Coefficients.X, 1e-5);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Several_tables_are_blended_by_Reynolds_number_or_by_command(int choice)
    {
        static string Table(double key, double lift) => $"{key} Re\n{key} UserProp\nFalse InclUAdata\n1 NumAlf\n0 {lift} 0.01 0\n";
        File.WriteAllText(
            bench.Files["aerofoil.dat"],
            "1 InterpOrd\n1 NonDimArea\n0 NumCoords\n3 NumTabs\n" + Table(1, 0.1) + Table(4, 0.5) + Table(16, 1.3));
        bench.Set(AeroDyn, $"AFTabMod={choice}").Set(ServoDyn, "AfCmode=1 AfC_Mean=7 AfC_Amp=0");
        using var run = bench.Run(Steady(8), 0.1);
        foreach (var node in new[] { Node, 14 })
        {
            var section = run.Turbine.Air.Section(2, node);
            var key = choice == 2 ? Math.Log(section.Speed * section.Chord / 1.5e-5 / 1e6) : 7;
            double[] keys = choice == 2 ? [0, Math.Log(4), Math.Log(16)] : [1, 4, 16];
            Assert.Equal(Piecewise.At(keys, [0.1, 0.5, 1.3], key), section.Coefficients.X, 1e-5);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Beddoes_Leishman_follows_its_scalar_twin_through_stall(int model)
    {
        using var run = bench.Set(AeroDyn, $"UA_Mod={model}").Create().Start(Swell);
        var node = run.Turbine.Air.Parameters.Blades[0][Node];
        ScalarBeddoesLeishman twin = new(node.Aerofoil, node.Chord, Step, 340, gonzalez: model == 2);
        var (error, hysteresis) = (0.0, 0.0);
        for (var step = 1; step <= 400; step++)
        {
            var section = run.Advance(Swell, Step).Turbine.Air.Section(1, Node);
            var (lift, drag, moment) = twin.Advance(section.Attack, section.Speed);
            error = step < 2 ? 0 : Math.Max(error, Vector3.Distance(new((float)lift, (float)drag, (float)moment), section.Coefficients));
            hysteresis = Math.Max(
                hysteresis, Math.Abs(lift - Piecewise.At(node.Aerofoil.Polars[0].Angle, node.Aerofoil.Polars[0].Lift, section.Attack)));
        }

        Assert.True(twin.HasStalled && hysteresis > 0.2);
        Assert.InRange(error, 0, 2e-3);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void The_state_space_models_follow_their_differential_equations(int model)
    {
        using var run = bench.Set(AeroDyn, $"UA_Mod={model}").Create().Start(Swell);
        var node = run.Turbine.Air.Parameters.Blades[0][Node];
        var (c, table, last) = (node.Aerofoil.Constants[0], node.Aerofoil.Separation[0], run.Turbine.Air.Section(0, Node));
        Vector3 Static(double angle) =>
            table.Find((float)angle) is var piece ? piece.C0 + (float)(angle - piece.Lower) * piece.C1 : default;
        double Attached(double angle) => c[LiftSlope] * (angle - c[ZeroLiftAngle]);
        var (first, second, lagged, point) = (c[A1] * last.Attack, c[A2] * last.Attack, Attached(last.Attack),
            (double)Static(last.Attack).X);
        Assert.Equal(Piecewise.At(node.Aerofoil.Polars[0].Angle, node.Aerofoil.Polars[0].Lift, last.Attack), last.Coefficients.X, 1e-3);
        for (var step = 0; step < 300; step++)
        {
            // Euler's method in a hundred parts of each step.
            var (startAttack, startSpeed) = (last.Attack, last.Speed);
            var now = run.Advance(Swell, Step).Turbine.Air.Section(0, Node);
            for (var part = 0.005; part < 1; part += 0.01)
            {
                var (attack, travel) = (double.Lerp(startAttack, now.Attack, part),
                    0.02 * Step * double.Lerp(startSpeed, now.Speed, part) / node.Chord);
                point += travel / c[SeparationTime] * (Static(model == 6 ? attack : lagged / c[LiftSlope] + c[ZeroLiftAngle]).X - point);
                lagged += travel / c[PressureTime] * (Attached(first + second) - lagged);
                (first, second) = (first + travel * c[B1] * (c[A1] * attack - first), second + travel * c[B2] * (c[A2] * attack - second));
            }

            var effective = model == 6 ? now.Attack : first + second;
            Assert.Equal(point * Attached(effective) + (1 - point) * Static(effective).Y, now.Coefficients.X, 5e-4);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Missing_constants_are_read_off_the_polar(bool fitted)
    {
        // Linear between −10° and 10° with zero lift at −2°, and level beyond.
        const double Degree = Math.PI / 180;
        double[] angles = [.. Enumerable.Range(-180, 361).Select(angle => angle * Degree)];
        double[] lift = [.. angles.Select(angle => 6 * (Math.Clamp(angle, -10 * Degree, 10 * Degree) + 2 * Degree))];
        Polar polar = new(
            0, angles, lift, [.. angles.Select(angle => 0.008 + 0.01 * angle * angle)], [.. angles.Select(angle => angle - 0.1)],
            new Dictionary<StallConstant, double>());
        StallConstants derived = new(polar, fitted);
        Assert.Equal(-2, derived[ZeroLiftAngle] / Degree, 0.02);
        Assert.Equal((6, 0.008, 0.3), (Math.Round(derived[LiftSlope], 6), derived[ZeroLiftDrag], derived[A1]));
        Assert.Equal(6, derived[NormalSlope], 0.05);
        Assert.Equal(-2 * Degree - 0.1, derived[ZeroLiftMoment], 1e-3);
        Assert.InRange(derived[SeparatedUpper] / Degree, 11, 13);
        Assert.Equal(6 * 12 * Degree * Math.Cos(derived[SeparatedUpper]), derived[PositiveStall], 1e-3);
    }
}
