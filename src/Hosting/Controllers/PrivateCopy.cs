using ClusterFarm.Hosting.Guard;
using ClusterFarm.Physics;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>
/// A library with static variables of its own. Controllers keep their state in those, and the system loads a file only once, so
/// each user loads a copy, whose file is gone as soon as it is loaded. A crash in it is a model failure.
/// </summary>
internal sealed class PrivateCopy : IDisposable
{
    private readonly LibraryImage image;
    private readonly string spareFolder, owner;
    private readonly Guest guest;
    private ForeignLibrary? library;

    /// <param name="owner">Whose copy it is, such as "turbine 2".</param>
    /// <param name="kind">What messages call it before its file's name, such as "the controller".</param>
    /// <param name="spareFolder">Where the copy goes if the temporary folder will not do.</param>
    public PrivateCopy(LibraryImage image, string owner, string kind, string spareFolder)
    {
        (this.image, this.spareFolder, this.owner, Title) = (image, spareFolder, owner, $"{kind} {Path.GetFileName(image.Path)}");
        guest = new($"{owner}: {Title}");
        Folder = Load();
    }

    public string Title { get; }

    /// <summary>The folder that took the copy.</summary>
    public string Folder { get; }

    /// <summary>
    /// Whether libraries are still to be told of their end, and unloaded. After a crash they are not: they share their run-time
    /// libraries with the one that crashed, which may hold a lock there for ever.
    /// </summary>
    public static bool AreEndedProperly => !CrashGuard.HasSeenCrash;

    /// <summary>A path for a file that nobody else has.</summary>
    public static string UniquePath(string folder) => Path.Combine(folder, $"clusterfarm-{Guid.NewGuid():N}");

    /// <summary>The address of a procedure, which holds until <see cref="Renew"/>.</summary>
    public nint AddressOf(string procedure) => library!.Value.AddressOf(procedure);

    /// <summary>Calls a procedure whose arguments are all pointers.</summary>
    /// <param name="occasion">What a message says of the call, such as "in its first call".</param>
    public void Call(nint procedure, ReadOnlySpan<nint> arguments, string occasion)
    {
        if (!guest.HasEnded)
        {
            guest.Call(procedure, arguments);
        }

        if (guest.HasEnded)
        {
            throw new ModelFailureException($"{occasion}, {Title} {guest.Fate}");
        }
    }

    /// <summary>Replaces the copy with one that has never been called.</summary>
    public void Renew()
    {
        Unload();
        Load();
    }

    /// <summary>Makes the library's last call, and disposes of the copy. A crash names the owner, since nobody else is left to.</summary>
    public void EndWith(Action lastCall)
    {
        try
        {
            lastCall();
        }
        catch (ModelFailureException failure)
        {
            throw new ModelFailureException($"{owner}: {failure.Message}");
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        Unload();
        guest.Dispose();
    }

    private void Unload()
    {
        if (library is { } loaded && AreEndedProperly)
        {
            guest.Unload(loaded);
        }

        library = null;
    }

    // Some clusters forbid programs in the temporary folder, or have none.
    private string Load()
    {
        var (bytes, reason) = (image.Bytes, "");
        foreach (var folder in (ReadOnlySpan<string>)[Path.GetTempPath(), spareFolder])
        {
            var path = UniquePath(folder) + Path.GetExtension(image.Path);
            try
            {
                File.WriteAllBytes(path, bytes);
                library = guest.Load(path);
                return folder;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or UnloadableLibraryException)
            {
                reason = failure.Message;
            }
            finally
            {
                // Windows keeps a loaded library's file locked.
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.Delete(path);
                }
            }
        }

        throw new ModelFailureException(
            $"no private copy of {image.Path} could be loaded ({reason}); set TMPDIR to a folder that allows programs");
    }
}
