namespace ClusterFarm.Engine;

/// <summary>The settings of a turbine's command.</summary>
[Flags]
public enum CommandKinds
{
    /// <summary>No setting.</summary>
    None = 0,

    /// <summary>A heading.</summary>
    Yaw = 1,

    /// <summary>A limit of the power.</summary>
    PowerLimit = 2,

    /// <summary>An offset of the pitch.</summary>
    PitchOffset = 4,

    /// <summary>A stop or a start.</summary>
    Running = 8,

    /// <summary>Every setting.</summary>
    All = Yaw | PowerLimit | PitchOffset | Running,
}
