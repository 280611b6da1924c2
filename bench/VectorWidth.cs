using System.Runtime.Intrinsics.X86;

namespace ClusterFarm.Bench;

/// <summary>A width of the kernels' vectors, and the settings of .NET that hold the program to it.</summary>
internal sealed record VectorWidth(string Name, params string[] Settings)
{
    private const string NoAvx512 = "DOTNET_EnableAVX512=0";

    // 128 bits with a fused multiply-add are what Arm has; without one, what x86 had before AVX2.
    private static readonly VectorWidth Bits512 = new("512"), Bits256 = new("256", NoAvx512);
    private static readonly VectorWidth Bits128 = new("128", NoAvx512, "DOTNET_MaxVectorTBitWidth=128");
    private static readonly VectorWidth WithoutFma = new("128-no-fma", "DOTNET_EnableAVX2=0");

    /// <summary>Those that this processor has, the widest first.</summary>
    public static VectorWidth[] Usual { get; } =
        Avx512F.IsSupported ? [Bits512, Bits256, Bits128] : Avx2.IsSupported ? [Bits256, Bits128] : [new("128")];

    /// <summary>The same, and the slow one that has to be asked for.</summary>
    public static VectorWidth[] Supported { get; } = Avx2.IsSupported ? [.. Usual, WithoutFma] : Usual;
}
