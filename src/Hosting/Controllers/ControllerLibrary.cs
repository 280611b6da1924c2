using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>A controller library that a deck names: its path, its procedure, and the file that it is to read.</summary>
public sealed record ControllerFile(string Path, string Procedure, string InputFile);

/// <summary>
/// One turbine's copy of a controller library. Controllers keep their state in static variables, and the system loads a file only
/// once, so each turbine loads a copy of its own, whose file is gone as soon as it is loaded.
/// </summary>
public sealed unsafe class ControllerLibrary : IControllerLibrary
{
    private const int MessageLength = 1025, NameLength = 12601;

    // Copies of a Fortran controller share one table of open files, in which each looks for a free unit when it starts.
    private static readonly Lock FileTable = new();
    private readonly byte[] inputFile, outputName, message = new byte[MessageLength + 1];
    private readonly int nameLength;
    private readonly string name;
    private readonly Action<string> warn;
    private readonly nint procedure;
    private readonly ForeignLibrary library;

    /// <summary>Loads a copy.</summary>
    /// <param name="outputRoot">The path of the turbine's files without extension.</param>
    /// <param name="warn">Tells the user something once.</param>
    public ControllerLibrary(ControllerFile file, string outputRoot, Action<string> warn)
    {
        (name, this.warn) = (Path.GetFileName(file.Path), warn);
        inputFile = Encoding.UTF8.GetBytes(file.InputFile + '\0');
        byte[] root = Encoding.UTF8.GetBytes(outputRoot + ".SrvD\0");
        (outputName, nameLength) = (new byte[Math.Max(NameLength, root.Length) + 1], root.Length);
        root.CopyTo(outputName, 0);

        // Some clusters forbid programs in the temporary folder, or have none.
        string reason = "";
        foreach (string folder in (ReadOnlySpan<string>)[Path.GetTempPath(), Path.GetDirectoryName(Path.GetFullPath(outputRoot))!])
        {
            string stem = Path.Combine(folder, $"clusterfarm-{Guid.NewGuid():N}");
            try
            {
                library = LoadCopy(file.Path, stem + Path.GetExtension(file.Path));
                procedure = library.AddressOf(file.Procedure);
                Journal = new FileStream(
                    stem, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, FileOptions.DeleteOnClose);
                File.Delete(stem);
                return;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or UnloadableLibraryException)
            {
                reason = failure.Message;
            }
        }

        throw new ModelFailureException(
            $"no private copy of {file.Path} could be loaded ({reason}); set TMPDIR to a folder that allows programs");
    }

    /// <inheritdoc/>
    public Stream Journal { get; }

    /// <inheritdoc/>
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

    /// <inheritdoc/>
    public void Dispose()
    {
        Journal.Dispose();
        library.Unload();
    }

    private static ForeignLibrary LoadCopy(string original, string copy)
    {
        File.Copy(original, copy);
        try
        {
            return ForeignLibrary.Load(copy);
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
