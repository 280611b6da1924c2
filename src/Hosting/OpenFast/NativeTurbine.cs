using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Hosting.Guard;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>The one turbine of an OpenFAST library in this process. Every argument of its C routines is a pointer.</summary>
internal sealed unsafe class NativeTurbine(LibrarySetup setup) : IDisposable
{
    // Each struct is an unused pointer, then slots of a float pointer and a length. All four get more room than the largest needs.
    private const int StructRoom = 1024, SlotLength = 16, TextLength = 1025;
    private const int Warning = 2, Fatal = 4;

    // FAST_Update takes commands for the control modes of Simulink and LabVIEW, which get none here.
    private const int ExternalInputs = 51, MostColumns = 100_000;
    private static readonly double[] NoInputs = new double[ExternalInputs];

    // After a crash the library still completes its table first, but may then hang or crash again.
    private const int SecondsToEnd = 30;

    private readonly Guest guest = new("OpenFAST");
    private readonly nint library = NativeLibrary.Load(setup.Library);
    private readonly byte* structs = (byte*)NativeMemory.AllocZeroed(4 * StructRoom + TextLength);
    private int abortLevel = Fatal;
    private bool allocated, initialised, started;

    // The table's row, with the time first; empty if the library does not hand it out.
    private double[] row = [];
    private double timeStep;

    /// <summary>The latest values of the table's channels, without the time.</summary>
    public float[] Channels => [.. row.Skip(1).Select(value => (float)value)];

    /// <summary>What the controller last reported to the super controller.</summary>
    public Span<float> Measurements => Slot(ToSuperController, 0);

    /// <summary>The super controller's commands to this turbine.</summary>
    public Span<float> Commands => Slot(FromSuperController, 0);

    private byte* Turbine => structs;

    private byte* Inflow => structs + StructRoom;

    private byte* ToSuperController => structs + 2 * StructRoom;

    private byte* FromSuperController => structs + 3 * StructRoom;

    private byte* Message => structs + 4 * StructRoom;

    public Span<float> this[TurbineArray array] => Slot(Turbine, (int)array);

    /// <summary>One component of the wind at the wind nodes, to be written before each step.</summary>
    public Span<float> Wind(int axis) => Slot(Inflow, axis);

    public LibraryStatus Initialise()
    {
        int count = 1, status = 0;
        ((delegate* unmanaged<int*, int*, byte*, void>)Routine("FAST_AllocateTurbines"))(&count, &status, Message);
        allocated = status < Fatal;
        if (allocated)
        {
            var deck = stackalloc byte[TextLength];
            deck[Encoding.UTF8.GetBytes(setup.Deck, new Span<byte>(deck, TextLength - 1))] = 0;
            var routine = Routine(OpenFastLibrary.Routines(setup.Interface).Initialise);
            status = setup.Interface == LibraryInterface.OpenFoam
                ? InitialiseOpenFoam(routine, deck)
                : InitialiseExternalInflow(routine, deck);
        }

        var result = Outcome(status);
        initialised = !result.Failed && !Wind(0).IsEmpty;
        row = new double[initialised ? CountColumns() : 0];
        return result.Failed || initialised ? result : new(true, $"it offers no wind nodes. {result.Message}");
    }

    /// <summary>Computes the solution at t = 0 on the first call, and takes a step on each later one.</summary>
    public LibraryStatus Advance()
    {
        var (_, start, step) = OpenFastLibrary.Routines(setup.Interface);
        int index = 0, status = 0, inputCount = ExternalInputs, columnCount = row.Length;
        byte endsEarly = 0;
        fixed (double* inputs = NoInputs, values = row)
        {
            // These two take the same steps as the interface's own routines, and also hand out the channels.
            ReadOnlySpan<nint> shared = [(nint)(&index), (nint)(&inputCount), (nint)(&columnCount), (nint)inputs, (nint)values];
            if (row.Length == 0)
            {
                guest.Call(Routine(started ? step : start), [(nint)(&index), (nint)(&status), (nint)Message]);
            }
            else if (started)
            {
                guest.Call(Routine("FAST_Update"), [.. shared, (nint)(&endsEarly), (nint)(&status), (nint)Message]);
            }
            else
            {
                guest.Call(Routine("FAST_Start"), [.. shared, (nint)(&status), (nint)Message]);
            }
        }

        started = true;
        return guest.HasEnded ? new(Failed: true, guest.Fate, Crashed: true) : Outcome(status);
    }

    /// <summary>Ends the turbine, which writes its binary output.</summary>
    public void Dispose()
    {
        int index = 0, status = 0;
        byte stopProcess = 0;
        if (guest.HasEnded)
        {
            CrashGuard.EndWithin(SecondsToEnd, 1);
        }

        if (initialised)
        {
            ((delegate* unmanaged<int*, byte*, void>)Routine("FAST_End"))(&index, &stopProcess);
        }

        if (allocated)
        {
            ((delegate* unmanaged<int*, byte*, void>)Routine("FAST_DeallocateTurbines"))(&status, Message);
        }

        NativeMemory.Free(structs);
        guest.Dispose();
    }

