namespace ClusterFarm.Comm.Collectives;

/// <summary>The integers that a meeting adds up over the ranks. Its size is fixed, so any meeting matches any other.</summary>
internal sealed class Tally
{
    /// <summary>Room for one count for each bit of the flags of an all-to-all.</summary>
    public const int ValueCount = 32;

    private const int HeadCount = 3;

    /// <summary>All of it, in pinned memory.</summary>
    public long[] Words { get; } = GC.AllocateArray<long>(HeadCount + ValueCount, pinned: true);

    /// <summary>The ranks that have come only to say that they are leaving.</summary>
    public ref long Leaving => ref Words[0];

    /// <summary>Those of them that know of a failure.</summary>
    public ref long AfterFailure => ref Words[1];

    /// <summary>What the back end must know before it can move the data.</summary>
    public ref long Notice => ref Words[2];

    /// <summary>The caller's own.</summary>
    public Span<long> Values => Words.AsSpan(HeadCount);
}
