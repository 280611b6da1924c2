using System.Numerics;
using BenchmarkDotNet.Attributes;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Bench.Kernels;

/// <summary>The turbine, the wind that it and the planes sample, and the numbers that it writes.</summary>
public class TurbineKernels : IDisposable
{
    private const int Steps = 8192;
    private const int Nodes = 1 << 20;
    private const int Numbers = 1024;
    private readonly byte[] text = new byte[64];
    private readonly FortranFormat format = FortranFormat.Parse("ES12.5E2");
    private readonly float[] numbers = [.. Enumerable.Range(0, Numbers).Select(at => MathF.Sin(at) * MathF.Pow(10, at % 9 - 2))];
    private Scene scene = null!;
    private IAmbientGrid ambient = null!;
    private Vector4[] columns = [];
    private int level;
    private int stepsIntoLevel;

    /// <summary>Starts the turbine.</summary>
    [GlobalSetup]
    public void Setup()
    {
        scene = new(WakeModel.Polar);
        var grid = scene.Case.Deck.Domain;
        ambient = scene.Case.Wind.OpenDomain(GridWindow.Whole(grid));
        columns = new Vector4[grid.CountY * Lanes.RoundUp(grid.CountZ, 4)];
    }

    /// <summary>Removes the case.</summary>
    [GlobalCleanup]
    public void Dispose()
    {
        scene?.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>One time step of the flexible turbine, with the wind in its box.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public void TurbineStep()
    {
        var perLevel = (int)Math.Round(scene.Case.Deck.Clock.Step / scene.Case.TurbineDecks[0].TimeStep);
        for (var left = Steps; left > 0;)
        {
            var steps = Math.Min(left, perLevel - stepsIntoLevel);
            scene.Wind.Box.Bind(scene.Box, level, false, scene.Wakes);
            scene.Turbine.Advance(steps, scene.Wind);
            (left, level, stepsIntoLevel) = (left - steps, level + (stepsIntoLevel + steps) / perLevel,
                (stepsIntoLevel + steps) % perLevel);
        }
    }

    /// <summary>Turbulent ambient wind at one low-resolution node.</summary>
    [Benchmark(OperationsPerInvoke = Nodes)]
    public void AmbientNode()
    {
        var grid = scene.Case.Deck.Domain;
        for (var plane = 0; plane < Nodes / columns.Length; plane++)
        {
            ambient.Fill(plane / grid.CountX, 0, plane % grid.CountX, 0, grid.CountY, columns.Length / grid.CountY, columns);
        }
    }

    /// <summary>One number as ES12.5E2.</summary>
    [Benchmark(OperationsPerInvoke = Numbers)]
    public void FormatNumber()
    {
        foreach (var number in numbers)
        {
            format.Write(number, text);
        }
    }
}
