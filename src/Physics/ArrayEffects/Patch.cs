using System.Runtime.Intrinsics;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Sixteen grid nodes at one x, four along y by four along z, on their way through one wake volume. Lane 4·Δk + Δj holds node (Δj, Δk).
/// A volume is thin and may be tilted or yawed, and a square patch wastes fewer lanes on it than a row would.
/// </summary>
internal struct Patch
{
    /// <summary>The nodes along a side.</summary>
    public const int Side = 4;

    /// <summary>All bits set in the lanes that lie in the volume.</summary>
    public Vector512<float> Inside;

    /// <summary>How far each node is from the first plane to the second.</summary>
    public Vector512<float> Fraction;

    // The position in the interpolated plane (m).
    public Vector512<float> Y;
    public Vector512<float> Z;

    // That plane's unit normal, and 1 over the length of its horizontal part.
    public Vector512<float> NormalX;
    public Vector512<float> NormalY;
    public Vector512<float> NormalZ;
    public Vector512<float> InverseHorizontal;

    // The deficit in the plane's axes (m/s), and the amplitude of wake-added turbulence.
    public Vector512<float> Axial;
    public Vector512<float> Lateral;
    public Vector512<float> Vertical;
    public Vector512<float> Amplitude;
}
