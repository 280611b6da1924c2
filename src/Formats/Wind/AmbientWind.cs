using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind;

/// <summary>The low-resolution grid and each turbine's high-resolution box.</summary>
public sealed record FarmGrids(Grid Domain, IReadOnlyList<Grid> Boxes)
{
    /// <summary>The most nodes along x or y.</summary>
    public const int MaxAcross = 100_000;

    /// <summary>The most nodes along z.</summary>
    public const int MaxUp = 4096;

    /// <summary>The most nodes of the low-resolution grid.</summary>
    public const long MaxDomainNodes = 4_000_000_000;

    /// <summary>The most nodes of a box.</summary>
    public const long MaxBoxNodes = 50_000_000;
}

/// <summary>The undisturbed wind of a farm, whatever its source. Immutable, and safe to share between threads.</summary>
public abstract class AmbientWind(FarmGrids grids) : IFarmWind
{
    /// <summary>The grids on which the wind is given.</summary>
    public FarmGrids Grids => grids;

    /// <summary>The source in a few words, with its path.</summary>
    public abstract string Description { get; }

    /// <inheritdoc/>
    public abstract IAmbientGrid OpenDomain(GridWindow window);

    /// <inheritdoc/>
    public abstract IAmbientGrid OpenBox(int turbineIndex);

    /// <summary>A typical speed (m/s) at the first turbine, at a height in the farm's coordinates.</summary>
    public abstract double TypicalSpeed(double height);
}
