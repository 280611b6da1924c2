using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>What becomes of every keyword, option and column of SeaState's, HydroDyn's and MoorDyn's files, from 3.0 to 5.0.</summary>
public static class OffshoreKeywords
{
    private const string Echo = "it only asks for a copy of the input";

    /// <summary>SeaState's file.</summary>
    public static readonly KeywordClasses SeaState = WithSea(new("SeaState's file"))
        .Honoured("X_HalfWidth Y_HalfWidth Z_Depth NX NY NZ NWaveKin WaveKinxi WaveKinyi WaveKinzi MCFD")
        .Refused("WvCrntMod", "waves that the current alters")
        .Refused("ConstWaveMod", "a constrained wave")
        .Refused("SeaStSum", "a summary file")
        .WithoutEffect("CrestHmax CrestTime CrestXi CrestYi", "only a constrained wave uses them, which is refused");

    /// <summary>HydroDyn's file, which holds the sea too up to release 3.5.</summary>
    public static readonly KeywordClasses HydroDyn = WithSea(new("HydroDyn's file"))
        .Honoured("""
            PotMod ExctnMod PtfmRefY RdtnMod RdtnTMax RdtnDT NBody NBodyMod PotFile WAMITULEN PtfmRefxt PtfmRefyt PtfmRefzt PtfmRefztRot
            PtfmVol0 PtfmCOBxt PtfmCOByt MnDrift NewmanApp DiffQTF SumQTF AddF0 AddCLin AddBLin AddBQuad
            NAxCoef|NAxCoefs AxCoefID AxCd AxCa AxCp AxFDMod NJoints JointID Jointxi Jointyi Jointzi JointAxID JointOvrlp
            NPropSets|NPropSetsCyl PropSetID PropD PropThck NPropSetsRec NCoefDpth|NCoefDpthCyl Dpth NCoefMembers|NCoefMembersCyl
            NMembers MemberID MJointID# MPropSetID# MSecGeom MDivSize MCoefMod MHstLMod PropPot
            NFillGroups FillNumM FillMList# FillFSLoc FillDens NMGDepths MGDpth MGThck MGDens NMOutputs NOutLoc NodeLocs NJOutputs JOutLst
            """)
        .Honoured(string.Join(' ', MemberCoefficients.Columns))
        .Refused("ExctnDisp", "excitation at the displaced position")
        .Refused("PtfmYMod", "a reference heading that follows the yaw")
        .Refused("NAddDOF", "generalized modes")
        .Refused("WaveDisp", "wave kinematics at the displaced members")
        .Refused("AxVnCOff AxFDLoFSc", "drag on a filtered velocity")
        .Refused("HDSum OutAll", "a summary file, or the loads of every member")
        .WithoutEffect("ExctnCutOff", "only ExctnDisp 2 uses it, which is refused")
        .WithoutEffect("PtfmYCutOff NExctnHdg", "only PtfmYMod 1 uses them, which is refused")
        .WithoutEffect("AMMod HstMod", "they act only with wave stretching, which is refused")
        .WithoutEffect(
            "PropA PropB NCoefDpthRec NCoefMembersRec MSpinOrient FDMod VnCOffA VnCOffB FDLoFScA FDLoFScB",
            "only rectangular members use them and the three tables of rectangular coefficients, and such members are refused");

    /// <summary>MoorDyn's file, of a turbine or of the farm, in version 1 or 2.</summary>
    public static readonly KeywordClasses MoorDyn = new KeywordClasses("MoorDyn's file")
        .Honoured("""
            NTypes Name Diam MassDen EA BA Cd Ca CdAx CaAx NConnects ID Type X Y Z Mass Volume FX FY FZ CdA
            NLines LineType AttachA AttachB UnstrLen NumSegs OutList
            dtM tScheme g rhoW|rho WtrDpth|depth|WaterDepth kBot|kb cBot|cb mu_kT mu_kA mc cv|FricDamp dtIC TMaxIC CdScaleIC threshIC
            dtOut OutSwitch
            """)
        .Refused("EI", "bending stiffness")
        .Refused("Cl", "vortex-induced vibration")
        .Refused("CtrlChan", "lines whose length is controlled")
        .Refused("WaterKin", "waves or current on the lines")
        .WithoutEffect("Echo", Echo)
        .WithoutEffect("dF cF", "only vortex-induced vibration uses them, which is refused")
        .WithoutEffect("InertialF InertialF_rampT", "only bodies and rods use them, which are refused")
        .WithoutEffect("WriteLog DisableOutTime", "they concern only MoorDyn's own log and console");

    private static KeywordClasses WithSea(KeywordClasses classes) => classes
        .Honoured("""
            WtrDens WtrDpth MSL2SWL WaveMod WaveTMax WaveDT WaveHs WaveTp WavePkShp WvLowCOff WvHiCOff WaveDir WaveSeed# WaveNDAmp
            WvDiffQTF WvSumQTF WvLowCOffD WvHiCOffD WvLowCOffS WvHiCOffS
            CurrMod CurrSSV0 CurrSSDir CurrNSRef CurrNSV0 CurrNSDir CurrDIV CurrDIDir NWaveElev WaveElevxi WaveElevyi
            OutSwtch OutFmt OutList
            """)
        .Refused("WaveStMod", "wave stretching")
        .Refused("WaveDirMod", "directional spreading")
        .WithoutEffect("Echo", Echo)
        .WithoutEffect("WaveDirSpread WaveNDir WaveDirRange", "only directional spreading uses them, which is refused")
        .WithoutEffect("WvKinFile", "only WaveMod 5 to 7 use it, which are refused")
        .WithoutEffect("OutSFmt", "it only sets the width of the headings in the module's own table");
}
