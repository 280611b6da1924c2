using System.Numerics;
using System.Runtime.Intrinsics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>The Fourier coefficients of several series on a sea's frequency grid, gathered term by term.</summary>
internal sealed class WaveSpectra(WaveTrain train, int count)
{
    private readonly Complex[]?[] rows = new Complex[train.Length / 2][];

    public WaveTrain Train => train;

    /// <summary>The number of series.</summary>
    public int Count => count;

    /// <summary>The coefficients at one frequency, to be added to: a series is Re Σ c exp(iωt).</summary>
    public Span<Complex> this[int index] => rows[index] ??= new Complex[count];

    public bool Has(int index) => index < rows.Length && rows[index] is not null;
}

/// <summary>Periodic series, tabulated in single precision at the sea's step and interpolated in time, as OpenFAST does.</summary>
internal sealed class WaveTable
{
    private const int Lanes = 16;
    private readonly Vector512<float>[] table;
    private readonly int length, batches;
    private readonly double step;
    private readonly bool cubic;

    public WaveTable(WaveSpectra spectra)
    {
        (length, step, cubic) = (spectra.Train.Length, spectra.Train.Step, spectra.Train.Sea.Numerics.CubicInterpolation);
        batches = (spectra.Count + Lanes - 1) / Lanes;
        table = new Vector512<float>[length * batches];
        var fourier = new FourierLanes(batches > 0 ? length : 0);
        Span<float> real = stackalloc float[Lanes], imaginary = stackalloc float[Lanes];
        for (var batch = 0; batch < batches; batch++)
        {
            for (var index = 0; index < length; index++)
            {
                var row = spectra.Has(index) ? spectra[index][(batch * Lanes)..] : [];
                for (var lane = 0; lane < Lanes; lane++)
                {
                    (real[lane], imaginary[lane]) = lane < row.Length ? ((float)row[lane].Real, (float)row[lane].Imaginary) : (0, 0);
                }

                fourier.Values[index] = new(Vector512.Create<float>(real), Vector512.Create<float>(imaginary));
            }

            fourier.Transform();
            for (var n = 0; n < length; n++)
            {
                table[n * batches + batch] = fourier.Values[n].Real;
            }
        }
    }

    /// <summary>The room that <see cref="Sample"/> needs: the number of series, rounded up to whole vectors.</summary>
    public int Width => batches * Lanes;

    /// <summary>Writes every series' value at a time (s) that is not negative.</summary>
    public void Sample(double time, Span<float> destination)
    {
        var whole = Math.Floor(time / step);
        var (before, start, end, after) = Stencil.Weights(time / step - whole, cubic);
        var n = (int)((long)whole % length);
        var (first, second, third, fourth) = (
            (n + length - 1) % length * batches, n * batches, (n + 1) % length * batches, (n + 2) % length * batches);
        for (var batch = 0; batch < batches; batch++)
        {
            var value = table[second + batch] * (float)start + table[third + batch] * (float)end;
            value = cubic ? value + table[first + batch] * (float)before + table[fourth + batch] * (float)after : value;
            value.CopyTo(destination[(batch * Lanes)..]);
        }
    }
}
