using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Checks;

/// <summary>What a farm cannot ask of turbines that run in an OpenFAST library.</summary>
internal static class LibraryLimits
{
    public static void Check(Fleet fleet, RunControl? control, FarmClock? clock)
    {
        if (control is null || fleet.Turbines.OfType<LibraryTurbineDeck>().FirstOrDefault() is not { } turbine)
        {
            return;
        }

        Refuse(control.SharedMooring is not null, "Mod_SharedMooring", "which takes no loads on a platform; use 0");
        Refuse(
            control.SharesSea && fleet.Turbines.Any(other => other is LibraryTurbineDeck { IsOffshore: true }),
            "Mod_WaveField", "which cannot shift a turbine's waves; use 1");
        Refuse(
            control.SuperController is not null && turbine.Model.Library.Interface != LibraryInterface.OpenFoam,
            "UseSC", "which has no super controller from release 4.1 on; use a 3.5 library");
        if (control.CheckpointTime <= clock?.Duration)
        {
            fleet.Deck["ChkptTime"].Warn($"gives no checkpoints: {LibraryTurbine.NoCheckpoints}");
        }

        void Refuse(bool asked, string keyword, string reason)
        {
            if (asked)
            {
                fleet.Deck[keyword].Error($"cannot work with --openfast-library, {reason}, or leave the option out");
            }
        }
    }
}
