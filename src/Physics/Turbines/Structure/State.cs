using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>All coordinates and then their rates; or, as a derivative, the rates and then the accelerations.</summary>
internal struct State
{
    public const int Vectors = 8, Coordinates = 32;

    public InlineArray8<Vector512<double>> Parts;

    [UnscopedRef]
    public ref double this[Coordinate coordinate] => ref Unsafe.Add(ref Unsafe.As<State, double>(ref this), (int)coordinate);

    [UnscopedRef]
    public ref double Rate(Coordinate coordinate) => ref this[coordinate + Coordinates];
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
        for (int index = 0; index < Vectors; index++)
        {
            Vector512<float> first = Part(ref a, index);
            Part(ref this, index) = first + wb * (Part(ref b, index) - first) + wc * (Part(ref c, index) - first);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ref Vector512<float> Part(ref StructureInput input, int index) =>
        ref Unsafe.Add(ref Unsafe.As<StructureInput, Vector512<float>>(ref input), index);
}
