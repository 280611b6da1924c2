namespace ClusterFarm.Engine;

/// <summary>A farm cannot do what it was asked, and is as it was. Every rank throws it alike, so all can go on.</summary>
public sealed class RefusalException(string message) : ArgumentException(message);
