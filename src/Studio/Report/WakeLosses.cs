using ClusterFarm.Formats.Turbines.Disks;

namespace ClusterFarm.Studio.Report;

/// <summary>What a turbine would make unyawed in its own ambient wind.</summary>
/// <param name="Power">That power (kW); NaN if the files cannot give it.</param>
/// <param name="Basis">How it was found, in a few words.</param>
internal sealed record Reference(double Power, string Basis)
{
    public const string Curve = "its curve", Itself = "itself", Alone = "run alone", Peers = "its like";
    public const string PeersInOtherWind = "its like, roughly";

    public static Reference Unknown { get; } = new(double.NaN, "not known");
}

/// <summary>Finds each turbine's reference power, by the surest way that the files allow.</summary>
internal sealed class WakeLosses
{
    // A yaw of 3 degrees costs less than half a per cent (rad).
    private const double Aligned = 3 * Math.PI / 180;

    // Where running every turbine alone would take longer than this (µs of processor time), turbines that are alike share the work.
    private const double LoneBudget = 20e6;

    // How far the wind that a free rotor recorded may differ from that of the wind files: blades weight the disk otherwise than by area.
    private const double DiskTolerance = 0.015, BladeTolerance = 0.05;

    // A yawed rotor also takes up the gusts across the wind, which in a short and rough run may average this share of its speed.
    private const double CrossWind = 0.3;

    private readonly IReadOnlyList<TurbineOutline> turbines;
    private readonly TurbineRecord[] records;
    private readonly Inflow inflow;
    private readonly Period period;
    private readonly LoneRun? lone;
    private readonly (Means? Wind, Means? Power)[] disks;
    private readonly double[]?[] errors;

    public WakeLosses(IReadOnlyList<TurbineOutline> turbines, TurbineRecord[] records, Inflow inflow, Period period)
    {
        (this.turbines, this.records, this.inflow, this.period) = (turbines, records, inflow, period);
        var directions = inflow.Directions(period);
        errors = Array.ConvertAll(records,
            record => record.Yaw?.Zip(directions, (yaw, wind) => Math.IEEERemainder(yaw - wind, Math.Tau)).ToArray());
        Upwind = WakePaths.Upwind(turbines, [.. Numbers.Select(IsYawed)], directions);
        lone = inflow is { Case: { } farm, Direction: { } direction } ? new(farm, direction, period) : null;
        disks = new (Means?, Means?)[turbines.Count];
        Parallel.For(0, turbines.Count, n => disks[n] = lone?.Disk(n, turbines[n]) ?? (AmbientInTable(n), null));
    }

    /// <summary>For each turbine, the distances (m) of the rotors whose wakes may reach it; null if it stands free.</summary>
    public (double Nearest, double Farthest)?[] Upwind { get; }

    /// <summary>Whether the wind files give what the free turbines recorded, and so are those of the run.</summary>
    public bool FitsWindFiles => lone is null || Numbers
        .Where(n => Upwind[n] is null && records[n].Wind is not null && disks[n].Wind is not null && !MayDrift(n))
        .Select(RecordedItsWind).DefaultIfEmpty(true).Contains(true);

    private IEnumerable<int> Numbers => Enumerable.Range(0, turbines.Count);

    /// <summary>The share of a reference power that is lost (per cent).</summary>
    public static double Percent(double power, double reference) => reference > 0 ? 100 * (1 - power / reference) : double.NaN;

    /// <summary>A turbine's mean yaw from the wind (rad); null if it is not known.</summary>
    public double? Misalignment(int turbine) =>
        inflow.Direction is null ? null : errors[turbine]?.Where(double.IsFinite).Average(error => (double?)error);

    public Reference[] References()
    {
        if (inflow.Direction is null)
        {
            return [.. Numbers.Select(_ => Reference.Unknown)];
        }

        var peers = turbines.Select(turbine => turbine.Design.Kind).Distinct().ToDictionary(kind => kind, _ => new PeerCurve());
        var found = new Reference?[turbines.Count];
        foreach (var n in Numbers)
        {
            var (power, basis) = disks[n].Power is { } curve ? (curve, Reference.Curve)
                : (Upwind[n] is null && !IsYawed(n) ? records[n].Power : null, Reference.Itself);
            found[n] = Learn(n, power, basis);
        }

        var open = Numbers.Where(n => found[n] is null && records[n].Power is not null).ToList();
        if (open.Sum(n => turbines[n].Design.Deck?.Cost ?? 0) * period.End <= LoneBudget)
        {
            var powers = new Means?[turbines.Count];
            Parallel.ForEach(open, n => powers[n] = Alone(n));
            open.ForEach(n => found[n] = Learn(n, powers[n], Reference.Alone));
            open.Clear();
        }

        foreach (var n in Numbers.Where(n => found[n] is null))
        {
            var like = peers[turbines[n].Design.Kind];
            found[n] = like.In(disks[n].Wind) is { } power ? new(power, Reference.Peers)
                : Learn(n, open.Contains(n) ? Alone(n) : null, Reference.Alone)
                ?? (like.At(turbines[n].Hub.Z) is { } rough ? new(rough, Reference.PeersInOtherWind) : Reference.Unknown);
        }

        return found!;

        Reference? Learn(int n, Means? power, string basis)
        {
            if (power is null)
            {
                return null;
            }

            peers[turbines[n].Design.Kind].Add(power, disks[n].Wind, turbines[n].Hub.Z);
            return new(power.Whole, basis);
        }
    }

    private Means? Alone(int turbine) =>
        lone is not null && turbines[turbine].Design.Unyawed is { } deck ? lone.Turbine(turbine, deck) : null;

    private bool IsYawed(int turbine) =>
        Math.Sqrt(errors[turbine]?.Where(double.IsFinite).Average(error => (double?)(error * error)) ?? 0) > Aligned;

    // A rotor records the wind less its own motion.
    private bool MayDrift(int turbine) => turbines[turbine].Design.Deck?.Floats != false;

    private bool RecordedItsWind(int turbine)
    {
        var cosine = errors[turbine]?.Where(double.IsFinite).Average(error => (double?)Math.Cos(error)) ?? 1;
        var tolerance = turbines[turbine].Design.Deck is CurveTurbineDeck ? DiskTolerance : BladeTolerance;

        tolerance += CrossWind * Math.Sqrt(1 - Math.Min(1, cosine * cosine));
        return Math.Abs(records[turbine].Wind!.Whole / disks[turbine].Wind!.Whole - cosine) < tolerance;
    }

    private Means? AmbientInTable(int turbine)
    {
        var cosine = Math.Cos(Misalignment(turbine) ?? 0);
        return records[turbine].Ambient is { Whole: > 0 } wind && cosine > 0
            ? new(wind.Whole / cosine, Array.ConvertAll(wind.Spells, speed => speed / cosine))
            : null;
    }
}
