using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Turbines.Beams;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Structure;

/// <summary>ElastoDyn's main file, of any release from 3.0 to 5.0, and the files that it names.</summary>
internal sealed class ElastoDynFile
{
    private const int MaxElements = 1000;

    private static readonly DeckLayout Layout = new("""
        - - - Echo Method DT -@-3.1 Gravity@-3.1 - FlapDOF1 FlapDOF2 EdgeDOF PitchDOF@5.0 TeetDOF DrTrDOF GenDOF YawDOF TwFADOF1 TwFADOF2
        TwSSDOF1 TwSSDOF2 PtfmSgDOF PtfmSwDOF PtfmHvDOF PtfmRDOF PtfmPDOF PtfmYDOF
        - OoPDefl IPDefl BlPitch(1) BlPitch(2) BlPitch(3) TeetDefl Azimuth RotSpeed NacYaw TTDspFA TTDspSS
        PtfmSurge PtfmSway PtfmHeave PtfmRoll PtfmPitch PtfmYaw
        - NumBl TipRad HubRad PreCone(1) PreCone(2) PreCone(3) HubCM UndSling Delta3 AzimB1Up OverHang ShftGagL ShftTilt
        NacCMxn NacCMyn NacCMzn NcIMUxn NcIMUyn NcIMUzn Twr2Shft TowerHt TowerBsHt
        PtfmCMxt PtfmCMyt PtfmCMzt PtfmRefxt@5.0 PtfmRefyt@5.0 PtfmRefzt
        - TipMass(1) TipMass(2) TipMass(3) PBrIner(1)@5.0 PBrIner(2)@5.0 PBrIner(3)@5.0 BlPIner(1)@5.0 BlPIner(2)@5.0 BlPIner(3)@5.0
        HubMass HubIner HubIner_Teeter@4.2 GenIner NacMass NacYIner YawBrMass PtfmMass PtfmRIner PtfmPIner PtfmYIner
        PtfmXYIner@4.0 PtfmYZIner@4.0 PtfmXZIner@4.0
        - BldNodes BldFile(1) BldFile(2) BldFile(3) - TeetMod TeetDmpP TeetDmp TeetCDmp TeetSStP TeetHStP TeetSSSp TeetHSSp
        -@4.0 YawFrctMod@4.0 M_CSmax@4.0 M_FCSmax@4.0 M_MCSmax@4.0 M_CD@4.0 M_FCD@4.0 M_MCD@4.0 sig_v@4.0 sig_v2@4.0 OmgCut@4.0
        - GBoxEff GBRatio DTTorSpr DTTorDmp - Furling FurlFile - TwrNodes TwrFile
        - SumPrint OutFile TabDelim OutFmt TStart DecFact NTwGages TwrGagNd NBlGages BldGagNd OutList
        """);

    private static readonly (string Keyword, Coordinate Coordinate)[] Switches =
    [
        ("FlapDOF1", Coordinate.Flap1), ("FlapDOF2", Coordinate.Flap2), ("EdgeDOF", Coordinate.Edge), ("DrTrDOF", Coordinate.Drivetrain),
        ("GenDOF", Coordinate.Generator), ("YawDOF", Coordinate.Yaw), ("TwFADOF1", Coordinate.ForeAft1), ("TwFADOF2", Coordinate.ForeAft2),
        ("TwSSDOF1", Coordinate.SideSide1), ("TwSSDOF2", Coordinate.SideSide2), ("PtfmSgDOF", Coordinate.Surge),
        ("PtfmSwDOF", Coordinate.Sway), ("PtfmHvDOF", Coordinate.Heave), ("PtfmRDOF", Coordinate.PlatformRoll),
        ("PtfmPDOF", Coordinate.PlatformPitch), ("PtfmYDOF", Coordinate.PlatformYaw),
    ];

    public ElastoDynFile(MainFile main)
    {
        Entry file = main.Deck["EDFile"];
        Deck = Deck.Open(file.File(), file.Where, main.Deck.Problems, Layout).Classed(TurbineKeywords.ElastoDyn);
        Blades = Deck["NumBl"].Switch(1, 2, 3) is > 1 and int blades ? blades : throw Deck["NumBl"].Failure(
            Deck.Problems.Lacks("a rotor of one blade", "use 2 or 3"));
        Beams = main.Deck["CompElast"].Whole() == 2 ? BeamDynFile.ReadAll(main.Deck, Blades) : null;
        List<Coordinate> free = [];
        foreach ((string keyword, Coordinate coordinate) in Switches)
        {
            free.AddRange((Beams is null || coordinate < Coordinate.Flap1) && Deck[keyword].Flag() ? [coordinate] : []);
        }

        RefuseOtherModels(free);
        WarnOfLoosePlatform(main.Deck, free);
        Stepping = new(
            main.TimeStep, (IntegrationMethod)Deck["Method"].Switch(1, 2, 3), main.InterpolationOrder, Deck["DT"].Substeps(main.TimeStep));
        double gravity = (main.Deck.Find("Gravity") ?? Deck["Gravity"]).Real(Bounds.NonNegative);
        (RotorParameters? rotor, TowerParameters? tower) = (Deck.Problems.Try(ReadRotor), Deck.Problems.Try(ReadTower));
        (NacelleParameters nacelle, DrivetrainParameters drivetrain) = (ReadNacelle(), ReadDrivetrain(free));
        (PlatformParameters platform, InitialConditions initial) = (ReadPlatform(main.IsFromRelease4), ReadInitialConditions(free));
        Parameters = rotor is null || tower is null ? null : new(rotor, nacelle, drivetrain, tower, platform, initial, [.. free], gravity);
        if (Parameters is not null)
        {
            Deck["TowerHt"].Require(
                Parameters.Apex.Z > Parameters.Rotor.TipRadius,
                $"puts the hub at {Parameters.Apex.Z:G5} m, and so the blades into the ground; raise it, or lower TipRad");
        }
    }

