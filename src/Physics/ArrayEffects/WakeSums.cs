using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.ArrayEffects.Rules;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>The running sums of a merging rule on the patches at one x. Taking them clears them.</summary>
internal abstract unsafe class WakeSums
{
    /// <summary>Adds a batch that has been through the volume between two planes.</summary>
    /// <param name="firstVolumeOnly">Whether a turbine's wake may act on a node only once.</param>
    public abstract void Add(PatchBatch batch, ReadOnlySpan<PlaneView> planes, bool firstVolumeOnly, bool hasAmplitude);

    /// <summary>
    /// Writes (Δu, Δv, Δw, amplitude) on the four columns of a strip, whose patches follow each other. If no wake has reached it, it writes
    /// nothing and returns false.
    /// </summary>
    public abstract bool Take(int firstPatch, int columnStride, bool hasAmplitude, Vector4* destination);

    /// <summary>Adds (Δu, Δv, Δw) to the wind on the four columns of a strip, or only its part along each node's own wind.</summary>
    public abstract void Apply(int firstPatch, int columnStride, bool alongWind, Vector4* wind);
}

/// <inheritdoc/>
internal sealed unsafe class WakeSums<TRule>(int patches) : WakeSums where TRule : unmanaged, IMergingRule
{
    private readonly LaneArray<Sums> sums = new(patches);
    private readonly AlignedArray<bool> reached = new(patches);

    [MethodImpl(Lanes.Kernel)]
    public override void Add(PatchBatch batch, ReadOnlySpan<PlaneView> planes, bool firstVolumeOnly, bool hasAmplitude)
    {
        var (located, records) = (batch.Patches, sums.Records);
        var places = batch.Places;
        var isReached = reached.Pointer;
        Lane turbine = planes[0].Turbine + 1;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref located[index];
            ref var node = ref records[places[index].Sums];
            isReached[places[index].Sums] = true;
            Lane inside = patch.Inside;
            if (firstVolumeOnly)
            {
                inside &= ~Equal(node.LastTurbine, turbine);
                node.LastTurbine.Value = Select(inside, turbine, node.LastTurbine);
            }

            node.Rule.Add(new(in patch, inside, planes));
            if (hasAmplitude)
            {
                var amplitude = patch.Amplitude & inside;
                node.SquaredAmplitude.AddProduct(amplitude, amplitude);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    public override bool Take(int firstPatch, int columnStride, bool hasAmplitude, Vector4* destination)
    {
        var isReached = new Span<bool>(reached.Pointer + firstPatch, columnStride / Quads.PerVector);
        if (!isReached.Contains(true))
        {
            return false;
        }

        var records = sums.Records;
        for (var row = 0; row < isReached.Length; row++)
        {
            Lane3 deficit = default;
            Lane amplitude = 0;
            if (isReached[row])
            {
                ref var node = ref records[firstPatch + row];
                deficit = node.Rule.Merged();
                if (hasAmplitude)
                {
                    amplitude = Sqrt(node.SquaredAmplitude);
                    node.SquaredAmplitude.Value = 0;
                }

                Clear(ref node);
                isReached[row] = false;
            }

            Quads.StoreTransposed(deficit.X, deficit.Y, deficit.Z, amplitude, (float*)destination + row * Width, 4 * columnStride);
        }

        return true;
    }

    [MethodImpl(Lanes.Kernel)]
    public override void Apply(int firstPatch, int columnStride, bool alongWind, Vector4* wind)
    {
        var records = sums.Records;
        var isReached = reached.Pointer;
        nint stride = 4 * columnStride;
        var nodes = (float*)wind;
        for (nint patch = firstPatch, end = patch + columnStride / Quads.PerVector; patch < end; patch++, nodes += Width)
        {
            if (!isReached[patch])
            {
                continue;
            }

            ref var node = ref records[patch];
            var deficit = node.Rule.Merged();
            Clear(ref node);
            isReached[patch] = false;
            Lane a = Load(nodes), b = Load(nodes + stride), c = Load(nodes + 2 * stride), d = Load(nodes + 3 * stride);
            Quads.Transpose(ref a, ref b, ref c, ref d);
            var undisturbed = new Lane3(a, b, c);
            if (alongWind)
            {
                // Still air has no direction to project on, and gets no wake.
                var square = undisturbed.Dot(undisturbed);
                deficit = ((undisturbed.Dot(deficit) * (1 / square)) & (square > (float)Tolerances.Negligible)) * undisturbed;
            }

            var disturbed = undisturbed + deficit;
            Quads.StoreTransposed(disturbed.X, disturbed.Y, disturbed.Z, d, nodes, stride);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Clear(ref Sums node)
    {
        node.LastTurbine.Value = 0;
        for (nint field = 0; field < sizeof(TRule) / sizeof(LaneField); field++)
        {
            Unsafe.Add(ref Unsafe.As<TRule, LaneField>(ref node.Rule), field).Value = 0;
        }
    }

    private struct Sums
    {
        public TRule Rule;

        /// <summary>Wake-added turbulence adds in squares under every rule.</summary>
        public LaneField SquaredAmplitude;

        /// <summary>The number, from 1, of the last turbine that acted on the node.</summary>
        public LaneField LastTurbine;
    }
}
