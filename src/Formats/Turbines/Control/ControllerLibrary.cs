using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>A controller library that a deck names: its path, its procedure, and the file that it is to read.</summary>
internal sealed record LibraryFile(string Path, string Procedure, string InputFile)
{
    /// <summary>Finds the library and its procedure, and records an error if either is missing.</summary>
    public static LibraryFile Read(Deck deck)
    {
        (Entry file, Entry procedure, Entry input) = (deck["DLL_FileName"], deck["DLL_ProcName"], deck["DLL_InFile"]);
        LibraryFile library = new(
            System.IO.Path.GetFullPath(file.NoteContent(file.File())), procedure.Text(), input.NoteContent(input.Path()));
        try
        {
            // The original stays loaded, and with it the libraries that it finds beside itself, which its copies could not.
            procedure.Require(
                NativeLibrary.TryGetExport(NativeLibrary.Load(library.Path), library.Procedure, out _),
                $"is not a symbol of {library.Path}; names are case-sensitive, and a Fortran procedure needs BIND(C)");
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            file.Error($"cannot be loaded ({Reason(failure)}); build the controller for this machine");
        }

        return library;
    }

    /// <summary>The loader's own words, without .NET's advice around them.</summary>
    public static string Reason(Exception failure) =>
        failure.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[^1];
}

/// <summary>
/// One turbine's copy of a controller library. Controllers keep their state in static variables, and the system loads a file only
/// once, so each turbine loads a copy of its own, whose file is gone as soon as it is loaded.
/// </summary>
internal sealed unsafe class ControllerLibrary : IControllerLibrary
{
    private const int MessageLength = 1025, NameLength = 12601;

    // Copies of a Fortran controller share one table of open files, in which each looks for a free unit when it starts.
    private static readonly Lock FileTable = new();
    private readonly byte[] inputFile, outputName, message = new byte[MessageLength + 1];
    private readonly int nameLength;
    private readonly string name;
    private readonly Action<string> warn;
    private readonly nint procedure;
    private nint handle;

    public ControllerLibrary(LibraryFile file, TurbineSite site)
    {
        (name, warn) = (Path.GetFileName(file.Path), site.Warn);
        inputFile = Encoding.UTF8.GetBytes(file.InputFile + '\0');
        byte[] root = Encoding.UTF8.GetBytes(site.OutputRoot + ".SrvD\0");
        (outputName, nameLength) = (new byte[Math.Max(NameLength, root.Length) + 1], root.Length);
        root.CopyTo(outputName, 0);

        // Some clusters forbid programs in the temporary folder, or have none.
        string reason = "";
        foreach (string folder in (ReadOnlySpan<string>)[Path.GetTempPath(), Path.GetDirectoryName(Path.GetFullPath(site.OutputRoot))!])
        {
            string stem = Path.Combine(folder, $"clusterfarm-{Guid.NewGuid():N}");
            try
            {
                handle = LoadCopy(file.Path, stem + Path.GetExtension(file.Path));
                procedure = NativeLibrary.GetExport(handle, file.Procedure);
                Journal = new FileStream(
                    stem, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, FileOptions.DeleteOnClose);
                File.Delete(stem);
                return;
            }
            catch (Exception failure)
                when (failure is IOException or UnauthorizedAccessException or TypeLoadException or BadImageFormatException)
            {
                reason = LibraryFile.Reason(failure);
            }
        }

        throw new ModelFailureException(
            $"no private copy of {file.Path} could be loaded ({reason}); set TMPDIR to a folder that allows programs");
    }

    public Stream Journal { get; }

    public void Invoke(float[] swap, SuperControllerLink? signals, bool replaying)
    {
        (swap[49 - 1], swap[50 - 1], swap[51 - 1], swap[64 - 1]) = (MessageLength, inputFile.Length, nameLength, outputName.Length - 1);
        bool ending = swap[0] < 0;
        int status;
        message[0] = 0;
        if (swap[0] == 1)
        {
            status = Call(swap, signals);
        }
        else
        {
            lock (FileTable)
            {
                status = Call(swap, signals);
            }
        }

        if (status < 0 && !ending)
        {
            throw new ModelFailureException($"the controller {name} reports a failure: {Message()}");
        }

        if (status > 0 && !replaying)
        {
            warn($"the controller {name} says: {Message()}");
        }
    }

    public void Dispose()
    {
        Journal.Dispose();
        NativeLibrary.Free(handle);
        handle = 0;
    }

    private static nint LoadCopy(string original, string copy)
    {
        File.Copy(original, copy);
        try
        {
            return NativeLibrary.Load(copy);
        }
        finally
        {
            // Windows keeps a loaded library's file locked.
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(copy);
            }
        }
    }

    private string Message()
    {
        string text = Encoding.UTF8.GetString(message, 0, Array.IndexOf(message, (byte)0) is >= 0 and int end ? end : MessageLength);
        return string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is { Length: > 0 } words
            ? words
            : "(no message)";
    }

    private int Call(float[] swap, SuperControllerLink? signals)
    {
        int status = 0;
        fixed (float* records = swap)
        fixed (byte* input = inputFile, output = outputName, text = message)
        {
            if (signals is null)
            {
                ((delegate* unmanaged[Cdecl]<float*, int*, byte*, byte*, byte*, void>)procedure)(records, &status, input, output, text);
                return status;
            }

            // An empty array still needs an address, so these are not pinned through their first elements.
            fixed (float* global = &MemoryMarshal.GetArrayDataReference(signals.GlobalCommands),
                own = &MemoryMarshal.GetArrayDataReference(signals.Commands))
            fixed (float* measured = &MemoryMarshal.GetArrayDataReference(signals.Measurements))
            {
                ((delegate* unmanaged[Cdecl]<float*, float*, float*, float*, int*, byte*, byte*, byte*, void>)procedure)(
                    records, global, own, measured, &status, input, output, text);
            }
        }

        return status;
    }
}
