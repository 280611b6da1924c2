using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The present state of sixteen tower nodes, in the base frame.</summary>
internal struct TowerSection
{
    public Triple Place, Velocity, Wind;

    /// <summary>The wind across the tower, relative to it, and the drag per length.</summary>
    public Wide FlowX, FlowY, ForceX, ForceY;
}

/// <summary>The tower's disturbance of the wind at the blades, in a frame whose Z is along the tower.</summary>
internal class TowerInfluence(TowerAeroParameters parameters, Blocks<TowerBlock> nodes)
{
    private readonly float[] heights = Array.ConvertAll(parameters.Nodes, node => (float)node.Height);
    private readonly TowerPotential potential = parameters.Potential;
    private readonly TowerShadow shadow = parameters.Shadow;

    public Blocks<TowerSection> Sections { get; } = new(nodes.Length);

    public bool Disturbs => potential != TowerPotential.None || shadow != TowerShadow.None;

    /// <summary>Finds the tower's section nearest to each of sixteen points.</summary>
    [MethodImpl(Kernel)]
    public void Approach(in Triple place, out Nearest nearest)
    {
        // A true comparison is −1, so this counts the inner nodes below each point.
        Vector512<int> lower = default;
        for (int node = 1; node < heights.Length - 1; node++)
        {
            lower -= (place.Z > heights[node]).AsInt32();
        }

        Vector512<int> upper = lower + Vector512<int>.One;
        ref TowerBlock first = ref nodes[0];
        ref TowerSection section = ref Sections[0];
        Wide below = Pick<TowerBlock>(ref first.Height, lower), rise = Pick<TowerBlock>(ref first.Height, upper) - below;
        Wide share = Clamp((place.Z - below) / rise, 0, 1);
        nearest.Offset = new(
            place.X - Between<TowerSection>(ref section.Place.X, lower, upper, share),
            place.Y - Between<TowerSection>(ref section.Place.Y, lower, upper, share), place.Z - Fma(share, rise, below));
        nearest.FlowX = Between<TowerSection>(ref section.FlowX, lower, upper, share);
        nearest.FlowY = Between<TowerSection>(ref section.FlowY, lower, upper, share);
        nearest.Radius = Between<TowerBlock>(ref first.Radius, lower, upper, share);
        bool wake = potential == TowerPotential.Bak || shadow != TowerShadow.None;
        nearest.Drag = wake ? Between<TowerBlock>(ref first.Drag, lower, upper, share) : default;
        nearest.Turbulence = wake ? Between<TowerBlock>(ref first.Turbulence, lower, upper, share) : default;
    }

    /// <summary>Adds the disturbance at blade nodes to their wind; returns whether all are clear of the tower.</summary>
    [MethodImpl(Kernel)]
    public bool AddDisturbance(in Triple place, ref Triple wind)
    {
        Approach(place, out Nearest near);
        Wide radii = 1 / near.Radius, beyond = Abs(near.Offset.Z) * radii, distance = near.Offset.Dot(near.Offset) * radii * radii;

        // It reaches from a clearance of 0.01 diameters to one of 20, and fades over one radius beyond the tower's ends.
        Wide square = Fma(near.FlowX, near.FlowX, near.FlowY * near.FlowY);
        Wide reached = (beyond < 1) & (distance > 1.02f * 1.02f) & (distance < 41 * 41) & (square > 1e-12f);
        Wide end = MathF.PI * MathF.PI / 4 * beyond * beyond;
        Wide fade = Fma(Fma(Fma(end, All(-0.0012712f), All(0.0414877f)), end, All(-0.4999125f)), end, Wide.One);
        Wide scale = radii / (Max(fade, 1e-4f) * Sqrt(square));
        Wide x = scale * Fma(near.Offset.X, near.FlowX, near.Offset.Y * near.FlowY);
        Wide y = scale * (near.Offset.Y * near.FlowX - near.Offset.X * near.FlowY);
        Wide u = default, v = default;
        if (potential != TowerPotential.None)
        {
            Wide shifted = potential == TowerPotential.Bak ? x + 0.1f : x, inverse = 1 / Fma(shifted, shifted, y * y);
            Wide source = potential == TowerPotential.Bak ? near.Drag * (1 / MathF.Tau) : default;
            u = inverse * Fma((y * y - shifted * shifted), inverse, source * shifted);
            v = inverse * y * (source - 2 * shifted * inverse);
        }

        if (shadow != TowerShadow.None)
        {
            u += Shadow(x, y, near);
        }

        (u, v) = (u & reached, v & reached);
        (wind.X, wind.Y) = (wind.X + (u * near.FlowX - v * near.FlowY), wind.Y + Fma(u, near.FlowY, v * near.FlowX));
        return !Any(distance <= Wide.One);
    }

    [MethodImpl(Kernel)]
    private Wide Shadow(Wide x, Wide y, in Nearest near)
    {
        if (shadow == TowerShadow.Powles)
        {
            Wide width = Sqrt(Sqrt(Fma(x, x, y * y)));
            LaneMath.SinCos(MathF.PI / 2 * Clamp(y / width, -1, 1), out _, out Wide cos);
            return Max(-near.Drag / width * cos * cos, -0.5f) & (x > 0);
        }

        Wide narrowness = 1 / (near.Turbulence * Max(x, 1e-6f)), across = y * narrowness;
        return Max(-0.39894228f * near.Drag * narrowness * LaneMath.Decay(0.5f * across * across), -0.5f) & (x > 0);
    }

    /// <summary>The values at given nodes of one field of the tower's blocks.</summary>
    [MethodImpl(Inline)]
    private Wide Pick<TBlock>(ref Wide field, Vector512<int> node) where TBlock : unmanaged
    {
        Wide values = Permute(field, node);
        for (int block = 1; block < nodes.Length; block++)
        {
            Wide next = Permute(Unsafe.AddByteOffset(ref field, block * Unsafe.SizeOf<TBlock>()), node);
            values = Select(Vector512.GreaterThanOrEqual(node, Vector512.Create(block * Count)).AsSingle(), next, values);
        }

        return values;
    }

    [MethodImpl(Inline)]
    private Wide Between<TBlock>(ref Wide field, Vector512<int> lower, Vector512<int> upper, Wide share) where TBlock : unmanaged
    {
        Wide below = Pick<TBlock>(ref field, lower);
        return Fma(share, Pick<TBlock>(ref field, upper) - below, below);
    }

    /// <summary>The points' offsets from the nearest points of the tower's axis, and the tower there.</summary>
    public struct Nearest
    {
        public Triple Offset;
        public Wide FlowX, FlowY, Radius, Drag, Turbulence;
    }
}
