namespace ClusterFarm.Physics;

/// <summary>Takes the rows of a time series.</summary>
public interface IRowSink
{
    /// <summary>Appends one row: the time (s) and one value per channel.</summary>
    void Write(double time, ReadOnlySpan<float> values);
}
