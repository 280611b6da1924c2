using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The planes that reach one rank at one time level, and the volumes between them. They are kept in turbine-then-slot order whatever
/// order they came in, because that is the order of the sums at a node.
/// </summary>
public sealed class WakeSet(PlaneLayout layout)
{
    private readonly List<PlaneView> arrived = [];
    private readonly List<long> order = [];
    private readonly List<PlaneView> planes = [];
    private readonly List<(WakeVolume Shape, int FirstPlane)> volumes = [];
    private readonly List<(int Turbine, int Start, int End, BoundingBox Bounds)> wakes = [];

    /// <summary>The planes, once sealed.</summary>
    public ReadOnlySpan<PlaneView> Planes => CollectionsMarshal.AsSpan(planes);

    internal PlaneLayout Layout => layout;

    internal ReadOnlySpan<(WakeVolume Shape, int FirstPlane)> Volumes => CollectionsMarshal.AsSpan(volumes);

    /// <summary>Each turbine's range of volumes, and a box around them.</summary>
    internal ReadOnlySpan<(int Turbine, int Start, int End, BoundingBox Bounds)> Wakes => CollectionsMarshal.AsSpan(wakes);

    /// <summary>Forgets all planes.</summary>
    public void Clear()
    {
        arrived.Clear();
        order.Clear();
        planes.Clear();
        volumes.Clear();
        wakes.Clear();
    }

    /// <summary>Adds a plane. The planes of one turbine are added together, by rising slot.</summary>
    public void Add(in PlaneView plane)
    {
        if (arrived.Count == 0 || arrived[^1].Turbine != plane.Turbine)
        {
            order.Add(((long)plane.Turbine << 32) | (uint)arrived.Count);
        }

        arrived.Add(plane);
    }

    /// <summary>Sorts the planes and forms the volumes.</summary>
    public void Seal()
    {
        // Given no comparison, the native image would allocate one each time.
        order.Sort(static (a, b) => a.CompareTo(b));
        var source = CollectionsMarshal.AsSpan(arrived);
        foreach (var key in order)
        {
            var (turbine, start, bounds) = ((int)(key >> 32), volumes.Count, BoundingBox.Empty);
            for (var index = (int)key; index < source.Length && source[index].Turbine == turbine; index++)
            {
                ref readonly var plane = ref source[index];
                if ((plane.Uses & PlaneUses.StartsVolume) != 0)
                {
                    var shape = new WakeVolume(plane, source[index + 1], layout);
                    volumes.Add((shape, planes.Count));
                    bounds = bounds.Union(shape.Bounds);
                }

                planes.Add(plane);
            }

            wakes.Add((turbine, start, volumes.Count, bounds));
        }
    }
}
