using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// A vector of grid nodes at one x on their way through one wake volume: four along y, and a layer along z for each quad. A volume is
/// thin and may be tilted or yawed, and such a patch wastes fewer lanes on it than a row would.
/// </summary>
internal struct Patch
{
    /// <summary>The nodes along y.</summary>
    public const int Side = 4;

    /// <summary>The mask of the lanes that lie in the volume.</summary>
    public LaneField Inside;

    /// <summary>How far each node is from the first plane to the second.</summary>
    public LaneField Fraction;

    // The position in the interpolated plane (m). Lanes outside the volume have one too, which can lie beyond the planes.
    public LaneField Y;
    public LaneField Z;

    // That plane's unit normal, and 1 over the length of its horizontal part.
    public Lane3Field Normal;
    public LaneField InverseHorizontal;

    // The deficit in the plane's axes (m/s), and the amplitude of wake-added turbulence, in the order of a plane's grids.
    public LaneField Axial;
    public LaneField Lateral;
    public LaneField Vertical;
    public LaneField Amplitude;
}

/// <summary>Where a patch lies: the grid indices of its first node, and the index of its running sums.</summary>
internal readonly record struct PatchPlace(float Column, float Layer, int Sums);

/// <summary>The patches that go through a volume together, in several short loops; in one long loop they could not overlap.</summary>
internal sealed unsafe class PatchBatch
{
    private readonly LaneArray<Patch> patches = new(Capacity);
    private readonly AlignedArray<PatchPlace> places = new(Capacity);

    /// <summary>The most patches, which leave most of the first-level cache to the sums and the planes.</summary>
    public static int Capacity => 16 * Lane.Parts;

    public int Count { get; set; }

    public LaneRecords<Patch> Patches => patches.Records;

    public PatchPlace* Places => places.Pointer;
}
