using ClusterFarm.Physics;

namespace ClusterFarm.Studio.Studies;

/// <summary>Takes the rows of a table that nobody keeps.</summary>
public sealed class NoRows : IRowSink
{
    /// <summary>It serves any number of tables.</summary>
    public static IRowSink Sink { get; } = new NoRows();

    /// <inheritdoc/>
    public void Write(double time, ReadOnlySpan<float> values)
    {
    }
}
