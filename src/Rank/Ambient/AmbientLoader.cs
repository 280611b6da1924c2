using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Rank.Planning;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Ambient;

/// <summary>
/// Makes the ambient wind of a level available on this rank. Only precursors need that: while the rank computes one level, another
/// thread reads the next, so that waiting for a slow file system costs nothing, and parsing costs nothing where a core is free.
/// </summary>
internal sealed class AmbientLoader : IDisposable
{
    private readonly int levels;
    private readonly List<SnapshotGrid> ownFiles = [];
    private readonly SharedSnapshot? shared;
    private Task? reading;
    private int loaded = -1;

    public AmbientLoader(RankShare share)
    {
        levels = share.Deck.Clock.Levels;
        if ((share.Domain?.Ambient ?? share.Case.Wind.OpenDomain(default)) is not SnapshotGrid domain)
        {
            return;
        }

        // Text must be parsed whole to find any part of it, so ranks divide that work. From AMReX files each reads just its window.
        if (domain.Series is VtkSeries series && share.World.Size > 1)
        {
            shared = new(share.World, series, domain,
                [.. Enumerable.Range(0, share.World.Size).Select(rank => share.Partition.Nodes(rank).AsWindow())]);
        }
        else if (share.Domain is not null)
        {
            ownFiles.Add(domain);
        }

        ownFiles.AddRange(share.Turbines.Select(turbine => (SnapshotGrid)turbine.Box.Ambient));
    }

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
