using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>All coordinates and then their rates; or, as a derivative, the rates and then the accelerations.</summary>
internal struct State
{
    public const int Coordinates = 32;

    /// <summary>A bit for each quad of the state that the machine uses, and for each that the platform does.</summary>
    public const uint MachineQuads = 0b01110011_01110011, PlatformQuads = 0b00001100_00001100;

    // These vectors only give the state its size and its alignment.
    private InlineArray8<Vector512<double>> storage;

    [UnscopedRef]
    public ref double this[Coordinate coordinate] =>
        ref Unsafe.Add(ref Unsafe.As<InlineArray8<Vector512<double>>, double>(ref storage), (int)coordinate);

    [UnscopedRef]
    public ref double Rate(Coordinate coordinate) => ref this[coordinate + Coordinates];

    /// <summary>Four neighbouring numbers.</summary>
    [UnscopedRef]
    [MethodImpl(Lanes.Inline)]
    public ref Vector256<double> Quad(nint index) => ref Unsafe.Add(ref Unsafe.As<State, Vector256<double>>(ref this), index);

    /// <summary>Four coordinates from one on, in single precision.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector128<float> Four(Coordinate first) => Avx.IsSupported
        ? Avx.ConvertToVector128Single(Vector256.LoadUnsafe(ref this[first]))
        : Vector128.Narrow(Vector128.LoadUnsafe(ref this[first]), Vector128.LoadUnsafe(ref this[first], 2));

    [MethodImpl(Lanes.Inline)]
    public Vector128<float> FourRates(Coordinate first) => Four(first + Coordinates);

    /// <summary>The blades' modal coordinates.</summary>
    [MethodImpl(Lanes.Inline)]
    public BladeTriple Blades() => new(Four(Coordinate.Flap1), Four(Coordinate.Flap2), Four(Coordinate.Edge));

    [MethodImpl(Lanes.Inline)]
    public BladeTriple BladeRates() => new(FourRates(Coordinate.Flap1), FourRates(Coordinate.Flap2), FourRates(Coordinate.Edge));

    /// <summary>Makes this the derivative of a state.</summary>
    /// <param name="solution">The accelerations but the blades', as <see cref="Forms.Solution"/> has them.</param>
    [MethodImpl(Lanes.Kernel)]
    public void SetDerivative(ref State state, in Vector512<float> solution, in BladeTriple blades)
    {
        const int Rates = Coordinates / 4;
        (Quad(0), Quad(1), Quad(2), Quad(3)) = (state.Quad(Rates), state.Quad(Rates + 1), state.Quad(Rates + 2), state.Quad(Rates + 3));
        (Quad(4), Quad(5), Quad(6)) = (state.Quad(Rates + 4), state.Quad(Rates + 5), state.Quad(Rates + 6));
        Vector256<float> machine = solution.GetLower(), platform = solution.GetUpper();
        (Quad(Rates), Quad(Rates + 1)) = (Widen(machine.GetLower()), Widen(machine.GetUpper().WithElement(Forms.Constant - 4, 0)));
        (Quad(Rates + 2), Quad(Rates + 3)) = (Widen(platform.GetLower()), Widen(platform.GetUpper()));
        (Quad(Rates + 4), Quad(Rates + 5), Quad(Rates + 6)) = (Widen(blades.X), Widen(blades.Y), Widen(blades.Z));
    }

    /// <summary>Adding zero hides the signs of the zeros in idle lanes.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Widen(Vector128<float> four) =>
        Vector256.WidenLower((four + Vector128<float>.Zero).ToVector256Unsafe());
}

/// <summary>What acts on the structure at one instant. It is extrapolated in time as a plain list of numbers.</summary>
[StructLayout(LayoutKind.Sequential, Size = Vectors * 64)]
internal struct StructureInput
{
    private const int Vectors = 4;

    /// <summary>The air's load on each blade about the apex, in the blade's axes, and on each of its modes.</summary>
    public BladeTriple BladeForce, BladeMoment, BladeModal;

    public Vector128<float> Pitch;

    /// <summary>The air's load on each tower mode.</summary>
    public Vector4 TowerModal;

    /// <summary>The air's horizontal load on the tower, about the origin and in the base frame.</summary>
    public Vector2 TowerForce, TowerMoment;

    /// <summary>The air's load on the nacelle about the tower top, in the base frame.</summary>
    public Wrench Nacelle;

    /// <summary>The load on the platform about its reference point, in inertial axes.</summary>
    public Wrench Platform;

    public float GeneratorTorque, BrakeTorque, YawMoment;

    /// <summary>Sets this to a + wb (b − a) + wc (c − a), which keeps a constant input exactly constant.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Combine(ref StructureInput a, float wb, ref StructureInput b, float wc, ref StructureInput c)
    {
        for (int index = 0; index < Vectors * Lane.Parts; index++)
        {
            Lane first = Part(ref a, index);
            Part(ref this, index).Value = first + wb * (Part(ref b, index) - first) + wc * (Part(ref c, index) - first);
        }
    }

    /// <summary>An assignment would call the library's copy where vectors are narrow.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Set(in StructureInput source)
    {
        for (int index = 0; index < Vectors * Lane.Parts; index++)
        {
            Part(ref this, index).Value = Part(ref Unsafe.AsRef(in source), index);
        }
    }

    /// <summary>Sets this to a − b.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Subtract(ref StructureInput a, ref StructureInput b)
    {
        for (int index = 0; index < Vectors * Lane.Parts; index++)
        {
            Part(ref this, index).Value = Part(ref a, index) - Part(ref b, index);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ref LaneField Part(ref StructureInput input, int index) =>
        ref Unsafe.AddByteOffset(ref Unsafe.As<StructureInput, LaneField>(ref input), index * Lane.Width * sizeof(float));
}
