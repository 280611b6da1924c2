using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>What becomes of every keyword and column of SubDyn's file, from release 3.0 to 5.0.</summary>
public static class SubDynKeywords
{
    /// <summary>SubDyn's file.</summary>
    public static readonly KeywordClasses SubDyn = new KeywordClasses("SubDyn's file")
        .Honoured("""
            SttcSolve GuyanLoadCorrection|ExtraMoment FEMMod NDiv CBMod Nmodes JDampings GuyanDampMod RayleighDamp GuyanDampSize
            GuyanDampMat NJoints JointID JointXss JointYss JointZss
            NReact RJointID RctTDXss RctTDYss RctTDZss RctRDXss RctRDYss RctRDZss SSIfile
            NInterf IJointID ItfTDXss ItfTDYss ItfTDZss ItfRDXss ItfRDYss ItfRDZss
            NMembers MemberID MJointID# MPropSetID# MType MSpin COSMID
            NPropSets|NPropSetsCyl|NPropSetsBC NPropSetsRec|NPropSetsBR NXPropSets|NPropSetsX PropSetID YoungE ShearG MatDens XsecD XsecT
            XsecSa XsecSb XsecA XsecAsx XsecAsy XsecJxx XsecJyy XsecJ0 XsecJt NRigidPropSets NCOSMs COSM#
            NCmass CMJointID JMass JMXX JMYY JMZZ JMXY JMXZ JMYZ MCGX MCGY MCGZ
            OutAll OutSwtch TabDelim OutDec OutFmt NMOutputs NOutCnt NodeCnt OutList
            """)
        .Refused("JointType", "hinges and ball joints")
        .Refused("TPID", "several transition pieces")
        .Refused("NCablePropSets NSpringPropSets", "cables and spring members; tables that no member uses are passed over")
        .Refused("SumPrint|SDSum|SSSum OutCBModes OutFEMModes OutCOSM", "a summary file, or files of mode shapes")
        .WithoutEffect("Echo", KeywordClasses.NoListings)
        .WithoutEffect("SDdeltaT IntMethod", "the internal modes take the structure's step, implicitly")
        .WithoutEffect("RBSurge RBSway RBHeave RBRoll RBPitch RBYaw", "they place a floating frame, which is refused")
        .WithoutEffect("JointDirX JointDirY JointDirZ JointStiff", "only hinges use them, which are refused")
        .WithoutEffect("EA T0 CtrlChannel k#", "only cables and spring members use them, which are refused")
        .WithoutEffect("OutSFmt", "it only sets the width of the headings in the module's own table");
}
