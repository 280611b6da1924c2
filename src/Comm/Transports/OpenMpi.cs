using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>
/// Open MPI 3 to 5, called directly: its handles are addresses of exported objects, where MPI.NET assumes MPICH's integers.
/// Its default error handler ends the job, so the calls' results carry no news.
/// </summary>
internal sealed unsafe class OpenMpi : IMpi
{
    private const string WorldExport = "ompi_mpi_comm_world";
    private const int Any = -1;
    private const int Funneled = 1;

    // While it starts and ends, each rank wakes every 0.1 ms to look for the others. On a shared core that delays the very ranks awaited.
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(10);

    private readonly nint library;
    private readonly nint world;
    private readonly nint bytes;
    private readonly delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> send;
    private readonly delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> receive;
    private readonly delegate* unmanaged<int, int, nint, int*, Status*, int> probe;
    private readonly delegate* unmanaged<Status*, nint, int*, int> count;
    private readonly delegate* unmanaged<nint*, int*, Status*, int> test;

    public OpenMpi(nint library)
    {
        this.library = library;
        (world, bytes) = (Export(WorldExport), Export("ompi_mpi_byte"));
        send = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        receive = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        probe = (delegate* unmanaged<int, int, nint, int*, Status*, int>)Export("MPI_Iprobe");
        count = (delegate* unmanaged<Status*, nint, int*, int>)Export("MPI_Get_count");
        test = (delegate* unmanaged<nint*, int*, Status*, int>)Export("MPI_Test");
        Collectives = new(library, new(sizeof(nint), world, bytes, Export("ompi_mpi_int64_t"), Export("ompi_mpi_op_sum"), InPlace: 1));

        int provided, rank, size;
        Posix.AllowOversleeping(Slack);
        ((delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread"))(0, 0, Funneled, &provided);
        Posix.AllowOversleeping(TimeSpan.Zero);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(world, &rank);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(world, &size);
        (Rank, Size) = (rank, size);
    }

    public int Rank { get; }

    public int Size { get; }

    public MpiCalls Collectives { get; }

    public static bool Recognises(nint library) => NativeLibrary.TryGetExport(library, WorldExport, out _);

    public nint StartSend(nint buffer, int length, int to, int tag)
    {
        nint request;
        send(buffer, length, bytes, to, tag, world, &request);
        return request;
    }

    public nint StartReceive(nint buffer, int length, int from, int tag)
    {
        nint request;
        receive(buffer, length, bytes, from, tag, world, &request);
        return request;
    }

    public bool Probe(out int source, out int tag, out int length)
    {
        var status = default(Status);
        int found, size = 0;
        probe(Any, Any, world, &found, &status);
        if (found != 0)
        {
            count(&status, bytes, &size);
        }

        (source, tag, length) = (status.Source, status.Tag, size);
        return found != 0;
    }

    public bool IsDone(nint request)
    {
        int done;
        test(&request, &done, null);
        return done != 0;
    }

    public void Dispose()
    {
        Posix.AllowOversleeping(Slack);
        ((delegate* unmanaged<int>)Export("MPI_Finalize"))();
    }

    public void Abort(int exitCode) => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(world, exitCode);

    private nint Export(string name) => NativeLibrary.GetExport(library, name);

    [StructLayout(LayoutKind.Sequential, Size = 24)]
    private struct Status
    {
        public int Source;
        public int Tag;
    }
}
