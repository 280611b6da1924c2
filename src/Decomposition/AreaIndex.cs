namespace ClusterFarm.Decomposition;

/// <summary>Finds the areas that a wake can touch without looking at the rest: a tree of bounding rectangles.</summary>
public sealed class AreaIndex
{
    // The node of a range of leaves is stored at the range's middle boundary.
    private readonly Area[] nodes;
    private readonly Area[] areas;
    private readonly int[] order;

    /// <summary>Indexes at least one area.</summary>
    public AreaIndex(IReadOnlyList<Area> source)
    {
        (areas, order, nodes) = ([.. source], new int[source.Count], new Area[source.Count]);
        for (var index = 0; index < order.Length; index++)
        {
            order[index] = index;
        }

        Build(0, order.Length, new double[order.Length]);
    }

    /// <summary>Adds the index of every area that touches another to a list.</summary>
    public void Find(in Area wanted, List<int> found) => Find(wanted, found, 0, order.Length);

    private void Build(int start, int end, double[] keys)
    {
        if (end - start < 2)
        {
            return;
        }

        var all = areas[order[start]];
        for (var at = start; at < end; at++)
        {
            all = all.Union(areas[order[at]]);
        }

        for (var at = start; at < end; at++)
        {
            var area = areas[order[at]];
            keys[at] = all.MaxX - all.MinX > all.MaxY - all.MinY ? area.MinX + area.MaxX : area.MinY + area.MaxY;
        }

        Array.Sort(keys, order, start, end - start);
        var middle = (start + end) / 2;
        nodes[middle] = all;
        Build(start, middle, keys);
        Build(middle, end, keys);
    }

    private void Find(in Area wanted, List<int> found, int start, int end)
    {
        var middle = (start + end) / 2;
        if (end - start == 1)
        {
            if (areas[order[start]].Touches(wanted))
            {
                found.Add(order[start]);
            }
        }
        else if (nodes[middle].Touches(wanted))
        {
            Find(wanted, found, start, middle);
            Find(wanted, found, middle, end);
        }
    }
}
