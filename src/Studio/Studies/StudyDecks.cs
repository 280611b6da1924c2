using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Studio.Studies;

/// <summary>
/// Writes a study's cases as ordinary decks. All have the same spacing of nodes, and steps in which the air moves equally far, so one
/// turbulence box of unit variance serves every direction, speed and intensity of a seed.
/// </summary>
internal sealed class StudyDecks
{
    /// <summary>The guidance's spacing for this wind (m/s) is the distance that the air moves in the guidance's step: 0.19 D.</summary>
    public const double GridWind = 15;

    // A disk has no time scale of its own, so it is averaged while so many diameters of air pass.
    private const double TurbulentPassage = 48, SteadyPassage = 4;

    // A turbine with blades is averaged for the ten minutes of IEC 61400-1, after its start has died away (s).
    private const double TurbulentPeriod = 600, SteadyPeriod = 60, Settling = 60, FloatingSettling = 200;

    // Wakes that start further upwind than this many of their lengths no longer matter, even through the turbines between.
    private const double Memory = 1.5;

    // The wakes' own filters need about this many diameters more.
    private const double Filtering = 3;

    // Of a run whose length is given, at least this share is averaged.
    private const double LeastAveraged = 0.25;

    // A box is stretched by at most this share to meet a case's nodes, whose spacing follows from a rounded time step.
    private const double MostStretch = 0.02;

    private readonly SetupOptions setup;
    private readonly CaseFleet fleet;
    private readonly double? givenDuration;
    private MannBox? ambient, added;

    public StudyDecks(SetupOptions options, CaseFleet fleet)
    {
        (setup, this.fleet, givenDuration) = (options with { GridWind = GridWind, Duration = null }, fleet, options.Duration);
        AddsTurbulence = new CasePlan(setup, fleet).AddsTurbulence;
    }

    /// <summary>Whether wakes add turbulence, which has a seed too.</summary>
    public bool AddsTurbulence { get; }

    /// <summary>The distance (m) after which a wake has faded.</summary>
    public double WakeLength { get; set; }

    /// <summary>The grids and steps of a wind.</summary>
    public CasePlan Plan(Condition wind) => new(Options(wind), fleet);

    /// <summary>The time (s) until the wakes have crossed the farm and its turbines have settled.</summary>
    public double SpinUp(Condition wind, CasePlan plan)
    {
        var depth = Math.Min(plan.Sites.Max(site => site.X) - plan.Sites.Min(site => site.X), Memory * WakeLength);
        return (depth + Filtering * plan.Largest) / CasePlan.WakeSpeed(wind.Speed)
            + fleet.Types.Max(type => type.IsCurves ? 0 : type.Floats ? FloatingSettling : Settling);
    }

    /// <summary>The times (s) between which a case is averaged: whole steps, of which the last ends the run.</summary>
    public (double Start, double End) Period(Condition wind, CasePlan plan)
    {
        var step = plan.Clock.LowStep;
        var start = Math.Ceiling(SpinUp(wind, plan) / step);
        var end = Math.Max(1, Math.Ceiling((givenDuration ?? start * step + Averaging(wind, plan)) / step - 1e-9));
        start = givenDuration is null ? start : Math.Min(start, Math.Floor((1 - LeastAveraged) * end));
        return (Math.Round(start * step, 9), Math.Round(end * step, 9));
    }

    /// <summary>Chooses boxes that are wide enough for any direction, and last for the averaging of the fastest wind (m/s).</summary>
    public void SizeBoxes(double fastest, Problems problems)
    {
        var wind = new Condition(setup.Direction, fastest, Intensity: 1);
        var plan = Plan(wind);
        var span = Math.Sqrt(fleet.Map.Max(one => fleet.Map.Max(other => Math.Pow(one.X - other.X, 2) + Math.Pow(one.Y - other.Y, 2))));
        var margins = 2 * plan.Domain.End.Y - (plan.Sites.Max(site => site.Y) - plan.Sites.Min(site => site.Y));
        var width = span + margins + 2 * plan.Domain.Spacing.Y;
        ambient = plan.Turbulence(givenDuration ?? Averaging(wind, plan), width, problems) with { Deviation = 1 };
        added = AddsTurbulence ? plan.AddedTurbulence() : null;
    }

    /// <summary>Makes the boxes of a seed, for the decks of <see cref="Write"/> to find from their folder by way of this one.</summary>
    public void WriteBoxes(string folder, int seed, bool isTurbulent)
    {
        Generate(isTurbulent ? ambient! with { Seed = seed } : null, CaseDecks.AmbientFiles);
        Generate(added is null ? null : added with { Seed = ~seed }, CaseDecks.AddedFiles);

        void Generate(MannBox? box, string[] names)
        {
            if (box is not null)
            {
                string[] paths = Array.ConvertAll(names, name => Path.Combine(folder, name));
                Directory.CreateDirectory(Path.GetDirectoryName(paths[0])!);
                MannGenerator.Write(box, paths);
            }
        }
    }

