using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Setup;

/// <summary>The length and the time steps of a new case (s). The run ends on a whole step, at or just after the time asked for.</summary>
internal sealed record CaseClock(double Duration, double LowStep, double HighStep)
{
    // A step that divides the length asked for may be this much shorter than the usual one.
    private const double Shortening = 0.6;

    // The deck reader's limit
    private const double MostHighSteps = 1e8;

    /// <param name="longest">The longest step of the wakes.</param>
    /// <param name="usualDuration">The length of the run if none is asked for.</param>
    public static CaseClock Choose(SetupOptions options, CaseTurbine[] types, double longest, double usualDuration)
    {
        // Two samples in a period of the structure's fastest response; a rigid rotor needs only its own turning resolved.
        var common = CommonStep([.. types.Select(type => type.TimeStep).OfType<double>()], longest);
        var finest = common is null ? 0.5 * options.Coarsening : 0.5 / Math.Max(types.Max(type => type.Size.HighestFrequency), 1);
        var high = common is { } step
            ? Rounding.Whole(Math.Min(longest, finest) / step) * step
            : Rounding.Down(longest / Math.Ceiling(longest / finest));
        var usual = new CaseClock(options.Duration ?? usualDuration, Tidy(Rounding.Whole(longest / high) * high), Tidy(high));
        var clock = usual.EndsOnStep ? usual
            : (options.Duration is null ? null : usual.Dividing(common ?? Math.Pow(10, Math.Floor(Math.Log10(high)) - 2), longest, finest))
            ?? usual.Lengthened();
        return clock.Duration / clock.HighStep <= MostHighSteps
            ? clock
            : throw new InputException(new("--tmax"), $"{clock.Duration} s takes more than {MostHighSteps:G1} steps of {clock.HighStep} s; "
                + $"use at most {Rounding.Down(MostHighSteps * clock.HighStep)}");
    }

    /// <summary>For turbines without a step of their own: a given step to a tenth of a millisecond, in two halves.</summary>
    public static CaseClock Exact(double step, double duration)
    {
        var half = Math.Floor(step / 2 * 1e4) / 1e4;
        return new CaseClock(duration, Tidy(2 * half), Tidy(half)).Lengthened();
    }

    // The run takes as many steps as fit, counted as it will count them.
    private bool EndsOnStep => Math.Floor(Duration / LowStep) * LowStep > Duration * (1 - 1e-12);

    private static double Tidy(double time) => double.Parse(DeckTemplate.Number(time));

    /// <summary>The shortest time that is a whole number of each turbine's steps; null if none has a step of its own.</summary>
    private static double? CommonStep(double[] steps, double longest) => steps.Length == 0 ? null
        : Enumerable.Range(1, (int)Math.Min(longest / steps.Max() + 1e-9, 1e6)).Select(count => (double?)(count * steps.Max()))
            .FirstOrDefault(time => steps.All(step => IsWhole(time!.Value / step)))
        ?? throw new InputException(new("--turbine"), steps.Distinct().Count() == 1
            ? $"its time step of {steps[0]} s exceeds the wakes' {longest:G3} s; shorten its DT"
            : $"no step of the wakes, of at most {longest:G3} s, is a multiple of each turbine's DT ({string.Join(", ", steps)} s); "
                + "give them a DT that is the same, or that divides the longest");

    private static bool IsWhole(double ratio) => Math.Abs(ratio - Math.Round(ratio)) < 1e-6;

    /// <summary>The longest steps, in whole units, that divide the duration; null if all such are too short.</summary>
    private CaseClock? Dividing(double unit, double longest, double finest)
    {
        var shortest = Shortening * Math.Min(LowStep, Duration / Math.Ceiling(Duration / longest));
        for (var low = Rounding.Whole(longest / unit); low * unit >= shortest; low--)
        {
            var clock = this with { LowStep = Tidy(low * unit) };
            if (clock.EndsOnStep)
            {
                var high = Enumerable.Range(1, Math.Min(low, Rounding.Whole(finest / unit))).Last(count => low % count == 0);
                if (high * unit >= Shortening * Math.Min(HighStep, clock.LowStep))
                {
                    return clock with { HighStep = Tidy(high * unit) };
                }
            }
        }

        return null;
    }

    /// <summary>The same steps, for the least duration that is a whole number of them and no shorter.</summary>
    public CaseClock Lengthened()
    {
        var clock = this with { Duration = Tidy(Math.Ceiling(Duration / LowStep - 1e-9) * LowStep) };

        // In binary the quotient may fall just short of its whole number.
        return clock.EndsOnStep ? clock : clock with { Duration = Tidy(clock.Duration + LowStep / 1000) };
    }
}
