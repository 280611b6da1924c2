using ClusterFarm.Formats.Output;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>Keeps a second run off a case. The operating system holds the lock, so it ends with the process however that ends.</summary>
public sealed class CaseLock : IDisposable
{
    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION
    private static readonly int[] InUse = [11, 35, unchecked((int)0x80070020)];

    private readonly FileStream file;

    /// <summary>Takes the lock.</summary>
    /// <param name="root">The case's path without extension.</param>
    /// <param name="busy">What to say if another process holds it.</param>
    /// <exception cref="InputException">Another run holds it.</exception>
    public CaseLock(string root, string busy = "another run of this case is under way; wait for it to end, or run a copy of the case")
    {
        var path = root + ".lock";
        WasAbandoned = File.Exists(path);
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException failure) when (InUse.Contains(failure.HResult))
        {
            throw new InputException(new(path), busy);
        }
        catch (Exception failure) when (OutputFile.IsRefusal(failure))
        {
            throw OutputFile.CannotWrite(path, failure);
        }
    }

    /// <summary>Whether the run before this one was killed.</summary>
    public bool WasAbandoned { get; }

    /// <summary>Releases the lock and removes its file.</summary>
    public void Dispose() => file.Dispose();
}
