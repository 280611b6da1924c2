using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Rank.Ambient;

/// <summary>
/// Makes the ambient wind of a level available on this rank. Only precursors need that: while the rank computes one level, another
/// thread reads the next, so that waiting for a slow file system costs nothing, and parsing costs nothing where a core is free.
/// </summary>
internal sealed class AmbientLoader : IWindFeed
{
    private readonly int levels;
    private readonly List<SnapshotGrid> ownFiles = [];
    private readonly SharedSnapshot? shared;
    private Task? reading;
    private int loaded = -1;

    private AmbientLoader(Communicator world, FarmPlan plan, SnapshotGrid domain, IReadOnlyList<IAmbientGrid> boxes)
    {
        levels = plan.Model.Clock.Levels;

        // Text must be parsed whole to find any part of it, so ranks divide that work. From AMReX files each reads just its window.
        if (domain.Series is VtkSeries series && world.Size > 1)
        {
            shared = new(world, series, domain, [.. Enumerable.Range(0, world.Size).Select(plan.NodesOf)]);
        }
        else if (domain.Window.CountX > 0)
        {
            ownFiles.Add(domain);
        }

        ownFiles.AddRange(boxes.Cast<SnapshotGrid>());
    }

    /// <summary>The loader of a rank's grids, of which the domain's is null if it has no cells. Null if the wind is no precursor.</summary>
    public static AmbientLoader? For(Communicator world, FarmPlan plan, IAmbientGrid? domain, IReadOnlyList<IAmbientGrid> boxes) =>
        (domain ?? plan.Model.Wind.OpenDomain(default)) is SnapshotGrid snapshots ? new(world, plan, snapshots, boxes) : null;

    /// <summary>Called by all ranks together, before anything reads the level's wind. A level may be asked for twice.</summary>
    public void Load(int level)
    {
        if (level == loaded || (shared is null && ownFiles.Count == 0))
        {
            return;
        }

        reading?.GetAwaiter().GetResult();
        if (reading is null || level != loaded + 1)
        {
            Read(level);
        }

        shared?.Exchange(level);
        loaded = level;
        reading = level + 1 < levels ? ReadAhead(level + 1) : null;
    }

    /// <summary>Waits for the reading thread. A fault in a level that is never reached does not matter.</summary>
    public void Dispose() => reading?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private Task ReadAhead(int level) => Task.Run(() => Read(level));

    private void Read(int level)
    {
        shared?.Parse(level);
        foreach (SnapshotGrid grid in ownFiles)
        {
            grid.Load(level);
        }
    }
}
