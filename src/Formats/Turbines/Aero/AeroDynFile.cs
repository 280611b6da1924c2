using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Aero;

/// <summary>AeroDyn's main file, in the keywords of release 3 or of release 4 and later, and the files that it names.</summary>
internal sealed class AeroDynFile
{
    private static readonly (string Old, string New)[] Renamed = [("WakeMod", "Wake_Mod"), ("AFAeroMod", "UA_Mod"),
        ("SkewMod", "Skew_Mod")];
    private readonly MainFile main;

    /// <param name="structure">Null if it could not be read; then the blades and the tower are not read either.</param>
    public AeroDynFile(MainFile main, StructureParameters? structure)
    {
        (this.main, Deck) = (main, main.OpenNamed("AeroFile").Classed(TurbineKeywords.AeroDyn));
        RefuseOtherModels();
        (int wake, bool polar) = ReadWakeModel();
        int skew = wake == 0 ? 0 : Deck.Find("SkewMod") is { } old ? old.Switch(0, 1, 2) - 1 : Deck.Find("Skew_Mod")?.Switch(-1, 0, 1) ?? 1;
        (InductionParameters induction, UnsteadyParameters unsteady) = (ReadInduction(wake, polar, skew == 1), ReadUnsteady());
        (double density, double sound) = (main.AirProperty(Deck, "AirDens"), main.AirProperty(Deck, "SpdSound"));
        (double viscosity, var choice) = (main.AirProperty(Deck, "KinVisc"), (TableChoice)Deck["AFTabMod"].Switch(1, 2, 3));
        if (structure is not null && unsteady.Model is UnsteadyModel.Gonzalez or UnsteadyModel.MinnemaPierce)
        {
            double tip = structure.Initial.RotorSpeed * structure.Rotor.TipRadius;
            Deck["SpdSound"].Require(
                tip < sound, $"is {sound} m/s, but ElastoDyn's RotSpeed starts the blade tips faster than sound, at {tip:F0} m/s; "
                + $"give the rotor's own speed, below {sound / structure.Rotor.TipRadius / Units.Rpm:G3} rpm");
        }

        if (structure is not null && ReadBlades(structure.Rotor, induction, unsteady, choice) is { } blades)
        {
            Parameters = new(
                density, viscosity, sound, blades, induction, unsteady, wake == 1 ? ReadSector() : [], choice,
                TowerTable.Read(Deck, structure.Tower), ReadNacelle(),
                AxialWindOnly: skew == -1, WindLeadsStates: main.IsFromRelease4);
        }
    }

    public Deck Deck { get; }

    /// <summary>Null if the blades could not be read; the reason is among the problems.</summary>
    public AeroParameters? Parameters { get; }

    private void RefuseOtherModels()
    {
        foreach ((string old, string replacement) in Renamed)
        {
            Deck.Find(old)?.Require(!Deck.Has(replacement), $"and {replacement}, which replaced it, are both given; remove one of them");
        }

        Deck.RefuseUnlessOff("TFinAero", "a tail fin");
        Deck.RefuseUnlessOff("CompAA", "aeroacoustics");
        foreach (string keyword in (ReadOnlySpan<string>)["Buoyancy", "CavitCheck"])
        {
            Deck.Find(keyword)?.Require(!Deck[keyword].Flag(), "is only for marine turbines (MHK in the main file); use False");
        }
    }

