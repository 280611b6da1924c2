using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Turbines.Dampers;
using ClusterFarm.Hosting.Controllers;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>ServoDyn's file, of any release from 3.0 to 5.0. It knows nothing of the structure but its blades' initial pitch.</summary>
public sealed class ServoDynFile
{
    /// <summary>The value of a mode that hands it to the controller library.</summary>
    internal const int FromLibrary = 5;

    private const int UserRoutine = 3, External = 4;
    private readonly ControllerFile? library;

    /// <summary>Reads the file that a main file names.</summary>
    /// <param name="initialPitch">One angle (rad) for each blade.</param>
    /// <param name="airDensity">What a controller library is told (kg/m³).</param>
    public ServoDynFile(MainFile main, double[] initialPitch, double airDensity)
    {
        Deck = main.OpenNamed("ServoFile").Classed(ServoDynKeywords.Keywords);
        DamperList.RefuseOthers(main.Deck, Deck);
        Deck.RefuseUnlessOff("CCmode", "cable control");
        (int pitch, int torque) = (Mode("PCMode", 0, UserRoutine, FromLibrary), Mode("VSContrl", 0, 1, FromLibrary));
        (int brake, int yaw) = (Mode("HSSBrMode", 0, 1, FromLibrary), Mode("YCMode", 0, FromLibrary));
        int aerofoils = Deck.Has("AfCmode") ? Mode("AfCmode", 0, 1, FromLibrary) : 0, substeps = main.Substeps(Deck["DT"]);
        bool calls = ((ReadOnlySpan<int>)[pitch, torque, brake, yaw, aerofoils]).Contains(FromLibrary);
        library = calls ? Deck.Problems.Try(() => ControllerFileReader.Read(Deck, main.Release)) : null;
        Parameters = new(
            initialPitch.Length, main.TimeStep, main.InterpolationOrder, ReadPitch(pitch, initialPitch), ReadGenerator(torque),
            ReadYaw(yaw),
            brake == 0 ? null : new(brake == 1 ? Time("THSSBrDp") : null, Time("HSSBrDT"), Deck["HSSBrTqF"].Real(Bounds.NonNegative)),
            aerofoils == 0 ? null : aerofoils == FromLibrary ? new(FromLibrary: true) : ReadAerofoilCycle(),
            calls ? ReadInterface(main, substeps, initialPitch.Length, airDensity) : null);
    }

    /// <summary>The file's lines, by keyword.</summary>
    public Deck Deck { get; }

    /// <summary>The control that it describes.</summary>
    public ControlParameters Parameters { get; }

    /// <summary>Makes one turbine's controller, with its own copy of the library if there is one.</summary>
    /// <param name="floats">Whether the turbine's platform can move.</param>
    public Controller Create(TurbineSite site, bool floats = false) => new(
        Parameters, library is null ? null : new ControllerLibrary(library, new(site.Number, site.OutputRoot, site.Inform)),
        site.SuperController, floats);

    private double Time(string keyword) => Deck[keyword].Real(Bounds.NonNegative);

    /// <summary>A control mode; one that needs code linked into OpenFAST is refused, and counts as off.</summary>
    private int Mode(string keyword, params ReadOnlySpan<int> modelled)
    {
        Entry entry = Deck[keyword];
        int mode = entry.Whole();
        if (modelled.Contains(mode) || mode is not (UserRoutine or External))
        {
            return entry.Switch(modelled);
        }

        entry.RefuseIf(
            true, mode == External ? "control from Simulink or LabVIEW" : "a routine linked into OpenFAST",
            "use 5 with a controller library");
        return 0;
    }

    private Manoeuvre ReadManoeuvre(string start, string rate, string final) =>
        new(Time(start), Math.Abs(Deck[rate].Radians()), Deck[final].Radians(Bounds.Between(-3600, 3600)));

    private PitchParameters ReadPitch(int mode, double[] initial)
    {
        Vector3 neutral = default;
        var manoeuvres = new Manoeuvre[initial.Length];
        for (int blade = 0; blade < initial.Length; blade++)
        {
            // From release 5.0 the pitch goes to PitNeut while no controller acts; before, it stayed where it started.
            neutral[blade] = (float)(Deck.Find($"PitNeut({blade + 1})")?.Radians(Bounds.Between(-180, 180)) ?? initial[blade]);
            manoeuvres[blade] = ReadManoeuvre($"TPitManS({blade + 1})", $"PitManRat({blade + 1})", $"BlPitchF({blade + 1})");
        }

        return new(
            neutral, manoeuvres, mode == 0 ? 0 : Time("TPCOn"), mode == FromLibrary,
            mode == UserRoutine ? PitchFile.Read(Deck["PCMode"]) : null);
    }

