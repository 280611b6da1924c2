using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

/// <summary>The example, changed so that a short run has merging wakes in a turning wind.</summary>
internal static class SmallFarm
{
    public static ExampleCase Create(int wakeModel = 1)
    {
        var farm = new ExampleCase().Place((0, -30), (200, 20), (380, -60)).Set("TMax", 40).Set("OutFmt", "\"ES16.8E2\"").Set("WrDisDT", 40)
            .Set("NX_Low", 41).Set("NY_Low", 33).Set("NZ_Low", 15).Set("X0_Low", -130).Set("Y0_Low", -320)
            .Set("dX_Low", 20).Set("dY_Low", 20).Set("dZ_Low", 20).Set("OutDist", "63, 189").Set("WindVelX", 290)
            .Set("InflowWind.dat", "WindType", 2).Set("InflowWind.dat", "FileName_Uni", "\"turn.wnd\"")
            .Set("turbine.fst", "OutFmt", "\"ES16.8E2\"");
        File.WriteAllText(farm["turn.wnd"], "0 9 -8 0 0 0.14 0 0\n60 11 14 0.4 0.1 0.2 0 0\n");
        return wakeModel == 1 ? farm : farm.Set("Mod_Wake", wakeModel).Set("DT_Low", 0.5).Set("dr", 10).Set("NumRadii", 18);
    }

    /// <summary>Switches wake-added turbulence on, with a small seeded box.</summary>
    public static ExampleCase AddTurbulence(this ExampleCase farm)
    {
        var random = new Random(1);
        foreach (var component in "uvw")
        {
            File.WriteAllBytes(
                farm[$"box.{component}"], [.. Enumerable.Range(0, 16 * 8 * 8).SelectMany(_ => BitConverter.GetBytes(random.NextSingle()))]);
        }

        return farm.Set("WAT", 2).Set("WAT_BoxFile", "\"box.u\"").Set("WAT_NxNyNz", "16, 8, 8").Set("WAT_DxDyDz", "5, 5, 5");
    }
}