    /// <summary>The induction as 0 (none), 1, or 2 (dynamic, in the old keywords), and whether the polar projection is used.</summary>
    private (int Wake, bool Polar) ReadWakeModel()
    {
        // Release 3.5 added this to WakeMod for what became BEM_Mod 2.
        const int PolarOffset = 10;
        Entry? entry = Deck.Find("Wake_Mod|WakeMod");
        bool old = Deck.Has("WakeMod");
        int wake = entry?.Whole() ?? 1;
        if (wake == 3)
        {
            entry!.Error($"asks for the free vortex wake OLAF, {MissingModels.Nowhere}; use 1");
            return (0, false);
        }

        if (wake == 2 && !old)
        {
            throw entry!.Failure("was dynamic inflow as WakeMod, before release 4.0; use 1, and DBEMT_Mod 1, 2 or 3");
        }

        wake = entry?.Switch(old ? [0, 1, 2, PolarOffset, PolarOffset + 1, PolarOffset + 2] : [0, 1]) ?? wake;
        return (wake % PolarOffset, wake >= PolarOffset || Deck.Find("BEM_Mod")?.Switch(1, 2) == 2);
    }

    private int ReadDynamicInflow(int wake)
    {
        // In the old keywords it is WakeMod that turns dynamic inflow on; in the new ones DBEMT_Mod always acts.
        if (Deck.Has("WakeMod"))
        {
            return wake == 2 ? Deck["DBEMT_Mod"].Switch(main.IsFromRelease4 ? [0, 1, 2, 3] : [1, 2, 3]) : 0;
        }

        // A frozen wake, like DBEMT_Mod -1 which replaced it, is quasi-steady outside a linearisation.
        return Deck.Find("FrozenWake")?.Flag() == true ? 0 : Deck["DBEMT_Mod"].Switch(-1, 0, 1, 2, 3);
    }

    private InductionParameters ReadInduction(int wake, bool polar, bool skewed)
    {
        if (wake == 0)
        {
            return new(InductionModel.None) { PolarProjection = polar };
        }

        int dynamic = ReadDynamicInflow(wake);
        bool tangential = Deck["TanInd"].Flag();
        bool redistributes = skewed && Deck.Find("SkewRedistr_Mod")?.Whole(Bounds.Between(0, 1), 1) != 0;
        return new(
            polar ? InductionModel.Polar : InductionModel.Classic, Deck["TipLoss"].Flag(), Deck["HubLoss"].Flag(), tangential,
            Deck["AIDrag"].Flag(), tangential && Deck["TIDrag"].Flag(),
            redistributes ? Deck["SkewRedistrFactor|SkewModFactor"].Real(default, 15 * Math.PI / 32) : 0,
            polar && skewed && Deck.Find("SkewMomCorr")?.Flag() == true,
            dynamic switch
            {
                1 => DynamicInflowModel.Constant,
                2 => main.IsFromRelease4 ? DynamicInflowModel.VaryingOutboard : DynamicInflowModel.Varying,
                3 => DynamicInflowModel.Continuous,
                _ => DynamicInflowModel.None,
            },
            dynamic is 1 or 3 ? Deck["tau1_const"].Real(Bounds.Positive) : 0,
            Deck["IndToler"].Real(Bounds.Positive, InductionParameters.UsualTolerance));
    }

    private int ReadSubsteps()
    {
        Entry step = Deck["DTAero"];
        if (main.Release >= new Version(4, 2, 1))
        {
            return main.Substeps(step);
        }

        if (step.Real(byDefault: main.GivenStep) != main.GivenStep)
        {
            Deck.Problems.Advise(
                step.Where, $"DTAero = {step.Value.Shown} has no effect: before release 4.2.1 AeroDyn steps at the main file's DT");
        }

        return 1;
    }

    private UnsteadyParameters ReadUnsteady()
    {
        int substeps = ReadSubsteps();
        if (Deck.Find("AFAeroMod")?.Switch(1, 2) == 1 || Deck["UA_Mod|UAMod"].Whole(Bounds.Between(0, 8)) == 0)
        {
            return new(UnsteadyModel.None);
        }

        Entry entry = Deck["UA_Mod|UAMod"];
        var model = (UnsteadyModel)entry.Whole();
        string other = (int)model switch { 1 => "the original Beddoes-Leishman", 7 => "the Boeing-Vertol", _ => "a five-state" };
        entry.RefuseIf(!Enum.IsDefined(model), other + " stall model", "use 2, 3, 4 or 6");
        Deck["FLookup"].Require(model > UnsteadyModel.MinnemaPierce || Deck["FLookup"].Flag(), "must be True, as in OpenFAST");
        (double start, double end) =
            (Deck.Find("UAStartRad")?.Real(Bounds.Fraction, 0) ?? 0, Deck.Find("UAEndRad")?.Real(Bounds.Fraction, 1) ?? 1);
        return new(Enum.IsDefined(model) ? model : UnsteadyModel.None, start, end, substeps);
    }

