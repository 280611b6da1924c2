using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>What becomes of each keyword of ServoDyn's file, in releases 3.0 to 5.0.</summary>
public static class ServoDynKeywords
{
    /// <summary>The classes.</summary>
    public static readonly KeywordClasses Keywords = new KeywordClasses("ServoDyn's file")
        .Honoured("""
            DT PCMode TPCOn PitNeut# TPitManS# PitManRat# BlPitchF#
            VSContrl GenModel GenEff GenTiStr GenTiStp SpdGenOn TimGenOn TimGenOf VS_RtGnSp VS_RtTq VS_Rgn2K VS_SlPc
            SIG_SlPc SIG_SySp SIG_RtTq SIG_PORt TEC_Freq TEC_NPol TEC_SRes TEC_RRes TEC_VLL TEC_SLR TEC_RLR TEC_MR
            HSSBrMode THSSBrDp HSSBrDT HSSBrTqF YCMode TYCOn YawNeut YawSpr YawDamp TYawManS YawManRat NacYawF
            AfCmode AfC_Mean AfC_Amp AfC_Phase
            DLL_FileName DLL_InFile DLL_ProcName DLL_DT DLL_Ramp BPCutoff NacYaw_North Ptch_Cntrl Ptch_SetPnt Ptch_Min Ptch_Max
            PtchRate_Min PtchRate_Max Gain_OM GenSpd_MinOM GenSpd_MaxOM GenSpd_Dem GenTrq_Dem GenPwr_Dem DLL_NumTrq GenSpd_TLU GenTrq_TLU
            NumNStC NStCfiles#|NStCfile NumTStC TStCfiles#|TStCfile NumSStC SStCfiles#|SStCfile OutList
            """)
        .Refused("NumBStC", "structural control in the blades")
        .Refused("CompNTMD CompTTMD", "dampers in the layout before release 3.0")
        .Refused("CCmode", "cable control")
        .WithoutEffect("BStCfiles|BStCfile NTMDfile TTMDfile", "their dampers are refused")
        .WithoutEffect("PitSpr# PitDamp#", "only ElastoDyn's PitchDOF uses them, which is refused")
        .WithoutEffect("Echo SumPrint", "they ask for a copy and a summary of the inputs, which are not written")
        .WithoutEffect("OutFile TabDelim OutFmt TStart", "OpenFAST does not use them either; the main file's govern the table");
}
