using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Ambient;

/// <summary>Makes the ambient wind of a level available on this rank.</summary>
internal sealed class AmbientLoader(RankShare share)
{
    /// <summary>Called by all ranks together, before anything reads the level's wind. The first level is asked for twice.</summary>
    public void Load(int level) => ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(level, share.Deck.Clock.Levels);
}
