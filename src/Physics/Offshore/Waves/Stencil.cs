namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>The weights with which SeaState interpolates between four equally spaced values, the second and third bracketing.</summary>
internal static class Stencil
{
    /// <summary>Linear or Catmull-Rom weights at a fraction t. A missing outer value lowers the degree by one.</summary>
    public static (double Before, double Start, double End, double After) Weights(
        double t, bool cubic, bool hasBefore = true, bool hasAfter = true) => (cubic && hasBefore, cubic && hasAfter) switch
        {
            (true, true) => (t * (t * (2 - t) - 1) / 2, (t * t * (3 * t - 5) + 2) / 2, t * (t * (4 - 3 * t) + 1) / 2, t * t * (t - 1) / 2),
            (true, false) => (t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2, 0),
            (false, true) => (0, (t - 1) * (t - 2) / 2, t * (2 - t), t * (t - 1) / 2),
            _ => (0, 1 - t, t, 0),
        };

    /// <summary>The nodes, of <paramref name="count"/>, and their weights for a fractional index, which is clamped to the grid.</summary>
    public static IEnumerable<(int Node, double Weight)> Around(double index, int count, bool cubic)
    {
        index = Math.Clamp(index, 0, count - 1);
        var start = Math.Min((int)index, count - 2);
        var weights = Weights(index - start, cubic, start > 0, start + 2 < count);
        (int Node, double Weight)[] all =
            [(start - 1, weights.Before), (start, weights.Start), (start + 1, weights.End), (start + 2, weights.After)];
        return Array.FindAll(all, entry => entry.Weight != 0);
    }
}
