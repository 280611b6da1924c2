using ClusterFarm.Studio.Roses;

namespace ClusterFarm.Studio.Studies;

/// <summary>A mean speed at hub height (m/s), with its share of the year and its turbulence intensity.</summary>
internal readonly record struct SpeedShare(double Speed, double Frequency, double Intensity);

/// <summary>The winds that one simulated direction (deg) stands for.</summary>
/// <param name="Width">The sector that they come from (deg); 0 if only from that direction.</param>
/// <param name="Speeds">Those that occur, in rising order.</param>
internal sealed record Sector(double Direction, double Width, SpeedShare[] Speeds)
{
    /// <summary>The intensity of the nearest speed.</summary>
    public double IntensityAt(double speed) => Math.Round(Speeds.MinBy(share => Math.Abs(share.Speed - speed)).Intensity, 4);
}

/// <summary>A rose, shared out among the directions that a study simulates.</summary>
internal sealed class Climate
{
    /// <summary>Weibull sectors are split into at least this many directions, and a finer rose is gathered into twice as many.</summary>
    public const int UsualDirections = 36;

    /// <summary>The steps (m/s) in which a distribution is integrated, by the midpoint rule.</summary>
    public const double SpeedStep = 0.25;

    private const double FastestWind = 100;

    // Directions that a spreadsheet has rounded, such as 22 or 23 for 22.5, still count as evenly spaced (deg).
    private const double Slack = 0.51;

    // Wider sectors (deg) must go all round before they are taken for sectors.
    private const double WidestWithGaps = 30, Widest = 90;

    /// <param name="directions">How many there are to be, evenly spaced; null lets the rose decide.</param>
    /// <param name="intensity">Gives the intensity to use, from the rose's own if it has one.</param>
    public Climate(WindRose rose, int? directions, Func<double?, double> intensity)
    {
        IsContinuous = rose.Sectors.Count > 0;
        Sector[] given = IsContinuous
            ? [.. rose.Sectors.Select(sector => Integrate(sector, speed => intensity(sector.Intensity ?? rose.IntensityAt(speed))))]
            : [.. rose.Bins.GroupBy(bin => bin.Direction).Select(bins => new Sector(
                bins.Key, 0, Merge(bins.Select(bin => new SpeedShare(bin.Speed, bin.Frequency, intensity(bin.Intensity))))))];
        var width = SectorWidth([.. given.Select(sector => sector.Direction)]);
        var parts = width > 0 ? (int)Math.Round(360 / width) : 0;
        directions ??= given.Length > 2 * UsualDirections ? 2 * UsualDirections
            : IsContinuous && parts is > 0 and < UsualDirections ? parts * (int)Math.Ceiling(UsualDirections / (double)parts)
            : null;
        Sectors = directions is { } count ? Spread(given, width, count) : [.. given.Select(sector => sector with { Width = width })];
        Account = directions is null
            ? $"The rose's {Wording.Count(given.Length, "direction")} {(given.Length == 1 ? "is" : "are")} simulated as given"
                + (parts is > 0 and < UsualDirections ? $"; wakes are narrower than {width:G4} degrees, so --directions {UsualDirections} "
                    + "would stand better for whole sectors" : "")
            : width > 0 ? $"The rose's sectors of {width:G4} degrees are shared out among {Wording.Count(directions.Value, "direction")}"
            : $"Each of the rose's directions is moved to the nearest of {directions} that are evenly spaced";
    }

    /// <summary>The simulated directions, in rising order.</summary>
    public Sector[] Sectors { get; }

    /// <summary>Whether the speeds are steps through a distribution, and not the user's own.</summary>
    public bool IsContinuous { get; }

    /// <summary>A sentence on how the directions were chosen.</summary>
    public string Account { get; }

    private static Sector Integrate(WeibullSector sector, Func<double, double> intensity)
    {
        return new(sector.Direction, 0, Merge(Enumerable.Range(0, (int)(FastestWind / SpeedStep)).Select(step => step * SpeedStep)
            .Select(lower => new SpeedShare(
                lower + SpeedStep / 2, sector.Frequency * (Above(lower) - Above(lower + SpeedStep)), intensity(lower + SpeedStep / 2)))));

        double Above(double speed) => Math.Exp(-Math.Pow(speed / sector.Scale, sector.Shape));
    }

    /// <summary>Each speed that occurs, once, with its mean intensity.</summary>
    private static SpeedShare[] Merge(IEnumerable<SpeedShare> shares) =>
    [
        .. shares.Where(share => share.Frequency > 0).GroupBy(share => share.Speed).OrderBy(same => same.Key).Select(same =>
        {
            var frequency = same.Sum(share => share.Frequency);
            return new SpeedShare(same.Key, frequency, same.Sum(share => share.Frequency / frequency * share.Intensity));
        }),
    ];

    /// <summary>The width (deg) of the equal sectors whose middles some rising directions are; 0 if they are not.</summary>
    private static double SectorWidth(double[] directions)
    {
        double[] gaps = [.. directions.Zip(directions.Skip(1).Append(directions[0] + 360), (from, to) => to - from)];
        var least = gaps.Min();
        var parts = Math.Round(360 / gaps.Where(gap => gap < 1.5 * least).DefaultIfEmpty(least).Average());
        var width = 360 / parts;
        var slack = Math.Min(Slack, width / 10);
        var isEven = directions.All(direction => Math.Abs(Math.IEEERemainder(direction - directions[0], width)) <= slack);

        // A few directions side by side are a sweep, which stands only for itself.
        var isRose = directions.Length == parts ? width <= Widest : width <= WidestWithGaps && directions.Length >= parts / 2;
        return isEven && isRose ? width : 0;
    }

    /// <summary>Gives each of some evenly spaced directions the part of every sector that overlaps its own.</summary>
    private static Sector[] Spread(Sector[] given, double width, int count)
    {
        var (first, step) = (given[0].Direction, 360.0 / count);
        var shares = Enumerable.Range(0, count).Select(_ => new List<SpeedShare>()).ToArray();
        foreach (var sector in given)
        {
            // In steps, from the lower edge of the first direction's sector
            var middle = (width > 0 ? Math.Round((sector.Direction - first) / width) * width : sector.Direction - first) / step + 0.5;
            var (lower, upper) = (middle - width / step / 2, middle + width / step / 2);
            for (var target = (int)Math.Floor(lower); target <= upper; target++)
            {
                var part = width > 0 ? Math.Round((Math.Min(upper, target + 1) - Math.Max(lower, target)) / (upper - lower), 12) : 1;
                shares[(target + count) % count].AddRange(sector.Speeds.Select(share => share with { Frequency = part * share.Frequency }));
            }
        }

        return [.. shares.Select((speeds, n) => new Sector(Math.Round((first + n * step) % 360, 2) % 360, step, Merge(speeds)))
            .OrderBy(sector => sector.Direction)];
    }
}
