using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Report;

/// <summary>A turbine as the report shows it.</summary>
/// <param name="Hub">The place of its tower, at hub height (m).</param>
/// <param name="File">The full path of its main file.</param>
internal sealed record TurbineOutline(string Name, Vec3 Hub, double Diameter, string File, TurbineDesign Design);

/// <summary>
/// The little that a report needs of a deck. It is read without the checks of a run, because outputs are often kept without the wind
/// files, and FAST.Farm's may come from turbine models that we lack.
/// </summary>
internal sealed class FarmOutline
{
    /// <summary>InflowWind's types: the one whose direction changes with time, and the two that have none of their own.</summary>
    public const int UniformWind = 2, SteadyWind = 1, HawcWind = 5;

    private readonly Deck deck;
    private readonly double referenceDiameter;

    public FarmOutline(string path, Problems problems)
    {
        var ignored = new Problems();
        (deck, Path, Root) = (Deck.Open(path, new(path), ignored, FarmLayout.Lines), path, System.IO.Path.ChangeExtension(path, null));
        var table = deck["NumTurbines"].Table("the turbine table (NumTurbines)", deck["NumTurbines"].Count(minimum: 1));
        var (x, y, z) = (table.ColumnAt(0, "WT_X"), table.ColumnAt(1, "WT_Y"), table.ColumnAt(2, "WT_Z"));
        var guess = deck.Find("RotorDiamRef")?.Real(Bounds.Positive) ?? deck["dr"].Real(Bounds.Positive) * deck["NumRadii"].Count(2) / 1.5;
        var heights = deck["NOutDisWindXY"].Count() is > 0 and var count ? deck["OutDisWindZ"].Reals(count) : [];
        var source = deck["Mod_AmbWind"].Whole();
        Step = deck[source switch { 1 => "DT_Low-VTK", 4 => "DT_Low-AMReX", _ => "DT_Low" }].Real(Bounds.Positive);
        (Duration, referenceDiameter) = (deck["TMax"].Real(Bounds.NonNegative), guess);
        if (ignored.All.FirstOrDefault(problem => problem.IsError) is { } error)
        {
            throw new InputException(error.Where, error.Message);
        }

        // The option --physics leaves its trace only in the run's record.
        Physics = PhysicsReader.Read(deck, PhysicsReader.Named(RunRecord.Read(Root, DateTime.UnixEpoch, ignored)?.Physics ?? ""));
        var names = Names(Root + CaseWriter.SitesSuffix, x, y, problems);
        var release = FarmLayout.Release(deck, asked: null);
        Dictionary<string, TurbineDesign> designs = [];
        var followsWind = deck.FindAnywhere("FollowWind")?.Flag(false) == true;
        var digests = TurbineDesign.NewDigests();
        Turbines = [.. x.Select((_, n) =>
        {
            var file = DeckPath.Resolve(table.Cell(n, 3, "WT_FASTInFile").Text, table.Rows[n].Where, ignored);
            var design = designs[file] = designs.GetValueOrDefault(file) ?? new(file, release, Duration, digests, followsWind);
            return new TurbineOutline(
                names?[n] ?? $"T{n + 1}", new(x[n], y[n], z[n] + (design.HubHeight ?? 0.7 * guess)), design.Diameter ?? guess,
                System.IO.Path.GetFullPath(file), design);
        })];

        var hub = Turbines.Average(turbine => turbine.Hub.Z);
        var height = heights.DefaultIfEmpty().MinBy(height => Math.Abs(height - hub));
        var stride = heights.Length > 0 && deck["WrDisDT"].Value.TryReal(out var given) ? Math.Max(1, Math.Round(given / Step)) : 1;
        Slice = heights.Length == 0 ? null : new(1 + Array.IndexOf(heights, height), height, stride * Step);
        var inflow = source is 2 or 3
            ? ignored.Try(() => Deck.OpenNamed(deck["InflowFile"].File(), deck["InflowFile"].Where, ignored))
            : null;
        InflowPath = inflow?.Path;
        WindType = inflow?.FindAll("WindType") is [var kind, ..] && kind.Value.TryInteger(out var type) ? type : null;
        StatedDirection = inflow?.FindAll("PropagationDir") is [var line, ..] && line.Value.TryReal(out var degrees)
            ? -double.DegreesToRadians(degrees)
            : null;
    }

