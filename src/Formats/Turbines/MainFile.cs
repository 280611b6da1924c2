using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Wind.Inflow;

namespace ClusterFarm.Formats.Turbines;

/// <summary>
/// A turbine's main (<c>.fst</c>) file, of any release from 3.0 to 5.0. Each member reads, and so validates, only what it needs.
/// </summary>
public sealed class MainFile
{
    private static readonly DeckLayout Layout = new("""
        - - - Echo AbortLevel TMax DT ModCoupling@5.0 InterpOrder NumCrctn RhoInf@5.0 ConvTol@5.0 MaxConvIter@5.0 DT_UJac UJacSclFact
        - NRotors@5.0 CompElast CompInflow CompAero CompServo CompSeaSt@4.0 CompHydro CompSub CompMooring CompIce CompSoil@5.0 MHK@3.1
        MirrorRotor@5.0 -@3.1 Gravity@3.1 AirDens@3.1 WtrDens@3.1 KinVisc@3.1 SpdSound@3.1 Patm@3.1 Pvap@3.1 WtrDpth@3.1 MSL2SWL@3.1
        - EDFile BDBldFile(1) BDBldFile(2) BDBldFile(3) InflowFile AeroFile ServoFile SeaStFile|SeaState@4.0 HydroFile SubFile MooringFile
        IceFile SoilFile@5.0 - SumPrint SttsTime ChkptTime DT_Out TStart OutFileFmt TabDelim OutFmt
        - Linearize CalcSteady TrimCase TrimTol TrimGain Twr_Kdmp Bld_Kdmp NLinTimes LinTimes LinInputs LinOutputs LinOutJac LinOutMod
        - WrVTK
        """);

    /// <summary>Opens the file, and reads its time step.</summary>
    /// <param name="release">The release of FAST.Farm whose numbers are wanted.</param>
    public MainFile(string path, Location namedAt, Version release, Problems problems)
    {
        // Further rotors repeat lines of the layout, which would be reported in place of the cause.
        if (Deck.Open(path, namedAt, problems).Find("NRotors") is { } rotors && rotors.Whole() > 1)
        {
            throw SeveralRotors(rotors);
        }

        (Deck, Release) = (Deck.Open(path, namedAt, problems, Layout).Classed(TurbineKeywords.Main), release);
        if (Deck.Find("NRotors")?.Whole(Bounds.AtLeast(1)) > 1)
        {
            throw SeveralRotors(Deck["NRotors"]);
        }

        TimeStep = GivenStep = Deck["DT"].Real(Bounds.AtLeast(1e-6));
        OutputStart = Deck["TStart"].Real(Bounds.NonNegative);

        static InputException SeveralRotors(Entry count) =>
            count.Failure($"asks for several rotors, {MissingModels.Nowhere}; give each rotor a turbine of its own");
    }

    /// <summary>The file's lines, by keyword.</summary>
    public Deck Deck { get; }

    /// <summary>The release whose numbers are wanted.</summary>
    public Version Release { get; }

    /// <summary>Whether that release is 4.0 or later.</summary>
    public bool IsFromRelease4 => Release.Major >= 4;

    /// <summary>The turbine's time step (s).</summary>
    public double TimeStep { get; private set; }

    /// <summary>The file's DT (s), which is that step unless the blades are exact.</summary>
    public double GivenStep { get; }

    /// <summary>The degree, 1 or 2, of the extrapolation of the modules' inputs.</summary>
    public int InterpolationOrder => Deck["InterpOrder"].Switch(1, 2);

    /// <summary>How often each step is repeated.</summary>
    public int Corrections => Deck["NumCrctn"].Whole(Bounds.Between(0, 100));

    /// <summary>The turbine's steps between output rows.</summary>
    public int OutputInterval => Deck["DT_Out"].Steps(TimeStep);

    /// <summary>The time of the first output row (s).</summary>
    public double OutputStart { get; }

