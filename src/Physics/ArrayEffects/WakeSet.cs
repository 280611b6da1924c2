using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The planes that reach one rank at one time level, and the volumes between them. The wakes are listed by turbine whatever order they
/// came in, because that is the order of the sums at a node.
/// </summary>
public sealed class WakeSet(PlaneLayout layout)
{
    private readonly List<PlaneView> planes = [];
    private readonly List<(BoundingBox Bounds, int FirstPlane)> volumes = [];
    private readonly List<(int Turbine, int Start, int End, BoundingBox Bounds)> wakes = [];

    /// <summary>The planes, as they came.</summary>
    public ReadOnlySpan<PlaneView> Planes => CollectionsMarshal.AsSpan(planes);

    internal PlaneLayout Layout => layout;

    /// <summary>Each turbine's range of volumes, and a box around them; once sealed.</summary>
    internal ReadOnlySpan<(int Turbine, int Start, int End, BoundingBox Bounds)> Wakes => CollectionsMarshal.AsSpan(wakes);

    /// <summary>Forgets all planes.</summary>
    public void Clear()
    {
        planes.Clear();
        volumes.Clear();
        wakes.Clear();
    }

    /// <summary>Adds a plane. The planes of one turbine are added together, by rising slot.</summary>
    public void Add(in PlaneView plane) => Add(plane, plane.Uses, BoundingBox.Empty);

    /// <summary>The same for some uses, where the bounds of the volume that follows the plane are known.</summary>
    public void Add(in PlaneView plane, PlaneUses uses, in BoundingBox volume)
    {
        if (wakes.Count == 0 || planes[^1].Turbine != plane.Turbine)
        {
            wakes.Add((plane.Turbine, volumes.Count, volumes.Count, BoundingBox.Empty));
        }

        if ((uses & PlaneUses.StartsVolume) != 0)
        {
            volumes.Add((volume, planes.Count));
            CollectionsMarshal.AsSpan(wakes)[^1].End++;
        }

        planes.Add(plane);
        CollectionsMarshal.AsSpan(planes)[^1].Uses = uses;
    }

    /// <summary>Completes the bounds, and sorts the wakes.</summary>
    public void Seal()
    {
        foreach (ref var wake in CollectionsMarshal.AsSpan(wakes))
        {
            var whole = BoundingBox.Empty;
            foreach (ref var volume in CollectionsMarshal.AsSpan(volumes)[wake.Start..wake.End])
            {
                if (volume.Bounds.IsEmpty)
                {
                    volume.Bounds = new WakeVolume(Planes[volume.FirstPlane], Planes[volume.FirstPlane + 1], layout).Bounds();
                }

                whole = whole.Union(volume.Bounds);
            }

            wake.Bounds = whole;
        }

        wakes.Sort(static (a, b) => a.Turbine.CompareTo(b.Turbine));
    }

    /// <summary>A box around each of a wake's volumes, and the first of its two planes; or none, if the wake misses a region.</summary>
    [MethodImpl(Lanes.Inline)]
    internal ReadOnlySpan<(BoundingBox Bounds, int FirstPlane)> VolumesNear(
        in (int Turbine, int Start, int End, BoundingBox Bounds) wake, in BoundingBox region) =>
        wake.Bounds.Touches(region) ? CollectionsMarshal.AsSpan(volumes)[wake.Start..wake.End] : [];
}
