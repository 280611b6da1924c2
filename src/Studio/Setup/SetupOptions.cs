using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using ClusterFarm.Studio.Plants;

namespace ClusterFarm.Studio.Setup;

/// <summary>The turbine of one type of a layout.</summary>
/// <param name="Name">The type, as the layout's column gives it, in any letter case.</param>
/// <param name="File">Its deck, or a table of its curves; null for the built-in turbine.</param>
/// <param name="Diameter">The rotor diameter that goes with a table (m), if it is not the case's; likewise the hub height.</param>
public sealed record TurbineType(string Name, string? File, double? Diameter = null, double? HubHeight = null)
{
    /// <summary>The turbine, if a plant describes it in place of a file. With the empty name it serves every place.</summary>
    internal PublishedTurbine? Published { get; init; }
}

/// <summary>What a new case is to be. The defaults give a small farm of the built-in turbine.</summary>
/// <param name="Folder">Where it is written.</param>
public sealed record SetupOptions(string Folder)
{
    /// <summary>The most turbines in a case.</summary>
    public const int MostTurbines = 10_000;

    // The guidance's grid spacing falls with the wind, so a weaker one would need too many nodes (m/s).
    internal const double LeastWind = 2;

    internal static readonly Bounds Diameters = Bounds.Between(10, 500), HubHeights = Bounds.Between(5, 500);
    internal static readonly Bounds Shears = Bounds.Between(-0.5, 1);

    private static readonly Bounds Durations = Bounds.Between(1, 1e6);

    private readonly int? wakeLength;

    /// <summary>A table of the turbines' places; without one they stand in a regular array.</summary>
    public string? Layout { get; init; }

    /// <summary>A windIO plant, whose places serve in place of a <see cref="Layout"/>.</summary>
    public Plant? Plant { get; internal init; }

    /// <summary>The array's rows, which run from west to east.</summary>
    public int Rows { get; init; } = 2;

    /// <summary>The turbines in each row.</summary>
    public int Columns { get; init; } = 2;

    /// <summary>The distance between turbines in a row (diameters).</summary>
    public double Spacing { get; init; } = 7;

    /// <summary>The distance between rows (diameters).</summary>
    public double RowSpacing { get; init; } = 4;

    /// <summary>A turbine's deck or, with <see cref="Diameter"/>, a table of its curves; null for the built-in turbine.</summary>
    public string? Turbine { get; init; }

    /// <summary>The turbines of the layout's types. <see cref="Turbine"/> serves any other type.</summary>
    public IReadOnlyList<TurbineType> Types { get; init; } = [];

    /// <summary>A controller library for every turbine that has ServoDyn.</summary>
    public string? Controller { get; init; }

    /// <summary>Reads turbines for an OpenFAST library; null if ClusterFarm's own models are to run them.</summary>
    public TurbineFileReader? ReadTurbine { get; init; }

    /// <summary>The rotor diameter that goes with a table of curves (m).</summary>
    public double? Diameter { get; init; }

    /// <summary>The hub height that goes with a table of curves (m).</summary>
    public double? HubHeight { get; init; }

    /// <summary>The mean wind at hub height (m/s).</summary>
    public double Wind { get; init; } = 8;

    /// <summary>A table of speed and direction against time, in place of <see cref="Wind"/> and <see cref="Direction"/>.</summary>
    public string? WindSeries { get; init; }

    /// <summary>Whether the turbines can yaw, and follow the wind. They always do with a <see cref="WindSeries"/>.</summary>
    public bool YawControl { get; init; }

    /// <summary>The compass direction from which the wind comes (deg).</summary>
    public double Direction { get; init; } = 270;

    /// <summary>The standard deviation of the wind along its direction, over its mean at hub height; 0 gives a steady wind.</summary>
    public double Intensity { get; init; } = 0.08;

    /// <summary>The exponent of the power-law profile.</summary>
    public double Shear { get; init; } = 0.14;

    /// <summary>The seed of the turbulence.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The length of the run (s); by default four minutes more than the wakes take to cross the farm.</summary>
    public double? Duration { get; init; }

    /// <summary>The wake physics.</summary>
    public WakePhysics Physics { get; init; }

    /// <summary>The wake model of FAST.Farm's physics.</summary>
    public WakeModel Wake { get; init; } = WakeModel.Polar;

