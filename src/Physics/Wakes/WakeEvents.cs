namespace ClusterFarm.Physics.Wakes;

/// <summary>What has happened to a wake that its user should hear of. The wake goes on through all of them.</summary>
[Flags]
public enum WakeEvents
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>A plane left the domain through its top or bottom.</summary>
    LeftVertically = 1,

    /// <summary>The wind met the rotor from behind, so that it shed no deficit.</summary>
    WindFromBehind = 2,

    /// <summary>The thrust coefficient was beyond the near-wake model's range, and was held at its end.</summary>
    ThrustLimited = 4,
}
