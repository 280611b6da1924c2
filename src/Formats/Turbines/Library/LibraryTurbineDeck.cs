using System.Text;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines.Aero;
using ClusterFarm.Formats.Turbines.Control;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Turbines.Library;

/// <summary>
/// A turbine that runs in the user's OpenFAST library. Only its size, nodes and first pose are read here; the rest is OpenFAST's.
/// </summary>
public sealed class LibraryTurbineDeck : TurbineDeck
{
    // The library reads 1024 bytes of a path, to which it adds such endings as .T1024.SrvD.Sum.yaml.
    private const int LongestPath = 980;

    private static readonly string[] FileKeywords =
    [
        "EDFile", "BDBldFile(1)", "BDBldFile(2)", "BDBldFile(3)", "InflowFile", "AeroFile", "ServoFile", "SeaStFile", "HydroFile",
        "SubFile", "MooringFile", "IceFile", "SoilFile",
    ];

    /// <summary>Reads a main file, and what the farm needs from the files behind it.</summary>
    /// <param name="triesOut">Also let OpenFAST read all its files and set the turbine up, which can take many seconds.</param>
    public LibraryTurbineDeck(MainFile main, OpenFastLibrary library, bool triesOut = false)
    {
        RefuseWhatItCannotRun(main.Deck, library);
        (TimeStep, TimeStepLocation) = (main.TimeStep, main.Deck["DT"].Where);
        IsOffshore = main.Deck["CompHydro"].IsOn() || main.Deck.Find("CompSeaSt")?.IsOn() == true;
        var (structure, aero) = (Open(main.Deck["EDFile"]), main.OpenNamed("AeroFile"));
        if (aero.Find("Wake_Mod|WakeMod") is { } wake && wake.Whole() == 3)
        {
            throw wake.Failure("asks for OLAF, to whose vortices --openfast-library can give no wind; use 1");
        }

        var blade = Open(aero.Find("ADBlFile(1)") ?? aero["ADBlFile"]);
        var tower = aero["TwrPotent"].IsOn() || aero["TwrShadow"].IsOn() ? TowerTable.Read(aero, structure: null) : null;
        var controller = main.Deck["CompServo"].IsOn() ? ControllerFileReader.Name(main.OpenNamed("ServoFile")) : null;
        if (controller is not null && File.Exists(main.Deck["InflowFile"].Path()))
        {
            main.RefuseLidar();
        }

        Model = new()
        {
            Library = library,
            MainFileText = Alter(main.Deck),
            TrialFileText = Alter(main.Deck, ("OutFileFmt", "1"), ("TabDelim", "True"), ("TStart", "0"), ("WrVTK", "0")),
            MainFile = main.Deck.Path,
            Controller = controller,
            Rejection = words => new InputException(new(TimeStepLocation.File), words),
            TimeStep = TimeStep,
            Blades = structure["NumBl"].Switch(1, 2, 3),
            NodesPerBlade = blade["NumBlNds"].Rows(minimum: 2),
            HasTailFin = aero.Find("TFinAero")?.Flag() ?? false,
            Density = aero["AirDens"].IsDefault && main.Deck.Find("MHK")?.IsOn() == true
                ? main.Deck["WtrDens"].Real(Bounds.Positive)
                : main.AirProperty(aero, "AirDens"),
            Tower = tower,
            UnplacedTower = tower is { Drag: false, Nodes: var nodes }
                ? new(
                    Array.ConvertAll(nodes, node => node.Height - ShaftHeight(structure)), structure["OverHang"].Real(),
                    structure["ShftTilt"].Radians())
                : null,
            Pose = new(
                structure["Azimuth"].Radians(), structure["NacYaw"].Radians(), structure.Point("PtfmSurge", "PtfmSway", "PtfmHeave"),
                Units.Degree * structure.Point("PtfmRoll", "PtfmPitch", "PtfmYaw"),
                new(structure.Find("PtfmRefxt")?.Real() ?? 0, structure.Find("PtfmRefyt")?.Real() ?? 0, structure["PtfmRefzt"].Real())),
        };
        Envelope = Measure(structure, blade);
        if (triesOut && !main.Deck.Problems.HasErrors)
        {
            LibraryTrial.Run(Model, warning => main.Deck.Problems.Warn(new(main.Deck.Path), warning));
        }
    }

    /// <inheritdoc/>
    public override double TimeStep { get; }

