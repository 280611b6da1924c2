using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace ClusterFarm.Studio.Report;

/// <summary>The frequencies of a Fourier transform, gathered into bands that are about equally wide on a logarithmic axis.</summary>
/// <param name="Length">The samples that are transformed.</param>
/// <param name="Resolution">The distance between its frequencies (Hz).</param>
/// <param name="Most">The most bands.</param>
internal sealed record FrequencyBands(int Length, double Resolution, int Most)
{
    /// <summary>Each band's first harmonic and the one after its last, from the fundamental to just below Nyquist's frequency.</summary>
    public IEnumerable<(int First, int End)> Harmonics()
    {
        var nyquist = Length / 2;
        for (int first = 1, left = Most; first < nyquist; left--)
        {
            var end = Math.Max(first + 1, (int)Math.Round(first * Math.Pow((double)nyquist / first, 1.0 / left)));
            yield return (first, end);
            first = end;
        }
    }

    /// <summary>The frequency in the middle of each band (Hz).</summary>
    public double[] Centres() => [.. Harmonics().Select(band => Resolution * (band.First + band.End - 1) / 2)];
}

/// <summary>
/// A one-sided power spectral density, by Welch's method (IEEE Trans. Audio Electroacoust. 15, 70, 1967). A band holds the mean of its
/// frequencies, which keeps the variance.
/// </summary>
/// <param name="Logarithms">The logarithm to base 10 of each band's density, in the signal's unit squared per hertz.</param>
internal sealed record Spectrum(FrequencyBands Bands, Levels Logarithms)
{
    private const int ShortestSegment = 16, LongestSegment = 1 << 16, FewestBands = 24, MostBands = 600;

    /// <summary>The spectrum of a signal; null if that is too short, constant, unevenly spaced or has a gap.</summary>
    /// <param name="bytes">The room for it; a band takes two.</param>
    public static Spectrum? Of(ReadOnlySpan<double> times, float[] values, int bytes)
    {
        if (values.Length < 2 * ShortestSegment || !Array.TrueForAll(values, float.IsFinite) || Trace.IsConstant(values)
            || TimeKnot.Of(times).Length > 2 || times[^1] <= times[0])
        {
            return null;
        }

        var length = Math.Min(1 << BitOperations.Log2((uint)values.Length / 2), LongestSegment);
        var step = (times[^1] - times[0]) / (times.Length - 1);
        var bands = new FrequencyBands(length, 1 / (length * step), Math.Clamp(bytes / sizeof(ushort), FewestBands, MostBands));
        var density = Density(values, length, step);
        float[] logarithms = [.. bands.Harmonics().Select(band => (float)Math.Log10(density[band.First..band.End].Average()))];
        return new(bands, Levels.Of(logarithms, (level, _) => Math.Round(level)));
    }

    /// <summary>The mean periodogram of segments that span the signal and overlap by at least half, each less its own mean.</summary>
    private static double[] Density(float[] values, int length, double step)
    {
        var window = Window.HannPeriodic(length);
        var segments = (int)Math.Ceiling(2.0 * (values.Length - length) / length) + 1;
        var scale = 2 * step / (segments * window.Sum(weight => weight * weight));
        var density = new double[length / 2];
        var transform = new Complex[length];
        for (var segment = 0; segment < segments; segment++)
        {
            var samples = new ArraySegment<float>(values, (int)((long)segment * (values.Length - length) / (segments - 1)), length);
            var mean = samples.Average(sample => (double)sample);
            for (var index = 0; index < length; index++)
            {
                transform[index] = (samples[index] - mean) * window[index];
            }

            Fourier.Forward(transform, FourierOptions.NoScaling);
            for (var harmonic = 1; harmonic < density.Length; harmonic++)
            {
                density[harmonic] += scale * transform[harmonic].MagnitudeSquared();
            }
        }

        return density;
    }
}
