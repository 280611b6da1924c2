using ClusterFarm.Studio.Comparison;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.References;

/// <summary>The cases of this folder against FAST.Farm's results for them. README.md describes both.</summary>
public sealed class ReferenceTests : IDisposable
{
    /// <summary>The ambient wind differs only where a rotor has moved: by 0.0002 m/s at most.</summary>
    private const string Always = "ambient=0.0005 ";

    /// <summary>
    /// A polar front magnifies round-off. In 16 runs of each case with C_NearWake changed by less than 10⁻⁴ it once passed a place in
    /// another way, which gave 0.027 m/s, 0.0002 m/s, 0.007 m and 0.04 %. These leave room for a few such rows.
    /// </summary>
    private const string Front = "speed=0.06 radial=0.0005 position=0.1 viscosity=1 angle=0.03 other=0.1 ";

    /// <summary>
    /// The comments give the largest differences measured, in the order of the limits. A limit is about twice that; but up to five times
    /// behind a polar front, and never under a millimetre or a millimetre a second, which is near the files' last digit. The single
    /// turbines' differences come from the two programs' integrators and discretisations.
    /// </summary>
    private static readonly Dictionary<string, string> Limits = new()
    {
        // 0.04, 0.6, 1.9, 0.003; 0.03, 0.05, 0.9, 0.02. The loads in this steady wind are small ripples, stepped at 0.05 s.
        ["polar"] = Front + "rotor=0.001 mean=0.08 deviation=1.2 fatigue=4 history=0.01 "
            + "struck-mean=0.1 struck-deviation=0.3 struck-fatigue=2 struck-history=0.1",

        // 0.0002, 0.04, 0.07, 0.06, 0.01; 0.03, 0.17, 0.23, 0.02
        ["polar-turbulent"] = Front + "rotor=0.001 mean=0.08 deviation=0.15 fatigue=0.15 history=0.03 "
            + "struck-mean=0.1 struck-deviation=0.6 struck-fatigue=1 struck-history=0.1",

        // 0.0009, 0.00001, 0, 0.0012, 0.01, 0.024, 0.17, 1.3, 0.017
        ["curled"] = "speed=0.002 position=0.01 rotor=0.001 angle=0.003 other=0.03 mean=0.05 deviation=0.4 fatigue=2.5 history=0.04",

        // 0.003, 0.027, 0, 0.017, 0.09, 0.09, 0.17, 0.7, 0.07
        ["cartesian"] = "speed=0.005 position=0.06 rotor=0.001 angle=0.04 other=0.2 mean=0.2 deviation=0.4 fatigue=1.4 history=0.14",

        // 0.0006, 0.00005, 0.0008, 0.04, 0.02, 0.05, 0.02, 0.002
        ["controller"] = "speed=0.0015 rotor=0.001 angle=0.002 other=0.08 mean=0.05 deviation=0.1 fatigue=0.05 history=0.005",

        // 0.007, 0.0024, 0.002, 0.4, 0.08, 2.9, 2.4, 0.15
        ["damper"] = "speed=0.015 rotor=0.005 angle=0.005 other=0.8 mean=0.16 deviation=5 fatigue=5 history=0.3",

        // 0.006, 0.007, 0.023, 0.34, 0.7, 1.2, 1.1, 0.12
        ["beamdyn"] = "speed=0.012 rotor=0.015 angle=0.05 other=0.7 mean=1 deviation=2.5 fatigue=2.2 history=0.25",

        // 0.00025, 0.0001, 0.007, 0.007, 0.25, 0.4, 0.8, 0.006
        ["jacket"] = "speed=0.001 rotor=0.001 angle=0.015 other=0.015 mean=0.5 deviation=0.8 fatigue=1.6 history=0.015",

        // 0.005, 0.034, 0.024, 0.13, 0.3, 3.4, 1.6, 0.11
        ["spar"] = "speed=0.01 rotor=0.07 angle=0.05 other=0.25 mean=0.6 deviation=5 fatigue=3 history=0.25",
    };

    private static readonly string Folder = Path.Combine(Paths.Repository, "tests", "References");

    private readonly Scratch scratch = new();

    /// <summary>Every recipe, so that none can lack a test.</summary>
    public static TheoryData<string> Cases => [.. Directory.GetFiles(Folder, "case.toml", SearchOption.AllDirectories)
        .Select(recipe => Path.GetFileName(Path.GetDirectoryName(recipe)!)).Order()];

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void A_case_gives_the_results_of_FAST_Farm(string name) => Run(name, Stage(name)).AssertHolds();

    [SkippableTheory]
    [InlineData("polar", "case.fstf", "k_vShr", "0.0168, 0.2, 3, 25, 0.1")]
    [InlineData("curled", "case.fstf", "k_vShr", "0.0168, 0.2, 3, 25, 0.1")]
    [InlineData("polar-turbulent", "../generic-5mw/AeroDyn.dat", "UA_Mod", "0")]
    public void The_limits_are_narrow_enough_to_show_a_small_change_of_the_physics(string name, string file, string keyword, string value)
    {
        var deck = Stage(name);
        var path = Path.Combine(Path.GetDirectoryName(deck)!, file);
        File.WriteAllText(path, new DeckTemplate(File.ReadAllText(path)).Set(keyword, value).ToString());
        Assert.InRange(Run(name, deck).Differences[0].Share, 3, double.MaxValue);
    }

    /// <summary>Three ranks cut the domain through the wakes, so that halos and partial sums count.</summary>
    private static RunComparison Run(string name, string deck)
    {
        Shell.Run(Path.GetDirectoryName(deck)!, Paths.Executable, "case.fstf", "--threads", "3").AssertSuccess();
        return Agreement.Of(deck, Path.Combine(Folder, name, "fastfarm"), Always + Limits[name]);
    }

    private string Stage(string name)
    {
        Shell.Require("python3");
        Shell.Require("cc");
        return Shell.Run(Paths.Repository, "python3", "scripts/references/stage.py", name, scratch.Folder).AssertSuccess().Output.Trim();
    }
}
