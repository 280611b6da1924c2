using System.Runtime.InteropServices;
using static MPI.Unsafe;

namespace ClusterFarm.Comm.Transports;

/// <summary>
/// The libraries with MPICH's binary interface (MPICH, Intel MPI, MVAPICH, Cray MPICH, MS-MPI), through MPI.NET. Transfers use its
/// low-level layer, which unlike its request objects allocates nothing.
/// </summary>
internal sealed class Mpich : IMpi
{
    private readonly MPI.Environment environment;

    public Mpich(nint library)
    {
        // MPI.NET imports msmpi.dll by name.
        NativeLibrary.SetDllImportResolver(
            typeof(MPI.Environment).Assembly, (name, _, _) => name.StartsWith("msmpi", StringComparison.Ordinal) ? library : 0);

        // No arguments: MPI.NET would pass them without their terminators.
        string[]? arguments = null;
        environment = new(ref arguments, MPI.Threading.Funneled);
        (Rank, Size) = (MPI.Communicator.world.Rank, MPI.Communicator.world.Size);
        Collectives = new(library, new(sizeof(int), MPI_COMM_WORLD, MPI_BYTE, MPI_LONG_LONG, MPI_SUM, InPlace: -1));
    }

    public int Rank { get; }

    public int Size { get; }

    public MpiCalls Collectives { get; }

    public nint StartSend(nint buffer, int length, int to, int tag)
    {
        Check(MPI_Isend(buffer, length, MPI_BYTE, to, tag, MPI_COMM_WORLD, out var request));
        return request;
    }

    public nint StartReceive(nint buffer, int length, int from, int tag)
    {
        Check(MPI_Irecv(buffer, length, MPI_BYTE, from, tag, MPI_COMM_WORLD, out var request));
        return request;
    }

    public bool Probe(out int source, out int tag, out int length)
    {
        Check(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, out var found, out var status));
        (source, tag, length) = (status.MPI_SOURCE, status.MPI_TAG, 0);
        if (found != 0)
        {
            Check(MPI_Get_count(ref status, MPI_BYTE, out length));
        }

        return found != 0;
    }

    public bool IsDone(nint request)
    {
        var handle = (int)request;
        Check(MPI_Test(ref handle, out var done, out _));
        return done != 0;
    }

    public void Dispose() => environment.Dispose();

    public void Abort(int exitCode) => MPI.Environment.Abort(exitCode);

    private static void Check(int code)
    {
        if (code != MPI_SUCCESS)
        {
            throw MPI.Environment.TranslateErrorIntoException(code);
        }
    }
}
