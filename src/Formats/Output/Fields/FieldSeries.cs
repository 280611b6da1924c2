using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>The frames of one wind field, streamed to disk so that nobody holds a whole one. Disposing drops an unfinished frame.</summary>
public abstract class FieldSeries : IDisposable
{
    private protected FieldSeries()
    {
    }

    /// <summary>Makes the series of a field in <c>vtk_ff</c>, beside the case.</summary>
    /// <param name="root">The case's path without extension.</param>
    /// <param name="grid">The nodes. A slice has one along its normal, and its coordinate as the origin there.</param>
    /// <param name="levels">The run's time levels, which with <paramref name="stride"/> set the digits of a frame's number.</param>
    /// <param name="hdf">Write a slice as one VTKHDF file. Volumes are legacy VTK files either way.</param>
    /// <param name="resume">Keep the frames that an earlier run wrote before the first one of this run.</param>
    public static FieldSeries Create(string root, FieldName name, Grid grid, int levels, int stride, bool hdf, bool resume) =>
        !hdf || !name.IsSlice ? new LegacyFieldSeries(name.PathFor(root), name.Caption, grid, (double)levels / stride, resume)
        : RuntimeFeature.IsDynamicCodeSupported ? new HdfSliceSeries(name.PathFor(root) + ".vtkhdf", grid, resume)
        : throw new InputException(new(root), "the native image cannot honour --vtkhdf; start the program as clusterfarm");

    /// <summary>Starts a frame; frames count from 0, and the time is in seconds.</summary>
    public abstract void BeginFrame(int frame, double time);

    /// <summary>Appends the wind (m/s, in X, Y and Z) at the next nodes, x fastest. NaN marks terrain.</summary>
    public abstract void Write(ReadOnlySpan<Vector4> nodes);

    /// <summary>Completes the frame, once every node is written.</summary>
    public abstract void EndFrame();

    /// <summary>Completes the series.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected abstract void Close();
}
