using ClusterFarm.Physics;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>The last lines of a study.</summary>
internal static class StudyVerdict
{
    /// <summary>Gives the totals that are whole, and returns the exit status.</summary>
    /// <exception cref="ModelFailureException">Some job has failed.</exception>
    public static int Tell(StudyResults results, string page, TextWriter output)
    {
        var (energy, loss) = (results.Energy, results.Energy.WakeLoss);
        if (double.IsFinite(energy.Net.Value))
        {
            output.WriteLine($"Energy {Shown(energy.Net, 1, "0.000")} GWh a year, of {energy.Gross:0.000} GWh gross"
                + (double.IsFinite(loss.Value) ? $"; wakes cost {Shown(loss, 100, "0.00")} %" : ""));
        }

        if (results.Steering is { Gain: var gain } steering && double.IsFinite(gain.Value))
        {
            output.WriteLine($"Steering gains {Shown(gain, 1, "0.000")} GWh a year"
                + (energy.Net.Value > 0 ? $" ({100 * gain.Value / energy.Net.Value:0.00} %)" : "")
                + (steering.Seeds.Count > 0 ? $", on {steering.Seeds.Count} seeds that the search did not see" : ""));
            foreach (var (load, channel) in results.Loads.Index())
            {
                double[] changes = [.. steering.Turbines.Select(turbine => 100 * turbine.LoadChanges[load]).Where(double.IsFinite)];
                if (changes.Length > 0)
                {
                    output.WriteLine($"  {channel.Meaning}: lifetime loads change by "
                        + $"{changes.Min():+0.0;-0.0} to {changes.Max():+0.0;-0.0} %");
                }
            }
        }

        output.WriteLine($"Wrote {page}, and the tables beside it");
        return results.Failures is [var first, ..]
            ? throw new ModelFailureException($"{Wording.Count(results.Failures.Count, "case")} failed, so the figures that need "
                + $"{(results.Failures.Count == 1 ? "it" : "them")} are left empty; the same command tries again. The first is {first}")
            : ExitStatus.Done;
    }

    private static string Shown(Estimate estimate, double scale, string format) =>
        (scale * estimate.Value).ToString(format) + (estimate.Error > 0 ? $" +/- {(scale * estimate.Error).ToString(format)}" : "");
}