    private GeneratorParameters ReadGenerator(int mode)
    {
        GeneratorLaw? law = mode == FromLibrary ? null : mode == 1 ? ReadVariableSpeed() : Mode("GenModel", 1, 2) switch
        {
            1 => new SimpleInductionLaw(Positive("SIG_SySp") * Units.Rpm, Positive("SIG_SlPc") / 100, Positive("SIG_RtTq"),
                Deck["SIG_PORt"].Real(Bounds.AtLeast(1))),
            2 => new TheveninLaw(
                2 * Math.Tau * Positive("TEC_Freq") / Deck["TEC_NPol"].Whole(Bounds.AtLeast(2)), Positive("TEC_VLL"),
                new(Positive("TEC_SRes"), Positive("TEC_SLR")), new(Positive("TEC_RRes"), Positive("TEC_RLR")), Positive("TEC_MR")),
            _ => null,
        };
        bool timed = Deck["GenTiStr"].Flag();
        return new(
            law, law is TheveninLaw ? 1 : Deck["GenEff"].Real(Bounds.Positive.AtMost(100)) / 100, timed ? Time("TimGenOn") : null,
            timed ? 0 : Deck["SpdGenOn"].Real(Bounds.NonNegative) * Units.Rpm, Deck["GenTiStp"].Flag() ? Time("TimGenOf") : null);
    }

    private AerofoilCommandParameters ReadAerofoilCycle() =>
        new(FromLibrary: false, Deck["AfC_Mean"].Real(), Deck["AfC_Amp"].Real(), Deck["AfC_Phase"].Radians());

    private double Positive(string keyword) => Deck[keyword].Real(Bounds.Positive);

    private VariableSpeedLaw ReadVariableSpeed()
    {
        (double speed, double torque, double gain) =
            (Positive("VS_RtGnSp"), Deck["VS_RtTq"].Real(Bounds.NonNegative), Deck["VS_Rgn2K"].Real(Bounds.NonNegative));
        Deck["VS_Rgn2K"].Require(
            gain * speed * speed <= torque * (1 + 1e-6),
            $"gives more than VS_RtTq at VS_RtGnSp; use at most {torque / (speed * speed):G6}");
        return new(speed * Units.Rpm, torque, gain / (Units.Rpm * Units.Rpm), Positive("VS_SlPc") / 100);
    }

    private YawParameters ReadYaw(int mode) => new(
        Deck["YawNeut"].Radians(Bounds.Between(-360, 360)), Deck["YawSpr"].Real(Bounds.NonNegative),
        Deck["YawDamp"].Real(Bounds.NonNegative), ReadManoeuvre("TYawManS", "YawManRat", "NacYawF"),
        mode == FromLibrary ? Time("TYCOn") : double.PositiveInfinity);

    private BladedParameters ReadInterface(MainFile main, int substeps, int blades, double density)
    {
        const int TableStart = 165, Extension = 1000, LoggingSlots = SwapRecord.MostLoggingChannels;
        double step = main.TimeStep;
        int interval = Deck["DLL_DT"].Steps(step, step / substeps);
        int points = Deck["DLL_NumTrq"].Whole(Bounds.Between(0, (Extension - TableStart - LoggingSlots) / 2));
        int individual = Deck["Ptch_Cntrl"].Switch(0, 1);
        List<(int Record, double Value)> records =
        [
            (3, interval * step), (5, Deck["Ptch_SetPnt"].Radians()), (6, Deck["Ptch_Min"].Radians()), (7, Deck["Ptch_Max"].Radians()),
            (8, Deck["PtchRate_Min"].Radians()), (9, Deck["PtchRate_Max"].Radians()), (10, 0), (12, 0), (13, Deck["GenPwr_Dem"].Real()),
            (16, points > 0 ? 0 : Deck["Gain_OM"].Real()), (17, Deck["GenSpd_MinOM"].Real() * Units.Rpm),
            (18, Deck["GenSpd_MaxOM"].Real() * Units.Rpm), (19, Deck["GenSpd_Dem"].Real() * Units.Rpm), (22, Deck["GenTrq_Dem"].Real()),
            (25, points > 0 ? TableStart : 0), (26, points), (28, individual),
            (29, 0), (61, blades), (62, LoggingSlots), (63, TableStart + 2 * points), (66, Extension + 1), (95, density), (98, 0), (117, 0),
            (129, SwapRecord.Count), (Extension, 1),
        ];
        DeckTable table = Deck["DLL_NumTrq"].Table("the torque table (DLL_NumTrq)", points, headings: points > 0 ? 2 : 0);
        (double[] speeds, double[] torques) = (table.ColumnAt(0, "GenSpd_TLU"), table.ColumnAt(1, "GenTrq_TLU"));
        for (int point = 0; point < points; point++)
        {
            records.AddRange([(TableStart + 2 * point, speeds[point] * Units.Rpm), (TableStart + 2 * point + 1, torques[point])]);
        }

        return new(
            interval, Deck["DLL_Ramp"].Flag(), Positive("BPCutoff"), Deck["NacYaw_North"].Radians(), individual == 1,
            main.Release.Major >= 5 ? RotationMeasure.Chord : RotationMeasure.Tangent,
            [.. records.ConvertAll(record => (record.Record, (float)record.Value))], FilterStartsAtZero: main.Release.Major >= 5);
    }
}
