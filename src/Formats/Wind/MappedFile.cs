using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Decks;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Formats.Wind;

/// <summary>A file that is mapped into memory, and watched in case another program writes it meanwhile.</summary>
/// <remarks>
/// A file that is written in place would give a mixture of two winds, so a timer looks at each. One that is cut short raises SIGBUS at
/// the next read, which would kill the process without a word; a handler puts zeros in its place, so that the reader can go on far enough
/// to be told. The mapping ends when this object is collected.
/// </remarks>
internal sealed unsafe partial class MappedFile
{
    private const int PeriodMilliseconds = 200, RecentMilliseconds = 10_000, Samples = 32, SampleBytes = 256;

    // Linux's SIGBUS, PROT_READ, and MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS.
    private const int BusError = 7, Readable = 1, ZerosInPlace = 0x32;

    private static readonly List<WeakReference<MappedFile>> Watched = [];
    private static readonly Timer Watch = new(_ => LookAgain(), null, PeriodMilliseconds, Timeout.Infinite);
    private static readonly PosixSignalRegistration? Rescue = CatchBusErrors();
    private static long lastWriteSeen = -RecentMilliseconds;

    private readonly FileStream stream;
    private readonly SafeMemoryMappedViewHandle view;
    private readonly Action changed;
    private readonly uint fingerprint;
    private DateTime written;

    /// <param name="changed">Called, on another thread, once the content is no longer what it was.</param>
    public MappedFile(string path, Action changed)
    {
        (stream, this.changed) = (DeckPath.OpenRead(path, new(path)), changed);
        written = File.GetLastWriteTimeUtc(stream.SafeFileHandle);
        Length = stream.Length;
        fingerprint = Fingerprint();
        view = MapWhole(stream, path);
        lock (Watched)
        {
            Watched.Add(new(this));
        }

        GC.KeepAlive(Rescue);
    }

    public long Length { get; }

    public byte* Start => (byte*)view.DangerousGetHandle();

    /// <summary>Looks at every mapped file now, and returns whether any has lately been written to.</summary>
    public static bool LookAtAll()
    {
        lock (Watched)
        {
            Watched.RemoveAll(static reference => !reference.TryGetTarget(out MappedFile? file) || file.WithdrawIfChanged());
            return Environment.TickCount64 - lastWriteSeen < RecentMilliseconds;
        }
    }

    private static SafeMemoryMappedViewHandle MapWhole(FileStream stream, string path)
    {
        const int NoMemory = 12;
        using var file = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        try
        {
            return file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read).SafeMemoryMappedViewHandle;
        }
        catch (IOException failure) when (failure.HResult == NoMemory)
        {
            // The runtime keeps up to 70 % of such a limit.
            throw new InputException(
                new(path), $"its {stream.Length / 1e6:0} MB cannot be mapped into what is left of the address space; "
                + "raise the limit on that (ulimit -v) by at least three times the size of the wind files");
        }
    }

    private static void LookAgain()
    {
        // On a slow file system the looks become rarer, so that they take a hundredth of the time at most.
        long start = Environment.TickCount64;
        LookAtAll();
        Watch.Change(Math.Max(PeriodMilliseconds, 100 * (Environment.TickCount64 - start)), Timeout.Infinite);
    }

    private static PosixSignalRegistration? CatchBusErrors()
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        // The runtime's own handler would be called first, and ends the process. The reader faults again and again until ours has run;
        // a fault that no wind file explains then takes its usual course.
        SetSignalAction(BusError, 0);
        return PosixSignalRegistration.Create((PosixSignal)BusError, signal => signal.Cancel = LookAtAll());
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetSignalAction(int signal, nint action);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nint length, int protection, int flags, int descriptor, long offset);

    private bool WithdrawIfChanged()
    {
        try
        {
            // A new date alone is harmless: people touch their files to keep them from being purged.
            DateTime date = File.GetLastWriteTimeUtc(stream.SafeFileHandle);
            if (RandomAccess.GetLength(stream.SafeFileHandle) == Length && (date == written || Fingerprint() == fingerprint))
            {
                lastWriteSeen = date == written ? lastWriteSeen : Environment.TickCount64;
                written = date;
                return false;
            }
        }
        catch (IOException)
        {
            // A network file system has lost the file.
        }

        lastWriteSeen = Environment.TickCount64;
        changed();
        if (OperatingSystem.IsLinux())
        {
            Map((nint)Start, (nint)Length, Readable, ZerosInPlace, -1, 0);
        }

        return true;
    }

    private uint Fingerprint()
    {
        Span<byte> sample = stackalloc byte[SampleBytes];
        uint checksum = 0;
        for (int index = 0; index < Samples; index++)
        {
            long offset = Math.Max(Length - SampleBytes, 0) * index / (Samples - 1);
            checksum = CheckpointFile.Checksum(sample[..RandomAccess.Read(stream.SafeFileHandle, sample, offset)], checksum);
        }

        return checksum;
    }
}