    public Deck Deck { get; }

    public int Blades { get; }

    /// <summary>Each blade's file if they are BeamDyn's, which leaves this file's own blades unread; else null.</summary>
    public BeamDynFile[]? Beams { get; }

    public Stepping Stepping { get; }

    /// <summary>Null if the blades or the tower could not be read; the reason is among the problems.</summary>
    public StructureParameters? Parameters { get; }

    public double InitialPitch(int blade) => blade < Blades ? Deck[$"BlPitch({blade + 1})"].Radians(Bounds.Between(-180, 180)) : 0;

    private void RefuseOtherModels(List<Coordinate> free)
    {
        Deck.RefuseUnlessOff("Furling", "furling");
        Deck.RefuseUnlessOff("PitchDOF", "a pitch actuator with inertia");
        if (free.Contains(Coordinate.Yaw))
        {
            Deck.RefuseUnlessOff("YawFrctMod", "yaw friction");
        }

        if (Blades == 2)
        {
            Deck.RefuseUnlessOff("TeetDOF", "a teetering hub");
            Deck["TeetDefl"].RefuseIf(Deck["TeetDefl"].Real() != 0, "a teetered hub", "use 0");
        }
    }

    private void WarnOfLoosePlatform(Deck main, List<Coordinate> free)
    {
        string[] loose = [.. Switches.SkipWhile(way => way.Coordinate != Coordinate.Surge)
            .Where(way => free.Contains(way.Coordinate)).Select(way => way.Keyword)];
        if (loose.Length > 0 && !main["CompHydro"].IsOn() && !main["CompSub"].IsOn())
        {
            Deck[loose[0]].Warn(
                "frees a platform that neither HydroDyn nor a substructure holds, so the turbine will fall or drift; "
                + $"for a fixed base use False for {string.Join(", ", loose)}");
        }
    }

    private RotorParameters ReadRotor()
    {
        double hub = Deck["HubRad"].Real(Bounds.NonNegative);
        double tip = Beams is null ? Deck["TipRad"].Real(Bounds.Positive) : hub + Beams.Max(file => file.Blade.Span);
        Deck["TipRad"].Require(tip > hub, $"must be above HubRad = {hub}");
        Dictionary<string, BeamProperties> beams = [];
        var blades = new BladeParameters[Blades];
        for (int blade = 0; blade < Blades; blade++)
        {
            BeamProperties beam = Beams is null ? ReadBlade(Deck[$"BldFile({blade + 1})"], beams) : BeamProperties.Massless;
            double cone = Deck[$"PreCone({blade + 1})"].Radians(Bounds.Above(-90).Below(90));
            double tipMass = Beams is null ? Deck[$"TipMass({blade + 1})"].Real(Bounds.NonNegative) : 0;
            blades[blade] = new(beam, cone, InitialPitch(blade), tipMass);
        }

        RotorParameters rotor = new(
            blades, Beams is null ? Deck["BldNodes"].Whole(Bounds.Between(1, MaxElements)) : 1, hub, tip,
            Deck["HubMass"].Real(Bounds.NonNegative), Deck["HubCM"].Real(), Deck["HubIner"].Real(Bounds.NonNegative),
            AzimuthOrigin: Deck["AzimB1Up"].Radians(Bounds.Between(-360, 360)))
        {
            Exact = Beams?.Select(file => file.Blade).ToArray(),
        };
        return Blades == 2 ? WithTeeterPin(rotor) : rotor;
    }

    private BeamProperties ReadBlade(Entry file, Dictionary<string, BeamProperties> known)
    {
        string path = file.File();
        return known[path] = known.GetValueOrDefault(path) ?? BeamFiles.ReadBlade(path, file.Where, Deck.Problems);
    }

