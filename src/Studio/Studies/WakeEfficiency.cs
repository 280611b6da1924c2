namespace ClusterFarm.Studio.Studies;

/// <summary>
/// One turbine's power in the wakes of one direction over its power without them, at any speed, from a few simulated ones. The ratio
/// itself has a kink at every corner of the power curve, but the wind's deficit over the rotors' induction is nearly constant. So that is
/// interpolated, and read through the curve. What this misses at the simulated speeds is added, so that it gives those exactly.
/// </summary>
internal sealed class WakeEfficiency
{
    // Keeps the deficit's measure finite where the turbines are stopped
    private const double LeastInduction = 0.01;

    private readonly PowerCurve curve;
    private readonly double hubFactor;
    private readonly Func<double, double> induction;
    private readonly double[] speeds, deficits, wakedGusts, freeGusts, modelled, missed;

    /// <param name="hubFactor">The wind at its hub over the rose's.</param>
    /// <param name="induction">The farm's mean induction in a free wind.</param>
    /// <param name="cases">The simulated speeds (m/s), rising.</param>
    public WakeEfficiency(
        PowerCurve curve, double hubFactor, Func<double, double> induction,
        (double Speed, TurbineStatistics Waked, TurbineStatistics Free)[] cases)
    {
        (this.curve, this.hubFactor, this.induction) = (curve, hubFactor, speed => Math.Max(induction(speed), LeastInduction));
        speeds = [.. cases.Select(at => at.Speed)];
        deficits = [.. cases.Select(at => (1 - at.Waked.Wind / at.Free.Wind) / this.induction(at.Speed))];
        wakedGusts = [.. cases.Select(at => at.Waked.Deviation / at.Free.Wind)];
        freeGusts = [.. cases.Select(at => at.Free.Deviation / at.Free.Wind)];
        modelled = Array.ConvertAll(speeds, ModelledLoss);
        missed = [.. cases.Zip(modelled, (at, loss) => at.Free.Power > 0 ? 1 - at.Waked.Power / at.Free.Power - loss : 0)];
    }

    /// <summary>The ratio in one of the rose's speeds (m/s).</summary>
    public double At(double speed)
    {
        var loss = ModelledLoss(speed);

        // Beyond the simulated speeds the correction fades with the loss, so that none is left far above rated wind.
        var nearest = Math.Abs(Interpolation.At(speeds, modelled, speed));
        var fade = (speed < speeds[0] || speed > speeds[^1]) && Math.Abs(loss) < nearest ? Math.Abs(loss) / nearest : 1;
        return Math.Max(0, 1 - loss - fade * Interpolation.At(speeds, missed, speed));
    }

    private double ModelledLoss(double speed)
    {
        var wind = hubFactor * speed;
        var deficit = Interpolation.At(speeds, deficits, speed) * induction(speed);
        var free = curve.MeanPower(wind, wind * Interpolation.At(speeds, freeGusts, speed));
        return free > 0 ? 1 - curve.MeanPower(wind * (1 - deficit), wind * Interpolation.At(speeds, wakedGusts, speed)) / free : 0;
    }
}
