using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The present state of sixteen tower nodes, in the base frame.</summary>
internal struct TowerSection
{
    public Lane3Field Place, Velocity, Wind;

    /// <summary>The wind across the tower, relative to it, and the drag per length.</summary>
    public LaneField FlowX, FlowY, ForceX, ForceY;
}

/// <summary>
/// The tower's disturbance of the wind at the blades, in a frame whose Z is along the tower. With (x, y) a node's offset in tower radii,
/// x along the flow W across the tower, the node's wind gains W u along x and W v along y.
/// </summary>
internal class TowerInfluence(TowerModel model)
{
    // The disturbance reaches from a clearance of 0.01 diameters to one of 20; these are the distances from the axis, in radii.
    private const float Nearest = 1.02f, Farthest = 41;

    // Bak's dipole stands this many radii upwind of the axis, and no shadow takes more than this share of the wind.
    private const float BakOffset = 0.1f, DeepestShadow = 0.5f;
    private const float InverseRootOfTau = 0.39894228f;
    private readonly float[] heights = Array.ConvertAll(model.Parameters.Nodes, node => (float)node.Height);
    private readonly TowerPotential potential = model.Parameters.Potential;
    private readonly TowerShadow shadow = model.Parameters.Shadow;
    private readonly LaneBlocks<Encounter> encounter = new(1);

    public LaneBlocks<TowerSection> Sections { get; } = new(model.Nodes.Blocks);

    public bool Disturbs => potential != TowerPotential.None || shadow != TowerShadow.None;

    protected LaneBlocks<TowerBlock> Nodes { get; } = model.Nodes;

    /// <summary>A point's distance from the tower's surface.</summary>
    public float Clearance(Vector3 point)
    {
        Approach(new() { Value = point }, ref encounter[0]);
        return encounter[0].Offset.Vector.Length() - encounter[0].Radius.Scalar;
    }

    /// <summary>Adds the disturbance at a vector of blade nodes to their wind; returns whether all are clear of the tower.</summary>
    [MethodImpl(Kernel)]
    public bool AddDisturbance(in Lane3Field place, ref Lane3Field wind)
    {
        ref Encounter near = ref encounter[0];
        Approach(place, ref near);
        Lane3 offset = near.Offset;
        Lane perRadius = 1 / near.Radius;
        Lane beyondEnd = Abs(offset.Z) * perRadius;
        Lane distanceSquared = offset.Dot(offset) * perRadius * perRadius;
        Lane flowSquared = Fma(near.FlowX, near.FlowX, near.FlowY * near.FlowY);
        Lane isReached = (beyondEnd < 1) & (distanceSquared > Nearest * Nearest) & (distanceSquared < Farthest * Farthest)
            & (flowSquared > 1e-12f);

        // Over one radius beyond the tower's ends, it shrinks as cos(π h / 2), here a polynomial in the square of that angle.
        Lane angleSquared = MathF.PI * MathF.PI / 4 * beyondEnd * beyondEnd;
        Lane shrinking = Fma(Fma(Fma(angleSquared, -0.0012712f, 0.0414877f), angleSquared, -0.4999125f), angleSquared, 1);
        Lane scale = perRadius / (Max(shrinking, 1e-4f) * Sqrt(flowSquared));
        Lane x = scale * Fma(offset.X, near.FlowX, offset.Y * near.FlowY);
        Lane y = scale * (offset.Y * near.FlowX - offset.X * near.FlowY);
        Lane u = default, v = default;
        if (potential != TowerPotential.None)
        {
            PotentialFlow(x, y, near, out u, out v);
        }

        if (shadow != TowerShadow.None)
        {
            u += Max(shadow == TowerShadow.Powles ? Powles(x, y, near) : Eames(x, y, near), -DeepestShadow) & (x > 0);
        }

        u &= isReached;
        v &= isReached;
        wind.X += u * near.FlowX - v * near.FlowY;
        wind.Y += Fma(u, near.FlowY, v * near.FlowX);
        return !Any(distanceSquared <= 1);
    }

    /// <summary>u = −(C/√d) cos²(π y / 2√d) within |y| &lt; √d, d being the distance from the axis.</summary>
    [MethodImpl(Inline)]
    private static Lane Powles(Lane x, Lane y, in Encounter near)
    {
        Lane width = Sqrt(Sqrt(Fma(x, x, y * y)));
        LaneMath.SinCos(MathF.PI / 2 * Clamp(y / width, -1, 1), out _, out Lane cos);
        return -near.Drag / width * cos * cos;
    }

