using ClusterFarm.Formats;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Roses;

/// <summary>A bin or a sector as a file gives it.</summary>
/// <param name="Speed">A bin's speed, or a sector's Weibull scale (m/s).</param>
/// <param name="Weight">How often it blows, on any scale.</param>
/// <param name="Shape">A sector's Weibull shape; null for a bin.</param>
internal readonly record struct RoseEntry(
    Location Where, double Direction, double Speed, double Weight, double? Intensity, double? Shape = null)
{
    /// <summary>The direction from 0 to below 360, without the rounding errors of a change of unit.</summary>
    public double Bearing => Math.Round(Direction % 360 + (Direction < 0 ? 360 : 0), 6) % 360 + 0.0;
}

/// <summary>Makes a rose of entries: checks them, settles those that repeat a wind, and scales the frequencies to a sum of 1.</summary>
/// <param name="whole">Where the rose as a whole stands.</param>
internal sealed class RoseTally(Location whole, Problems problems)
{
    /// <summary>The most bins or sectors.</summary>
    public const int MostEntries = 100_000;

    /// <summary>Published roses round each share, so their sums miss by up to about this much.</summary>
    public const double Rounding = 0.02;

    /// <summary>The greatest turbulence intensity for which a case is set up.</summary>
    public const double MostIntensity = 0.5;

    private const double MostSpeed = 100, HoursInYear = 8766;

    private static readonly (double Sum, string Name)[] Scales =
        [(1, "fractions"), (100, "per cent"), (1000, "per mille"), (HoursInYear, "hours of a year")];

    /// <summary>The sum that the file's unit promises, such as 100 for per cent; null if it names none.</summary>
    public double? StatedSum { get; init; }

    /// <summary>Whether a wind that would be run is too turbulent for that. The weakest winds often are, and give no energy.</summary>
    public static bool IsTooTurbulent(RoseEntry entry) =>
        entry is { Weight: > 0, Intensity: > MostIntensity } and ({ Shape: not null } or { Speed: >= SetupOptions.LeastWind });

    /// <param name="calm">The weight of a calm that has no direction.</param>
    /// <param name="notes">What there is to say so far.</param>
    public WindRose Rose(List<RoseEntry> entries, double calm, IEnumerable<string> notes)
    {
        entries.ForEach(RequirePossible);
        if (!entries.Exists(entry => entry.Weight > 0))
        {
            throw new InputException(whole, "no wind has a frequency above 0; give each its share of the time");
        }

        entries = WithoutRepeats(entries, calm);
        RequireSharesOfTheWhole(entries);
        entries = [.. entries.OrderBy(entry => (entry.Bearing, entry.Speed, entry.Intensity))];
        var sum = Sum(entries, calm);
        RoseBin[] bins = [.. entries.Where(entry => entry.Shape is null)
            .Select(entry => new RoseBin(entry.Bearing, entry.Speed, entry.Weight / sum, entry.Intensity))];
        WeibullSector[] sectors = [.. entries.Where(entry => entry.Shape is not null)
            .Select(entry => new WeibullSector(entry.Bearing, entry.Weight / sum, entry.Speed, entry.Shape ?? 0, entry.Intensity))];
        string[] calms = calm > 0 ? [$"  it is calm for {100 * calm / sum:G3} % of the time, which gives no energy"] : [];
        return new(bins, sectors) { Calm = calm / sum, Notes = [.. notes, .. Scaling(sum), .. calms] };
    }

    private static double Sum(IEnumerable<RoseEntry> entries, double calm) => entries.Sum(entry => entry.Weight) + calm;

    private static void RequirePossible(RoseEntry entry)
    {
        var (where, direction, speed, weight, intensity, shape) = entry;
        var complaint = direction is not (>= -360 and <= 360) ? $"the direction {direction:G6} must be in degrees, from 0 to 360"
            : weight is not (>= 0 and < 1e15) ? $"the frequency {weight:G6} must be a share of the time, 0 or more"
            : shape is null && speed is not (>= 0 and <= MostSpeed) ? $"the speed {speed:G6} m/s must be from 0 to {MostSpeed}"
            : shape is not null && weight > 0 && speed is not (>= 0.5 and <= 30) ? $"Weibull's A of {speed:G6} m/s must be from 0.5 to 30"
            : weight > 0 && shape is < 0.5 or > 20 ? $"Weibull's k of {shape:G6} must be from 0.5 to 20"
            : intensity < 0 || IsTooTurbulent(entry)
                ? $"the turbulence intensity {intensity:G6} must be from 0 to {MostIntensity} (8 per cent is 0.08)"
            : null;
        if (complaint is not null)
        {
            throw new InputException(where, complaint + "; correct it");
        }
    }

