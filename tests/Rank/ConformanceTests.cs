using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

/// <summary>
/// Real decks against FAST.Farm's own results, each run once. A polar wake's front magnifies round-off, so the limits must hold any
/// rounding. Each polar case was therefore run up to 16 times with C_NearWake changed by less than 10⁻⁴. A limit is about twice the
/// largest difference in those runs, which the comments give in the same order.
/// </summary>
public class ConformanceTests
{
    // The ambient wind differs only where a rotor has moved: 0.0005.
    private const string Always = "ambient=0.001 ";

    // Curled and Cartesian wakes have no such front: 0.0095, 0.07, 0.0003, 0.006, 0.19, 0.08, 0.54, 0.52, 0.08.
    private const string Gridded =
        Always + "speed=0.02 position=0.15 rotor=0.001 angle=0.015 other=0.4 mean=0.2 deviation=1.2 fatigue=1.2 history=0.2";

    // 0.035, 0.0007, 0.09, 0, 0.012, 2, 0.27, 0.04, 1.2, 1.8; and 0.15, 0.24, 0.9 behind another rotor.
    private const string Rigid = Always + "speed=0.07 radial=0.002 position=0.2 rotor=0.001 angle=0.03 viscosity=4 other=0.6 mean=0.1 "
        + "deviation=2.5 fatigue=3 struck-mean=0.5 struck-deviation=1 struck-fatigue=3";

    // 0.044, 0.0009, 0.85, 0.054, 0.2, 5.5, 1.9, 0.63, 1.9, 0.57, 0.11
    private const string Flexible = Always + "speed=0.09 radial=0.002 position=1.7 rotor=0.1 angle=0.4 viscosity=10 other=4 "
        + "mean=1 deviation=4 fatigue=1.2 history=0.25 ";

    // The front's blow hardly varies: 0.13, 0.8, 2.2, 0.26.
    private const string EvenBlow = Flexible + "struck-mean=0.5 struck-deviation=3 struck-fatigue=5 struck-history=1";

    // It sets the second tower ringing from side to side, more in some runs than in others: 0.96, 11, 13, 1.
    internal const string UnevenBlow = Flexible + "struck-mean=2 struck-deviation=20 struck-fatigue=25 struck-history=2";

    // It is the second turbine's one large cycle of yaw moment, and has a few distinct sizes: 32.
    private const string LoneBlow = UnevenBlow + " struck-fatigue=50";

    [SkippableTheory]
    [InlineData("polar-steady", Rigid)]
    [InlineData("polar-turbulent-rigid", Rigid)]
    [InlineData("polar-yaw-gust", Rigid)]
    [InlineData("polar-high-thrust", Rigid)]
    [InlineData("bladed-wind", Rigid)]
    [InlineData("polar-turbulent", UnevenBlow)]
    [InlineData("aero-options", UnevenBlow)]
    [InlineData("super-controller", UnevenBlow)]
    [InlineData("multi-inflow", UnevenBlow)]
    [InlineData("vtk-terrain", UnevenBlow)]
    [InlineData("v5-polar", UnevenBlow)]
    [InlineData("iea15-fixed", EvenBlow)]
    [InlineData("monopile-waves", EvenBlow)]
    [InlineData("iea15-beamdyn", EvenBlow)]
    [InlineData("discon-pitch", EvenBlow)]
    [InlineData("discon-one-library", EvenBlow)]
    [InlineData("v5-wake-added-turbulence", EvenBlow)]
    [InlineData("farm-9-v5", UnevenBlow, "B has no table of T2, T3, T4, T6, T7, T8")]
    [InlineData("curl-yaw", Gridded)]
    [InlineData("curl-turbulent", Gridded)]
    [InlineData("cartesian-mann", Gridded)]
    [InlineData("v5-curl", Gridded)]
    [InlineData("farm-9-curl-v5", Gridded)]
    public void A_case_agrees_on_three_MPI_ranks_and_gives_the_same_bytes_without_a_launcher(
        string name, string limits, string? notKept = null)
    {
        Shell.Require("mpiexec.mpich");
        using var farm = new ConformanceCase(name);
        Shell.Run(farm.Folder, "mpiexec.mpich", "-n", "3", Paths.Executable, "case.fstf").AssertSuccess();
        farm.Compare(limits).AssertHolds(notKept);
        var overRanks = Results.Take(farm.Folder);

        Shell.Run(farm.Folder, Paths.Executable, "case.fstf", "--threads", "1").AssertSuccess();

        Assert.Equal(overRanks, Results.Take(farm.Folder));
    }

    /// <summary>FloatingFarmTests runs these on other numbers of ranks.</summary>
    [SkippableTheory]
    [InlineData("floating-waves", UnevenBlow)]
    [InlineData("floating-shared", LoneBlow)]
    public void A_floating_case_agrees(string name, string limits) => AssertAgrees(name, limits, []);

    [SkippableTheory]
    [InlineData("polar-turbulent", UnevenBlow)]
    [InlineData("curl-yaw", Gridded)]
    public void A_case_agrees_without_AVX_512(string name, string limits) =>
        AssertAgrees(name, limits, new() { ["DOTNET_EnableAVX512"] = "0" });

    private static void AssertAgrees(string name, string limits, Dictionary<string, string> environment)
    {
        using var farm = new ConformanceCase(name);
        Shell.Run(farm.Folder, environment, Paths.Executable, "case.fstf").AssertSuccess();
        farm.Compare(limits).AssertHolds();
    }
}
