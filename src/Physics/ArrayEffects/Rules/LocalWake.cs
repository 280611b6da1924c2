using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>One wake at a node, as a merging rule sees it. What a rule does not read is not computed.</summary>
internal readonly ref struct LocalWake
{
    private readonly Patch patch;
    private readonly Lane inside;

    /// <param name="inside">The mask of the nodes on which the wake acts.</param>
    [MethodImpl(Lanes.Inline)]
    public LocalWake(Patch patch, Lane inside, ReadOnlySpan<PlaneView> planes)
    {
        this.patch = patch;
        this.inside = inside;
        Planes = planes;
    }

    /// <summary>The two planes between which the node lies.</summary>
    public ReadOnlySpan<PlaneView> Planes { get; }

    /// <summary>
    /// How far the node is from the first plane to the second. A rule that weighs wakes by a property of their whole section, such as the
    /// convection speed that conserves momentum, interpolates it with this.
    /// </summary>
    public Lane Fraction
    {
        [MethodImpl(Lanes.Inline)]
        get => patch.Fraction;
    }

    /// <summary>The unit normal x̂ of the plane through the node.</summary>
    public Lane3 Normal
    {
        [MethodImpl(Lanes.Inline)]
        get => new(patch.NormalX, patch.NormalY, patch.NormalZ);
    }

    /// <summary>The change of the wind along that normal, u (m/s); negative in a wake.</summary>
    public Lane Axial
    {
        [MethodImpl(Lanes.Inline)]
        get => patch.Axial & inside;
    }

    /// <summary>The whole change W = u x̂ + v ŷ + w ẑ in the farm's axes (m/s), where ŷ is horizontal and ẑ = x̂ × ŷ.</summary>
    public Lane3 Deficit
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            Lane x = patch.NormalX, y = patch.NormalY, z = patch.NormalZ, u = Axial;
            Lane v = (patch.Lateral & inside) * patch.InverseHorizontal, w = (patch.Vertical & inside) * patch.InverseHorizontal;
            var level = Fnma(w, z, u);
            return new(Fnma(v, y, level * x), Fma(level, y, v * x), Fma(u, z, w * Fma(x, x, y * y)));
        }
    }
}
