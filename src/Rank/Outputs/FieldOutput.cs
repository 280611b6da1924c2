using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Probes;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Rank.Outputs;

/// <summary>All the wind fields that a deck asks for. The ranks take turns at writing a series, from the last one down.</summary>
internal sealed class FieldOutput : IFarmObserver, IDisposable
{
    private readonly int stride;
    private readonly Owned open = new();
    private readonly List<(WindSlice Slice, IRowSink? Frames)> slices = [];
    private readonly WindVolumes? volumes;
    private readonly FieldSeries? domain;
    private readonly Action<ReadOnlySpan<Vector4>>? writeLayer;

    // Each box is written by its turbine's owner.
    private readonly FieldSeries[] boxes = [];

    public FieldOutput(Communicator world, FarmDeck deck, FarmProbes probes, bool hdf, bool resume, HeldRows rows)
    {
        var wanted = deck.Fields;
        stride = wanted.Stride;
        IReadOnlyList<double>[] coordinates = [wanted.SlicesYZ, wanted.SlicesXZ, wanted.SlicesXY];
        for (var axis = 0; axis < 3; axis++)
        {
            for (var number = 1; number <= coordinates[axis].Count; number++)
            {
                // A slice outside the domain was warned of, and keeps its number.
                var (at, slack) = (coordinates[axis][number - 1], 1e-4 * deck.Domain.Spacing[axis]);
                if (at >= deck.Domain.Origin[axis] - slack && at <= deck.Domain.End[axis] + slack)
                {
                    var slice = probes.Slice(axis, at, NextWriter());
                    var series = world.Rank == NextWriter() ? Open(FieldName.Slice(axis, number), slice.Grid) : null;
                    slices.Add((slice, series is null ? null : rows.Through(new Frames(series, stride * deck.Clock.Step))));
                }
            }
        }

        if (wanted.Volumes)
        {
            volumes = probes.Volumes(NextWriter());
            domain = world.Rank == NextWriter() ? Open(FieldName.Domain, deck.Domain) : null;
            writeLayer = domain is null ? null : domain.Write;
            boxes = [.. probes.Wakes.Select(own => Open(FieldName.Box(own.Turbine + 1), deck.Turbines[own.Turbine].Box))];
        }

        int NextWriter() => world.Size - 1 - slices.Count % world.Size;

        FieldSeries Open(FieldName name, Grid grid) =>
            open.Keep(FieldSeries.Create(deck.Root, name, grid, deck.Clock.Levels, stride, hdf, resume));
    }

    public void Observe(Farm farm)
    {
        if (Math.DivRem(farm.Level, stride) is not (var frame, 0))
        {
            return;
        }

        foreach (var (slice, frames) in slices)
        {
            var wind = slice.Read();
            frames?.Write(farm.Time, MemoryMarshal.Cast<Vector4, float>(wind));
        }

        domain?.BeginFrame(frame, farm.Time);
        volumes?.ReadDomain(writeLayer);
        domain?.EndFrame();
        for (var place = 0; place < boxes.Length; place++)
        {
            Write(boxes[place], volumes!.ReadBox(place, farm.Level), frame, farm.Time);
        }
    }

    public void Dispose() => open.Dispose();

    private static void Write(FieldSeries series, ReadOnlySpan<Vector4> wind, int frame, double time)
    {
        series.BeginFrame(frame, time);
        series.Write(wind);
        series.EndFrame();
    }

    /// <summary>A series that takes its frames as rows, an interval (s) apart.</summary>
    private sealed class Frames(FieldSeries series, double interval) : IRowSink
    {
        public void Write(double time, ReadOnlySpan<float> values) =>
            FieldOutput.Write(series, MemoryMarshal.Cast<float, Vector4>(values), (int)Math.Round(time / interval), time);
    }
}