    /// <summary>The primary file.</summary>
    public string Path { get; }

    /// <summary>Its path without the extension, which the outputs' names begin with.</summary>
    public string Root { get; }

    public string Title => deck.Title;

    public IReadOnlyList<TurbineOutline> Turbines { get; }

    /// <summary>The length of the run that is asked for (s).</summary>
    public double Duration { get; }

    /// <summary>The low-resolution step (s).</summary>
    public double Step { get; }

    /// <summary>The time of the last step of a finished run (s).</summary>
    public double LastStep => Math.Floor(Duration / Step) * Step;

    /// <summary>The horizontal slice nearest to the hubs; null if there is none.</summary>
    public SliceOutline? Slice { get; }

    /// <summary>InflowWind's file. Like its next two values, null for a precursor or if the file is gone.</summary>
    public string? InflowPath { get; }

    public int? WindType { get; }

    /// <summary>The direction into which that file turns the wind (rad, anticlockwise from x).</summary>
    public double? StatedDirection { get; }

    /// <summary>Whether the mean wind has exactly that direction.</summary>
    public bool IsAlongStated => WindType is SteadyWind or HawcWind;

    /// <summary>Whether the run writes a table of the farm's channels. One that is there otherwise is an earlier run's.</summary>
    public bool HasChannels => new Problems().Try(() => deck["OutList"].Channels())?.Count != 0;

    public WakePhysics Physics { get; }

    /// <summary>Whether its wakes are polar, as all were before the deck had a choice.</summary>
    public bool HasPolarWakes => Physics == WakePhysics.FastFarm && deck.Find("Mod_Wake")?.Value.Is("1") != false;

    /// <summary>Whether the run writes a table of shared moorings.</summary>
    public bool HasSharedMoorings => deck.Find("Mod_SharedMooring")?.Value.Is("0") == false;

    /// <summary>Whether a table whose rows are a step apart (s) has reached the end of the run.</summary>
    public bool IsFinishedBy(double time, double rowStep) => time + Math.Max(rowStep, Step / 1000) * 1.01 >= LastStep;

    /// <summary>The greatest length of a wake (m) in a wind (m/s).</summary>
    public double WakeLength(double speed) => Physics == WakePhysics.Calibrated
        ? PhysicsReader.CalibratedLength(deck, Turbines.Max(turbine => turbine.Diameter)).End
        : deck.Find("NumPlanes") is { } planes ? planes.Real() * Step * speed
        : referenceDiameter * (deck["NumDFull"].Real(byDefault: 15) + deck["NumDBuff"].Real(byDefault: 5));

    /// <summary>The names that came with the layout, unless the turbines have been moved since.</summary>
    private static string[]? Names(string path, double[] x, double[] y, Problems problems)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var sheet = Sheet.Read(path, new());
            Quantity[] wanted = [new("name", [], "name"), new("x", Unit.Lengths, "downwind"), new("y", Unit.Lengths, "leftward")];
            var columns = sheet.FindColumns(wanted)
                ?? throw new InputException(new(path), "the columns name, downwind and leftward are not all there");
            return sheet.Numbers(columns[1]).SequenceEqual(x) && sheet.Numbers(columns[2]).SequenceEqual(y)
                ? [.. sheet.Rows.Select(row => CsvFile.Unescape(row[columns[0].Index]))]
                : throw new InputException(new(path), "these places are not the WT_X and WT_Y of the case, row by row");
        }
        catch (InputException failure)
        {
            problems.Warn(failure.Problem.Where, failure.Problem.Message + "; the turbines are shown by number");
            return null;
        }
    }
}
