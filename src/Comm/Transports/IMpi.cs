namespace ClusterFarm.Comm.Transports;

/// <summary>Our calls to an MPI library. Single messages are bytes on the world communicator. Disposal is MPI_Finalize.</summary>
internal interface IMpi : IDisposable
{
    int Rank { get; }

    int Size { get; }

    MpiCalls Collectives { get; }

    /// <summary>MPI_Isend; returns the request.</summary>
    nint StartSend(nint buffer, int length, int to, int tag);

    /// <summary>MPI_Irecv; returns the request.</summary>
    nint StartReceive(nint buffer, int length, int from, int tag);

    /// <summary>MPI_Iprobe for any source and tag.</summary>
    bool Probe(out int source, out int tag, out int length);

    /// <summary>MPI_Test. A request that is done is no longer valid.</summary>
    bool IsDone(nint request);

    /// <summary>MPI_Abort.</summary>
    void Abort(int exitCode);
}