    private double[] ReadSector()
    {
        if (Deck.Find("SectAvg")?.Flag() != true)
        {
            return [];
        }

        // The names with SA_ may follow the output lists, and then override the others.
        Deck["SectAvgWeighting"].Whole(Bounds.Between(1, 1), 1);
        double[] angles = new double[Deck["SA_nPerSec|SectAvgNPoints"].Whole(Bounds.Between(2, 100), 5)];
        double behind = Deck["SA_PsiBwd|SectAvgPsiBwd"].Real(Bounds.Between(-360, 0), -60);
        double ahead = Deck["SA_PsiFwd|SectAvgPsiFwd"].Real(Bounds.Between(0, 360), 60);
        for (int point = 0; point < angles.Length; point++)
        {
            angles[point] = Units.Degree * double.Lerp(behind, ahead, point / (angles.Length - 1.0));
        }

        return angles;
    }

    private BladeNode[][]? ReadBlades(RotorParameters rotor, InductionParameters induction, UnsteadyParameters unsteady, TableChoice choice)
    {
        int Position(string keyword, int least) => Deck[keyword].Whole(Bounds.Between(least, 1000)) - 1;
        int[] columns = [Position("InCol_Alfa", 1), Position("InCol_Cl", 1), Position("InCol_Cd", 1),
            Deck["UseBlCm"].Flag() ? Position("InCol_Cm", 0) : -1];
        AerofoilFile reader = new(columns, choice, unsteady.Model, fittedSlopes: main.IsFromRelease4);
        Entry count = Deck["NumAFfiles"];
        var aerofoils = new Aerofoil?[count.Rows(1)];
        for (int index = 0; index < aerofoils.Length; index++)
        {
            Entry file = count.Next($"AFNames({index + 1})", index + 1);
            aerofoils[index] = file.Line.IsDivider
                ? throw count.Failure($"but only {index} aerofoil files follow")
                : Deck.Problems.Try(() => reader.Read(file.File(), file.Where, Deck.Problems));
        }

        if (Array.IndexOf(aerofoils, null) >= 0 || rotor.TipRadius <= rotor.HubRadius)
        {
            return null;
        }

        var blades = new BladeNode[rotor.Blades.Length][];
        for (int blade = 0; blade < blades.Length; blade++)
        {
            Entry file = Deck["UseBlCm"].Next($"ADBlFile({blade + 1})", blade + 1);
            bool polar = induction.IsProjectedOnAnnulus;
            blades[blade] = blade > 0 && file.File() == Deck["UseBlCm"].Next("ADBlFile(1)").File()
                ? blades[0]
                : AeroBladeFile.Read(file, aerofoils!, polar, rotor.TipRadius - rotor.HubRadius);
            if (blades[blade].Length != blades[0].Length)
            {
                throw file.Failure($"has {blades[blade].Length} nodes, but must have the {blades[0].Length} of blade 1");
            }
        }

        return blades;
    }

    private NacelleDragParameters? ReadNacelle()
    {
        if (Deck.Find("NacelleDrag")?.Flag() != true)
        {
            return null;
        }

        (Vec3 area, Vec3 drag) = (Deck["NacArea"].Point(Bounds.NonNegative), Deck["NacCd"].Point(Bounds.NonNegative));
        return new(new(area.X * drag.X, area.Y * drag.Y, area.Z * drag.Z), Deck["NacDragAC"].Point());
    }
}