    /// <summary>Writes a case without its boxes, and returns its primary file.</summary>
    /// <param name="offsets">The turbines' yaws (deg); null for those of the layout.</param>
    /// <param name="boxes">The way from the case's folder to that of <see cref="WriteBoxes"/>; null for a steady case without any.</param>
    public string Write(string folder, Condition wind, int seed, double[]? offsets, string? boxes)
    {
        var options = Options(wind) with { Folder = folder, Seed = seed };

        // The built-in turbine's start depends on the wind, and the path to a user's on the folder.
        var own = new CaseFleet(options, new());
        var plan = new CasePlan(options, own);
        Site[] map = [.. own.Map.Select((site, n) => offsets is null ? site : site with { Yaw = offsets[n] })];
        var variants = own.Turbines.Zip(map, (turbine, site) => (turbine, site.Yaw)).Distinct()
            .ToDictionary(kind => kind, kind => kind.turbine.At(kind.Yaw, plan.Clock.HighStep));
        var decks = new CaseDecks(options, own, plan, [.. own.Turbines.Zip(map, (turbine, site) => variants[(turbine, site.Yaw)].Main)]);
        var farm = decks.Farm().Set("TMax", (plan.Clock with { Duration = Period(wind, plan).End }).Lengthened().Duration);
        if (boxes is null)
        {
            farm.Set("WAT", 0);
        }
        else if (AddsTurbulence)
        {
            farm.Set("WAT_BoxFile", $"\"{boxes}{CaseDecks.AddedFiles[0]}\"")
                .Set("WAT_DxDyDz", added!.Spacing.X, added.Spacing.Y, added.Spacing.Z);
        }

        CaseFile[] files =
        [
            .. variants.Values.SelectMany(variant => variant.Files).DistinctBy(file => file.Name),
            new(CaseWriter.SitesName, path => CaseWriter.WriteSites(path, map, plan.Sites)),
            CaseFile.Of(CaseWriter.InflowName, Inflow(decks, plan, options, boxes).ToString()),
            CaseFile.Of(CaseWriter.DeckName, farm.ToString()),
        ];
        Array.ForEach(files, file => file.WriteIn(folder));
        return Path.Combine(folder, CaseWriter.DeckName);
    }

    /// <summary>Reads a case that was written, as a run would.</summary>
    /// <exception cref="InputException">Its first error.</exception>
    public FarmCase Load(string deck, Problems problems)
    {
        var farm = FarmCase.Load(deck, new() { ReadTurbine = setup.ReadTurbine ?? TurbineFiles.Read }, problems);
        return problems.All.FirstOrDefault(problem => problem.IsError) is { } error
            ? throw new InputException(error.Where, error.Message)
            : farm!;
    }

    private SetupOptions Options(Condition wind) =>
        setup with { Wind = wind.Speed, Direction = wind.Direction, Intensity = wind.Intensity };

    private double Averaging(Condition wind, CasePlan plan)
    {
        var isTurbulent = wind.Intensity > 0 || AddsTurbulence;
        return fleet.Types.All(type => type.IsCurves)
            ? (isTurbulent ? TurbulentPassage : SteadyPassage) * plan.Largest / plan.BoxSpeed
            : isTurbulent ? TurbulentPeriod : SteadyPeriod;
    }

    private DeckTemplate Inflow(CaseDecks decks, CasePlan plan, SetupOptions options, string? boxes)
    {
        if (options.Intensity == 0)
        {
            return decks.Inflow(null);
        }

        var along = plan.Around(plan.Sites[0]).Spacing.X;
        var spacing = Math.Abs(along / ambient!.Spacing.X - 1) <= MostStretch ? ambient.Spacing with { X = along } : ambient.Spacing;
        var deck = decks.Inflow(ambient with { Spacing = spacing, Seed = options.Seed }).Set("ScaleMethod", 1)
            .Append("ZeroMean", "True", "The box has no mean for ScaleMethod 1 to remove, which saves reading it all (ClusterFarm only)");
        for (var axis = 0; axis < 3; axis++)
        {
            deck.Set($"FileName_{"uvw"[axis]}", $"\"{boxes}{CaseDecks.AmbientFiles[axis]}\"")
                .Set($"SF{"xyz"[axis]}", options.Intensity * options.Wind);
        }

        return deck;
    }
}
