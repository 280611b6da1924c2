using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wind;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>A wind field, and the name by which messages know it.</summary>
internal sealed record NamedField(InflowField Field, string Name);

/// <summary>Reads the farm's InflowWind file and the wind files that it names.</summary>
internal sealed class InflowFile
{
    private readonly Deck deck;
    private readonly int type;
    private readonly FieldOptions options;

    /// <param name="release">The release whose numbers are wanted; null for the latest.</param>
    public InflowFile(string path, Location namedAt, Problems problems, Version? release = null)
    {
        deck = Deck.OpenNamed(path, namedAt, problems).Classed(InflowKeywords.OfFarm);
        Entry kind = deck["WindType"];
        type = kind.Whole() == 6
            ? throw kind.Failure("(a routine compiled into InflowWind) is not supported; use 1 to 5 or 7")
            : kind.Switch(1, 2, 3, 4, 5, 7);
        options = new(
            type == 7 ? 0 : double.DegreesToRadians(deck["PropagationDir"].Real() % 360),
            type == 7 ? 0 : double.DegreesToRadians(deck.Find("VFlowAng")?.Real(Bounds.Between(-45, 45)) ?? 0),
            type != 1 && (deck.Find("VelInterpCubic")?.Flag() ?? false))
        {
            LooseEdges = release is not null && release < new Version(3, 5),
        };
        foreach (string keyword in type == 7 ? (string[])["PropagationDir", "VFlowAng"] : [])
        {
            if (deck.Find(keyword) is { } angle && angle.Value.TryReal(out double degrees) && degrees != 0)
            {
                problems.Advise(angle.Where, $"{keyword} = {degrees} has no effect with WindType 7; its scaling file has WDIR and FLINC");
            }
        }
    }

    /// <summary>Whether a value of this file was unusable.</summary>
    public bool HasBadValues => deck.HasBadValues;

    /// <summary>Reads the field.</summary>
    /// <param name="stem">If the file names are folders (Mod_AmbWind 3), the name of the files in them, such as HighT2.</param>
    public NamedField Read(string? stem)
    {
        if (type == 1)
        {
            return new(Steady(), "steady wind");
        }

        Entry name = deck[type switch
        {
            2 => "FileName_Uni",
            3 => "FileName_BTS",
            5 => "FileName_u",
            _ => "FileNameRoot|FileName_Root",
        }];
        string path = type switch { 2 => Find(name, stem, "", ".dat"), 3 => Find(name, stem, "", ".bts"), 7 => name.File(), _ => "" };
        return type switch
        {
            2 => new(WithBox(UniformFile.Read(deck, path, name.Where, options), stem), path),
            3 => new(TurbSimFile.Read(new(path, name.Where, deck.Problems), options), path),
            4 => new(
                BladedFile.ReadWithSummary(
                    ending => Find(name, stem, ending, ending), deck["TowerFile"].Flag(), options, name.Where, deck.Problems),
                Find(name, stem, ".wnd", ".wnd")),
            5 => new(Hawc(stem), Find(name, stem, "", "_u.bin")),
            _ => new(
                BladedFile.ReadNative(
                    Deck.OpenNamed(path, name.Where, deck.Problems).Classed(InflowKeywords.OfBladedScaling),
                    line => Find(line, stem, "", ".wnd"), options),
                path),
        };
    }

    private static string Find(Entry name, string? stem, string ending, string endingInFolder) =>
        name.File(stem is null ? ending : $"/{stem}{endingInFolder}");

    private UniformWind Steady()
    {
        double height = deck["RefHt"].Real(FieldOptions.Extent);
        var state = new UniformState
        {
            Speed = deck["HWindSpeed"].Real(Bounds.Positive.AtMost(1000)),
            Exponent = deck["PLexp"].Real(FieldOptions.Shear),
        };
        return new([0], [state], cubic: false) { Frame = options.Frame(height), ReferenceHeight = height, ReferenceLength = 1 };
    }

    private InflowField WithBox(UniformWind mean, string? stem) =>
        deck.Find("CarryBox")?.Flag(false) == true ? new CarriedField(mean, Hawc(stem)) { Frame = mean.Frame } : mean;

    private FullField Hawc(string? stem)
    {
        BinaryFile[] files = [Open("u"), Open("v"), Open("w")];
        (int countX, int countY, int shiftEvery) = (Count("nx", 1), Count("ny", 2), deck.Has("ShiftEvery") ? Count("ShiftEvery", 0) : 0);
        var box = HawcBox.Period(countX, countY, shiftEvery) <= int.MaxValue
            ? new HawcBox(files, countX, countY, Count("nz", 2), "nx, ny and nz", deck.Problems, shiftEvery)
            : throw deck["ShiftEvery"].Failure($"makes the box repeat only after more than {int.MaxValue} planes; use a smaller number");
        double height = Extent("RefHt_Hawc"), speed = Extent("URef"), spacingZ = Extent("dz");
        int method = deck["ScaleMethod"].Switch(0, 1, 2), profile = deck["WindProfile"].Switch(0, 1, 2);
        Vector4 factors = method == 0 ? new(1, 1, 1, 0) : Triple(method == 1 ? "SF" : "SigmaF");

        // Finding the mean reads the whole box, and a shifted one many times over.
        bool hasMean = deck.Find("ZeroMean")?.Flag() != true;
        return new()
        {
            Frame = options.Frame(height),
            Planes = box,
            ExtendsFirstCell = options.LooseEdges,
            Scaling = new(() => method == 0 || (method == 1 && !hasMean)
                ? new(factors, default)
                : PlaneScaling.WithoutMean(box, method == 1 ? factors : PlaneScaling.ForDeviations(box, factors))),
            Timing = options.Timing(box, Extent("dx") / speed, periodic: true),
            SpacingY = Extent("dy"),
            SpacingZ = spacingZ,
            Bottom = height - (box.Rows - 1) * spacingZ / 2,
            Speed = speed,
            Start = deck.Find("XOffset|InitPosition(x)")?.Real(FieldOptions.Place) ?? 0,
            Profile = new(speed, height)
            {
                Exponent = profile == 2 ? deck["PLExp_Hawc"].Real(FieldOptions.Shear) : 0,
                Roughness = profile == 1 ? deck["Z0"].Real(Bounds.Positive.Below(height)) : null,
            },
        };

        BinaryFile Open(string component)
        {
            Entry name = deck["FileName_" + component];
            return new(Find(name, stem, "", $"_{component}.bin"), name.Where, deck.Problems);
        }

        int Count(string keyword, int minimum) => deck[keyword].Whole(Bounds.AtLeast(minimum));

        double Extent(string keyword) => deck[keyword].Real(FieldOptions.Extent);

        Vector4 Triple(string prefix) => new(Factor(prefix + "x"), Factor(prefix + "y"), Factor(prefix + "z"), 0);

        float Factor(string keyword) => (float)deck[keyword].Real(FieldOptions.Speed);
    }
}
