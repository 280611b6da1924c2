using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Checks;

/// <summary>Checks that each rotor fits its box at every yaw, stands in the domain, and fits its wake's planes.</summary>
internal static class RotorClearance
{
    public static void Check(Fleet fleet, FarmGrids grids, WakeParameters? wakes)
    {
        // Turbines that share a deck share these, which keeps the check quick for thousands.
        Dictionary<TurbineDeck, (Extent Prescribed, Extent Any)> sweeps = [];
        foreach (TurbineDeck deck in fleet.Turbines.OfType<TurbineDeck>().Distinct())
        {
            TurbineEnvelope envelope = deck.Envelope;
            IEnumerable<double> yaws = envelope.Yaws.DefaultIfEmpty();
            sweeps[deck] = (Sweep(envelope, yaws.Min(), yaws.Max()), Sweep(envelope, 0, Math.Tau));
        }

        bool statesGrids = fleet.StatesGrids;
        fleet.ForEach(Severity.Error, turbine => Misfit(turbine, false, "") is null ? null : Misfit(turbine, false, Culprit(turbine)));
        WarnOfOutputPoints(fleet, grids);
        fleet.ForEach(Severity.Warning, turbine => MisfitIfYawed(turbine, true, "if its yaw control turns it far enough, the rotor"));
        fleet.ForEach(Severity.Guidance, turbine => MisfitIfYawed(turbine, false, "at other yaw angles than the deck's, the rotor"));
        fleet.ForEach(Severity.Error, turbine => fleet.Turbines[turbine] is not { } deck ? null : Outside(
            fleet.Table.Positions[turbine] + Turn(deck.Envelope.Apex, deck.Envelope.Yaws is [double yaw, ..] ? yaw : 0),
            grids.Domain, statesGrids));

        double diameter = 2 * sweeps.Keys.Select(deck => deck.Envelope.Radius).DefaultIfEmpty().Max();
        if (wakes?.PlaneRadius < 0.995 * diameter)
        {
            fleet.Deck["NumRadii"].Error(
                $"and dr give wake planes a radius of {wakes.PlaneRadius:G5} m, which must reach the rotor's diameter of {diameter:G5} m; "
                + $"use NumRadii >= {Math.Ceiling(1.5 * diameter / wakes.RadialStep) + 1}");
        }

        string Culprit(int turbine)
        {
            TurbineEnvelope envelope = fleet.Turbines[turbine]!.Envelope;
            return Fits(envelope with { Platform = null }) ? "displaced as ElastoDyn's platform starts, the turbine"
                : Fits(envelope with { OtherPoints = [] }) ? "with the nodes of AeroDyn's tower table, the turbine"
                : "the turbine";

            bool Fits(TurbineEnvelope part) => YawMisfit(
                part, fleet.Table.Positions[turbine], grids.Boxes[turbine], part.Yaws.DefaultIfEmpty().Min(),
                part.Yaws.DefaultIfEmpty().Max()) is null;
        }

        string? MisfitIfYawed(int turbine, bool freely, string subject) =>
            fleet.Turbines[turbine]?.Envelope.YawsFreely == freely && Misfit(turbine, false, "") is null
                ? Misfit(turbine, true, subject)
                : null;

        string? Misfit(int turbine, bool anyYaw, string subject) => fleet.Turbines[turbine] is not { } deck ? null : Overhang(
            (anyYaw ? sweeps[deck].Any : sweeps[deck].Prescribed).Shifted(fleet.Table.Positions[turbine]),
            grids.Boxes[turbine], subject, statesGrids);
    }

    /// <summary>Why a turbine's box does not hold it while it yaws from one angle to another (rad); null if it does.</summary>
    public static string? YawMisfit(TurbineEnvelope envelope, Vec3 position, Grid box, double from, double to) => Overhang(
        Sweep(envelope, Math.Min(from, to), Math.Max(from, to)).Shifted(position), box, "on the way there the rotor",
        statesGrids: true);

    private static void WarnOfOutputPoints(Fleet fleet, FarmGrids grids)
    {
        HashSet<(Location, int)> reported = [];
        for (int turbine = 0; turbine < fleet.Turbines.Count; turbine++)
        {
            (Grid box, Vec3 position) = (grids.Boxes[turbine], fleet.Table.Positions[turbine]);
            foreach ((int number, Vec3 point, Location where) in fleet.Turbines[turbine]?.Envelope.OutputPoints ?? [])
            {
                if (Overhang(new(position + point, position + point), box, "", statesGrids: false) is not null
                    && reported.Add((where, number)))
                {
                    fleet.Deck.Problems.Warn(
                        where, $"point {number} of WindVxiList, WindVyiList and WindVziList, {Shown(point)}, is outside the box of turbine "
                        + $"{turbine + 1}, so its channels are zero; move it between {Shown(box.Origin - position)} and "
                        + $"{Shown(box.End - position)}, or use the farm's WindVelX, WindVelY and WindVelZ");
                }
            }
        }

        static string Shown(Vec3 point) => $"({point.X:G7}, {point.Y:G7}, {point.Z:G7})";
    }