    /// <summary>A table of each direction's own distribution of speeds would pass for a rose with all directions equally likely.</summary>
    private void RequireSharesOfTheWhole(List<RoseEntry> entries)
    {
        var directions = entries.GroupBy(entry => entry.Bearing).ToList();
        var isDistribution = directions.Count > 1 && directions.TrueForAll(direction => direction.Count() > 1)
            && entries.DistinctBy(entry => entry.Weight).Skip(1).Any() && Miss(Sum(entries, 0)) > Rounding;
        foreach (var (sum, _) in isDistribution ? Scales : [])
        {
            if (directions.TrueForAll(direction => Math.Abs(Sum(direction, 0) / sum - 1) <= Rounding))
            {
                throw new InputException(whole, $"the frequencies sum to {sum} within each direction, so they do not say how often "
                    + "each direction blows; multiply each by its direction's share of the time");
            }
        }
    }

    /// <summary>By what fraction a sum misses the nearest that a whole rose may have.</summary>
    private double Miss(double sum) => StatedSum is { } stated
        ? Math.Abs(sum / stated - 1)
        : Scales.Min(scale => Math.Abs(sum / scale.Sum - 1));

    /// <summary>
    /// A wind may stand twice because a row was copied, as 360° is to close a polar plot, or because it comes in parts, as the two halves
    /// of the northern sector do. The sum of the frequencies tells which.
    /// </summary>
    private List<RoseEntry> WithoutRepeats(List<RoseEntry> entries, double calm)
    {
        var winds = entries.GroupBy(entry => entry.Shape is null ? (entry.Bearing, entry.Speed, entry.Intensity) : (entry.Bearing, 0, null))
            .Select(wind => wind.ToList()).ToList();
        var repeats = winds.FindAll(wind => wind.Count > 1);
        if (repeats is not [[var first, var second, ..], ..])
        {
            return entries;
        }

        var isNorth = repeats.TrueForAll(wind => wind.DistinctBy(entry => entry.Direction).Count() == wind.Count);
        var what = isNorth ? $"{second.Direction:G6}° is the same direction as {first.Direction:G6}° on line {first.Where.Line}"
            : $"the wind from {second.Direction:G6}°{(second.Shape is null ? $" at {second.Speed:G6} m/s" : "")} stands on line "
                + $"{first.Where.Line} too{(repeats.Count > 1 ? $", and {repeats.Count - 1} more are repeated" : "")}";
        var areAlike = repeats.TrueForAll(wind => wind.DistinctBy(entry => (entry.Speed, entry.Shape, entry.Intensity)).Count() == 1);
        var areCopies = areAlike && repeats.TrueForAll(wind => wind.DistinctBy(entry => entry.Weight).Count() == 1);
        var (missOnce, missAdded) = (Miss(Sum(winds.Select(wind => wind[0]), calm)), Miss(Sum(entries, calm)));
        if (areCopies && (missOnce <= Rounding ? missOnce <= missAdded : isNorth && missAdded > Rounding))
        {
            problems.Warn(second.Where, $"{what}; it is taken for a copy, and counted once");
            return winds.ConvertAll(wind => wind[0]);
        }

        if (areAlike && (missAdded <= Rounding || isNorth))
        {
            problems.Warn(second.Where, $"{what}; their frequencies are added");
            return winds.ConvertAll(wind => wind[0] with { Weight = Sum(wind, 0) });
        }

        throw new InputException(second.Where, $"{what}; give each wind once");
    }

    private IEnumerable<string> Scaling(double sum)
    {
        if (Miss(sum) > Rounding)
        {
            problems.Warn(whole, $"the frequencies sum to {sum:G6}, not to {(StatedSum is { } stated ? $"{stated}" : "1 or 100")}; "
                + "they are scaled to fill the year. If the rest of the time is calm, add it as a wind of 0 m/s, or as a row \"calm\"");
        }

        var scale = Array.Find(Scales, scale => Math.Abs(sum / scale.Sum - 1) <= Rounding).Name;
        if (Math.Abs(sum - 1) > 1e-9)
        {
            yield return $"  the frequencies sum to {sum:G10}{(scale is null ? "" : $", so they are {scale}")}; each is divided by that";
        }
    }
}
