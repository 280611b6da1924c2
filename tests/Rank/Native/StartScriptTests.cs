using System.Runtime.Intrinsics.X86;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Native;

/// <summary>The script beside two stand-ins: both repeat their arguments, and the portable one puts its name first.</summary>
public sealed class StartScriptTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StartScriptTests()
    {
        Directory.CreateDirectory(scratch["my program"]);
        File.Copy(Path.Combine(Paths.Repository, "src/Rank/Native/clusterfarm.sh"), scratch["my program/clusterfarm"]);
        File.CreateSymbolicLink(scratch["link"], "my program/clusterfarm");
        Compile("portable", "printf(\"portable \");");
        Compile("avx512", "");
    }

    [SkippableFact]
    public void A_run_starts_the_native_image_with_its_arguments_whole_and_returns_its_status()
    {
        Skip.IfNot(Avx512F.VL.IsSupported, "This processor has no AVX-512.");

        Assert.Equal(new(75, "[my init.fstf][--threads][*]", ""), Start("my init.fstf", "--threads", "*"));
    }

    [Theory]
    [InlineData("check", "case.fstf")]
    [InlineData("init", "demo")]
    [InlineData("report", "case.fstf")]
    [InlineData("case.fstf", "--vtkhdf")]
    [InlineData("-h")]
    [InlineData]
    public void What_the_image_lacks_starts_the_portable_program(params string[] arguments) =>
        Assert.Equal(new(75, "portable " + string.Concat(arguments.Select(word => $"[{word}]")), ""), Start(arguments));

    [Theory]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    public void Switching_instructions_off_starts_the_portable_program(string setting) =>
        Assert.Equal("portable [case.fstf]", Shell.Run(scratch.Folder, "env", setting, "sh", "link", "case.fstf").All);

    [Fact]
    public void An_image_that_needs_a_newer_C_library_is_passed_over_in_silence()
    {
        var image = File.ReadAllBytes(scratch["my program/clusterfarm-avx512"]);
        image[image.AsSpan().IndexOf("GLIBC_2."u8) + "GLIBC_".Length] = (byte)'9';
        File.WriteAllBytes(scratch["my program/clusterfarm-avx512"], image);

        Assert.Equal("portable [case.fstf]", Start("case.fstf").All);
    }

    public void Dispose() => scratch.Dispose();

    private Outcome Start(params string[] arguments) => Shell.Run(scratch.Folder, ["sh", "link", .. arguments]);

    private void Compile(string name, string greeting)
    {
        var source = scratch.Write($"{name}.c", $$"""
            #include <stdio.h>
            int main(int count, char **words) { {{greeting}} while (--count) printf("[%s]", *++words); return 75; }
            """);
        Shell.Run(scratch.Folder, "cc", source, "-o", $"my program/clusterfarm-{name}").AssertSuccess();
    }
}
