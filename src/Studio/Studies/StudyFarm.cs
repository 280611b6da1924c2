using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Studies;

/// <summary>A study's turbines, checked by reading one of its cases as a run would.</summary>
internal sealed class StudyFarm
{
    // Disks need no finer grids than twice the guidance's; docs/study.md has what that costs in accuracy.
    private const double CurveCoarsening = 2;

    // The wind of the sample, which does not depend on the rose
    private static readonly Condition SampleWind = new(Direction: 270, Speed: 8, Intensity: 0);

    private readonly (double CutIn, double CutOut) range;

    public StudyFarm(StudyOptions options, Problems problems)
    {
        var setup = options.Setup.Resolve(problems);
        Fleet = new(setup, problems);
        options.Validate(Fleet);
        Setup = options.GivesCoarsening || HasBlades ? setup : setup with { Coarsening = CurveCoarsening };
        (Decks, range) = (new(Setup, Fleet), options.Range);
        Sample = ReadSample(problems);
        Decks.WakeLength = Sample.Deck.Wakes.Length!.End;
        var reference = Fleet.ReferenceHeight;
        HubFactors = [.. Fleet.Turbines.Zip(Fleet.Map, (turbine, site) => Math.Pow((turbine.HubHeight + site.Z) / reference, Setup.Shear))];
        var curves = Sample.TurbineDecks.OfType<CurveTurbineDeck>().Distinct()
            .ToDictionary(deck => deck, deck => new PowerCurve(deck.Model.Curves));
        Curves = [.. Sample.TurbineDecks.Select(deck => deck is CurveTurbineDeck disk ? curves[disk] : null)];
        Kinds = [.. Enumerable.Range(0, Count).DistinctBy(n => (Fleet.Turbines[n], HubFactors[n]))];
    }

    /// <summary>The options, with the study's own defaults.</summary>
    public SetupOptions Setup { get; }

    public CaseFleet Fleet { get; }

    public StudyDecks Decks { get; }

    /// <summary>A steady case, whose files are gone.</summary>
    public FarmCase Sample { get; }

    public int Count => Fleet.Map.Length;

    /// <summary>Whether any turbine is more than curves.</summary>
    public bool HasBlades => !Fleet.Types.All(type => type.IsCurves);

    /// <summary>The wind at each hub, over the rose's.</summary>
    public double[] HubFactors { get; }

    /// <summary>Each turbine's curves; null if they must be found by running it.</summary>
    public PowerCurve?[] Curves { get; }

    /// <summary>The first turbine of each type and height.</summary>
    public int[] Kinds { get; }

    /// <summary>The first turbine of the same type as one.</summary>
    public int FirstOfType(int turbine) => Array.Find(Kinds, first => ReferenceEquals(Fleet.Turbines[first], Fleet.Turbines[turbine]));

    /// <summary>Whether a turbine would run in one of the rose's speeds (m/s), if no wake reached it.</summary>
    public bool Runs(int turbine, double speed) => HubFactors[turbine] * speed is var wind && Curves[turbine] is { } curve
        ? curve.Power(wind) > 0
        : wind >= range.CutIn && wind <= range.CutOut;

    private FarmCase ReadSample(Problems problems)
    {
        var (stage, found) = (Directory.CreateTempSubdirectory("clusterfarm-").FullName, new Problems());
        try
        {
            var sample = Decks.Load(Decks.Write(stage, SampleWind, seed: 0, offsets: null, boxes: null), found);
            foreach (var warning in found.All.Where(problem => !problem.IsGuidance).DistinctBy(problem => problem.Message))
            {
                problems.Add(warning with { Where = Outside(warning.Where) });
            }

            return sample;
        }
        catch (InputException failure)
        {
            throw new InputException(Outside(failure.Problem.Where), failure.Problem.Message);
        }
        finally
        {
            Directory.Delete(stage, recursive: true);
        }

        // A user's own file keeps its path, and one of ours only its name.
        Location Outside(Location where) => Path.GetFullPath(where.File) is var path && !path.StartsWith(stage, StringComparison.Ordinal)
            ? where with { File = path }
            : new(Path.GetFileName(where.File));
    }
}
