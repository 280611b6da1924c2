using ClusterFarm.Comm.Collectives;

namespace ClusterFarm.Comm.Transports;

/// <summary>Moves messages between ranks, in order for each pair of them, without ever waiting for the other side.</summary>
internal interface ITransport
{
    int Rank { get; }

    int Size { get; }

    MessagePool Pool { get; }

    /// <summary>Whether a transfer to or from this rank is under way.</summary>
    bool IsBusy { get; }

    /// <summary>The collective operations of all ranks. Called once.</summary>
    ICollectives JoinWorld(Endpoint endpoint);

    /// <summary>Starts a transfer, and takes the message over.</summary>
    void Send(int to, Message message);

    /// <summary>Moves transfers on, and appends the messages that have arrived.</summary>
    void Progress(ref MessageQueue arrivals);

    /// <summary>Gives up the processor for about this long, or until a message comes where the transport can tell.</summary>
    void Sleep(TimeSpan duration);

    /// <summary>Ends the run without waiting for the other ranks.</summary>
    void Abort(int exitCode);
}
