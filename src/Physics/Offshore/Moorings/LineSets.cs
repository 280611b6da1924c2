namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>
/// Cuts a farm's mooring into sets of lines that can be integrated apart: those that no free point joins. Each set is housed with one
/// of the turbines that it touches, and goes wherever that turbine goes. None of this depends on the number of ranks.
/// </summary>
public static class LineSets
{
    /// <summary>The turbine, from 0, that houses each line. Some line must touch a turbine.</summary>
    /// <param name="channels">The channels to be read: one that sums the forces on a point keeps that point's lines together.</param>
    public static int[] Homes(MooringParameters mooring, IEnumerable<MooringChannel> channels)
    {
        var lines = mooring.Lines;
        HashSet<int> summed =
        [
            .. channels.Where(channel => channel.Quantity == MooringQuantity.PointForce)
                .Select(channel => lines[channel.Line].Point(channel.Node == 0 ? 0 : 1)),
        ];

        // Union-find over the lines, through the first line seen at each joining point.
        int[] parents = [.. Enumerable.Range(0, lines.Count)];
        int Root(int line)
        {
            while (parents[line] != line)
            {
                line = parents[line] = parents[parents[line]];
            }

            return line;
        }

        Dictionary<int, int> firstAt = [];
        for (var line = 0; line < lines.Count; line++)
        {
            foreach (var point in (ReadOnlySpan<int>)[lines[line].PointA, lines[line].PointB])
            {
                if ((mooring.Points[point].Kind == PointKind.Free || summed.Contains(point)) && !firstAt.TryAdd(point, line))
                {
                    parents[Root(line)] = Root(firstAt[point]);
                }
            }
        }

        int[] Touched(IEnumerable<int> set) =>
            [.. mooring.FairleadEnds(set).Select(end => mooring.PointAt(end).Turbine).Distinct().Order()];
        var anyTurbine = Touched(Enumerable.Range(0, lines.Count));
        var homes = new int[lines.Count];
        Dictionary<int, int> segmentsAt = [];

        // Sets with the least choice go first, and each to the turbine that houses the fewest segments so far.
        var sets = Enumerable.Range(0, lines.Count).GroupBy(Root).Select(set => (Lines: set.ToArray(), Turbines: Touched(set)));
        foreach (var (set, turbines) in sets.OrderBy(set => set.Turbines.Length > 0 ? set.Turbines.Length : int.MaxValue))
        {
            var home = (turbines.Length > 0 ? turbines : anyTurbine).MinBy(segmentsAt.GetValueOrDefault);
            segmentsAt[home] = segmentsAt.GetValueOrDefault(home) + set.Sum(line => lines[line].Segments);
            Array.ForEach(set, line => homes[line] = home);
        }

        return homes;
    }
}
