using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>A user's super controller, behind FAST.Farm's five C procedures. Per-turbine arrays are turbine-major.</summary>
public sealed unsafe class SuperController : IDisposable
{
    private const int MessageLength = 1024;
    private const int MostValues = 1 << 24;
    private const int Severe = 3;
    private readonly ForeignLibrary library;
    private readonly int turbines;
    private readonly Action<string> warn;
    private readonly nint update;
    private readonly nint calculate;

    // All arguments are pointers, so everything that the library sees is pinned.
    private readonly int[] counts = GC.AllocateArray<int>((int)Size.Status + 1, pinned: true);
    private readonly byte[] message = GC.AllocateArray<byte>(MessageLength + 1, pinned: true);
    private readonly float[][] arrays = new float[(int)Size.Status][];

    /// <summary>Initialises the controller in a library that exports all of <see cref="Procedures"/>.</summary>
    public SuperController(string path, int turbines, Action<string> warn)
    {
        (library, this.turbines, this.warn) = (ForeignLibrary.Load(path), turbines, warn);
        (update, calculate) = (library.AddressOf("sc_updateStates"), library.AddressOf("sc_calcOutputs"));
        counts[(int)Size.Turbines] = turbines;
        ((delegate* unmanaged<int*, int*, int*, int*, int*, int*, int*, int*, int*, int*, byte*, void>)
            library.AddressOf("sc_init"))(
            N(Size.Turbines), N(Size.GlobalInputs), N(Size.Measurements), N(Size.GlobalParameters), N(Size.Parameters),
            N(Size.GlobalStates), N(Size.States), N(Size.GlobalCommands), N(Size.Commands), N(Size.Status), Text);
        Check("sc_init");
        Allocate();
        Signals = new(*N(Size.Measurements), *N(Size.GlobalCommands), *N(Size.Commands));
        if (*N(Size.GlobalParameters) + *N(Size.Parameters) + Signals.GlobalCommands + Signals.Commands > 0)
        {
            ((delegate* unmanaged<int*, int*, int*, float*, float*, int*, float*, int*, float*, int*, float*, int*, float*,
                int*, byte*, void>)library.AddressOf("sc_getInitData"))(
                N(Size.Turbines), N(Size.GlobalParameters), N(Size.Parameters), A(Size.GlobalParameters), A(Size.Parameters),
                N(Size.GlobalCommands), A(Size.GlobalCommands), N(Size.Commands), A(Size.Commands),
                N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States), N(Size.Status), Text);
            Check("sc_getInitData");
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

    /// <summary>The symbols that a library must export.</summary>
    public static IReadOnlyList<string> Procedures { get; } = ["sc_init", "sc_getInitData", "sc_updateStates", "sc_calcOutputs", "sc_end"];

    /// <summary>The signal counts that the library asked for.</summary>
    public SignalCounts Signals { get; }

    /// <summary>The turbines' signals, which the caller fills.</summary>
    public Span<float> Measurements => arrays[(int)Size.Measurements].AsSpan(0, turbines * Signals.Measurements);

    /// <summary>The latest commands to all turbines.</summary>
    public ReadOnlySpan<float> GlobalCommands => arrays[(int)Size.GlobalCommands].AsSpan(0, Signals.GlobalCommands);

    /// <summary>The latest commands to each turbine.</summary>
    public ReadOnlySpan<float> Commands => arrays[(int)Size.Commands].AsSpan(0, turbines * Signals.Commands);

    private byte* Text => (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(message, 0);

    /// <summary>Computes the commands at a time (s).</summary>
    public void CalculateCommands(double time)
    {
        ((delegate* unmanaged<double*, int*, int*, float*, int*, float*, int*, float*, int*, float*, int*, float*, int*, float*,
            int*, float*, int*, float*, int*, byte*, void>)calculate)(
            &time, N(Size.Turbines), N(Size.GlobalParameters), A(Size.GlobalParameters), N(Size.Parameters), A(Size.Parameters),
            N(Size.GlobalInputs), A(Size.GlobalInputs), N(Size.Measurements), A(Size.Measurements),
            N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States),
            N(Size.GlobalCommands), A(Size.GlobalCommands), N(Size.Commands), A(Size.Commands), N(Size.Status), Text);
        Check("sc_calcOutputs");
    }

    /// <summary>Advances the states from a time (s).</summary>
    public void UpdateStates(double time)
    {
        ((delegate* unmanaged<double*, int*, int*, float*, int*, float*, int*, float*, int*, float*, int*, float*, int*, float*,
            int*, byte*, void>)update)(
            &time, N(Size.Turbines), N(Size.GlobalParameters), A(Size.GlobalParameters), N(Size.Parameters), A(Size.Parameters),
            N(Size.GlobalInputs), A(Size.GlobalInputs), N(Size.Measurements), A(Size.Measurements),
            N(Size.GlobalStates), A(Size.GlobalStates), N(Size.States), A(Size.States), N(Size.Status), Text);
        Check("sc_updateStates");
    }

    /// <summary>Ends the controller. Nothing is left to do about an error from that.</summary>
    public void Dispose() => ((delegate* unmanaged<int*, byte*, void>)library.AddressOf("sc_end"))(N(Size.Status), Text);

    private int* N(Size size) => (int*)Marshal.UnsafeAddrOfPinnedArrayElement(counts, (int)size);

    private float* A(Size size) => (float*)Marshal.UnsafeAddrOfPinnedArrayElement(arrays[(int)size], 0);

    private void Allocate()
    {
        if (*N(Size.GlobalInputs) != 0)
        {
            throw new ModelFailureException(
                $"sc_init asks for nInpGlobal = {*N(Size.GlobalInputs)}, and there are no global inputs; return 0");
        }

        for (var size = Size.GlobalInputs; size < Size.Turbines; size++)
        {
            var length = (long)*N(size) * (size >= Size.Measurements ? turbines : 1);
            if (length is < 0 or > MostValues)
            {
                throw new ModelFailureException($"sc_init asks for an array of {length} values; return counts that give 0 to {MostValues}");
            }

            arrays[(int)size] = GC.AllocateArray<float>((int)length + 1, pinned: true);
        }
    }

    private void Check(string procedure)
    {
        var status = *N(Size.Status);
        if (status == 0)
        {
            return;
        }

        var text = Encoding.Latin1.GetString(message, 0, Math.Max(0, Array.IndexOf(message, (byte)0))).Trim();
        *N(Size.Status) = 0;
        Array.Clear(message);
        if (status is < 0 or >= Severe)
        {
            throw new ModelFailureException($"{procedure} failed with status {status}: {text}");
        }

        warn($"{procedure}: {text}");
    }
}