    private static Span<float> Slot(byte* owner, int index)
    {
        var slot = owner + sizeof(nint) + index * SlotLength;
        return *(float**)slot is null ? default : new(*(float**)slot, *(int*)(slot + sizeof(nint)));
    }

    private nint Routine(string name) => NativeLibrary.GetExport(library, name);

    private LibraryStatus Outcome(int status)
    {
        var words = status < Warning ? "" : ForeignText.Of(new(Message, TextLength));
        return new(status >= Math.Clamp(abortLevel, Warning, Fatal), words);
    }

    /// <summary>
    /// The library does not say how many columns its table has, but FAST_Update complains of a wrong number of them before it complains
    /// of a wrong number of inputs, and takes no step in either case. It checks neither if the run has no step left.
    /// </summary>
    private int CountColumns()
    {
        if (!NativeLibrary.TryGetExport(library, "FAST_Update", out var update) || !(setup.Duration > 2 * timeStep))
        {
            return 0;
        }

        for (var count = 1; count <= MostColumns; count++)
        {
            int index = 0, noInputs = 0, status = 0;
            byte endsEarly = 0;
            double none = 0;
            ((delegate* unmanaged<int*, int*, int*, double*, double*, byte*, int*, byte*, void>)update)(
                &index, &noInputs, &count, &none, &none, &endsEarly, &status, Message);
            var complaint = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(Message);
            if (complaint.IndexOf("size of OutputAry"u8) < 0)
            {
                return complaint.IndexOf("size of InputAry"u8) >= 0 ? count : 0;
            }
        }

        return 0;
    }

    private int InitialiseOpenFoam(nint routine, byte* deck)
    {
        // The name number 0 adds nothing to the output names.
        int index = 0, nameNumber = 0, bladePoints = setup.ForcePoints, towerPoints = setup.TowerPoints, uniformSpacing = 0;
        int globalCount = 0, commandCount = setup.Commands.Length, measurementCount = setup.Measurements;
        int blades = 0, nodes = 0, level = Fatal, status = 0;
        double duration = setup.Duration, step = 0;
        fixed (float* position = setup.Position, globals = (float[])[0], commands = (float[])[.. setup.Commands, 0])
        {
            ((delegate* unmanaged<
                int*, double*, byte*, int*, int*, int*, int*, float*, float*, int*, int*, float*, int*, double*, int*, int*, int*,
                byte*, byte*, byte*, byte*, int*, byte*, void>)routine)(
                &index, &duration, deck, &nameNumber, &globalCount, &commandCount, &measurementCount, globals, commands,
                &bladePoints, &towerPoints, position, &level, &step, &blades, &nodes, &uniformSpacing,
                Turbine, Inflow, ToSuperController, FromSuperController, &status, Message);
        }

        (abortLevel, timeStep) = (level, step);
        return status;
    }

    private int InitialiseExternalInflow(nint routine, byte* deck)
    {
        // Any driver step but −1 would replace the deck's DT_Out.
        int index = 0, nameNumber = 0, bladePoints = setup.ForcePoints, towerPoints = setup.TowerPoints, uniformSpacing = 0;
        int inflowType = 0, blades = 0, nodes = 0, towerNodes = 0, level = Fatal, status = 0;
        double duration = setup.Duration, driverStep = -1, step = 0;
        var root = stackalloc byte[TextLength];
        fixed (float* position = setup.Position)
        {
            ((delegate* unmanaged<
                int*, double*, byte*, int*, byte*, int*, int*, float*, int*, double*, double*, int*, int*, int*, int*, int*,
                byte*, byte*, int*, byte*, void>)routine)(
                &index, &duration, deck, &nameNumber, root, &bladePoints, &towerPoints, position, &level, &driverStep, &step,
                &inflowType, &blades, &nodes, &towerNodes, &uniformSpacing, Turbine, Inflow, &status, Message);
        }

        (abortLevel, timeStep) = (level, step);
        if (status > 0 && status < level && Wind(0).IsEmpty)
        {
            FillStructsAfterWarning();
        }

        return status;
    }

    // At a mere warning, this interface returns with the turbine set up but the structs empty. Its own routine can still fill them.
    private void FillStructsAfterWarning()
    {
        foreach (var symbol in OpenFastLibrary.ModuleSymbols("fast_data", "setexternalinflow_pointers"))
        {
            if (NativeLibrary.TryGetExport(library, symbol, out var routine))
            {
                var numberFromOne = 1;
                ((delegate* unmanaged<int*, byte*, byte*, void>)routine)(&numberFromOne, Turbine, Inflow);
            }
        }
    }
}
