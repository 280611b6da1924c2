using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>The inertia that each exact blade opposes to the hub's accelerations, about the apex and in the blade's pitched axes.</summary>
internal sealed class RootInertia
{
    /// <summary>Three linear accelerations, and three angular ones.</summary>
    public const int Axes = 6;

    /// <summary>Symmetric, by rows.</summary>
    public PerBlade[] Matrix { get; } = new PerBlade[Axes * Axes];

    /// <summary>The load that each blade takes from the hub for its accelerations.</summary>
    [MethodImpl(Kernel)]
    public void Resist(in BladeTriple linear, in BladeTriple angular, out BladeTriple force, out BladeTriple moment)
    {
        force = Times(0, 0, linear) + Times(0, 3, angular);
        moment = Times(3, 0, linear) + Times(3, 3, angular);
    }

    /// <summary>Adds the blades to a rotor's inertia in the base frame.</summary>
    /// <param name="axes">Each blade's.</param>
    [MethodImpl(Kernel)]
    public void AddTo(RotorInertia rotor, in BladeMatrix axes)
    {
        Add(ref rotor.Mass, 0, 0, axes);
        Add(ref rotor.Coupling, 3, 0, axes);
        Add(ref rotor.Rotary, 3, 3, axes);
    }

    /// <summary>Adds the transpose of the 3 × 3 block that starts at a row and a column.</summary>
    [MethodImpl(Kernel)]
    private void Add(ref Frame rows, int row, int column, in BladeMatrix axes)
    {
        Vector3 x = axes.TransposeTimes(Times(row, column, new(axes.X.X, axes.Y.X, axes.Z.X))).Sum();
        Vector3 y = axes.TransposeTimes(Times(row, column, new(axes.X.Y, axes.Y.Y, axes.Z.Y))).Sum();
        Vector3 z = axes.TransposeTimes(Times(row, column, new(axes.X.Z, axes.Y.Z, axes.Z.Z))).Sum();
        rows = new(rows.X + x, rows.Y + y, rows.Z + z);
    }

    [MethodImpl(Inline)]
    private BladeTriple Times(int row, int column, in BladeTriple a) =>
        new(Dot(row, column, a), Dot(row + 1, column, a), Dot(row + 2, column, a));

    [MethodImpl(Inline)]
    private PerBlade Dot(int row, int column, in BladeTriple a) => Unsafe.As<PerBlade, BladeTriple>(ref Matrix[row * Axes + column]).Dot(a);
}