    // Whole metres for a full-size grid, and as many decimals as a finer one needs.
    private static int Decimals(double spacing) => Math.Max(0, (int)Math.Ceiling(-Math.Log10(spacing)));

    private static string Shown(double length, double spacing) => length.ToString($"F{Decimals(spacing) + 1}");

    private static double RoundedDown(double length, double spacing) =>
        Math.Round(length, Decimals(spacing), MidpointRounding.ToNegativeInfinity);

    private static Vec3 Turn(Vec3 vector, double yaw)
    {
        (double sin, double cos) = Math.SinCos(yaw);
        return new(cos * vector.X - sin * vector.Y, sin * vector.X + cos * vector.Y, vector.Z);
    }

    /// <summary>The box around all points that sample the wind, while the yaw goes from one angle to another.</summary>
    private static Extent Sweep(TurbineEnvelope envelope, double from, double to)
    {
        Vec3 start = Displaced(Turn(envelope.Apex, from));
        var extent = new Extent(start, start);
        int steps = (int)Math.Min(Math.Ceiling(double.RadiansToDegrees(to - from)), 720);
        for (int step = 0; step <= steps; step++)
        {
            double yaw = from + (to - from) * step / Math.Max(steps, 1);
            Vec3 apex = Turn(envelope.Apex, yaw), shaft = Turn(new(Math.Cos(envelope.Tilt), 0, Math.Sin(envelope.Tilt)), yaw);
            if (envelope.Platform is { } platform)
            {
                (apex, shaft) = (platform.OfTower(apex), platform.OfTower(apex + shaft) - platform.OfTower(apex));
            }

            Vec3 centre = apex + envelope.TipOffset * shaft;
            Vec3 reach = envelope.Radius * new Vec3(Across(shaft.X), Across(shaft.Y), Across(shaft.Z));
            extent = extent.With(apex).With(centre - reach).With(centre + reach);
        }

        // The wind is zero at the ground and below, wherever the box ends.
        return envelope.OtherPoints.Select(Displaced).Where(point => point.Z > 0).Aggregate(extent, (box, point) => box.With(point));

        Vec3 Displaced(Vec3 point) => envelope.Platform?.OfTower(point) ?? point;

        static double Across(double cosine) => Math.Sqrt(Math.Max(0, 1 - cosine * cosine));
    }

    // As in FAST.Farm, a point less than one cell before a box takes the value of its first nodes.
    private static string? Overhang(Extent turbine, Grid box, string subject, bool statesGrids)
    {
        List<string> faults = [], remedies = [];
        for (int axis = 0; axis < 3; axis++)
        {
            (double low, double high, double spacing) = (turbine.Low[axis], turbine.High[axis], box.Spacing[axis]);
            if (low > box.Origin[axis] - spacing && high < box.End[axis])
            {
                continue;
            }

            faults.Add(
                $"spans {"xyz"[axis]} = {Shown(low, spacing)} to {Shown(high, spacing)} m, "
                + $"but its box only {box.Origin[axis]:G10} to {box.End[axis]:G10} m");

            // Keep the origin if it serves, and leave a cell for deflection.
            bool keeps = low > box.Origin[axis] - spacing && low < box.End[axis];
            double origin = keeps ? box.Origin[axis] : RoundedDown(axis == 2 ? low : low - spacing, spacing);
            double count = Math.Ceiling((high - origin) / spacing) + 2;
            remedies.AddRange(keeps ? [] : [$"{"XYZ"[axis]}0_High = {origin}"]);
            remedies.AddRange(count <= box.Count(axis) ? [] : [$"N{"XYZ"[axis]}_High >= {count}"]);
        }

        return faults.Count == 0 ? null
            : $"{subject} {string.Join(", and ", faults)}; "
            + (statesGrids ? "use " + string.Join(", ", remedies) : "move the turbine, or sample a larger box from the precursor");
    }

    private static string? Outside(Vec3 hub, Grid domain, bool statesGrids)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (hub[axis] < domain.Origin[axis] || hub[axis] >= domain.End[axis])
            {
                string remedy = !statesGrids ? "move the turbine into the precursor"
                    : hub[axis] < domain.Origin[axis]
                        ? $"use {"XYZ"[axis]}0_Low <= {RoundedDown(hub[axis] - domain.Spacing[axis], domain.Spacing[axis])}"
                    : $"use N{"XYZ"[axis]}_Low >= {Math.Ceiling((hub[axis] - domain.Origin[axis]) / domain.Spacing[axis]) + 2}";
                return $"its hub is at {"xyz"[axis]} = {Shown(hub[axis], domain.Spacing[axis])} m, outside the low-resolution domain "
                    + $"({domain.Origin[axis]:G10} to {domain.End[axis]:G10} m); {remedy}";
            }
        }

        return null;
    }
}
