using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>A wake volume, and the part of a window that its box covers. X indices and strips count from the window's first.</summary>
internal struct VolumeReach
{
    public int Turbine, FirstPlane, StartX, EndX, StartStrip, EndStrip, StartZ, EndZ;

    /// <summary>Whether it is read by <see cref="UprightLookup"/>.</summary>
    public bool IsUpright;

    public VolumeLocator Locator;

    public readonly bool Meets(int startStrip, int endStrip) => StartStrip < endStrip && EndStrip > startStrip;
}

/// <summary>The wake volumes that touch a window of a grid, by x.</summary>
/// <param name="countX">The window's nodes along x.</param>
internal sealed unsafe class VolumeIndex(PlaneLayout layout, bool firstVolumeOnly, int countX)
{
    private readonly List<VolumeReach> reaches = [];
    private readonly List<int> byX = [];
    private readonly int[] firstAtX = new int[countX + 2];

    public Span<VolumeReach> Reaches => CollectionsMarshal.AsSpan(reaches);

    /// <summary>The positions in <see cref="Reaches"/> of the volumes at one of the window's x indices.</summary>
    public ReadOnlySpan<int> At(int x) => CollectionsMarshal.AsSpan(byX)[firstAtX[x]..firstAtX[x + 1]];

    /// <param name="excluded">A turbine whose wake is left out, or −1.</param>
    public void Sort(WakeSet wakes, Grid grid, GridWindow window, int excluded)
    {
        reaches.Clear();
        firstAtX.AsSpan().Clear();
        var region = BoundingBox.Of(grid, window);
        foreach (ref readonly var wake in wakes.Wakes)
        {
            foreach (ref readonly var volume in wake.Turbine != excluded ? wakes.VolumesNear(wake, region) : [])
            {
                if (volume.Bounds.Touches(region))
                {
                    Register(volume.Bounds, wakes.Planes.Slice(volume.FirstPlane, 2), volume.FirstPlane, grid, window);
                }
            }
        }

        // A counting sort, which keeps the volumes at each x in turbine-then-plane order.
        for (var x = 2; x < firstAtX.Length; x++)
        {
            firstAtX[x] += firstAtX[x - 1];
        }

        CollectionsMarshal.SetCount(byX, firstAtX[^1]);
        for (var index = 0; index < reaches.Count; index++)
        {
            ref readonly var reach = ref Reaches[index];
            for (var x = reach.StartX; x < reach.EndX; x++)
            {
                byX[firstAtX[x + 1]++] = index;
            }
        }
    }

    /// <summary>Asks for the memory of the volumes at one of the window's x indices, which lie far apart in a large farm.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Prefetch(int x, WakeSet wakes)
    {
        var all = Reaches;
        foreach (var index in x < countX ? At(x) : [])
        {
            Lanes.Prefetch(Unsafe.AsPointer(ref all[index]), sizeof(VolumeReach));
            foreach (ref readonly var plane in wakes.Planes.Slice(all[index].FirstPlane, 2))
            {
                Lanes.Prefetch(Unsafe.AsPointer(in plane), sizeof(PlaneView));
                Lanes.Prefetch(plane.Profiles, 2 * layout.ProfileLength * sizeof(float));
            }
        }
    }

    private void Register(in BoundingBox bounds, ReadOnlySpan<PlaneView> planes, int plane, Grid grid, GridWindow window)
    {
        var (columns, startZ, endZ) = bounds.Nodes(grid);
        columns = columns.Intersection(window);
        if (columns.CountX <= 0)
        {
            return;
        }

        CollectionsMarshal.SetCount(reaches, reaches.Count + 1);
        ref var reach = ref Reaches[^1];
        (reach.Turbine, reach.FirstPlane) = (planes[0].Turbine, plane);
        (reach.StartX, reach.EndX) = (columns.StartX - window.StartX, columns.EndX - window.StartX);
        reach.StartStrip = (columns.StartY - window.StartY) / Patch.Side;
        reach.EndStrip = (columns.EndY - window.StartY + Patch.Side - 1) / Patch.Side;
        (reach.StartZ, reach.EndZ) = (startZ, endZ);
        reach.IsUpright = UprightLookup.Suits(layout, grid, planes);
        reach.Locator = new(new(planes[0], planes[1], layout), planes, grid, firstVolumeOnly);
        for (var at = reach.StartX; at < reach.EndX; at++)
        {
            firstAtX[at + 2]++;
        }
    }
}
