using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Farm;

/// <summary>Names the output distances that no wake will reach, whose channels would be zero throughout.</summary>
internal static class WakeReach
{
    /// <param name="lengthRule">The diameters at which a wake of a stated length ends, in the deck's keywords.</param>
    /// <param name="positions">The turbines' places (m).</param>
    /// <param name="speed">The typical ambient speed at the hub (m/s), which no wake outruns for long.</param>
    public static void Check(
        Deck deck, IEnumerable<FarmChannel> channels, WakeParameters wakes, string lengthRule, FarmClock clock, Grid domain,
        IReadOnlyList<Vec3> positions, double speed)
    {
        (double Distance, string Cause) byLength = wakes.Length is { } length
            ? (length.End, $"wakes end at {lengthRule} diameters")
            : ((wakes.MaxPlanes - 1) * clock.Step * speed, $"NumPlanes = {wakes.MaxPlanes} planes reach no further at {speed:0.#} m/s");
        (double Distance, string Cause) byTime =
            ((clock.Duration + clock.Step) * speed, $"no wake gets further by TMax at {speed:0.#} m/s");
        foreach (var channel in channels.Where(channel => channel.IsInWake).DistinctBy(channel => channel.Distance))
        {
            // A plane that has left the domain stops within the radius of its own grid.
            var byDomain =
                (FarthestCorner(domain, positions[channel.Turbine]) + wakes.PlaneRadius, "the low-resolution domain ends before");
            var (reach, cause) = new[] { byLength, byTime, byDomain }.Min();
            if (channel.Distance >= reach)
            {
                deck.Problems.Advise(
                    deck["OutDist"].Where,
                    $"OutDist holds {channel.Distance:G7} m, where the wake's channels will be zero, since {cause}; "
                    + $"use less than {reach:0} m");
            }
        }
    }

    private static double FarthestCorner(Grid domain, Vec3 from) => double.Hypot(
        Math.Max(from.X - domain.Origin.X, domain.End.X - from.X), Math.Max(from.Y - domain.Origin.Y, domain.End.Y - from.Y));
}
