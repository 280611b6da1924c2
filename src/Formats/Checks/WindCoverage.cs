using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Checks;

/// <summary>Checks that every grid lies inside its wind field for the whole run, so that sampling it cannot fail.</summary>
internal sealed class WindCoverage(Fleet fleet, InflowWind wind, FarmClock clock)
{
    /// <summary>How far a node may lie outside a field, in cells.</summary>
    private const double Tolerance = 0.001;

    public void Check()
    {
        List<(string Keyword, string Complaint)> faults = Faults(wind.Domain, "Low");
        foreach ((string keyword, string complaint) in faults)
        {
            fleet.Deck[keyword].Error(complaint);
        }

        fleet.ForEach(Severity.Error, turbine => Faults(wind.Boxes[turbine], "High") is [_, ..] found
            ? string.Join("; and ", found.Select(fault => $"{fault.Keyword} {fault.Complaint}"))
            : null);
        CheckDuration(fleet.Deck["TMax"]);
    }

    private List<(string Keyword, string Complaint)> Faults(SampledGrid sampled, string suffix)
    {
        List<(string, string)> faults = [];
        if (sampled.Source.Field is not FullField field)
        {
            return faults;
        }

        var extent = Extent.Of(sampled.Grid, field.Frame.ToField);

        // Before release 3.5 InflowWind let a node lie up to a cell before the first column or plane, and half a cell behind the last
        // column or row.
        (double before, double behind) = field.ExtendsFirstCell ? (1 - 1e-9, 0.5) : (Tolerance, Tolerance);
        double slack = Tolerance * field.SpacingZ, lead = field.ExtendsFirstCell ? before * field.Speed * field.Timing.Step : 1e-6;
        double earliest = field.Start + field.Speed * wind.Clock.TimeOf(0, 0);
        string wider = $"a field {Math.Ceiling(2 * Math.Max(extent.High.Y, -extent.Low.Y) - 1e-6)} m wide";
        Beyond(
            extent.High.Y > field.HalfWidth + behind * field.SpacingY,
            1, extent.High.Y, field.HalfWidth, field.Frame.Across, "ends", wider);
        Beyond(
            extent.Low.Y < -field.HalfWidth - before * field.SpacingY,
            1, extent.Low.Y, -field.HalfWidth, field.Frame.Across, "begins", wider);
        Beyond(extent.High.Z > field.Top + behind * field.SpacingZ, 2, extent.High.Z, field.Top, field.Frame.Up, "ends", "a taller field");
        Beyond(
            !field.ReachesGround && HasNodesBetween(sampled.Grid, field, extent, field.Bottom - slack),
            2, extent.Low.Z, field.Bottom, field.Frame.Up, "begins", "a field that starts lower");
        Beyond(
            !field.Timing.Periodic && extent.High.X > earliest + lead, 0, extent.High.X, earliest, field.Frame.Along,
            "is not periodic, and at the start has arrived only", "a periodic field");
        return faults;

        // The remedy moves the grid's face on the axis that does most to cross the limit.
        void Beyond(bool crosses, int fieldAxis, double reach, double limit, Vec3 direction, string verb, string otherwise)
        {
            if (!crosses)
            {
                return;
            }

            Grid grid = sampled.Grid;
            Vec3 size = grid.End - grid.Origin;
            int axis = fieldAxis == 2 ? 2 : Math.Abs(direction.X * size.X) > Math.Abs(direction.Y * size.Y) ? 0 : 1;
            double excess = (reach - limit) / direction[axis];
            double count = grid.Count(axis) - Math.Ceiling(Math.Abs(excess) / grid.Spacing[axis] - 1e-9);
            (string origin, string nodes) = ($"{"XYZ"[axis]}0_{suffix}", $"N{"XYZ"[axis]}_{suffix}");
            double start = Math.Ceiling(100 * (grid.Origin[axis] + sampled.Shift[axis] - excess) - 1e-6) / 100;
            string remedy = count < 2 ? "" : excess > 0 ? $"{nodes} <= {count}, or " : $"{origin} >= {start}, or ";
            string frame = !field.Frame.IsAligned ? " in the wind's axes" : sampled.Shift != default ? " from the turbine" : "";
            faults.Add((excess > 0 ? nodes : origin,
                $"reaches {"xyz"[fieldAxis]} = {reach:G6} m{frame}, but {Path.GetFileName(sampled.Source.Name)} {verb} at {limit:G6} m; "
                + $"use {remedy}{otherwise}"));
        }
    }

    // Nodes at and below the ground have no wind, and need no field.
    private static bool HasNodesBetween(Grid grid, FullField field, Extent extent, double bottom) => field.Frame.IsLevel
        ? Enumerable.Range(0, grid.CountZ).Any(k => grid.Node(0, 0, k).Z is > 0 and double z && z < bottom)
        : extent.Low.Z < bottom && bottom > 0;

    private void CheckDuration(Entry duration)
    {
        // Boxes hold one step more than their level, except at the last; so all grids are needed until the same time, or nearly.
        int last = clock.Levels - 1;
        double needed = Math.Max(wind.Clock.TimeOf(last, 0), last > 0 ? wind.Clock.TimeOf(last - 1, clock.Slices) : 0);
        (double available, SampledGrid? shortest) = (double.MaxValue, null);
        foreach (SampledGrid sampled in wind.Boxes.Prepend(wind.Domain))
        {
            if (sampled.Source.Field is FullField { Timing.Periodic: false } field)
            {
                double upwind = Extent.Of(sampled.Grid, field.Frame.ToField).Low.X;
                double time = field.Timing.Count * field.Timing.Step - field.FileTime(upwind, 0);
                (available, shortest) = time < available ? (time, sampled) : (available, shortest);
            }
        }

        if (needed >= available)
        {
            double longest = (Math.Ceiling(available / clock.Step) - 1) * clock.Step;
            duration.Error(
                $"outlasts {Path.GetFileName(shortest!.Source.Name)}, "
                + $"which is not periodic and covers the grid for {Math.Max(available, 0):G6} s; "
                + $"use {(longest >= 2 * clock.Step ? $"TMax <= {longest:G7}, or " : "")}a field that is periodic or "
                + $"{needed - available + 1:F0} s longer");
        }
    }
}
