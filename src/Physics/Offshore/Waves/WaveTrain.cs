using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>
/// One term of the sea. With E = exp i(ωt − k·x), the elevation is Re(Elevation E) and the velocity potential is
/// Re(i Potential E) cosh k(z + h) / cosh kh.
/// </summary>
/// <param name="Index">The frequency as a multiple of the grid's.</param>
internal readonly record struct Wave(int Index, double Frequency, double Wavenumber, Complex Elevation, Complex Potential);

/// <summary>The first-order waves that one turbine meets, on OpenFAST's frequency grid and with its random phases.</summary>
public sealed class WaveTrain
{
    /// <summary>Draws the sea, and shifts its phases to those at <paramref name="origin"/> (m).</summary>
    public WaveTrain(SeaParameters sea, Vec3 origin)
    {
        Sea = sea;
        if (sea.Waves is not { } waves)
        {
            return;
        }

        Length = 2 * FourierLanes.SmoothLength((int)Math.Ceiling(CountSteps(waves.Duration, waves.Step) / 2.0));
        Step = waves.Step;
        var distance = origin.X * Math.Cos(waves.Heading) + origin.Y * Math.Sin(waves.Heading);
        using var random = (waves.SecondSeed is { } second ? WaveRandom.Xoshiro(waves.Seed, second) : WaveRandom.Ranlux(waves.Seed))
            .GetEnumerator();
        double Draw() => random.MoveNext() ? random.Current : 0;

        // Every frequency takes its two draws, whether it carries a wave or not.
        for (var index = 1; index < Length / 2; index++)
        {
            var size = Draw();
            while (size == 0)
            {
                size = Draw();
            }

            var phase = 2 * Math.PI * Draw();
            var frequency = index * FrequencyStep;
            var amplitude = index == 1 && sea.Numerics.LowestWaveIsEmpty ? 0 : Amplitude(waves, index, size);
            if (amplitude > 0)
            {
                var wavenumber = Wavenumber(frequency, sea.Gravity, sea.Depth);
                var elevation = Complex.FromPolarCoordinates(amplitude, (waves.Phase ?? phase) - wavenumber * distance);
                Waves.Add(new(index, frequency, wavenumber, elevation, sea.Gravity / frequency * elevation));
            }
        }
    }

    /// <summary>The number of frequencies that carry a wave.</summary>
    public int Count => Waves.Count;

    internal SeaParameters Sea { get; }

    /// <summary>The steps after which the sea repeats.</summary>
    internal int Length { get; } = 2;

    internal double Step { get; } = 1;

    internal double FrequencyStep => 2 * Math.PI / (Length * Step);

    /// <summary>The waves, by rising frequency.</summary>
    internal List<Wave> Waves { get; } = [];

    /// <summary>The waves with the phases that they have at a place in the turbine's coordinates.</summary>
    internal List<Wave> WavesAt(Vec3 place)
    {
        var distance = new Heading(Sea.Waves?.Heading ?? 0).Turn(Vec3.UnitX).Dot(place);
        return distance == 0 ? Waves : Waves.ConvertAll(wave =>
        {
            var delay = Complex.FromPolarCoordinates(1, -wave.Wavenumber * distance);
            return wave with { Elevation = delay * wave.Elevation, Potential = delay * wave.Potential };
        });
    }

    /// <summary>The steps that cover a duration. The allowance keeps 60 / 0.02 from becoming 3001.</summary>
    internal static int CountSteps(double duration, double step) => Math.Max(1, (int)Math.Ceiling(duration / step - 1e-9));

    /// <summary>The root k (1/m) of the dispersion relation ω² = g k tanh kh, by Newton's method from Eckart's approximation.</summary>
    internal static double Wavenumber(double frequency, double gravity, double depth)
    {
        var deep = frequency * frequency * depth / gravity;
        var kh = deep / Math.Sqrt(Math.Tanh(deep));
        for (var iteration = 0; iteration < 4; iteration++)
        {
            var tanh = Math.Tanh(kh);
            kh -= (kh * tanh - deep) / (tanh + kh * (1 - tanh * tanh));
        }

        return kh / depth;
    }

    /// <summary>The one-sided JONSWAP spectrum (m² s/rad), in the form of IEC 61400-3 annex B.</summary>
    private static double Jonswap(WaveParameters waves, double frequency)
    {
        var peak = 2 * Math.PI / waves.Period;
        var ratio = frequency / peak;
        var distance = (ratio - 1) / (ratio <= 1 ? 0.07 : 0.09);
        var inverseFourth = Math.Pow(ratio, -4);
        return (1 - 0.287 * Math.Log(waves.PeakShape)) * 5 / 16 * waves.Height * waves.Height * inverseFourth / frequency
            * Math.Exp(-1.25 * inverseFourth) * Math.Pow(waves.PeakShape, Math.Exp(-distance * distance / 2));
    }

    private double Amplitude(WaveParameters waves, int index, double uniform)
    {
        if (waves.Spectrum == SpectrumKind.Regular)
        {
            return index == Math.Round(Length * Step / waves.Period, MidpointRounding.AwayFromZero) ? waves.Height / 2 : 0;
        }

        var frequency = index * FrequencyStep;
        if (!waves.CutOff.Contains(frequency))
        {
            return 0;
        }

        var width = Math.Min(waves.CutOff.High, Math.PI / Step) - waves.CutOff.Low;
        var density = waves.Spectrum == SpectrumKind.Jonswap
            ? Jonswap(waves, frequency)
            : waves.Height * waves.Height / ((Sea.Numerics.HalvesWhiteNoise ? 16 : 8) * width);
        return Math.Sqrt(2 * density * FrequencyStep * (waves.RandomAmplitudes ? -Math.Log(uniform) : 1));
    }
}
