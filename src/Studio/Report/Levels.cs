using System.Runtime.InteropServices;

namespace ClusterFarm.Studio.Report;

/// <summary>Numbers packed for a page, two bytes each, from 0 at <paramref name="Low"/> to 65534 at <paramref name="High"/>.</summary>
internal sealed record Levels(float Low, float High, byte[] Bytes)
{
    /// <summary>The level of a number that is missing.</summary>
    public const ushort Missing = ushort.MaxValue;

    /// <param name="round">Makes a whole number of the level at an index.</param>
    public static Levels Of(float[] values, Func<double, int, double> round)
    {
        var known = Array.FindAll(values, float.IsFinite);
        var (low, high) = known.Length > 0 ? (known.Min(), known.Max()) : (0, 0);
        var span = high > low ? (double)high - low : 1;
        ushort[] levels =
        [
            .. values.Select((value, index) =>
                float.IsFinite(value) ? (ushort)round(((double)value - low) / span * (Missing - 1), index) : Missing),
        ];
        return new(low, high, MemoryMarshal.AsBytes(levels.AsSpan()).ToArray());
    }
}
