using System.Runtime.InteropServices;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>A user's super controller, behind FAST.Farm's five C procedures. Per-turbine arrays are turbine-major.</summary>
internal sealed unsafe class SuperController : IDisposable
{
    private const int MessageLength = 1024;
    private const int MostValues = 1 << 24;
    private const int Information = 1, Severe = 3;
    private readonly PrivateCopy copy;
    private readonly int turbines;
    private readonly Action<string> warn, inform;
    private nint update, calculate;
    private bool isRunning, isDisposed;

    // All arguments are pointers, so everything that the library sees is pinned.
    private readonly int[] counts = GC.AllocateArray<int>((int)Size.Status + 1, pinned: true);
    private readonly byte[] message = GC.AllocateArray<byte>(MessageLength + 1, pinned: true);
    private readonly float[][] arrays = new float[(int)Size.Status][];

    /// <summary>Initialises the controller in a private copy of a library that exports all five.</summary>
    /// <param name="inform">Shows what it says with a status of 1.</param>
    public SuperController(string path, int turbines, Action<string> warn, Action<string> inform)
    {
        (this.turbines, this.warn, this.inform) = (turbines, warn, inform);
        copy = new(new(path), "super controller", "the library", Path.GetDirectoryName(path)!);
        try
        {
            Start();
        }
        catch (ModelFailureException)
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>The integers that the procedures take; most give the length of an array.</summary>
    private enum Size
    {
        GlobalInputs,
        GlobalParameters,
        GlobalStates,
        GlobalCommands,
        Measurements,
        Parameters,
        States,
        Commands,
        Turbines,
        Status,
    }

    /// <summary>The signal counts that the library asked for.</summary>
    public SignalCounts Signals { get; private set; }

    /// <summary>The turbines' signals, which the caller fills.</summary>
    public Span<float> Measurements => arrays[(int)Size.Measurements].AsSpan(0, turbines * Signals.Measurements);

    /// <summary>The latest commands to all turbines.</summary>
    public ReadOnlySpan<float> GlobalCommands => arrays[(int)Size.GlobalCommands].AsSpan(0, Signals.GlobalCommands);

    /// <summary>The latest commands to each turbine.</summary>
    public ReadOnlySpan<float> Commands => arrays[(int)Size.Commands].AsSpan(0, turbines * Signals.Commands);

    /// <summary>Whether it is being given earlier calls again, whose messages have been shown already.</summary>
    public bool IsReplaying { get; set; }

    private nint Text => Marshal.UnsafeAddrOfPinnedArrayElement(message, 0);

    /// <summary>Computes the commands at a time (s).</summary>
    public void CalculateCommands(double time) => Call(
        calculate, "in sc_calcOutputs",
        [
            (nint)(&time), N(Size.Turbines), N(Size.GlobalParameters), A(Size.GlobalParameters), N(Size.Parameters), A(Size.Parameters),
            N(Size.GlobalInputs), A(Size.GlobalInputs), N(Size.Measurements), A(Size.Measurements),
            N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States),
            N(Size.GlobalCommands), A(Size.GlobalCommands), N(Size.Commands), A(Size.Commands), N(Size.Status), Text,
        ]);

    /// <summary>Advances the states from a time (s).</summary>
    public void UpdateStates(double time) => Call(
        update, "in sc_updateStates",
        [
            (nint)(&time), N(Size.Turbines), N(Size.GlobalParameters), A(Size.GlobalParameters), N(Size.Parameters), A(Size.Parameters),
            N(Size.GlobalInputs), A(Size.GlobalInputs), N(Size.Measurements), A(Size.Measurements),
            N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States), N(Size.Status), Text,
        ]);

    /// <summary>Ends the controller, and initialises a fresh copy of it.</summary>
    public void Renew()
    {
        End();
        copy.Renew();
        Start();
    }

    /// <summary>Ends the controller and unloads it.</summary>
    /// <exception cref="ModelFailureException">It crashed in <c>sc_end</c>.</exception>
    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            copy.EndWith(End);
        }
    }

    private nint N(Size size) => Marshal.UnsafeAddrOfPinnedArrayElement(counts, (int)size);

    private nint A(Size size) => Marshal.UnsafeAddrOfPinnedArrayElement(arrays[(int)size], 0);

    private ref int Count(Size size) => ref counts[(int)size];

    private void Start()
    {
        (update, calculate) = (copy.AddressOf("sc_updateStates"), copy.AddressOf("sc_calcOutputs"));
        Array.Clear(counts);
        Count(Size.Turbines) = turbines;
        Call(
            copy.AddressOf("sc_init"), "in sc_init",
            [
                N(Size.Turbines), N(Size.GlobalInputs), N(Size.Measurements), N(Size.GlobalParameters), N(Size.Parameters),
                N(Size.GlobalStates), N(Size.States), N(Size.GlobalCommands), N(Size.Commands), N(Size.Status), Text,
            ]);
        Allocate();
        Signals = new(Count(Size.Measurements), Count(Size.GlobalCommands), Count(Size.Commands));
        if (Count(Size.GlobalParameters) + Count(Size.Parameters) + Signals.GlobalCommands + Signals.Commands > 0)
        {
            Call(
                copy.AddressOf("sc_getInitData"), "in sc_getInitData",
                [
                    N(Size.Turbines), N(Size.GlobalParameters), N(Size.Parameters), A(Size.GlobalParameters), A(Size.Parameters),
                    N(Size.GlobalCommands), A(Size.GlobalCommands), N(Size.Commands), A(Size.Commands),
                    N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States), N(Size.Status), Text,
                ]);
        }

        isRunning = true;
    }

    // Nothing is left to do about an error status from this.
    private void End()
    {
        var isDue = isRunning && PrivateCopy.AreEndedProperly;
        isRunning = false;
        if (isDue)
        {
            copy.Call(copy.AddressOf("sc_end"), [N(Size.Status), Text], "in sc_end");
        }
    }

    private void Allocate()
    {
        if (Count(Size.GlobalInputs) != 0)
        {
            throw new ModelFailureException(
                $"sc_init asks for nInpGlobal = {Count(Size.GlobalInputs)}, and there are no global inputs; return 0");
        }

        for (var size = Size.GlobalInputs; size < Size.Turbines; size++)
        {
            var length = (long)Count(size) * (size >= Size.Measurements ? turbines : 1);
            if (length is < 0 or > MostValues)
            {
                throw new ModelFailureException($"sc_init asks for an array of {length} values; return counts that give 0 to {MostValues}");
            }

            ref var array = ref arrays[(int)size];
            array ??= GC.AllocateArray<float>((int)length + 1, pinned: true);
            if (array.Length != length + 1)
            {
                throw new ModelFailureException("sc_init asks for other counts than it did before, so its state cannot be restored");
            }

            Array.Clear(array);
        }
    }

    private void Call(nint procedure, string occasion, ReadOnlySpan<nint> arguments)
    {
        copy.Call(procedure, arguments, occasion);
        var status = Count(Size.Status);
        if (status == 0)
        {
            return;
        }

        var text = ForeignText.Of(message);
        Count(Size.Status) = 0;
        Array.Clear(message);
        if (status is < 0 or >= Severe)
        {
            throw new ModelFailureException($"{occasion}, {copy.Title} failed with status {status}: {text}");
        }

        if (!IsReplaying)
        {
            (status == Information ? inform : warn)($"{occasion}, {copy.Title} says: {text}");
        }
    }
}
