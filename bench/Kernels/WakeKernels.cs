using System.Numerics;
using BenchmarkDotNet.Attributes;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Bench.Kernels;

/// <summary>The work on one plane of a wake. The set-up prints how many nodes and points that is.</summary>
public unsafe class WakeKernels : IDisposable
{
    private readonly long[] sums = new long[PlaneAverager.SumCount];
    private Scene scene = null!;
    private Grid grid = null!;
    private WakeMerger merger = null!;
    private PlaneAverager averager = null!;
    private AlignedArray<Vector4> strip = null!;

    /// <summary>Polar planes have 40 radii 5 m apart, and curled ones 25 radii 10 m apart.</summary>
    [Params("Polar", "Curled")]
    public string Model { get; set; } = "";

    /// <summary>Grows the wake, and assembles its field.</summary>
    [GlobalSetup]
    public void Setup()
    {
        scene = new(WakeModel.Named(Model)!);
        grid = scene.Case.Deck.Domain;
        var (layout, whole) = (scene.Deficits.Layout, GridWindow.Whole(grid));
        merger = new(layout, MergingRule.RootSumSquare, firstVolumeOnly: true, grid.CountX, grid.CountY, grid.CountZ);
        merger.Prepare(scene.Wakes, grid, whole, excluded: -1);
        strip = new(4 * merger.ColumnStride);
        var disks = new AveragingDisks(scene.Case.Deck.Array, grid);
        var wind = new DomainWind(grid, whole, whole, scene.Case.Wind.OpenDomain(whole), layout, scene.Case.Deck.Array, true, null);
        wind.Begin(0, scene.Wakes, disks);
        for (var i = 0; i < grid.CountX; i++)
        {
            wind.Assemble(i);
        }

        averager = new(wind, disks);
        Merge();
        Average();
        Console.WriteLine(
            $"// {Model}, per plane: {merger.NodesMerged / Scene.Planes} nodes, {averager.PointsSampled / Scene.Planes} points");
    }

    /// <summary>Removes the case.</summary>
    [GlobalCleanup]
    public void Dispose()
    {
        scene?.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Merging a volume onto the low-resolution grid.</summary>
    [Benchmark(OperationsPerInvoke = Scene.Planes)]
    public void Merge()
    {
        for (var i = 0; i < grid.CountX; i++)
        {
            merger.Merge(i, 0, merger.Strips, 0, grid.CountZ);
            for (var at = 0; at < merger.Strips; at++)
            {
                if (merger.TryTake(at, out var merged))
                {
                    merged.Write(strip.Pointer);
                }
            }
        }
    }

    /// <summary>Averaging the wind over a plane.</summary>
    [Benchmark(OperationsPerInvoke = Scene.Planes)]
    public void Average()
    {
        foreach (ref readonly var plane in scene.Wakes.Planes)
        {
            averager.Sum(plane, sums);
        }
    }

    /// <summary>Moving and marching a plane, with its share of shedding a new one.</summary>
    [Benchmark(OperationsPerInvoke = Scene.Planes)]
    public void March() => scene.AdvanceWake();
}
