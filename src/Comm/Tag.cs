namespace ClusterFarm.Comm;

/// <summary>What a message is about. Messages from one rank with one tag arrive in the order in which they were sent.</summary>
public enum Tag
{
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

    /// <summary>Positions and loads of shared moorings.</summary>
    Mooring,

    /// <summary>Timings and warnings, for the closing report.</summary>
    Report,

    /// <summary>A study's jobs, and their results.</summary>
    Study,

    /// <summary>Reserved: the sender has failed.</summary>
    Failed,

    /// <summary>Reserved: the last word on a connection. This tag stays last.</summary>
    Leaving,
}
