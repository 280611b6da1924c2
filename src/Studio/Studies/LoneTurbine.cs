using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Studio.Studies;

/// <summary>Runs a turbine alone in a steady wind, which gives a point of its power curve.</summary>
internal static class LoneTurbine
{
    // A rotor needs this long to find its speed from any start, and a hull to find its pitch (s).
    private const double Settling = 120, FloatingSettling = 300, Averaging = 60;

    // The rotor is read on a fine radial grid (m) that reaches beyond any tip, about once a second.
    private const double RadialStep = 1;

    /// <summary>A rough estimate of the processor time (s).</summary>
    public static double Cost(TurbineDeck deck) => 1e-6 * deck.Cost * Period(deck).End;

    /// <param name="root">The path of any files of its controller, without extension.</param>
    /// <param name="speed">The wind at its hub (m/s).</param>
    /// <exception cref="ModelFailureException">The turbine has failed.</exception>
    public static TurbineStatistics Run(TurbineDeck deck, int number, string root, double speed, double shear)
    {
        var (period, wind) = (Period(deck), new PowerLaw(speed, deck.Envelope.Apex.Z, shear));
        var site = new TurbineSite(number, default, root, period.End + 1, (_, _) => NoRows.Sink, _ => { });
        using var meter = new TurbineMeter(deck.Create(site), number, deck.TimeStep, period);
        var rotor = new RotorState(RadialStep, (int)(2 * deck.Envelope.Radius / RadialStep));
        var steps = Math.Max(1, (int)Math.Round(1 / deck.TimeStep));
        meter.Start(wind);
        for (var piece = 1; piece * steps * deck.TimeStep <= period.End && meter.Failure is null; piece++)
        {
            meter.Advance(steps, wind);
            meter.ReadRotor(rotor);
        }

        return meter.Failure is { } failure ? throw new ModelFailureException(failure) : meter.Statistics();
    }

    private static (double Start, double End) Period(TurbineDeck deck) =>
        deck.Floats ? (FloatingSettling, FloatingSettling + Averaging) : (Settling, Settling + Averaging);

    private sealed class PowerLaw(double speed, double height, double exponent) : ITurbineWind
    {
        public void Sample(
            double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w)
        {
            for (var point = 0; point < z.Length; point++)
            {
                (u[point], v[point], w[point]) = (At(z[point]), 0, 0);
            }
        }

        public Vec3 Sample(double time, Vec3 point) => At((float)point.Z) * Vec3.UnitX;

        private float At(float z) => z > 0 ? (float)speed * MathF.Pow(z / (float)height, (float)exponent) : 0;
    }
}
