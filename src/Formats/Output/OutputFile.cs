using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Formats.Output;

/// <summary>A buffered file that grows by whole records: after a failed write it still ends with a whole one.</summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferSize = 32 * 1024, MostKeptOpen = 256;

    // Descriptors belong to the process, so this count does too. Files beyond the limit are opened for each write instead.
    private static int keptOpen;

    private SafeFileHandle? kept;
    private byte[] buffer = [];
    private int buffered;

    private OutputFile(string path, long length) => (Path, Written) = (path, length);

    public string Path { get; }

    /// <summary>The bytes that have reached the file.</summary>
    public long Written { get; private set; }

    public long Length => Written + buffered;

    /// <summary>Whether a write has failed. Nothing more is appended then, so the file has no gap.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Starts an empty file, and its folder if need be.</summary>
    public static OutputFile Create(string path) => Open(path, FileMode.Create, 0);

    /// <summary>Cuts an existing file to a length, and carries on from there.</summary>
    public static OutputFile Resume(string path, long length) =>
        File.Exists(path) && new FileInfo(path).Length >= length ? Open(path, FileMode.Open, length) : throw CannotResume(path);

    public static IOException CannotResume(string path) =>
        new($"{path} is missing, or shorter than at the checkpoint; put the file back, or run again without --restart.");

    /// <summary>
    /// Whether an exception is the file system's refusal. .NET reports a file beyond the size limit as an argument's fault.
    /// </summary>
    public static bool IsRefusal(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    public static IOException CannotWrite(string path, Exception cause) => new($"Cannot write {path}: {cause.Message}", cause);

    /// <summary>Writes a file under another name and then renames it, so that it is never seen in part.</summary>
    public static void Replace(string path, Action<FileStream> write)
    {
        var temporary = path + ".tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, BufferSize))
            {
                write(stream);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            throw CannotWrite(path, failure);
        }
    }

    /// <summary>Room for one record, which becomes part of the file by <see cref="Commit"/>.</summary>
    public Span<byte> Reserve(int length)
    {
        if (buffer.Length - buffered < length)
        {
            Flush();
            buffer = buffer.Length >= length ? buffer : GC.AllocateUninitializedArray<byte>(Math.Max(length, BufferSize));
        }

        return buffer.AsSpan(buffered, length);
    }

    public void Commit(int length) => buffered += length;

    public void Append(ReadOnlySpan<byte> record)
    {
        record.CopyTo(Reserve(record.Length));
        Commit(record.Length);
    }

    public void Append(string text) => Commit(Encoding.UTF8.GetBytes(text, Reserve(Encoding.UTF8.GetByteCount(text))));

    /// <summary>Replaces bytes that have reached the file.</summary>
    public void Overwrite(long offset, ReadOnlySpan<byte> bytes) => Transfer(offset, bytes, toDisk: false);

    /// <summary>Hands the buffer to the operating system; with <paramref name="toDisk"/>, waits until it is stored.</summary>
    public void Flush(bool toDisk = false)
    {
        var length = buffered;
        buffered = 0;
        if (!HasFailed && (length > 0 || toDisk))
        {
            Transfer(Written, buffer.AsSpan(0, length), toDisk);
            Written += length;
        }
    }

    public void Dispose()
    {
        try
        {
            Flush();
        }
        finally
        {
            if (kept is not null)
            {
                kept.Dispose();
                kept = null;
                Interlocked.Decrement(ref keptOpen);
            }
        }
    }

    private static OutputFile Open(string path, FileMode mode, long length)
    {
        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
            var file = new OutputFile(path, length);
            var handle = File.OpenHandle(path, mode, FileAccess.Write, FileShare.ReadWrite);
            CutTo(handle, length);
            if (Interlocked.Increment(ref keptOpen) <= MostKeptOpen)
            {
                file.kept = handle;
            }
            else
            {
                Interlocked.Decrement(ref keptOpen);
                handle.Dispose();
            }

            return file;
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            throw CannotWrite(path, failure);
        }
    }

    private static void CutTo(SafeFileHandle handle, long length)
    {
        if (RandomAccess.GetLength(handle) > length)
        {
            RandomAccess.SetLength(handle, length);
        }
    }

    private void Transfer(long offset, ReadOnlySpan<byte> bytes, bool toDisk)
    {
        SafeFileHandle? handle = null;
        try
        {
            handle = kept ?? File.OpenHandle(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.Write(handle, bytes, offset);
            if (toDisk)
            {
                Disk.Store(handle);
            }
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            HasFailed = true;
            if (handle is not null)
            {
                CutTo(handle, Written);
            }

            throw CannotWrite(Path, failure);
        }
        finally
        {
            if (handle != kept)
            {
                handle?.Dispose();
            }
        }
    }
}
