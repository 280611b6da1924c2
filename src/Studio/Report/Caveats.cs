using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Report;

/// <summary>Warns of whatever would make a report's figures mean something else than they seem to.</summary>
internal sealed class Caveats(FarmOutline outline, Problems problems)
{
    private const int MostNamed = 8;

    /// <summary>How far apart, in any order, the times of files may be that were written or copied together.</summary>
    public static readonly TimeSpan Copying = TimeSpan.FromSeconds(10);

    /// <summary>Tables that do not end where the deck does.</summary>
    public void OfLength(TurbineRecord[] records)
    {
        var ends = Array.ConvertAll(records, record => record.Table?.End ?? double.NaN);
        var early = Where(n => records[n].Table is { } table && !outline.IsFinishedBy(table.End, table.Step));
        if (early.Count > 0)
        {
            Warn($"the run is unfinished: the results of {Names(early)} end at {early.Min(n => ends[n]):0.##} s, but TMax is "
                + $"{outline.Duration} s. It was stopped, failed or is still going; --restart goes on from a checkpoint");
        }

        if (Where(n => ends[n] > outline.Duration + outline.Step) is [var first, ..] late)
        {
            Warn($"the results of {Names(late)} go on to {ends[first]:0.##} s, but TMax is {outline.Duration} s, so they are those "
                + "of an earlier run; run the case again");
        }
    }

    /// <summary>Inputs that are newer than the results.</summary>
    public void OfEdits(DateTime written)
    {
        var files = outline.Turbines.Select(turbine => turbine.Design).Distinct().SelectMany(design => design.Files);
        if (files.Prepend(outline.InflowPath).Prepend(outline.Path).OfType<string>()
            .FirstOrDefault(file => File.GetLastWriteTimeUtc(file) > written + Copying) is { } newer)
        {
            problems.Warn(new(newer), "this file is newer than the results. If it was changed, the wake losses are measured against "
                + "another case than the one that ran; run the case again");
        }
    }

    /// <summary>Wakes that came too late for the averaging period, or that end before they reach a turbine.</summary>
    public void OfWakes((double Nearest, double Farthest)?[] upwind, double speed, Period period)
    {
        var length = outline.WakeLength(speed);
        if (Where(n => upwind[n]?.Nearest > length) is [_, ..] beyond)
        {
            Warn($"the wakes end after about {length:F0} m, before they reach {Names(beyond)}, whose wake loss is therefore missed; "
                + $"lengthen them with {(outline.Physics == WakePhysics.Calibrated ? "Calibrated_WakeLength" : "NumDFull or NumPlanes")}");
        }

        var arrivals = Array.ConvertAll(upwind, path =>
            path?.Nearest <= length ? Math.Min(path.Value.Farthest, length) / CasePlan.WakeSpeed(speed) : 0);
        if (Where(n => arrivals[n] > period.Start + 1) is [_, ..] late)
        {
            var last = Math.Ceiling(arrivals.Max());
            Warn($"the wakes had not arrived at {Names(late)} when the averaging began at {period.Start:0.#} s, so the power is too high "
                + $"and the wake loss too low. They need about {last} s; " + (last < period.End ? $"use --from {last}, or " : "")
                + $"run beyond that, for instance with TMax = {60 * Math.Ceiling(last / 60) + 120}");
        }
    }

    /// <summary>Losses that are missing or rough.</summary>
    public void OfReferences(IReadOnlyList<TurbineResult> turbines, Inflow inflow)
    {
        if (inflow.Direction is null)
        {
            Warn("the wind's direction is not known, so no wake loss is given; keep the wind files beside the case, or write a horizontal "
                + "slice or the channels W1VAmbX and W1VAmbY");
            return;
        }

        var made = Where(n => !double.IsNaN(turbines[n].Power));
        if (made.FindAll(n => turbines[n].Reference == Reference.Unknown) is [_, ..] unknown)
        {
            Warn($"no wake loss is given for {Names(unknown)}, nor for the farm: no turbine of the same kind stands unyawed in the same "
                + "free wind, and " + (inflow.Case is null
                    ? "the case or its wind files cannot be read to run one alone (see clusterfarm check)"
                    : "a turbine that is in the sea, or needs a controller library or OpenFAST, is not run alone")
                + "; add such a turbine to the case, beside the others");
        }

        if (made.FindAll(n => turbines[n].Reference.Power <= 0) is [_, ..] idle)
        {
            Warn($"no wake loss is given for {Names(idle)}, which would make no power in this wind without wakes either");
        }

        if (made.FindAll(n => turbines[n].Reference.Basis == Reference.PeersInOtherWind) is [_, ..] rough)
        {
            Warn($"the wake loss of {Names(rough)} is measured against free turbines of the same kind and height, although the ambient "
                + "wind is not known to be the same as theirs");
        }

        if (made.FindAll(n => turbines[n].Reference.Basis == Reference.Itself && double.IsNaN(turbines[n].Yaw)) is [_, ..] assumed)
        {
            Warn($"the yaw of {Names(assumed)} is not known, and is taken to be into the wind; list NacYaw among the turbines' channels");
        }
    }

    private List<int> Where(Func<int, bool> holds) => [.. Enumerable.Range(0, outline.Turbines.Count).Where(holds)];

    private string Names(List<int> turbines) => turbines.Count == outline.Turbines.Count && turbines.Count > 2
        ? "all turbines"
        : string.Join(", ", turbines.Take(MostNamed).Select(n => outline.Turbines[n].Name))
            + (turbines.Count > MostNamed ? $" and {turbines.Count - MostNamed} more" : "");

    private void Warn(string message) => problems.Warn(new(outline.Path), message);
}
