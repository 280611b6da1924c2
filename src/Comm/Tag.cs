namespace ClusterFarm.Comm;

/// <summary>What a message is about. Messages from one rank with one tag arrive in the order in which they were sent.</summary>
public enum Tag
{
    /// <summary>Wake planes, to the ranks whose cells or turbine boxes they touch.</summary>
    Planes,

    /// <summary>A layer of nodes for a neighbour.</summary>
    Halo,

    /// <summary>Partial sums, to a plane's owner.</summary>
    Sums,

    /// <summary>Values for a row of the farm's table.</summary>
    Row,

    /// <summary>A piece of a wind field that is being written.</summary>
    Field,

    /// <summary>The super controller's inputs and commands.</summary>
    Control,

    /// <summary>Ambient wind.</summary>
    Ambient,

    /// <summary>Positions and loads of shared moorings.</summary>
    Mooring,

    /// <summary>Timings and warnings, for the closing report.</summary>
    Report,

    /// <summary>Agreement on writing or restoring a checkpoint.</summary>
    Checkpoint,

    /// <summary>Reserved: the sender has failed.</summary>
    Failed,

    /// <summary>Reserved: the last word on a connection. This tag stays last.</summary>
    Leaving,
}