    /// <summary>
    /// Before release 4.2, HubIner of two blades is about the teeter pin, and stands for the inertia about the shaft too.
    /// </summary>
    private RotorParameters WithTeeterPin(RotorParameters rotor)
    {
        (double undersling, double delta3) = (Deck["UndSling"].Real(), Deck["Delta3"].Radians(Bounds.Above(-90).Below(90)));
        Entry? separate = Deck.Find("HubIner_Teeter"), entry = separate ?? Deck["HubIner"];
        double offset = rotor.HubMass * Math.Pow(undersling - rotor.HubCentre, 2), teeter = entry.Real(Bounds.NonNegative) - offset;
        entry.Require(teeter >= 0, $"must be at least HubMass (UndSling - HubCM)^2 = {offset:G7}");
        teeter /= separate is null ? Math.Pow(Math.Cos(delta3), 2) : 1;
        double spin = separate is null ? teeter : rotor.HubInertia;
        return rotor with { HubInertia = spin, HubTeeterInertia = teeter, Undersling = undersling, Delta3 = delta3 };
    }

    private TowerParameters ReadTower()
    {
        (double bottom, double top) = (Deck["TowerBsHt"].Real(), Deck["TowerHt"].Real(Bounds.Positive));
        Deck["TowerHt"].Require(top > bottom, $"must be above TowerBsHt = {bottom}");
        int elements = Deck["TwrNodes"].Whole(Bounds.Between(1, MaxElements));
        return new(BeamFiles.ReadTower(Deck["TwrFile"].File(), Deck["TwrFile"].Where, Deck.Problems), elements, bottom, top);
    }

    private NacelleParameters ReadNacelle()
    {
        NacelleParameters nacelle = new(
            Deck["NacMass"].Real(Bounds.NonNegative), Deck.Point("NacCMxn", "NacCMyn", "NacCMzn"),
            Deck["NacYIner"].Real(Bounds.NonNegative), Deck["YawBrMass"].Real(Bounds.NonNegative), Deck["Twr2Shft"].Real(),
            Deck["OverHang"].Real(), Deck["ShftTilt"].Radians(Bounds.Between(-90, 90)));
        double least = nacelle.Mass * (nacelle.Centre.X * nacelle.Centre.X + nacelle.Centre.Y * nacelle.Centre.Y);
        Deck["NacYIner"].Require(
            nacelle.YawInertia >= least * (1 - 1e-6),
            $"must be at least NacMass (NacCMxn^2 + NacCMyn^2) = {least:G7}");
        return nacelle;
    }

    private DrivetrainParameters ReadDrivetrain(List<Coordinate> free)
    {
        bool twists = free.Contains(Coordinate.Drivetrain);
        return new(
            Deck["GBRatio"].Real(Bounds.Positive), Deck["GBoxEff"].Real(Bounds.Positive.AtMost(100)) / 100,
            Deck["GenIner"].Real(twists && free.Contains(Coordinate.Generator) ? Bounds.Positive : Bounds.NonNegative),
            twists ? Deck["DTTorSpr"].Real(Bounds.NonNegative) : 0, twists ? Deck["DTTorDmp"].Real(Bounds.NonNegative) : 0);
    }

    private PlatformParameters ReadPlatform(bool eulerAngles)
    {
        double Optional(string keyword) => Deck.Find(keyword)?.Real() ?? 0;
        double Inertia(string keyword) => Deck[keyword].Real(Bounds.NonNegative);
        return new(
            Deck["PtfmMass"].Real(Bounds.NonNegative), Deck.Point("PtfmCMxt", "PtfmCMyt", "PtfmCMzt"),
            new(Inertia("PtfmRIner"), Inertia("PtfmPIner"), Inertia("PtfmYIner")),
            new(Optional("PtfmYZIner"), Optional("PtfmXZIner"), Optional("PtfmXYIner")),
            new(Optional("PtfmRefxt"), Optional("PtfmRefyt"), Deck["PtfmRefzt"].Real()), eulerAngles);
    }

    private InitialConditions ReadInitialConditions(List<Coordinate> free)
    {
        Vec3 angles = Units.Degree * Deck.Point("PtfmRoll", "PtfmPitch", "PtfmYaw");
        return new(
            Deck["Azimuth"].Radians(Bounds.Between(-360, 360)) - Deck["AzimB1Up"].Radians(Bounds.Between(-360, 360)),
            Deck["RotSpeed"].Real(Bounds.NonNegative) * Units.Rpm, Deck["NacYaw"].Radians(Bounds.Between(-360, 360)),
            Beams is null ? Deck["OoPDefl"].Real() : 0, Beams is null ? Deck["IPDefl"].Real() : 0,
            TowerTop("TTDspFA", Coordinate.ForeAft1, Coordinate.ForeAft2),
            TowerTop("TTDspSS", Coordinate.SideSide1, Coordinate.SideSide2),
            new Vec6(Deck.Point("PtfmSurge", "PtfmSway", "PtfmHeave"), angles));

        // As in ElastoDyn, a tower that cannot bend one way starts straight that way.
        double TowerTop(string keyword, Coordinate first, Coordinate second) =>
            Deck[keyword].Real() is var deflection && (free.Contains(first) || free.Contains(second)) ? deflection : 0;
    }
}
