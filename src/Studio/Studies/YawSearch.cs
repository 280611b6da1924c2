using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Studies;

/// <summary>
/// Searches for the yaw offsets of one wind, in a number of runs that does not grow with the farm. Every second turbine of each chain
/// of wakes tries an angle in the same run, and is credited with the change in its own power and in that of the turbines that it wakes.
/// The others follow. The best of all the runs wins, so the offsets are never worse than none on the seed of the search.
/// </summary>
internal sealed class YawSearch
{
    /// <summary>Three trials and a check for each half of the turbines.</summary>
    public const int MostRuns = 8;

    // The wide trial, the narrow one, and the largest offset (deg)
    private const double Wide = 20, Narrow = Wide / 2, Largest = 25;

    // A turbine that loses less than this share of its power is not in a wake, and a gain below it is not worth an offset.
    private const double Noticeable = 0.01;

    // A turbine is tried only if it makes this share of the wakes at another.
    private const double LeastBlame = 0.2;

    // A Gaussian wake that only shares out the credit: its width at the rotor (D) and its growth, meandering included
    private const double Width = 0.5, Growth = 0.04, MostWidths = 2.5;

    private readonly Func<double[], TurbineStatistics[]> simulate;
    private readonly List<(double[] Offsets, double[] Powers)> runs;
    private readonly double[] free;

    // For each turbine that is in a wake, those whose wakes may reach it, with their shares of its deficit
    private readonly (int Turbine, double Share)[][] sources;
    private readonly int[] upwindFirst;

    /// <param name="simulate">Runs the farm with some offsets (deg).</param>
    public YawSearch(StudyFarm farm, StudyJob job, Func<double[], TurbineStatistics[]> simulate)
    {
        this.simulate = simulate;
        var (sites, plain) = (Layout.Turn(farm.Fleet.Map, job.Wind.Direction), Powers(job.Baseline!.Turbines));
        (free, runs) = (Powers(job.Baseline.Free), [(new double[farm.Count], plain)]);
        sources = [.. sites.Select((site, n) => plain[n] < (1 - Noticeable) * free[n] ? Sources(farm, sites, site) : [])];
        upwindFirst = [.. Enumerable.Range(0, farm.Count).OrderBy(n => sites[n].X)];
    }

    /// <summary>The offsets, in whole degrees from the wind, anticlockwise from above.</summary>
    public double[] Run()
    {
        var steering = sources.SelectMany(wakes => wakes).Where(wake => wake.Share >= LeastBlame).Select(wake => wake.Turbine).ToHashSet();
        var isSecond = new bool[free.Length];
        foreach (var turbine in upwindFirst.Where(turbine => sources[turbine].Length > 0))
        {
            isSecond[turbine] = !isSecond[sources[turbine].MaxBy(wake => wake.Share).Turbine];
        }

        Improve([.. steering.Where(turbine => !isSecond[turbine])]);
        Improve([.. steering.Where(turbine => isSecond[turbine])]);
        return Best().Powers.Sum() - runs[0].Powers.Sum() > Noticeable * free.Average() ? Best().Offsets : runs[0].Offsets;
    }

    private static double[] Powers(TurbineStatistics[] turbines) => Array.ConvertAll(turbines, turbine => turbine.Power);

    private static (int Turbine, double Share)[] Sources(StudyFarm farm, Site[] sites, Site target)
    {
        List<(int Turbine, double Deficit)> wakes = [];
        for (var turbine = 0; turbine < sites.Length; turbine++)
        {
            var (diameter, distance) = (farm.Fleet.Turbines[turbine].Diameter, target.X - sites[turbine].X);
            var width = Width * diameter + Growth * distance;
            var aside = (target.Y - sites[turbine].Y) / width;
            if (distance > diameter / 2 && distance < farm.Decks.WakeLength && Math.Abs(aside) < MostWidths)
            {
                wakes.Add((turbine, Math.Pow(diameter / width, 2) * Math.Exp(-aside * aside / 2)));
            }
        }

        var total = wakes.Sum(wake => wake.Deficit * wake.Deficit);
        return [.. wakes.Select(wake => (wake.Turbine, wake.Deficit * wake.Deficit / total))];
    }

    /// <summary>The best angle (deg) on the parabola through no gain at zero and the gains at the two trials, with its gain.</summary>
    private static (double Angle, double Gain) Peak(double narrow, double wide)
    {
        var curvature = (wide - 2 * narrow) / (2 * Narrow * Narrow);
        var slope = narrow / Narrow - curvature * Narrow;
        var angle = curvature < 0 ? Math.Clamp(-slope / (2 * curvature), 0, Largest) : Wide;
        return (Math.Round(angle), (slope + curvature * angle) * angle);
    }

    private (double[] Offsets, double[] Powers) Best() => runs.MaxBy(run => run.Powers.Sum());

    private void Improve(HashSet<int> tried)
    {
        if (tried.Count == 0)
        {
            return;
        }

        var start = Best();
        double[] left = Credits(_ => Wide), right = Credits(_ => -Wide);
        double[] sides = [.. left.Zip(right, (one, other) => one >= other ? 1.0 : -1.0)];
        var narrow = Credits(turbine => sides[turbine] * Narrow);
        Try(turbine => Peak(narrow[turbine], Math.Max(left[turbine], right[turbine])) is var (angle, gain)
            && gain > Noticeable / 2 * free[turbine] && angle > 0 ? sides[turbine] * angle : 0);

        double[] Try(Func<int, double> angle)
        {
            double[] offsets = [.. start.Offsets.Select((kept, turbine) => tried.Contains(turbine) ? angle(turbine) : kept)];
            if (!runs.Exists(run => run.Offsets.SequenceEqual(offsets)))
            {
                runs.Add((offsets, Powers(simulate(offsets))));
            }

            return runs.Find(run => run.Offsets.SequenceEqual(offsets)).Powers;
        }

        double[] Credits(Func<int, double> angle)
        {
            double[] changes = [.. Try(angle).Zip(start.Powers, (after, before) => after - before)];
            double[] credits = [.. changes];
            foreach (var waked in upwindFirst.Where(turbine => !tried.Contains(turbine)))
            {
                var causes = Array.FindAll(sources[waked], wake => tried.Contains(wake.Turbine));
                var total = causes.Sum(wake => wake.Share);
                Array.ForEach(causes, wake => credits[wake.Turbine] += changes[waked] * wake.Share / total);
            }

            return credits;
        }
    }
}
