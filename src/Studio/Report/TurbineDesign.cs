using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Report;

/// <summary>What the report can learn from a turbine's files, which may be missing, or ask for models that ClusterFarm lacks.</summary>
internal sealed class TurbineDesign
{
    // Turbines that differ only in these make the same power when they face the wind.
    private static readonly string[] PoseKeywords = ["NacYaw", "YawNeut", "NacYawF", "TYawManS", "YawManRat", "Azimuth", "InflowFile"];
    private readonly Lazy<TurbineDeck?> unyawed;

    /// <param name="duration">The length of the run (s).</param>
    /// <param name="followsWind">The farm turns it.</param>
    public TurbineDesign(string path, Version release, double duration, DeckDigests digests, bool followsWind = false)
    {
        Problems problems = new(), ignored = new();
        var deck = problems.Try(() => TurbineFiles.Read(path, new(path), release, problems));
        Deck = problems.HasErrors ? null : deck;
        Files = [.. problems.Inputs.Values.Select(input => input.Where.File).Distinct()];
        Kind = Deck is null ? digests.Of(path) : string.Join('\n', problems.Inputs.Values.Where(IsOfDesign).Select(one => one.Value));

        var main = deck is CurveTurbineDeck ? null : ignored.Try(() => Formats.Decks.Deck.Open(path, new(path), ignored));
        var structure = main is null ? null : ignored.Try(() => Formats.Decks.Deck.Open(main["EDFile"].File(), new(path), ignored));
        var files = structure is null ? null : new DeckTurbine(main!, controller: null, home: ".") { Yaws = false };
        OutputStart = Number(main, "TStart") ?? 0;
        Diameter = 2 * (deck?.Envelope.Radius ?? Number(structure, "TipRad"));
        HubHeight = deck?.Envelope.Apex.Z ?? Number(structure, "TowerHt") + Number(structure, "Twr2Shft");
        InitialYaw = deck?.Envelope.Yaws[0] ?? double.DegreesToRadians(1) * Number(structure, "NacYaw");
        KeepsYaw =
            !followsWind && (deck is CurveTurbineDeck || (files is not null && ignored.Try(() => files.LeavesYaw(duration) ?? "") is ""
            && deck?.Envelope.Yaws.Distinct().Count() is null or 1));
        unyawed = new(() => Deck is CurveTurbineDeck ? Deck
            : Deck is null or { IsOffshore: true } || files is null || files.CallsLibrary ? null
            : KeepsYaw && InitialYaw == 0 ? Deck
            : ignored.Try(() => TurbineVariant.Staged(folder => files.Variant(folder, yaw: 0), copy => Read(copy, release))));
    }

    /// <summary>The turbine as ClusterFarm would run it; null if it cannot.</summary>
    public TurbineDeck? Deck { get; }

    /// <summary>The same text for turbines that differ in no input but their yaw and their outputs.</summary>
    public string Kind { get; }

    /// <summary>The files that were read.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>The time of its table's first row (s).</summary>
    public double OutputStart { get; }

    /// <summary>The diameter (m). Like the next two, null if the files do not say.</summary>
    public double? Diameter { get; }

    public double? HubHeight { get; }

    /// <summary>The yaw at the start (rad).</summary>
    public double? InitialYaw { get; }

    /// <summary>Whether it is known to keep that yaw.</summary>
    public bool KeepsYaw { get; }

    /// <summary>
    /// The turbine held at zero yaw, to be run alone. Null if it stands in the sea, which cannot be turned with the wind, or needs
    /// a controller library, which a report does not call.
    /// </summary>
    public TurbineDeck? Unyawed => unyawed.Value;

    /// <summary>Makes the digests that the turbines of one farm share.</summary>
    public static DeckDigests NewDigests() => new(PoseKeywords);

    // The names of files do not matter, but their content does, which is noted under a description of several words.
    private static bool IsOfDesign(InputValue input) =>
        !input.OutputOnly && !PoseKeywords.Contains(input.Keyword) && (input.Keyword.Contains(' ') || !input.Keyword.Contains("File"));

    private static double? Number(Deck? deck, string keyword) =>
        deck?.FindAll(keyword) is [var entry, ..] && entry.Value.TryReal(out var value) ? value : null;

    private static TurbineDeck? Read(string path, Version release)
    {
        var problems = new Problems();
        var deck = TurbineFiles.Read(path, new(path), release, problems);
        return problems.HasErrors ? null : deck;
    }
}
