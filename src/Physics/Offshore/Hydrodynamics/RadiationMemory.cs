using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>
/// The retardation functions of Cummins' equation, K(t) = (2/π) ∫ B(ω) cos ωt dω, times the weights of the trapezoidal rule in time.
/// </summary>
internal sealed class RadiationKernel
{
    public const int Lanes = 16;

    public RadiationKernel(PotentialFlowBody body, double step)
    {
        var lags = 2 * FourierLanes.SmoothLength(WaveTrain.CountSteps(body.Memory, step) / 2);
        Blocks = lags / Lanes + 1;
        Weights = new(Blocks * 36);
        var frequencyStep = Math.PI / (lags * step);
        var fourier = new FourierLanes(2 * lags);
        var weights = MemoryMarshal.Cast<Vector512<float>, float>(Weights.Span);
        Span<float> damping = stackalloc float[Lanes];
        for (var first = 0; first < 36; first += Lanes)
        {
            var entries = Math.Min(Lanes, 36 - first);
            fourier.Values.Clear();
            for (var l = 1; l <= lags && l * frequencyStep <= body.Frequencies[^1]; l++)
            {
                // The damping rises from zero below the table.
                var place = Bracket.Find(body.Frequencies, l * frequencyStep);
                var share = Math.Min(1, l * frequencyStep / body.Frequencies[0]) * (l == lags ? 0.5 : 1);
                for (var lane = 0; lane < entries; lane++)
                {
                    damping[lane] = (float)(share * place.Of(body.Damping, 36, first + lane) * 2 / Math.PI * frequencyStep * step);
                }

                fourier.Values[l] = new(Vector512.Create<float>(damping), default);
            }

            fourier.Transform();
            for (var lag = 0; lag <= lags; lag++)
            {
                var value = fourier.Values[lag].Real * (lag == 0 || lag == lags ? 0.5f : 1);
                for (var lane = 0; lane < entries; lane++)
                {
                    weights[(lag / Lanes * 36 + first + lane) * Lanes + lag % Lanes] = value[lane];
                }
            }
        }
    }

    /// <summary>The number of blocks of 16 lags.</summary>
    public int Blocks { get; }

    /// <summary>For each block, the 36 entries by rows, with a lag in each lane (N s/m and the like).</summary>
    public AlignedArray<Vector512<float>> Weights { get; }
}

/// <summary>The load of the waves that a body has radiated: its past velocities convolved with the kernel.</summary>
internal sealed class RadiationMemory(RadiationKernel kernel)
{
    private const int Lanes = RadiationKernel.Lanes;
    private readonly int length = kernel.Blocks * Lanes;

    // Each component's ring is stored twice over, newest first, so that the whole history is one run of memory.
    private readonly float[] history = new float[6 * 2 * kernel.Blocks * Lanes];
    private int newest;

    /// <summary>Remembers the velocity at the end of a step.</summary>
    public void Record(Vec6 velocity)
    {
        newest = (newest == 0 ? length : newest) - 1;
        for (var component = 0; component < 6; component++)
        {
            history[2 * length * component + newest] = history[2 * length * component + newest + length] = (float)velocity[component];
        }
    }

    /// <summary>−∫ K(τ) q̇(t − τ) dτ, where t is the time of the newest velocity.</summary>
    public Vec6 Load()
    {
        Span<Vector512<float>> sums = [default, default, default, default, default, default];
        var weights = kernel.Weights.Span;
        var stride = (nuint)(2 * length);
        for (var block = 0; block < kernel.Blocks; block++)
        {
            ref var past = ref history[newest + block * Lanes];
            var (surge, sway) = (Vector512.LoadUnsafe(ref past), Vector512.LoadUnsafe(ref past, stride));
            var (heave, roll) = (Vector512.LoadUnsafe(ref past, 2 * stride), Vector512.LoadUnsafe(ref past, 3 * stride));
            var (pitch, yaw) = (Vector512.LoadUnsafe(ref past, 4 * stride), Vector512.LoadUnsafe(ref past, 5 * stride));
            for (var component = 0; component < 6; component++)
            {
                var row = weights.Slice(36 * block + 6 * component, 6);
                sums[component] -= row[0] * surge + row[1] * sway + row[2] * heave + (row[3] * roll + row[4] * pitch + row[5] * yaw);
            }
        }

        return new(
            new(Vector512.Sum(sums[0]), Vector512.Sum(sums[1]), Vector512.Sum(sums[2])),
            new(Vector512.Sum(sums[3]), Vector512.Sum(sums[4]), Vector512.Sum(sums[5])));
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("radiation.newest", ref newest);
        for (var component = 0; component < 6; component++)
        {
            var ring = history.AsSpan(2 * length * component, length);
            archive.Sync("radiation.velocities", ring);
            ring.CopyTo(history.AsSpan(2 * length * component + length));
        }
    }
}
