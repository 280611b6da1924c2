using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines.Dampers;

/// <summary>What becomes of each keyword of a structural controller's file, in releases 3.0 to 5.0.</summary>
public static class DamperKeywords
{
    /// <summary>The classes.</summary>
    public static readonly KeywordClasses Keywords = new KeywordClasses("a damper's file (StC)")
        .Honoured("""
            StC_DOF_MODE StC_X_DOF StC_Y_DOF StC_Z_DOF StC_P_X StC_P_Y StC_P_Z StC_X_DSP StC_Y_DSP StC_Z_DSP StC_Z_PreLd
            StC_X_PSP StC_X_NSP StC_Y_PSP StC_Y_NSP StC_Z_PSP StC_Z_NSP StC_X_M StC_Y_M StC_Z_M StC_Omni_M|StC_XY_M
            StC_X_K StC_Y_K StC_Z_K StC_X_C StC_Y_C StC_Z_C StC_X_KS StC_Y_KS StC_Z_KS StC_X_CS StC_Y_CS StC_Z_CS
            Use_F_TBL NKInpSt X F_X Y F_Y Z F_Z
            """)
        .Refused("StC_CMODE", "semi-active and active control")
        .WithoutEffect(
            "StC_CChan StC_SA_MODE StC_X_C_HIGH StC_X_C_LOW StC_Y_C_HIGH StC_Y_C_LOW StC_Z_C_HIGH StC_Z_C_LOW "
            + "StC_X_C_BRAKE StC_Y_C_BRAKE StC_Z_C_BRAKE",
            "they serve StC_CMODE")
        .WithoutEffect(
            "L_X B_X area_X area_ratio_X headLossCoeff_X rho_X L_Y B_Y area_Y area_ratio_Y headLossCoeff_Y rho_Y",
            "they serve liquid columns, which are refused")
        .WithoutEffect("PrescribedForcesCoordSys|PrescribedForcesCoord PrescribedForcesFile",
            "they serve prescribed loads, which are refused")
        .WithoutEffect("Echo", KeywordClasses.NoListings);
}
