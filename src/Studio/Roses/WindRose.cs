namespace ClusterFarm.Studio.Roses;

/// <summary>One wind, and how often it blows.</summary>
/// <param name="Direction">The compass direction from which it comes, from 0 to below 360 (deg).</param>
/// <param name="Speed">Its mean at hub height (m/s).</param>
/// <param name="Frequency">Its share of the time, which may be 0.</param>
/// <param name="Intensity">Its turbulence intensity, if the rose gives one.</param>
public readonly record struct RoseBin(double Direction, double Speed, double Frequency, double? Intensity = null);

/// <summary>The winds from one direction, whose speeds at hub height follow a Weibull distribution.</summary>
/// <param name="Direction">The compass direction of the sector's middle, from 0 to below 360 (deg).</param>
/// <param name="Frequency">Its share of the time, which may be 0.</param>
/// <param name="Scale">The distribution's A (m/s).</param>
/// <param name="Shape">The distribution's k.</param>
/// <param name="Intensity">The turbulence intensity, if the rose gives one.</param>
public readonly record struct WeibullSector(double Direction, double Frequency, double Scale, double Shape, double? Intensity = null);

/// <summary>A site's winds, as bins or as sectors, sorted by direction. With the calm their frequencies sum to 1.</summary>
public sealed record WindRose(IReadOnlyList<RoseBin> Bins, IReadOnlyList<WeibullSector> Sectors)
{
    /// <summary>The share of the time without any wind that no bin or sector holds.</summary>
    public double Calm { get; init; }

    /// <summary>The turbulence intensity against rising speed, for sectors that have none of their own; usually empty.</summary>
    public IReadOnlyList<(double Speed, double Intensity)> IntensityBySpeed { get; init; } = [];

    /// <summary>Lines that say how the rose was read, and what was done to it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary><see cref="IntensityBySpeed"/>, linear between its points and constant beyond them; null if it is empty.</summary>
    public double? IntensityAt(double speed)
    {
        var below = IntensityBySpeed.TakeWhile(point => point.Speed <= speed).Count();
        if (below == 0 || below == IntensityBySpeed.Count)
        {
            return IntensityBySpeed.Count == 0 ? null : IntensityBySpeed[Math.Max(below - 1, 0)].Intensity;
        }

        var (from, to) = (IntensityBySpeed[below - 1], IntensityBySpeed[below]);
        return double.Lerp(from.Intensity, to.Intensity, (speed - from.Speed) / (to.Speed - from.Speed));
    }
}
