namespace ClusterFarm.Physics.Turbines;

/// <summary>The signals between the super controller and one turbine's controller. The farm fills and reads them between steps.</summary>
public sealed class SuperControllerLink(int globalCommands, int commands, int measurements)
{
    /// <summary>Commands that every turbine receives.</summary>
    public float[] GlobalCommands { get; } = new float[globalCommands];

    /// <summary>Commands for this turbine.</summary>
    public float[] Commands { get; } = new float[commands];

    /// <summary>What this turbine's controller last reported.</summary>
    public float[] Measurements { get; } = new float[measurements];
}
