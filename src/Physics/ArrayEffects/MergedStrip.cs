using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The merged wakes on four columns, as <see cref="WakeSums.Finish"/> left them in patches of either shape. It gives them to a field that
/// holds whole nodes, with z fastest.
/// </summary>
/// <param name="first">Δu on the lowest layer.</param>
internal readonly unsafe struct MergedStrip(float* first, PatchShape shape, int columnStride)
{
    /// <summary>The floats from one layer to the next, within a block's layers.</summary>
    private nint LayerStride => shape.IsRow ? 4 * Width : Patch.Side;

    /// <summary>The floats from one block's layers to the next.</summary>
    private nint BlockStride => shape.IsRow ? Quads.PerVector * 4 * Width : 4 * Width;

    /// <summary>Writes (Δu, Δv, Δw, amplitude).</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Write(Vector4* destination)
    {
        nint layer = LayerStride, block = BlockStride, column = 4 * columnStride;
        for (float* source = first, nodes = (float*)destination, end = nodes + column; nodes < end; nodes += Width, source += block)
        {
            Quads.StoreTransposed(
                Quads.LoadStrided(source, layer), Quads.LoadStrided(source + Width, layer),
                Quads.LoadStrided(source + 2 * Width, layer), Quads.LoadStrided(source + 3 * Width, layer), nodes, column);
        }
    }

    /// <summary>Adds (Δu, Δv, Δw) to the wind.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void AddTo(Vector4* wind)
    {
        nint layer = LayerStride, block = BlockStride, column = 4 * columnStride;
        for (float* source = first, nodes = (float*)wind, end = nodes + column; nodes < end; nodes += Width, source += block)
        {
            Lane a = Quads.LoadStrided(source, layer), b = Quads.LoadStrided(source + Width, layer);
            Lane c = Quads.LoadStrided(source + 2 * Width, layer), d = 0;
            Quads.Transpose(ref a, ref b, ref c, ref d);
            (a + Load(nodes)).Store(nodes);
            (b + Load(nodes + column)).Store(nodes + column);
            (c + Load(nodes + 2 * column)).Store(nodes + 2 * column);
            (d + Load(nodes + 3 * column)).Store(nodes + 3 * column);
        }
    }

    /// <summary>Adds only its part along each node's own wind.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void AddAlong(Vector4* wind)
    {
        nint layer = LayerStride, block = BlockStride, column = 4 * columnStride;
        Lane least = (float)Tolerances.Negligible;
        for (float* source = first, nodes = (float*)wind, end = nodes + column; nodes < end; nodes += Width, source += block)
        {
            Lane a = Load(nodes), b = Load(nodes + column), c = Load(nodes + 2 * column), d = Load(nodes + 3 * column);
            Lane u = a, v = b, w = c, spare = d;
            Quads.Transpose(ref u, ref v, ref w, ref spare);
            var along = u * Quads.LoadStrided(source, layer);
            along = Fma(v, Quads.LoadStrided(source + Width, layer), along);
            along = Fma(w, Quads.LoadStrided(source + 2 * Width, layer), along);

            // Still air has no direction to project on, and gets no wake.
            var square = Fma(w, w, Fma(v, v, u * u));
            var share = (along / square) & (square > least);
            Fma(Quads.Spread(share, 0), a, a).Store(nodes);
            Fma(Quads.Spread(share, 1), b, b).Store(nodes + column);
            Fma(Quads.Spread(share, 2), c, c).Store(nodes + 2 * column);
            Fma(Quads.Spread(share, 3), d, d).Store(nodes + 3 * column);
        }
    }
}