    /// <summary>The turbine's own InflowWind file.</summary>
    public Deck Inflow => field ??= OpenNamed("InflowFile").Classed(InflowKeywords.OfTurbine);

    /// <summary>The same file, for a turbine that takes a step of its own choice.</summary>
    public MainFile WithStep(double step)
    {
        var stepped = (MainFile)MemberwiseClone();
        stepped.TimeStep = step;
        return stepped;
    }

    /// <summary>How many of a module's own steps make one of the turbine's. Those that would divide another step lapse with it.</summary>
    public int Substeps(Entry moduleStep) => moduleStep.Substeps(GivenStep) is var given && TimeStep == GivenStep ? given : 1;

    /// <summary>Opens a module's file that OpenFAST reads by name.</summary>
    public Deck OpenNamed(string keyword) => Deck.OpenNamed(Deck[keyword].File(), Deck[keyword].Where, Deck.Problems);

    /// <summary>A property of the air in a module's file, where DEFAULT stands for this file's value.</summary>
    public double AirProperty(Deck module, string keyword) =>
        module[keyword].Real(Bounds.Positive, module[keyword].IsDefault ? Deck.Find(keyword)?.Real(Bounds.Positive) : null);

    /// <summary>How the turbine's table is stored.</summary>
    public TableSettings Table(IReadOnlyList<Column> columns)
    {
        int form = Deck["OutFileFmt"].Switch(0, 1, 2, 3, 4, 5);
        bool text = form is 0 or 1 or 3 or 5;
        string format = text ? Deck["OutFmt"].Text() : "ES10.3E2";
        if (!FortranFormat.TryParse(format, out _))
        {
            Deck["OutFmt"].Error("is not a Fortran format for one real number; use for instance \"ES10.3E2\"");
        }

        BinaryTable binary = form switch { 1 => BinaryTable.None, 2 or 3 => BinaryTable.Packed, _ => BinaryTable.Exact };
        return new(TableKind.Turbine, Deck.Title, text, binary, !text || Deck["TabDelim"].Flag(), format, columns)
        {
            Interval = OutputInterval * TimeStep,
        };
    }

    /// <summary>Records an error for each module that no native turbine has, and a warning for each output that none writes.</summary>
    public void RefuseOtherModels()
    {
        Deck["CompInflow"].Require(
            Deck["CompInflow"].Whole() == 1,
            "must be 1, since a turbine in a farm takes its wind through InflowWind");
        Deck["CompSub"].RefuseIf(Deck["CompSub"].Switch(0, 1, 2) == 2, "an external platform (ExtPtfm)", "use 1 with a SubDyn file");
        Deck.RefuseUnlessOff("CompIce", "ice loads");
        Deck.RefuseUnlessOff("CompSoil", "SoilDyn");
        Deck.RefuseUnlessOff("MirrorRotor", "a rotor that turns anticlockwise");
        if (Deck.Find("MHK") is { } marine && marine.IsOn())
        {
            throw marine.Failure(Deck.Problems.Lacks("a marine turbine", "use 0 if the rotor turns in air"));
        }

        WarnIfOn("Linearize", "linearisation files, which a farm does not write; run the turbine alone in OpenFAST for them");
        WarnIfOn("WrVTK", "VTK files of the turbine, which are written only with --openfast-library");
        Deck.Problems.Try(RefuseLidar);
    }

    /// <summary>Records an error if the turbine's InflowWind file switches a lidar on, and returns that file.</summary>
    public Deck RefuseLidar()
    {
        if (Inflow.Find("SensorType") is { } sensor && sensor.IsOn())
        {
            sensor.Error($"asks for a lidar, {MissingModels.Nowhere}; use 0, with a controller that needs no preview of the wind");
        }

        return Inflow;
    }

    private void WarnIfOn(string keyword, string what)
    {
        if (Deck.Find(keyword) is { } entry && entry.IsOn())
        {
            entry.Warn($"asks for {what}");
        }
    }
}