    /// <summary>u = −C exp(−½ (y / I x)²) / (I x √2π), I being the turbulence intensity.</summary>
    [MethodImpl(Inline)]
    private static Lane Eames(Lane x, Lane y, in Encounter near)
    {
        Lane perWidth = 1 / (near.Turbulence * Max(x, 1e-6f));
        Lane across = y * perWidth;
        return -InverseRootOfTau * near.Drag * perWidth * LaneMath.Decay(0.5f * across * across);
    }

    /// <summary>A dipole, u = (y² − x²)/d⁴ and v = −2xy/d⁴. Bak shifts it, and adds a source of C (x, y) / (2π d²).</summary>
    [MethodImpl(Inline)]
    private void PotentialFlow(Lane x, Lane y, in Encounter near, out Lane u, out Lane v)
    {
        Lane source = default;
        if (potential == TowerPotential.Bak)
        {
            x += BakOffset;
            source = near.Drag * (1 / MathF.Tau);
        }

        Lane inverseSquare = 1 / Fma(x, x, y * y);
        u = inverseSquare * Fma(y * y - x * x, inverseSquare, source * x);
        v = inverseSquare * y * (source - 2 * x * inverseSquare);
    }

    /// <summary>Interpolates the tower at the height of each point.</summary>
    [MethodImpl(Kernel)]
    private void Approach(in Lane3Field place, ref Encounter near)
    {
        // A true comparison is −1, so this counts the inner nodes below each point.
        LaneInt lower = 0;
        for (int node = 1; node < heights.Length - 1; node++)
        {
            lower -= LaneInt.BitsOf(place.Z > heights[node]);
        }

        ref TowerBlock nodes = ref Nodes.Block(0);
        ref TowerSection sections = ref Sections.Block(0);
        Lane foot = At<TowerBlock>(ref nodes.Height, lower);
        Lane rise = At<TowerBlock>(ref nodes.Height, lower + 1) - foot;
        Lane share = Clamp((place.Z - foot) / rise, 0, 1);
        near.Offset.X.Value = place.X - Between<TowerSection>(ref sections.Place.X, lower, share);
        near.Offset.Y.Value = place.Y - Between<TowerSection>(ref sections.Place.Y, lower, share);
        near.Offset.Z.Value = place.Z - Fma(share, rise, foot);
        near.FlowX.Value = Between<TowerSection>(ref sections.FlowX, lower, share);
        near.FlowY.Value = Between<TowerSection>(ref sections.FlowY, lower, share);
        near.Radius.Value = Between<TowerBlock>(ref nodes.Radius, lower, share);
        if (potential == TowerPotential.Bak || shadow != TowerShadow.None)
        {
            near.Drag.Value = Between<TowerBlock>(ref nodes.Drag, lower, share);
            near.Turbulence.Value = Between<TowerBlock>(ref nodes.Turbulence, lower, share);
        }
    }

    /// <summary>The values at given nodes of one field of the tower's blocks.</summary>
    [MethodImpl(Inline)]
    private Lane At<TBlock>(ref LaneField field, LaneInt node) where TBlock : unmanaged
    {
        Lane values = Pick(in field.Block, node);
        for (int block = 1; block * Count < heights.Length; block++)
        {
            // Indices that are not negative compare as their bits do as floats, once a normal number's bits are added.
            Lane isThere = (node + LaneInt.BitsOf(1)).AsLane() >= (LaneInt.BitsOf(1) + block * Count).AsLane();
            values = Select(isThere, Pick(in Unsafe.AddByteOffset(ref field, block * Unsafe.SizeOf<TBlock>()).Block, node), values);
        }

        return values;
    }

    [MethodImpl(Inline)]
    private Lane Between<TBlock>(ref LaneField field, LaneInt lower, Lane share) where TBlock : unmanaged =>
        Lerp(At<TBlock>(ref field, lower), At<TBlock>(ref field, lower + 1), share);

    /// <summary>Points' offsets from the nearest points of the tower's axis, and the tower there.</summary>
    private struct Encounter
    {
        public Lane3Field Offset;
        public LaneField FlowX, FlowY, Radius, Drag, Turbulence;
    }
}
