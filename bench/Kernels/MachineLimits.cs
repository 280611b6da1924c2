using BenchmarkDotNet.Attributes;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Bench.Kernels;

/// <summary>What one core can do at best, for comparison with the kernels.</summary>
public unsafe class MachineLimits
{
    private const int Operations = 12 * 1024;
    private const int CacheLines = 4096;
    private const int MemoryLines = 1 << 21;
    private readonly AlignedArray<float> memory = new(16 * MemoryLines);

    /// <summary>Touches the memory, so that it is real.</summary>
    [GlobalSetup]
    public void Setup() => memory.Span.Fill(1);

    /// <summary>One multiply-add of a whole vector, among independent ones.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public float MultiplyAdd()
    {
        var x = Lane.Load(memory.Pointer) / 2;
        Lane a = x, b = x + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (var done = 0; done < Operations; done += 12)
        {
            a = Lane.Fma(a, x, x);
            b = Lane.Fma(b, x, x);
            c = Lane.Fma(c, x, x);
            d = Lane.Fma(d, x, x);
            e = Lane.Fma(e, x, x);
            f = Lane.Fma(f, x, x);
            g = Lane.Fma(g, x, x);
            h = Lane.Fma(h, x, x);
            i = Lane.Fma(i, x, x);
            j = Lane.Fma(j, x, x);
            k = Lane.Fma(k, x, x);
            l = Lane.Fma(l, x, x);
        }

        return Lane.Greatest(a + b + c + d + e + f + g + h + i + j + k + l);
    }

    /// <summary>Reading 64 bytes from the second-level cache.</summary>
    [Benchmark(OperationsPerInvoke = CacheLines)]
    public float ReadCacheLine() => Read(CacheLines);

    /// <summary>Reading 64 bytes from main memory, in order.</summary>
    [Benchmark(OperationsPerInvoke = MemoryLines)]
    public float ReadMemoryLine() => Read(MemoryLines);

    /// <summary>Writing 64 bytes to main memory, in order.</summary>
    [Benchmark(OperationsPerInvoke = MemoryLines)]
    public void WriteMemoryLine()
    {
        for (float* at = memory.Pointer, end = at + memory.Length; at < end; at += Lane.Width)
        {
            ((Lane)1).Store(at);
        }
    }

    private float Read(int lines)
    {
        Lane even = default, odd = default;
        for (float* at = memory.Pointer, end = at + 16 * lines; at < end; at += 2 * Lane.Width)
        {
            even += Lane.Load(at);
            odd += Lane.Load(at + Lane.Width);
        }

        return Lane.Greatest(even + odd);
    }
}
