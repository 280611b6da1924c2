using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// A vector of grid nodes at one x on their way through one wake volume. It is a view of vectors that follow each other without gaps, so
/// that a loop reaches each at a fixed distance from one address.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Patch(float* fields)
{
    /// <summary>The columns of a strip.</summary>
    public const int Side = 4;

    /// <summary>The vectors that it takes.</summary>
    public const int Fields = 12;

    /// <summary>The mask of the lanes that lie in the volume.</summary>
    public ref LaneField Inside { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)fields; }

    /// <summary>How far each node is from the first plane to the second.</summary>
    public ref LaneField Fraction { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + Lane.Width); }

    // The position in the interpolated plane (m). Lanes outside the volume have one too, which can lie beyond the planes.
    public ref LaneField Y { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 2 * Lane.Width); }
    public ref LaneField Z { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 3 * Lane.Width); }

    // That plane's unit normal, and 1 over the length of its horizontal part.
    public ref LaneField NormalX { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 4 * Lane.Width); }
    public ref LaneField NormalY { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 5 * Lane.Width); }
    public ref LaneField NormalZ { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 6 * Lane.Width); }
    public ref LaneField InverseHorizontal { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 7 * Lane.Width); }

    // The deficit in the plane's axes (m/s), and the amplitude of wake-added turbulence, in the order of a plane's grids.
    public ref LaneField Axial { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 8 * Lane.Width); }
    public ref LaneField Lateral { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 9 * Lane.Width); }
    public ref LaneField Vertical { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 10 * Lane.Width); }
    public ref LaneField Amplitude { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)(fields + 11 * Lane.Width); }

    [MethodImpl(Lanes.Inline)]
    public void SetNormal(in Lane3 normal, Lane inverseHorizontal)
    {
        NormalX.Value = normal.X;
        NormalY.Value = normal.Y;
        NormalZ.Value = normal.Z;
        InverseHorizontal.Value = inverseHorizontal;
    }
}

/// <summary>
/// How a patch's lanes lie on the grid. A volume is thin, and one that is yawed cuts a row of nodes after a few, so a block of four
/// columns and a layer for each quad wastes the fewest lanes on it. One that is only tilted cuts a few layers, and whole rows suit it.
/// </summary>
internal readonly record struct PatchShape(int Columns, int Layers)
{
    public static PatchShape Block => new(Patch.Side, Quads.PerVector);

    public static PatchShape Row => new(Lane.Width, 1);

    public bool IsRow => Layers == 1;
}

/// <summary>Where a patch lies: the grid indices of its first node, and the index of its running sums.</summary>
internal record struct PatchPlace(float Column, float Layer, int Sums);

/// <summary>The patches that go through a volume together, in several short loops; in one long loop they could not overlap.</summary>
internal sealed unsafe class PatchBatch
{
    private readonly AlignedArray<float> patches = new(Capacity * Patch.Fields * Lane.Width);
    private readonly AlignedArray<PatchPlace> places = new(Capacity);

    /// <summary>The most patches, which leave most of the first-level cache to the sums and the planes.</summary>
    public static int Capacity => 16 * Lane.Parts;

    public int Count { get; set; }

    public PatchShape Shape { get; set; } = PatchShape.Block;

    public Views Patches => new(patches.Pointer);

    public PatchPlace* Places => places.Pointer;

    /// <summary>Writes the places of some patches that stand side by side, from a position in the batch on.</summary>
    /// <param name="rows">The patches in a stack, by which the indices of their sums differ.</param>
    [MethodImpl(Lanes.Inline)]
    public void Place(int position, int count, PatchPlace first, int rows)
    {
        var (column, layer, sums) = first;
        float step = Shape.Columns;
        for (PatchPlace* place = Places + position, end = place + count; place < end; place++, column += step, sums += rows)
        {
            *place = new(column, layer, sums);
        }
    }

    /// <summary>The patches, in a form that a loop can keep in a register.</summary>
    public readonly struct Views(float* first)
    {
        public Patch this[nint index]
        {
            [MethodImpl(Lanes.Inline)]
            get => new(first + index * (Patch.Fields * Lane.Width));
        }
    }
}
