using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Farm;

/// <summary>The keywords of the primary file.</summary>
internal static class FarmKeywords
{
    /// <summary>ClusterFarm's own, which FAST.Farm lacks. Each is optional, and may stand on a line of its own anywhere.</summary>
    public static readonly string[] Own = [PhysicsReader.Keyword, .. FollowingReader.Keywords.Split(' '), .. WakeReader.ModelKeywords];

    public static readonly KeywordClasses All = new KeywordClasses("the farm's file")
        .Honoured("Echo AbortLevel TMax UseSC SC_FileName Mod_WaveField Mod_SharedMooring SharedMoorFile|MD_FileName DT_Mooring")
        .Honoured("Mod_AmbWind DT_Low-VTK DT_High-VTK WindFilePath ChkWndFiles WindDirPrefix DirStartIndex DT_Low-AMReX DT_High-AMReX")
        .Honoured("DT_Low DT_High NX_Low NY_Low NZ_Low X0_Low Y0_Low Z0_Low dX_Low dY_Low dZ_Low NX_High NY_High NZ_High InflowFile")
        .Honoured("NumTurbines WT_X WT_Y WT_Z WT_FASTInFile X0_High Y0_High Z0_High dX_High dY_High dZ_High")
        .Honoured("""
            Mod_Wake RotorDiamRef dr NumRadii NumPlanes NumDFull NumDBuff f_c C_HWkDfl_O C_HWkDfl_OY C_HWkDfl_x C_HWkDfl_xY C_NearWake
            k_vAmb C_vAmb_DMin C_vAmb_DMax C_vAmb_FMin C_vAmb_Exp k_vShr C_vShr_DMin C_vShr_DMax C_vShr_FMin C_vShr_Exp
            Mod_WakeDiam C_WakeDiam Mod_Meander C_Meander Swirl k_VortexDecay NumVortices sigma_D FilterInit k_vCurl Mod_Projection
            WAT WAT_BoxFile WAT_NxNyNz WAT_DxDyDz WAT_ScaleBox WAT_k_Def WAT_k_Grad
            """)
        .Honoured("""
            WrDisWind NOutDisWindXY OutDisWindZ NOutDisWindYZ OutDisWindX NOutDisWindXZ OutDisWindY WrDisDT SumPrint ChkptTime TStart
            OutFileFmt TabDelim OutFmt OutAllPlanes NOutRadii OutRadii NOutDist OutDist NWindVel WindVelX WindVelY WindVelZ OutList
            """)
        .Honoured(string.Join(' ', Own))
        .Refused("WrMooringVis|MooringVis", "pictures of the shared moorings");
}
