using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

/// <summary>The lane type takes its width from the processor, so the narrower ones need processes of their own.</summary>
public partial class VectorWidthTests
{
    private static readonly Dictionary<string, string>[] Narrower =
    [
        new() { ["DOTNET_EnableAVX512"] = "0" },
        new() { ["DOTNET_EnableAVX512"] = "0", ["DOTNET_MaxVectorTBitWidth"] = "128" },
    ];

    /// <summary>The planes of the last case are finer than the wind's grid, so that their cells do not lie in tiles.</summary>
    [SkippableTheory]
    [InlineData(1, 10, 18)]
    [InlineData(2, 20, 10)]
    [InlineData(1, 10, 18, "calibrated")]
    [InlineData(2, 8, 22)]
    public void Every_output_is_byte_identical_at_each_width(int wakeModel, int step, int radii, string physics = "fastfarm")
    {
        Skip.IfNot(Avx2.IsSupported, "the processor has one width");
        using var farm = Overlapping(wakeModel).Set("dr", step).Set("NumRadii", radii)
            .Edit("case.fstf", deck => deck.Append("WakePhysics", physics, "the physics"));
        farm.Run("--threads", "1").AssertSuccess();
        var widest = Results.Take(farm.Folder);

        Assert.True(widest.Count > 3);
        foreach (var settings in Narrower)
        {
            Shell.Run(farm.Folder, settings, Paths.Executable, "case.fstf", "--threads", "2").AssertSuccess();
            Assert.Equal(widest, Results.Take(farm.Folder));
        }
    }

    /// <summary>A kernel that outgrows what the compiler inlines still gives its results, but several times more slowly.</summary>
    [SkippableTheory]
    [InlineData(1, "fastfarm", "PolarLookup")]
    [InlineData(2, "fastfarm", "GridLookup")]
    [InlineData(1, "calibrated", "ShapeLookup")]
    public void No_kernel_is_left_with_a_call_to_an_operation_on_lanes(int wakeModel, string physics, string kernel)
    {
        Skip.IfNot(Avx2.IsSupported, "the listing is read as x86's");
        using var farm = Overlapping(wakeModel).Set("TMax", 4);
        var settings = new Dictionary<string, string>(Narrower[0])
        {
            ["DOTNET_JitDisasm"] = "ClusterFarm.Physics.*:*",
            ["DOTNET_JitStdOutFile"] = farm["listing.txt"],
        };

        Shell.Run(farm.Folder, settings, Paths.Executable, "case.fstf", "--threads", "1", "--physics", physics).AssertSuccess();

        var methods = File.ReadAllText(farm["listing.txt"]).Split("; Assembly listing for method ");
        Assert.Contains(methods, method => method.StartsWith($"ClusterFarm.Physics.ArrayEffects.{kernel}", StringComparison.Ordinal));
        Assert.Empty(methods.Where(method => CallOnLanes().IsMatch(method)).Select(method => method[..method.IndexOf('(')]));
    }

    private static ExampleCase Overlapping(int wakeModel) => SmallFarm.Create(wakeModel).AddTurbulence()
        .Place((0, 0), (60, 40)).Set("TMax", 12).Set("WrDisDT", 12).Set("OutRadii", "0, 1, 2, 3, 4, 5")
        .Channels("case.fstf", "RtVRelT2, WkVelXT1D1, WkVelZT2D1, WkDfVxT1N02D1, TIAmbT2");

    [GeneratedRegex(@"call +\[?ClusterFarm\.Physics\.Numerics\.(Lane|Lane3|LaneInt|LaneField|Lane3Field|Quads|CellLayers|GridTile):")]
    private static partial Regex CallOnLanes();
}
