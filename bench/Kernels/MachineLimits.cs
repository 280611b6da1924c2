using System.Runtime.Intrinsics;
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

    /// <summary>One 16-lane multiply-add, among independent ones.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public float MultiplyAdd()
    {
        var x = Vector512.Load(memory.Pointer) / 2;
        Vector512<float> a = x, b = x + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x,
            k = j + x, l = k + x;
        for (var done = 0; done < Operations; done += 12)
        {
            (a, b, c, d) = (Lanes.Fma(a, x, x), Lanes.Fma(b, x, x), Lanes.Fma(c, x, x), Lanes.Fma(d, x, x));
            (e, f, g, h) = (Lanes.Fma(e, x, x), Lanes.Fma(f, x, x), Lanes.Fma(g, x, x), Lanes.Fma(h, x, x));
            (i, j, k, l) = (Lanes.Fma(i, x, x), Lanes.Fma(j, x, x), Lanes.Fma(k, x, x), Lanes.Fma(l, x, x));
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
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
        for (float* at = memory.Pointer, end = at + memory.Length; at < end; at += 16)
        {
            Vector512<float>.One.Store(at);
        }
    }

    private float Read(int lines)
    {
        Vector512<float> even = default, odd = default;
        for (float* at = memory.Pointer, end = at + 16 * lines; at < end; at += 32)
        {
            (even, odd) = (even + Vector512.Load(at), odd + Vector512.Load(at + 16));
        }

        return Vector512.Sum(even + odd);
    }
}
