using System.Runtime.InteropServices;

namespace ClusterFarm.Hosting;

/// <summary>The system refuses to load a library. The message is the loader's own.</summary>
public sealed class UnloadableLibraryException(string message) : Exception(message);

/// <summary>A shared library of the user's, loaded into this process.</summary>
internal readonly struct ForeignLibrary
{
    internal ForeignLibrary(nint handle) => Handle = handle;

    internal nint Handle { get; }

    /// <summary>Loads a library, or finds it loaded.</summary>
    /// <exception cref="UnloadableLibraryException">It, or one that it needs, is missing or not for this machine.</exception>
    public static ForeignLibrary Load(string path)
    {
        try
        {
            return new(NativeLibrary.Load(path));
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The loader's own words come last, after .NET's advice to programmers.
            throw new UnloadableLibraryException(
                failure.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[^1]);
        }
    }

    /// <summary>Whether it has a symbol of this name.</summary>
    public bool Exports(string symbol) => NativeLibrary.TryGetExport(Handle, symbol, out _);

    /// <summary>The address of a symbol that it is known to have.</summary>
    internal nint AddressOf(string symbol) => NativeLibrary.GetExport(Handle, symbol);
}
