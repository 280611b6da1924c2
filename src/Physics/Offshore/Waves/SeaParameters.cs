using ClusterFarm.Physics.Numerics;
using MathNet.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>How wave energy is spread over frequency.</summary>
public enum SpectrumKind
{
    /// <summary>One wave.</summary>
    Regular,

    /// <summary>JONSWAP, which includes Pierson-Moskowitz.</summary>
    Jonswap,

    /// <summary>Flat between the cut-offs.</summary>
    WhiteNoise,
}

/// <summary>A range of angular frequency (rad/s), ends included.</summary>
public readonly record struct Band(double Low, double High)
{
    /// <summary>Whether a frequency lies in the range.</summary>
    public bool Contains(double frequency) => frequency >= Low && frequency <= High;
}

/// <summary>A long-crested sea.</summary>
/// <param name="Duration">The least time after which the sea repeats (s).</param>
/// <param name="Step">The step at which it is tabulated (s).</param>
/// <param name="Height">The significant height, or that of the regular wave (m).</param>
/// <param name="Period">The peak period (s).</param>
public sealed record WaveParameters(SpectrumKind Spectrum, double Duration, double Step, double Height, double Period)
{
    /// <summary>JONSWAP's peak-shape parameter γ.</summary>
    public double PeakShape { get; init; } = 1;

    /// <summary>The frequencies outside which an irregular sea has no energy.</summary>
    public Band CutOff { get; init; } = new(0, double.PositiveInfinity);

    /// <summary>The direction of travel (rad), from +x towards +y.</summary>
    public double Heading { get; init; }

    /// <summary>The phase of a regular wave at the origin (rad), or null for a random one.</summary>
    public double? Phase { get; init; }

    /// <summary>Whether amplitudes are random as well as phases.</summary>
    public bool RandomAmplitudes { get; init; }

    /// <summary>The first seed.</summary>
    public int Seed { get; init; }

    /// <summary>The second seed, which selects xoshiro256**; null selects RANLUX.</summary>
    public int? SecondSeed { get; init; }

    /// <summary>Where second-order kinematics at difference frequencies are included, if anywhere.</summary>
    public Band? DifferenceBand { get; init; }

    /// <summary>Where second-order kinematics at sum frequencies are included, if anywhere.</summary>
    public Band? SumBand { get; init; }

    /// <summary>The peak-shape parameter that IEC 61400-3 annex B gives a sea of a significant height (m) and peak period (s).</summary>
    public static double StandardPeakShape(double height, double period)
    {
        var gentleness = period / Math.Sqrt(height);
        return gentleness <= 3.6 ? 5 : gentleness >= 5 ? 1 : Math.Exp(5.75 - 1.15 * gentleness);
    }
}

/// <summary>A steady current: three horizontal velocities (m/s), each with its own profile in depth.</summary>
/// <param name="SubSurface">The velocity at the surface of a one-seventh power law from the seabed.</param>
/// <param name="NearSurface">The velocity at the surface of a linear profile that ends at <paramref name="NearSurfaceDepth"/> (m).</param>
public sealed record CurrentProfile(Vec3 SubSurface, Vec3 NearSurface, double NearSurfaceDepth, Vec3 Uniform)
{
    /// <summary>The velocity at a height z ≤ 0 (m) in water of the given depth (IEC 61400-3).</summary>
    public Vec3 At(double z, double depth) =>
        Math.Pow(Math.Max(0, 1 + z / depth), 1.0 / 7) * SubSurface + Math.Max(0, 1 + z / NearSurfaceDepth) * NearSurface + Uniform;
}

/// <summary>The grid from which SeaState interpolates: uniform about the origin in x and y, cosine-spaced in z.</summary>
/// <param name="CountX">The nodes across the whole width in x; likewise y and, over the depth, z.</param>
public sealed record SeaGrid(double HalfWidthX, double HalfWidthY, double Depth, int CountX, int CountY, int CountZ);

/// <summary>Where OpenFAST's releases differ offshore. The defaults are those of 3.5.</summary>
public sealed record OffshoreNumerics
{
    /// <summary>The lowest frequency of the grid carries no wave (4.0).</summary>
    public bool LowestWaveIsEmpty { get; init; }

    /// <summary>White noise has the variance H²/16, not H²/8 (4.0).</summary>
    public bool HalvesWhiteNoise { get; init; }

    /// <summary>Added damping turns with the platform, and the hydrostatic load with its yaw (4.0).</summary>
    public bool LoadsTurnWithPlatform { get; init; }

    /// <summary>Strip coefficients are taken as tabulated, without two mix-ups of columns (4.0).</summary>
    public bool CoefficientsAsTabulated { get; init; }

    /// <summary>Tables are interpolated in time and space by Catmull-Rom cubics, not linearly (5.0).</summary>
    public bool CubicInterpolation { get; init; }
}

/// <summary>The water around one turbine (SI units).</summary>
/// <param name="Depth">The depth below the still-water level.</param>
public sealed record SeaParameters(double Gravity, double Density, double Depth)
{
    /// <summary>The height of still water in the turbine's coordinates.</summary>
    public double Level { get; init; }

    /// <summary>The height of the seabed there.</summary>
    public double Seabed => Level - Depth;

    /// <summary>The waves, or null for still water.</summary>
    public WaveParameters? Waves { get; init; }

    /// <summary>The current, if any.</summary>
    public CurrentProfile? Current { get; init; }

    /// <summary>The grid that kinematics are interpolated from, or null to evaluate them where they are needed.</summary>
    public SeaGrid? Grid { get; init; }

    /// <summary>The release's numerics.</summary>
    public OffshoreNumerics Numerics { get; init; } = new();

    /// <summary>The diameter of the members that diffract waves; 0 if none does.</summary>
    public double DiffractingDiameter { get; init; }

    /// <summary>
    /// Their inertia coefficient at a wavenumber k: 4 / (π (kR)² |H₁′(kR)|), after MacCamy and Fuchs (1954), without the phase lag.
    /// </summary>
    internal double DiffractedInertia(double wavenumber)
    {
        if (DiffractingDiameter == 0)
        {
            return 0;
        }

        var size = wavenumber * DiffractingDiameter / 2;
        var slope = SpecialFunctions.HankelH1(0, size) - SpecialFunctions.HankelH1(1, size) / size;
        return 4 / (Math.PI * size * size * slope.Magnitude);
    }
}
