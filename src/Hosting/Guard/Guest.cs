using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Hosting.Guard;

/// <summary>
/// One piece of foreign code, in whose name libraries are loaded and procedures called. Where there is no guard, the same calls are
/// made plainly.
/// </summary>
internal sealed unsafe class Guest : IDisposable
{
    /// <summary>The arguments of the longest procedure, the super controller's <c>sc_calcOutputs</c>.</summary>
    public const int MostArguments = 20;

    private readonly bool isGuarded = CrashGuard.IsAvailable;
    private State* state = (State*)NativeMemory.AllocZeroed((nuint)sizeof(State));

    /// <param name="title">What a message calls it, such as "turbine 2: the controller libdiscon.so".</param>
    public Guest(string title) => state->Epitaph = Marshal.StringToCoTaskMemUTF8(
        $"error: {title} crashed or called exit while being loaded or unloaded, or beyond recovery\n");

    internal enum Ending
    {
        None,
        Signal,
        Exit,

        /// <summary>An exit whose status could not be seen.</summary>
        UnseenExit,
    }

    /// <summary>Whether its code has crashed or called exit. It must not be called again.</summary>
    public bool HasEnded => state->Ending != Ending.None;

    /// <summary>What it did then, as a sentence's verb.</summary>
    public string Fate => state->Ending switch
    {
        Ending.Signal => $"crashed with {NameOfSignal(state->Code)}",
        Ending.Exit => $"called exit({state->Code}), as Fortran's STOP and run-time errors do",
        _ => "called exit",
    };

    /// <exception cref="UnloadableLibraryException">The system refuses it.</exception>
    public ForeignLibrary Load(string path)
    {
        if (!isGuarded)
        {
            return ForeignLibrary.Load(path);
        }

        var handle = CrashGuard.Open(state, path, out var refusal);
        return handle != 0 ? new(handle) : throw new UnloadableLibraryException(Marshal.PtrToStringUTF8(refusal)!);
    }

    public void Unload(ForeignLibrary library)
    {
        if (isGuarded)
        {
            CrashGuard.Close(state, library.Handle);
        }
        else
        {
            NativeLibrary.Free(library.Handle);
        }
    }

    /// <summary>Calls a C procedure whose arguments are all pointers. Ask <see cref="HasEnded"/> afterwards.</summary>
    [SkipLocalsInit]
    public void Call(nint procedure, ReadOnlySpan<nint> arguments)
    {
        // In C's calling conventions a procedure that takes fewer arguments ignores the rest.
        var a = stackalloc nint[MostArguments];
        arguments.CopyTo(new(a, MostArguments));
        if (isGuarded)
        {
            CrashGuard.Call(state, procedure, a);
            return;
        }

        ((delegate* unmanaged[Cdecl]<
            nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, void>)
            procedure)(
            a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15], a[16], a[17], a[18],
            a[19]);
    }

    /// <summary>Frees its state, unless the guard may still look at it.</summary>
    public void Dispose()
    {
        if (state is not null && !HasEnded && state->HasThreads == 0)
        {
            Marshal.FreeCoTaskMem(state->Epitaph);
            NativeMemory.Free(state);
        }

        state = null;
    }

    // Linux's numbers, since the guard runs nowhere else.
    private static string NameOfSignal(int number) => number switch
    {
        4 => "an illegal instruction (SIGILL)",
        5 => "a trap (SIGTRAP)",
        6 => "an abort (SIGABRT)",
        7 => "a bus error (SIGBUS)",
        8 => "an arithmetic error (SIGFPE)",
        11 => "a bad memory access or a stack overflow (SIGSEGV)",
        _ => $"signal {number}",
    };

    /// <summary>The <c>struct guest</c> of guard.c.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct State
    {
        public Ending Ending;
        public int Code, HasThreads;
        public nint Caller, Epitaph;
    }
}
