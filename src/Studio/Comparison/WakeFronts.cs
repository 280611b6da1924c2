using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Studio.Comparison;

/// <summary>
/// Which turbines the front of a starting wake strikes, and until when. A polar wake's front magnifies round-off until it arrives a step
/// sooner or later, or on another side of the rotor. The blow that it deals is often a short run's largest load cycle.
/// </summary>
internal sealed class WakeFronts
{
    /// <summary>A turbine's own start has died away after this time (s).</summary>
    private const double Settling = 30;

    /// <summary>A tower rings this long after a blow: twice the decay time at 0.3 Hz and 1 % of critical damping (s).</summary>
    private const double Ringing = 100;

    /// <summary>The period leaves the fronts out only if it then still has the usual length of a load case (s).</summary>
    private const double UsefulPeriod = 600;

    /// <summary>The front travels in the wake's own deficit, at no less than this share of the wind.</summary>
    private const double SlowestFront = 0.5;

    /// <summary>A wake may be this far aside for each metre downwind, through gusts, yaw or a veering wind: 20°.</summary>
    private const double Spread = 0.36;

    private readonly bool[] waked;

    /// <param name="end">The last time of both runs (s).</param>
    /// <param name="start">The start of the period that the user asks for (s).</param>
    public WakeFronts(FarmOutline outline, Inflow inflow, double end, double? start)
    {
        Vec3? downwind = inflow.Direction is null ? null : inflow.Downwind(new(0, end));
        double[] fetches = [.. outline.Turbines.Select(turbine => outline.Turbines.Max(source => Fetch(source, turbine, downwind)))];
        waked = Array.ConvertAll(fetches, fetch => fetch > 0 && outline.HasPolarWakes);
        Crossed = waked.Contains(true) ? Math.Ceiling(fetches.Max() / (SlowestFront * inflow.Speed) + Ringing) : Settling;
        Start = start ?? (end - Crossed >= UsefulPeriod ? Crossed : Math.Min(Settling, end / 2));
    }

    /// <summary>The start of the period of the turbines' statistics (s).</summary>
    public double Start { get; }

    /// <summary>The turbines that a front may strike in that period, from 1.</summary>
    public IEnumerable<int> Struck => Enumerable.Range(1, waked.Length).Where(Strikes);

    /// <summary>The time by which the fronts have passed, and the towers have stopped ringing (s).</summary>
    public double Crossed { get; }

    /// <param name="turbine">Its number, from 1; or 0 for what joins them, which any blow reaches.</param>
    public bool Strikes(int turbine) =>
        Start < Crossed && (turbine == 0 ? waked.Contains(true) : turbine <= waked.Length && waked[turbine - 1]);

    /// <summary>How far a source's wake travels to a turbine (m); 0 if it passes by. In an unknown wind it may go anywhere.</summary>
    private static double Fetch(TurbineOutline source, TurbineOutline turbine, Vec3? downwind)
    {
        var offset = new Vec3(turbine.Hub.X - source.Hub.X, turbine.Hub.Y - source.Hub.Y, 0);
        if (downwind is not { } direction)
        {
            return offset.Length;
        }

        var along = offset.Dot(direction);
        return along > 0 && (offset - direction * along).Length < source.Diameter + turbine.Diameter / 2 + Spread * along ? along : 0;
    }
}
