using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Studies;

/// <summary>What a study is to be.</summary>
/// <param name="Setup">The farm and how it is simulated. Its folder is the study's, and its seed the first.</param>
public sealed record StudyOptions(SetupOptions Setup, WindRose Rose)
{
    /// <summary>The usual number of seeds: the least that shows an uncertainty.</summary>
    public const int UsualSeeds = 2;

    /// <summary>The usual range (m/s) in which a turbine without curves runs: that of the reference turbines.</summary>
    public const double UsualCutIn = 3, UsualCutOut = 25;

    /// <summary>The file of the rose, if it has one of its own.</summary>
    public string? RoseFile { get; init; }

    /// <summary>The OpenFAST library that runs the turbines, if one does.</summary>
    public string? Library { get; init; }

    /// <summary>How many seeds each wind is simulated with.</summary>
    public int Seeds { get; init; } = UsualSeeds;

    /// <summary>How many evenly spaced directions are simulated; null lets the rose decide.</summary>
    public int? Directions { get; init; }

    /// <summary>The most speeds that are simulated in each direction; null lets the turbines decide.</summary>
    public int? Speeds { get; init; }

    /// <summary>The least wind (m/s) in which a turbine without curves runs.</summary>
    public double? CutIn { get; init; }

    /// <summary>The greatest.</summary>
    public double? CutOut { get; init; }

    /// <summary>Whether yaw offsets are searched for.</summary>
    public bool OptimizesYaw { get; init; }

    /// <summary>Whether the intensity of <see cref="Setup"/> was asked for, and so replaces the rose's.</summary>
    public bool GivesIntensity { get; init; }

    /// <summary>Whether the coarsening of <see cref="Setup"/> was asked for; if not, the turbines decide.</summary>
    public bool GivesCoarsening { get; init; }

    /// <summary>The range (m/s) in which a turbine without curves runs.</summary>
    internal (double CutIn, double CutOut) Range => (CutIn ?? UsualCutIn, CutOut ?? UsualCutOut);

    /// <summary>Refuses what is out of bounds, and what the farm would pass over.</summary>
    internal void Validate(CaseFleet fleet)
    {
        (string Option, double Value, Bounds Bounds)[] limits =
        [
            ("--cut-in", Range.CutIn, Bounds.Between(SetupOptions.LeastWind, 49)),
            ("--cut-out", Range.CutOut, Bounds.Between(Range.CutIn + 1, 50)),
        ];
        foreach (var (option, value, bounds) in limits.Where(limit => double.IsNaN(limit.Value) || !limit.Bounds.Contains(limit.Value)))
        {
            throw new InputException(new(option), $"{value} must be {bounds}");
        }

        if ((CutIn ?? CutOut) is not null && fleet.Types.All(type => type.IsCurves))
        {
            throw new InputException(new(CutIn is null ? "--cut-out" : "--cut-in"),
                "these turbines are curves, which say where they run; leave the option out, and change the curves");
        }

        var obstacle = Setup.YawControl ? "--yaw-control would turn the turbines back into the wind; leave one option out"
            : Array.Exists(fleet.Map, site => site.Yaw is not (null or 0)) ? "the layout gives yaws already; remove its column of yaws"
            : Array.Find(fleet.Types, type => type.Size.Yaws[0] != 0) is { } yawed ? $"{yawed.Source} is yawed already; set its NacYaw to 0"
            : Array.Find(fleet.Types, type => type.LeavesYaw is not null) is { } restless
                ? $"{restless.Source} would not hold an offset, since {restless.LeavesYaw}; turn that off in its deck"
            : null;
        if (OptimizesYaw && obstacle is not null)
        {
            throw new InputException(new("--optimize-yaw"), obstacle);
        }
    }
}
