using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Setup;

/// <summary>
/// A user's OpenFAST turbine. Its files are never changed: another yaw, yaw drive or controller goes into copies of the main file,
/// ElastoDyn's and ServoDyn's, which name the rest where it is.
/// </summary>
/// <param name="home">The copies' folder within the case.</param>
internal sealed class DeckTurbine(Deck main, string? controller, string home)
{
    /// <summary>ServoDyn's mode for control from a library.</summary>
    public const int FromLibrary = 5;

    /// <summary>The rate (deg/s) of a yaw drive whose deck has none: that of the NREL 5-MW reference turbine.</summary>
    public const double YawRate = 0.3;

    // The settings of the built-in pitch controller, which are read from beside ServoDyn's file
    private const string PitchFile = "pitch.ipt";

    private static readonly string[] Modes = ["PCMode", "VSContrl", "YCMode", "HSSBrMode"];
    private readonly Lazy<Deck> structure = new(() => Open(main["EDFile"]));
    private readonly Lazy<Deck?> control = new(() => main["CompServo"].Whole() == 0 ? null : Open(main["ServoFile"]));

    /// <summary>Whether the nacelle is to have a yaw drive that takes commands (true), or be locked (false); null leaves it.</summary>
    public bool? Yaws { get; init; }

    /// <summary>Whether its ServoDyn calls a library already.</summary>
    public bool CallsLibrary => control.Value is { } deck && Modes.Any(mode => deck.Find(mode)?.Whole() == FromLibrary);

    /// <summary>Why it would not keep a yaw that it is given; null if it would.</summary>
    public string? LeavesYaw(double duration) => structure.Value.Find("YawDOF")?.Flag() != true ? null
        : control.Value is not { } deck || deck.Find("YawSpr")?.Real() == 0 ? "its nacelle swings freely (YawDOF without YawSpr)"
        : deck.Find("YCMode")?.Whole() > 0 ? "its controller yaws it (YCMode)"
        : deck.Find("TYawManS")?.Real() < duration ? "a manoeuvre yaws it (TYawManS)"
        : null;

    /// <summary>The user's file that a copy was made from, given the copy's path; any other path is returned as it is.</summary>
    public string Original(string copy) =>
        new[] { main, control.Value, structure.Value }
            .FirstOrDefault(deck => deck is not null && CopyName(deck, null) == Path.GetFileName(copy))?.Path ?? copy;

    /// <param name="folder">The case's folder.</param>
    public TurbineVariant Variant(string folder, double? yaw)
    {
        if (yaw is null && controller is null && Yaws is null)
        {
            return new(DeckCopy.NameFrom(folder, main.Path), []);
        }

        var target = Path.Combine(folder, home);
        var copy = new DeckCopy(main, target);
        List<CaseFile> files = [];
        if (yaw is not null || Yaws is not null)
        {
            var turned = new DeckCopy(structure.Value, target);
            turned.Set("NacYaw", yaw);
            turned.Set("YawDOF", Yaws);
            Add("EDFile", structure.Value, turned);
        }

        if (control.Value is { } deck)
        {
            Add("ServoFile", deck, Control(deck, target, yaw));
            if (DeckPath.Resolve(PitchFile, new(deck.Path), new()) is var settings && File.Exists(settings))
            {
                var bytes = File.ReadAllBytes(settings);
                files.Add(new($"{home}/{PitchFile}", path => File.WriteAllBytes(path, bytes)));
            }
        }
        else if (controller is not null || Yaws == true)
        {
            throw main["CompServo"].Failure(
                $"leaves no ServoDyn {(controller is null ? "to yaw the turbine" : "to call the library of --controller")}; use 1");
        }

        files.Add(CaseFile.Of($"{home}/{CopyName(main, yaw)}", copy.ToString()));
        return new(files[^1].Name, files);

        void Add(string keyword, Deck original, DeckCopy changed)
        {
            copy.Set(keyword, $"\"{CopyName(original, yaw)}\"");
            files.Add(CaseFile.Of($"{home}/{CopyName(original, yaw)}", changed.ToString()));
        }
    }

    private static Deck Open(Entry name) => Deck.Open(name.File(), name.Where, new Problems());

    private string CopyName(Deck deck, double? yaw) => Path.GetFileNameWithoutExtension(deck.Path)
        + (controller is null && Yaws is null ? "" : ".controlled") + TurbineVariant.Tag(yaw) + Path.GetExtension(deck.Path);

    private DeckCopy Control(Deck deck, string target, double? yaw)
    {
        var copy = new DeckCopy(deck, target);
        copy.Set("YawNeut", yaw ?? (Yaws == true ? structure.Value["NacYaw"].Real() : null));
        if (Yaws == true)
        {
            // Simplified ElastoDyn has no spring: its nacelle goes where it is told.
            if (main["CompElast"].Whole() != 3 && deck["YawSpr"].Real() <= 0)
            {
                throw deck["YawSpr"].Failure("leaves the yaw drive no hold on the nacelle; give YawSpr and YawDamp values above 0");
            }

            copy.Set("YCMode", 0);
            copy.Set("YawManRat", deck["YawManRat"].Real() == 0 ? YawRate : null);
        }

        if (controller is not null)
        {
            copy.Set("DLL_FileName", $"\"{DeckCopy.NameFrom(target, controller)}\"");
            Array.ForEach(CallsLibrary ? [] : ["PCMode", "VSContrl"], (string mode) => copy.Set(mode, FromLibrary));
        }

        return copy;
    }
}
