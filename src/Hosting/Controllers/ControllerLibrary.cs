using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>A controller library that a deck names, its procedure, and the file that it is to read.</summary>
/// <param name="MessageLength">The room that it is given for a message, with the final NUL.</param>
public sealed record ControllerFile(LibraryImage Image, string Procedure, string InputFile, int MessageLength);

/// <summary>What the farm gives one turbine's controller library.</summary>
/// <param name="Number">The turbine's number, from 1.</param>
/// <param name="OutputRoot">The path of the turbine's files without extension.</param>
/// <param name="Inform">Shows the user what the library says.</param>
public sealed record ControllerSite(int Number, string OutputRoot, Action<string> Inform);

/// <summary>One turbine's copy of a Bladed-style controller library, with the arguments of its procedure.</summary>
public sealed unsafe class ControllerLibrary : IControllerLibrary
{
    // ServoDyn's room for the names and units of 300 logging channels, with the final NUL.
    private const int NameLength = 12601;

    // Some controllers write a long message, or a path with an ending, without asking whether it fits.
    private const int Slack = 4096;

    // Copies of a Fortran controller share one table of open files, in which each looks for a free unit when it starts.
    private static readonly Lock FileTable = new();

    private readonly string procedureName;
    private readonly byte[] inputFile, outputRoot;
    private readonly Action<string> inform;
    private readonly PrivateCopy copy;
    private readonly FencedMemory memory;
    private readonly int nameRoom, messageLength;
    private readonly byte* input, name, message;
    private readonly float* records;
    private nint procedure;
    private bool wasCalled, isRunning, isDisposed;
    private SuperControllerLink? lastSignals;

    /// <summary>Loads a copy.</summary>
    public ControllerLibrary(ControllerFile file, ControllerSite site)
    {
        (procedureName, messageLength, inform) = (file.Procedure, file.MessageLength, site.Inform);
        (inputFile, outputRoot) = (Encoding.UTF8.GetBytes(file.InputFile + '\0'), Encoding.UTF8.GetBytes(site.OutputRoot + ".SrvD\0"));
        copy = new(file.Image, $"turbine {site.Number}", "the controller", Path.GetDirectoryName(Path.GetFullPath(site.OutputRoot))!);
        procedure = copy.AddressOf(procedureName);

        var path = PrivateCopy.UniquePath(copy.Folder);
        Journal = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose);
        File.Delete(path);

        // The records come last, at the fence.
        nameRoom = Math.Max(NameLength, outputRoot.Length);
        memory = new(inputFile.Length + nameRoom + messageLength + 3 * Slack + SwapRecord.Count * sizeof(float));
        input = memory.Start;
        name = input + inputFile.Length + Slack;
        message = name + nameRoom + Slack;
        records = (float*)(message + messageLength + Slack);
    }

    /// <inheritdoc/>
    public Stream Journal { get; }

    /// <inheritdoc/>
    public Span<float> Records => new(records, SwapRecord.Count);

    /// <inheritdoc/>
    public string Title => copy.Title;

    /// <inheritdoc/>
    public void Invoke(SuperControllerLink? signals, bool replaying)
    {
        var isFirst = !wasCalled;
        (wasCalled, isRunning, lastSignals) = (true, false, signals);
        var status = isFirst ? CallAlone(CallKind.First, "in its first call") : Call(CallKind.Step, "in a call");
        if (status < 0)
        {
            throw new ModelFailureException($"{Title} reports a failure: {Message()}");
        }

        // ServoDyn ranks a positive status as information, below every AbortLevel.
        isRunning = true;
        if (status > 0 && !replaying)
        {
            inform($"{Title} says: {Message()}");
        }
    }

    /// <inheritdoc/>
    public void Renew()
    {
        if (wasCalled)
        {
            End();
            wasCalled = false;
            copy.Renew();
            procedure = copy.AddressOf(procedureName);
            Records.Clear();
        }
    }

    /// <summary>Makes the last call, so that the library closes its files, and unloads it.</summary>
    /// <exception cref="ModelFailureException">It crashed in that call. The message names the turbine.</exception>
    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        using (memory)
        using (Journal)
        {
            copy.EndWith(End);
        }
    }

    /// <summary>Makes the last call if one is due. Its status no longer matters.</summary>
    private void End()
    {
        var isDue = isRunning && PrivateCopy.AreEndedProperly;
        isRunning = false;
        if (isDue)
        {
            CallAlone(CallKind.Last, "in its last call");
        }
    }

    private int CallAlone(CallKind kind, string occasion)
    {
        lock (FileTable)
        {
            return Call(kind, occasion);
        }
    }

    private int Call(CallKind kind, string occasion)
    {
        // The name goes both ways: a library that logs answers with its channels' names. So all strings are renewed for each call.
        inputFile.CopyTo(new Span<byte>(input, inputFile.Length));
        outputRoot.CopyTo(new Span<byte>(name, outputRoot.Length));
        *message = 0;
        records[SwapRecord.Status - 1] = (int)kind;
        records[SwapRecord.MessageLength - 1] = messageLength;
        records[SwapRecord.InputFileLength - 1] = inputFile.Length;
        records[SwapRecord.OutputRootLength - 1] = outputRoot.Length;
        records[SwapRecord.NameRoom - 1] = nameRoom;

        var status = 0;
        if (lastSignals is not { } signals)
        {
            copy.Call(procedure, [(nint)records, (nint)(&status), (nint)input, (nint)name, (nint)message], occasion);
            return status;
        }

        // An empty array still needs an address, so these are not pinned through their first elements.
        fixed (float* global = &MemoryMarshal.GetArrayDataReference(signals.GlobalCommands))
        fixed (float* own = &MemoryMarshal.GetArrayDataReference(signals.Commands))
        fixed (float* measured = &MemoryMarshal.GetArrayDataReference(signals.Measurements))
        {
            copy.Call(
                procedure,
                [(nint)records, (nint)global, (nint)own, (nint)measured, (nint)(&status), (nint)input, (nint)name, (nint)message],
                occasion);
        }

        return status;
    }

    private string Message() => ForeignText.Of(new(message, messageLength)) is { Length: > 0 } words ? words : "(no message)";

    /// <summary>The values of the first record.</summary>
    private enum CallKind
    {
        Last = -1,
        First = 0,
        Step = 1,
    }
}
