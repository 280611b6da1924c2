using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace ClusterFarm.Studio.Report;

/// <summary>
/// A signal as a page holds it: every value exactly if there is room, and else a band that encloses them all. No row is ever just dropped,
/// which would lose peaks and show false frequencies.
/// </summary>
/// <param name="Stride">The rows in each stretch of the band; 1 if every value is here.</param>
/// <param name="Values">Every value as a 32-bit float, or only one if all are equal.</param>
/// <param name="Band">The least and the greatest value of each stretch, rounded outwards.</param>
internal sealed record Trace(
    int Stride,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] byte[]? Values,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Levels? Band)
{
    private const int FewestStretches = 20;

    public static bool IsConstant(float[] values) => values.AsSpan().IndexOfAnyExcept(values[0]) < 0;

    /// <param name="bytes">The room for it. A value takes four bytes, and so does a stretch.</param>
    public static Trace Of(float[] values, int bytes)
    {
        var stride = (values.Length - 1) / Math.Max(FewestStretches, bytes / sizeof(float)) + 1;
        if (stride == 1 || IsConstant(values))
        {
            return new(1, MemoryMarshal.AsBytes(values.AsSpan(0, IsConstant(values) ? 1 : values.Length)).ToArray(), null);
        }

        var bounds = new float[2 * ((values.Length - 1) / stride + 1)];
        Array.Fill(bounds, float.NaN);
        for (var row = 0; row < values.Length; row++)
        {
            if (float.IsFinite(values[row]))
            {
                var least = 2 * (row / stride);
                bounds[least] = float.MinNumber(bounds[least], values[row]);
                bounds[least + 1] = float.MaxNumber(bounds[least + 1], values[row]);
            }
        }

        return new(stride, null, Levels.Of(bounds, (level, index) => index % 2 == 0 ? Math.Floor(level) : Math.Ceiling(level)));
    }
}