    /// <inheritdoc/>
    public override Location TimeStepLocation { get; }

    /// <inheritdoc/>
    public override TurbineEnvelope Envelope { get; }

    /// <inheritdoc/>
    public override double Cost => 2000 / TimeStep;

    /// <inheritdoc/>
    public override string YawRefusal => LibraryTurbine.NoCommands;

    /// <inheritdoc/>
    public override bool IsOffshore { get; }

    internal LibraryTurbineModel Model { get; }

    /// <inheritdoc/>
    public override ITurbine Create(TurbineSite site) => Encoding.UTF8.GetByteCount(Path.GetFullPath(site.OutputRoot)) <= LongestPath
        ? new LibraryTurbine(Model, new(site.Position, site.OutputRoot, site.Duration, site.SuperController, site.Warn))
        : throw new InputException(new(site.OutputRoot), $"OpenFAST takes paths of {LongestPath} bytes; move the case to a shorter one");

    private static Deck Open(Entry name) => Deck.Open(name.File(), name.Where, name.Deck.Problems);

    private static void RefuseWhatItCannotRun(Deck main, OpenFastLibrary library)
    {
        const string Option = "--openfast-library";
        var written = main.Has("ModCoupling") ? "5.0" : main.Has("CompSeaSt") ? "4.0 to 4.2" : "3.5 or earlier";
        var (loaded, fits) = library.Release switch
        {
            LibraryRelease.Release35 => ("3.5", !main.Has("CompSeaSt")),
            LibraryRelease.Release41 => ("4.1 or 4.2", main.Has("CompSeaSt") && !main.Has("ModCoupling")),
            LibraryRelease.Release50 => ("5.0", main.Has("ModCoupling")),
            _ => ("4.1 or later", main.Has("CompSeaSt")),
        };
        if (!fits)
        {
            throw new InputException(
                new(main.Path),
                $"this file is for OpenFAST {written}, but {library.Path} is {loaded}; give {Option} the file's own release");
        }

        var problem = main["CompAero"].Whole() != 2 ? main["CompAero"].Failure($"cannot run in {Option}, which needs AeroDyn; use 2")
            : main["CompElast"].Whole() == 3 ? main["CompElast"].Failure($"cannot run in {Option}, which needs ElastoDyn; use 1 or 2")
            : main.Find("Linearize")?.Flag() == true
                ? main["Linearize"].Failure($"cannot run in {Option}, whose wind has no state; use False")
            : null;
        if (problem is not null)
        {
            throw problem;
        }
    }

    private static double ShaftHeight(Deck structure) => structure["TowerHt"].Real() + structure["Twr2Shft"].Real();

    private static TurbineEnvelope Measure(Deck structure, Deck blade)
    {
        var table = blade["NumBlNds"].Table("the blade table (NumBlNds)", blade["NumBlNds"].Rows(minimum: 2));
        var (tilt, overhang) = (structure["ShftTilt"].Radians(), structure["OverHang"].Real());
        var (sine, cosine) = Math.SinCos(structure["PreCone(1)"].Radians());
        var (along, prebend) = (structure["HubRad"].Real() + table.Column("BlSpn", 0)[^1], table.Column("BlCrvAC", 1)[^1]);
        var height = ShaftHeight(structure);
        return new(
            new Vec3(overhang * Math.Cos(tilt), 0, height + overhang * Math.Sin(tilt)), along * cosine - prebend * sine,
            along * sine + prebend * cosine, tilt, [structure["NacYaw"].Radians()],
            YawsFreely: false, table.Column("BlChord", 5).Max(), []);
    }

    private static string Alter(Deck main, params ReadOnlySpan<(string Keyword, string Value)> settings)
    {
        string[] lines = [.. main.Lines.Select(line => line.Text)];
        lines[main["CompInflow"].Index] = "2 CompInflow - ClusterFarm gives the wind";
        foreach (var (keyword, value) in settings)
        {
            if (main.Find(keyword) is { } entry)
            {
                lines[entry.Index] = $"{value} {keyword} -";
            }
        }

        foreach (var keyword in FileKeywords)
        {
            if (main.Find(keyword) is { } entry)
            {
                lines[entry.Index] = $"\"{Path.GetFullPath(entry.Path() is { Length: > 0 } path ? path : "unused")}\" {keyword} -";
            }
        }

        return string.Join('\n', lines) + '\n';
    }
}
