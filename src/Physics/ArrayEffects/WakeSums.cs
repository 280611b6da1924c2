using System.Runtime.CompilerServices;
using ClusterFarm.Physics.ArrayEffects.Rules;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Merges wakes by a rule on the patches at one x, and leaves Δu, Δv, Δw and the amplitude of wake-added turbulence as four vectors for
/// each. Where every node lies in one volume at most, the rule's sums need never leave the registers; the bits are the same.
/// </summary>
/// <param name="firstVolumeOnly">Whether a turbine's wake may act on a node only once.</param>
internal abstract unsafe class WakeSums(int patches, bool firstVolumeOnly, bool hasAmplitude)
{
    private readonly AlignedArray<float> merged = new(checked(4 * Width * patches));
    private readonly AlignedArray<uint> reached = new(patches);

    /// <summary>Whether a node was met twice although each was to be met once, so that the merging must begin again.</summary>
    public bool HasOverlap { get; protected set; }

    protected bool FirstVolumeOnly => firstVolumeOnly;

    protected bool HasAmplitude => hasAmplitude;

    protected bool IsLone { get; private set; }

    /// <summary>For each patch, a bit for each lane that a wake has reached.</summary>
    protected uint* Reached => reached.Pointer;

    protected float* Merged => merged.Pointer;

    /// <summary>Starts on a number of patches.</summary>
    /// <param name="isLone">Whether each node is expected to lie in one volume at most.</param>
    public void Begin(int count, bool isLone)
    {
        (IsLone, HasOverlap) = (isLone, false);
        reached.Span[..count].Clear();
    }

    /// <summary>Adds a batch that has been through the volume between two planes.</summary>
    public abstract void Add(PatchBatch batch, ReadOnlySpan<PlaneView> planes);

    /// <summary>Completes some patches that follow each other, once; or returns null if no wake has reached any of them.</summary>
    [MethodImpl(Lanes.Kernel)]
    public float* Finish(int first, int count)
    {
        if (!reached.Span.Slice(first, count).ContainsAnyExcept(0u))
        {
            return null;
        }

        var lanes = reached.Pointer;
        for (nint patch = first, end = first + count; patch < end; patch++)
        {
            if (lanes[patch] == 0)
            {
                Store(Merged + patch * 4 * Width, default, 0);
            }
        }

        if (!IsLone)
        {
            Resolve(first, count);
        }

        return Merged + first * 4 * Width;
    }

    [MethodImpl(Lanes.Inline)]
    protected static void Store(float* patch, in Lane3 deficit, Lane amplitude)
    {
        deficit.X.Store(patch);
        deficit.Y.Store(patch + Width);
        deficit.Z.Store(patch + 2 * Width);
        amplitude.Store(patch + 3 * Width);
    }

    /// <summary>Turns the running sums of the reached ones among some patches into their results.</summary>
    protected abstract void Resolve(int first, int count);
}

/// <inheritdoc/>
internal sealed unsafe class WakeSums<TRule>(int patches, bool firstVolumeOnly, bool hasAmplitude)
    : WakeSums(patches, firstVolumeOnly, hasAmplitude) where TRule : unmanaged, IMergingRule
{
    private readonly LaneArray<Sums> sums = new(patches);

    public override void Add(PatchBatch batch, ReadOnlySpan<PlaneView> planes)
    {
        if (IsLone)
        {
            AddLone(batch, planes);
        }
        else
        {
            Accumulate(batch, planes);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    protected override void Resolve(int first, int count)
    {
        var records = sums.Records;
        var reached = Reached;
        var destination = Merged + first * 4 * Width;
        for (nint patch = first, end = patch + count; patch < end; patch++, destination += 4 * Width)
        {
            if (reached[patch] != 0)
            {
                ref var node = ref records[patch];
                Store(destination, node.Rule.Merged(), HasAmplitude ? Sqrt(node.SquaredAmplitude) : 0);
            }
        }
    }

    /// <summary>The compiler unrolls only loops of up to four turns.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Clear(ref Sums node)
    {
        node.LastTurbine.Value = 0;
        node.SquaredAmplitude.Value = 0;
        ref var first = ref Unsafe.As<TRule, LaneField>(ref node.Rule);
        for (var field = 0; field < sizeof(TRule) / sizeof(Lane3Field); field++)
        {
            Unsafe.Add(ref Unsafe.As<LaneField, Lane3Field>(ref first), field).Value = default;
        }

        for (var field = sizeof(TRule) / sizeof(Lane3Field) * 3; field < sizeof(TRule) / sizeof(LaneField); field++)
        {
            Unsafe.Add(ref first, field).Value = 0;
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Accumulate(PatchBatch batch, ReadOnlySpan<PlaneView> planes)
    {
        var (located, records) = (batch.Patches, sums.Records);
        var places = batch.Places;
        var reached = Reached;
        Lane turbine = planes[0].Turbine + 1;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = located[index];
            nint at = places[index].Sums;
            ref var node = ref records[at];
            if (reached[at] == 0)
            {
                Clear(ref node);
                reached[at] = uint.MaxValue;
            }

            Lane inside = patch.Inside;
            if (FirstVolumeOnly)
            {
                inside &= ~Equal(node.LastTurbine, turbine);
                node.LastTurbine.Value = Select(inside, turbine, node.LastTurbine);
            }

            node.Rule.Add(new(patch, inside, planes));
            if (HasAmplitude)
            {
                var amplitude = patch.Amplitude & inside;
                node.SquaredAmplitude.AddProduct(amplitude, amplitude);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddLone(PatchBatch batch, ReadOnlySpan<PlaneView> planes)
    {
        var located = batch.Patches;
        var places = batch.Places;
        var reached = Reached;
        var merged = Merged;
        uint metTwice = 0;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = located[index];
            Lane inside = patch.Inside, amplitude = 0;
            TRule rule = default;
            rule.Add(new(patch, inside, planes));
            var deficit = rule.Merged();
            if (HasAmplitude)
            {
                amplitude = patch.Amplitude & inside;
                amplitude = Sqrt(amplitude * amplitude);
            }

            nint at = places[index].Sums;
            var destination = merged + at * 4 * Width;
            uint before = reached[at], lanes = Bits(inside);
            if (before != 0)
            {
                metTwice |= before & lanes;
                deficit += new Lane3(Load(destination), Load(destination + Width), Load(destination + 2 * Width));
                amplitude += Load(destination + 3 * Width);
            }

            reached[at] = before | lanes;
            Store(destination, deficit, amplitude);
        }

        HasOverlap |= metTwice != 0;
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