    /// <summary>The length of a wake before it starts to fade (diameters); by default the physics' own.</summary>
    public int WakeLength
    {
        get => wakeLength ?? (Physics == WakePhysics.Calibrated ? (int)CalibratedModel.WakeLength.Usual : 15);
        init => wakeLength = value;
    }

    /// <summary>Whether wakes add turbulence.</summary>
    public bool AddedTurbulence { get; init; }

    /// <summary>Whether the run writes the wind at hub height.</summary>
    public bool Slices { get; init; } = true;

    /// <summary>How many times wider than the modelling guidance allows the farm's grid may be spaced.</summary>
    public double Coarsening { get; init; } = 1;

    /// <summary>The largest turbulence box (GB).</summary>
    public double BoxLimit { get; init; } = 4;

    /// <summary>Whether existing files may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>
    /// If set, the grid is spaced for this wind (m/s) in place of the case's, and a step carries the air one cell. Cases of different
    /// speeds then have the same nodes, and can share a turbulence box.
    /// </summary>
    internal double? GridWind { get; init; }

    /// <summary>The density of a plant's air (kg/m³).</summary>
    internal double AirDensity { get; init; } = CurveCheck.AirDensity;

    /// <summary>The table of <see cref="WindSeries"/>, once it has been read.</summary>
    internal WindSeries? Series { get; private init; }

    /// <summary>The checked options. With a series, the wind is its mean speed and its first direction.</summary>
    internal SetupOptions Resolve(Problems problems)
    {
        Validate();
        if (WindSeries is null)
        {
            return this;
        }

        var series = new WindSeries(WindSeries, Duration, problems);
        var speed = Math.Round(series.MeanSpeed, 2);
        if (speed < LeastWind || series.Points[0].Speed < LeastWind || !Durations.Contains(series.Duration))
        {
            throw new InputException(new(WindSeries), Durations.Contains(series.Duration)
                ? $"the first speed and the mean are {series.Points[0].Speed:G3} and {speed} m/s, but must be at least {LeastWind}"
                : $"this series lasts {series.Duration} s, but a run's length must be {Durations}; check the unit, or give --tmax");
        }

        var direction = series.Points[0].Direction;
        return this with { Series = series, Wind = speed, Direction = direction, Duration = series.Duration, YawControl = true };
    }

    private void Validate()
    {
        (string Option, double? Value, Bounds Bounds)[] limits =
        [
            ("--rows", Rows, Bounds.Between(1, MostTurbines)), ("--columns", Columns, Bounds.Between(1, MostTurbines)),
            ("--rows times --columns", (double)Rows * Columns, Bounds.Between(1, MostTurbines)),
            ("--spacing", Spacing, Bounds.Between(1, 100)), ("--row-spacing", RowSpacing, Bounds.Between(1, 100)),
            .. Types.Select(type => type.Diameter).Append(Diameter).Select(size => ("--diameter", size, Diameters)),
            .. Types.Select(type => type.HubHeight).Append(HubHeight).Select(size => ("--hub-height", size, HubHeights)),
            ("--wind", Wind, Bounds.Between(LeastWind, 50)), ("--direction", Direction, Bounds.Between(-360, 360)),
            ("--ti", Intensity, Bounds.Between(0, 0.5)), ("--shear", Shear, Shears),
            ("--tmax", Duration, Durations),
            ("--wake-length", WakeLength, Bounds.Between(1, 200)), ("--coarsen", Coarsening, Bounds.Between(1, 4)),
            ("--box-limit", BoxLimit, Bounds.Between(0.01, 1000)),
        ];
        foreach (var (option, value, bounds) in limits)
        {
            if (value is { } number && (double.IsNaN(number) || !bounds.Contains(number)))
            {
                throw new InputException(new(option), $"{number} must be {bounds}" + (option == "--ti" ? "; 8 per cent is 0.08" : ""));
            }
        }

        if (Physics == WakePhysics.Calibrated && Wake != WakeModel.Polar)
        {
            throw new InputException(new("--wake"), "the calibrated physics has its own wakes; leave this out, or use --physics fastfarm");
        }

        if (Folder.Trim().Length == 0)
        {
            throw new InputException(new("DIR"), "the name is empty; name a folder for the case");
        }

        if (Controller is not null && !File.Exists(Controller))
        {
            throw new InputException(new("--controller"), $"there is no file {Controller}; give the path of a controller library");
        }
    }
}
