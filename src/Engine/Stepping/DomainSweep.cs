using System.Runtime.InteropServices;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Stepping;

/// <summary>
/// Assembles the wind on this rank's nodes along x, and averages each plane as soon as the sweep has passed it, while its nodes are
/// still in cache. Only the points in cells that touch the halo have to wait for the neighbours.
/// </summary>
internal sealed class DomainSweep(DomainWind? domain, AveragingDisks disks, WakeSet wakes, PhaseClock clock)
{
    private readonly PlaneAverager? averager = domain is null ? null : new(domain, disks);
    private readonly AmbientAverager? ambient = domain is null ? null : new(domain, disks);
    private readonly List<long> sums = [];
    private readonly List<int> atHalo = [];

    // A chain of planes for each owned x, of those whose disks end there: the first, and each plane's successor or −1.
    private readonly int[] firstAtX = new int[domain?.Owned.CountX ?? 0];
    private readonly List<int> successors = [];

    public long PointsSampled => averager?.PointsSampled ?? 0;

    public void Sweep(int level)
    {
        if (domain is not { } wind)
        {
            return;
        }

        wind.Begin(level, wakes, disks);
        Schedule(wind);
        for (var i = wind.Owned.StartX; i < wind.Owned.EndX; i++)
        {
            wind.Assemble(i);
            clock.Enter(Phase.Averages);
            for (var plane = firstAtX[i - wind.Owned.StartX]; plane >= 0; plane = successors[plane])
            {
                averager!.Sum(wakes.Planes[plane], Sums(plane));
            }

            clock.Enter(Phase.WindField);
        }
    }

    /// <summary>Completes the sums, once the halo is in.</summary>
    public void AddHaloCells()
    {
        foreach (var plane in atHalo)
        {
            averager!.SumAtHalo(wakes.Planes[plane], Sums(plane));
        }
    }

    /// <summary>Posts the sums on every plane here, and those of the ambient wind around the rotors.</summary>
    public void Report(SumExchange exchange)
    {
        Span<long> atRotor = stackalloc long[AmbientAverager.SumCount];
        for (var index = 0; index < wakes.Planes.Length; index++)
        {
            ref readonly var plane = ref wakes.Planes[index];
            if ((plane.Uses & PlaneUses.Ambient) != 0)
            {
                ambient!.Sum(plane, atRotor);
                exchange.PostRotor(plane.Turbine, atRotor);
            }

            if ((plane.Uses & PlaneUses.Velocity) != 0)
            {
                exchange.PostPlane(plane.Turbine, plane.Slot, Sums(index));
            }
        }
    }

    /// <summary>This rank's share of the average over a plane, by its position in the wake set.</summary>
    private Span<long> Sums(int plane) => CollectionsMarshal.AsSpan(sums).Slice(plane * PlaneAverager.SumCount, PlaneAverager.SumCount);

    private void Schedule(DomainWind wind)
    {
        var planes = wakes.Planes;
        CollectionsMarshal.SetCount(sums, planes.Length * PlaneAverager.SumCount);
        CollectionsMarshal.AsSpan(sums).Clear();
        CollectionsMarshal.SetCount(successors, planes.Length);
        firstAtX.AsSpan().Fill(-1);
        atHalo.Clear();
        for (var plane = 0; plane < planes.Length; plane++)
        {
            if ((planes[plane].Uses & PlaneUses.Velocity) != 0)
            {
                var read = wind.Reads[plane];
                ref var first = ref firstAtX[Math.Clamp(read.EndX - 1 - wind.Owned.StartX, 0, firstAtX.Length - 1)];
                (successors[plane], first) = (first, plane);
                if (read.EndX > wind.Owned.EndX || read.EndY > wind.Owned.EndY)
                {
                    atHalo.Add(plane);
                }
            }
        }
    }
}
