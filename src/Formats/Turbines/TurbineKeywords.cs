using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines;

/// <summary>The keywords of a turbine's main file and of its modules' main files, as the native turbine treats them.</summary>
internal static class TurbineKeywords
{
    private const string Marine = "they serve marine turbines", OneStep = "a disk turbine takes one second-order step in each DT";

    public static readonly KeywordClasses Main = new KeywordClasses("a turbine's main file")
        .Honoured("DT ModCoupling InterpOrder NumCrctn CompElast CompInflow CompAero CompServo CompSeaSt CompHydro CompMooring")
        .Honoured("Gravity AirDens WtrDens KinVisc SpdSound WtrDpth MSL2SWL DT_Out TStart OutFileFmt TabDelim OutFmt")
        .Honoured("EDFile BDBldFile# InflowFile AeroFile ServoFile SeaStFile|SeaState HydroFile MooringFile")
        .Refused("NRotors", "several rotors")
        .Honoured("CompSub SubFile")
        .Refused("CompIce CompSoil", "ice and SoilDyn")
        .Refused("MHK MirrorRotor", "marine and anticlockwise rotors")
        .Refused("Linearize WrVTK", "linearisation and VTK files")
        .WithoutEffect("AbortLevel TMax SttsTime ChkptTime", "the farm controls the run, as in FAST.Farm")
        .WithoutEffect("RhoInf ConvTol MaxConvIter DT_UJac UJacSclFact", "they tune OpenFAST's implicit solves; ours are direct")
        .WithoutEffect("Patm Pvap", Marine)
        .WithoutEffect("IceFile SoilFile", "their modules are refused")
        .WithoutEffect(
            "CalcSteady TrimCase TrimTol TrimGain Twr_Kdmp Bld_Kdmp NLinTimes LinTimes LinInputs LinOutputs LinOutJac LinOutMod "
            + "VTK_type VTK_fields VTK_fps",
            "they serve Linearize and WrVTK")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    public static readonly KeywordClasses ElastoDyn = new KeywordClasses("ElastoDyn's file")
        .Honoured("""
            Method DT Gravity FlapDOF1 FlapDOF2 EdgeDOF DrTrDOF GenDOF YawDOF TwFADOF1 TwFADOF2 TwSSDOF1 TwSSDOF2
            PtfmSgDOF PtfmSwDOF PtfmHvDOF PtfmRDOF PtfmPDOF PtfmYDOF OoPDefl IPDefl BlPitch# Azimuth RotSpeed NacYaw TTDspFA TTDspSS
            PtfmSurge PtfmSway PtfmHeave PtfmRoll PtfmPitch PtfmYaw NumBl TipRad HubRad PreCone# HubCM UndSling Delta3 AzimB1Up OverHang
            ShftGagL ShftTilt NacCMxn NacCMyn NacCMzn NcIMUxn NcIMUyn NcIMUzn Twr2Shft TowerHt TowerBsHt PtfmCMxt PtfmCMyt PtfmCMzt
            PtfmRefxt PtfmRefyt PtfmRefzt TipMass# HubMass HubIner HubIner_Teeter GenIner NacMass NacYIner YawBrMass PtfmMass
            PtfmRIner PtfmPIner PtfmYIner PtfmXYIner PtfmYZIner PtfmXZIner BldNodes BldFile# GBoxEff GBRatio DTTorSpr DTTorDmp
            TwrNodes TwrFile NTwGages TwrGagNd NBlGages BldGagNd OutList BldNd_BladesOut
            """)
        .Refused("TeetDOF TeetDefl", "teeter")
        .Refused("PitchDOF YawFrctMod Furling", "a pitch actuator, yaw friction and furling")
        .WithoutEffect(
            "TeetMod TeetDmpP TeetDmp TeetCDmp TeetSStP TeetHStP TeetSSSp TeetHSSp PBrIner# BlPIner# FurlFile "
            + "M_CSmax M_FCSmax M_MCSmax M_CD M_FCD M_MCD sig_v sig_v2 OmgCut",
            "they describe those refused models")
        .WithoutEffect("OutFile TabDelim OutFmt TStart DecFact BldNd_BlOutNd", "OpenFAST does not use them either")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    public static readonly KeywordClasses AeroDyn = new KeywordClasses("AeroDyn's file")
        .Honoured("""
            DTAero Wake_Mod|WakeMod AFAeroMod FrozenWake TwrPotent TwrShadow TwrAero NacelleDrag AirDens KinVisc SpdSound BEM_Mod
            Skew_Mod|SkewMod SkewMomCorr SkewRedistr_Mod SkewRedistrFactor|SkewModFactor TipLoss HubLoss TanInd AIDrag TIDrag IndToler
            SectAvg SectAvgWeighting SectAvgNPoints|SA_nPerSec SectAvgPsiBwd|SA_PsiBwd SectAvgPsiFwd|SA_PsiFwd DBEMT_Mod tau1_const
            UA_Mod|UAMod FLookup UAStartRad UAEndRad AFTabMod InCol_Alfa InCol_Cl InCol_Cd InCol_Cm NumAFfiles AFNames# UseBlCm ADBlFile#
            NacArea NacCd NacDragAC NumTwrNds TwrElev TwrDiam TwrCd TwrTI NBlOuts BlOutNd NTwOuts TwOutNd OutList BldNd_BladesOut
            BldNd_BlOutNd
            """)
        .Refused("TFinAero CompAA", "a tail fin and aeroacoustics")
        .Refused("Buoyancy CavitCheck", "buoyancy and cavitation, of marine turbines")
        .WithoutEffect("OLAFInputFileName TFinFile AA_InputFile", "their models are refused")
        .WithoutEffect("Patm Pvap FluidDepth InCol_Cpmin VolHub HubCenBx VolNac NacCenB TwrCb TwrCp TwrCa", Marine)
        .WithoutEffect("MaxIter IntegrationMethod", "the induction is always solved, and the stall states advance by one stable rule")
        .WithoutEffect("AoA34", "OpenFAST does not use it either")
        .WithoutEffect("Echo SumPrint", KeywordClasses.NoListings);

    public static readonly KeywordClasses AeroDisk = new KeywordClasses("AeroDisk's file")
        .Honoured("AirDens RotorRad InColNames InColDims TSR RtSpd VRel Pitch Skew C_Fx C_Fy C_Fz C_Mx C_My C_Mz OutList")
        .WithoutEffect("DT", OneStep)
        .WithoutEffect("Echo", KeywordClasses.NoListings);

    public static readonly KeywordClasses SimplifiedElastoDyn = new KeywordClasses("Simplified ElastoDyn's file")
        .Honoured("GenDOF YawDOF Azimuth BlPitch RotSpeed NacYaw PtfmPitch NumBl TipRad OverHang ShftTilt Twr2Shft TowerHt")
        .Honoured("RotIner GenIner GBoxRatio|GBRatio OutList")
        .WithoutEffect("IntMethod DT", OneStep)
        .WithoutEffect("HubRad PreCone", "they place the blade roots, which AeroDisk does not use")
        .WithoutEffect("Echo", KeywordClasses.NoListings);
}
