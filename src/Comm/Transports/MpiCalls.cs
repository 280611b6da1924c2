using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>The constants of a binary interface that the collectives need.</summary>
/// <param name="Width">The bytes of a handle in memory. As an argument, any handle takes one register or stack slot.</param>
internal sealed record MpiHandles(int Width, nint World, nint Byte, nint Int64, nint Sum, nint InPlace);

/// <summary>
/// MPI's immediate collectives, which MPI.NET lacks, called directly in either family of libraries. Each returns its request.
/// All memory that they are given must be pinned.
/// </summary>
internal sealed unsafe class MpiCalls(nint library, MpiHandles handles)
{
    /// <summary>What a library must export for these calls.</summary>
    public static readonly string[] Exports =
    [
        "MPI_Iallreduce", "MPI_Ibcast", "MPI_Igatherv", "MPI_Ialltoallv", "MPI_Ialltoallw", "MPI_Comm_split",
        "MPI_Type_create_hindexed", "MPI_Type_commit", "MPI_Type_free",
    ];

    private readonly nint allReduce = NativeLibrary.GetExport(library, "MPI_Iallreduce");
    private readonly nint broadcast = NativeLibrary.GetExport(library, "MPI_Ibcast");
    private readonly nint gather = NativeLibrary.GetExport(library, "MPI_Igatherv");
    private readonly nint allToAllV = NativeLibrary.GetExport(library, "MPI_Ialltoallv");
    private readonly nint allToAllW = NativeLibrary.GetExport(library, "MPI_Ialltoallw");
    private readonly nint split = NativeLibrary.GetExport(library, "MPI_Comm_split");
    private readonly nint createType = NativeLibrary.GetExport(library, "MPI_Type_create_hindexed");
    private readonly nint commitType = NativeLibrary.GetExport(library, "MPI_Type_commit");
    private readonly nint freeType = NativeLibrary.GetExport(library, "MPI_Type_free");

    public MpiHandles Handles => handles;

    public static nint Address<T>(ReadOnlySpan<T> pinned) => (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned));

    /// <summary>MPI_Iallreduce, in place.</summary>
    public nint StartSum(Span<long> values, nint communicator)
    {
        nint request = 0;
        Check(((delegate* unmanaged<nint, nint, int, nint, nint, nint, nint*, int>)allReduce)(
            handles.InPlace, Address<long>(values), values.Length, handles.Int64, handles.Sum, communicator, &request));
        return request;
    }

    /// <summary>MPI_Ibcast.</summary>
    public nint StartBroadcast(Span<byte> bytes, int root, nint communicator)
    {
        nint request = 0;
        Check(((delegate* unmanaged<nint, int, nint, int, nint, nint*, int>)broadcast)(
            Address<byte>(bytes), bytes.Length, handles.Byte, root, communicator, &request));
        return request;
    }

    /// <summary>MPI_Igatherv.</summary>
    public nint StartGather(ReadOnlySpan<byte> own, Span<byte> all, int[] lengths, int[] starts, int root, nint communicator)
    {
        nint request = 0;
        Check(((delegate* unmanaged<nint, int, nint, nint, nint, nint, nint, int, nint, nint*, int>)gather)(
            Address(own), own.Length, handles.Byte,
            Address<byte>(all), Address<int>(lengths), Address<int>(starts), handles.Byte, root, communicator, &request));
        return request;
    }

    /// <summary>MPI_Ialltoallv, with sizes and places in bytes.</summary>
    public nint StartAllToAll(int[] sent, int[] sentSizes, int[] received, int[] receivedSizes, int[] places, nint communicator)
    {
        nint request = 0;
        Check(((delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, nint, nint, nint*, int>)allToAllV)(
            Address<int>(sent), Address<int>(sentSizes), Address<int>(places), handles.Byte,
            Address<int>(received), Address<int>(receivedSizes), Address<int>(places), handles.Byte, communicator, &request));
        return request;
    }

    /// <summary>MPI_Ialltoallw.</summary>
    public nint StartAllToAll(ScatteredBuffers sent, ScatteredBuffers received, nint communicator)
    {
        nint request = 0;
        Check(((delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, nint, nint, nint*, int>)allToAllW)(
            sent.Base, Address<int>(sent.Items), Address<int>(sent.Displacements), Address<byte>(sent.Types),
            received.Base, Address<int>(received.Items), Address<int>(received.Displacements), Address<byte>(received.Types),
            communicator, &request));
        return request;
    }

    /// <summary>MPI_Comm_split; returns the new communicator.</summary>
    public nint Split(nint communicator, int colour, int key)
    {
        nint part = 0;
        Check(((delegate* unmanaged<nint, int, int, nint*, int>)split)(communicator, colour, key, &part));
        return part;
    }

    /// <summary>A committed datatype for some bytes at a distance from a buffer's address.</summary>
    public nint CreateBlock(nint distance, int length)
    {
        nint type = 0;
        Check(((delegate* unmanaged<int, int*, nint*, nint, nint*, int>)createType)(1, &length, &distance, handles.Byte, &type));
        Check(((delegate* unmanaged<nint*, int>)commitType)(&type));
        return type;
    }

    public void FreeType(Span<byte> handle) => Check(((delegate* unmanaged<nint, int>)freeType)(Address<byte>(handle)));

    private static void Check(int code, [CallerMemberName] string call = "")
    {
        if (code != 0)
        {
            throw new IOException($"the MPI library failed with error {code} in {call}");
        }
    }
}
