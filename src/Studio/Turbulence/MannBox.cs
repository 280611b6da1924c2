using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>A periodic box of Mann turbulence. The counts are powers of two, at least 8.</summary>
/// <param name="Spacing">The distance between nodes (m).</param>
/// <param name="LengthScale">Mann's L (m).</param>
/// <param name="Anisotropy">Mann's Γ.</param>
/// <param name="Deviation">The standard deviation of u over the box (m/s).</param>
internal sealed record MannBox(
    int CountX, int CountY, int CountZ, Vec3 Spacing, double LengthScale, double Anisotropy, double Deviation, int Seed)
{
    /// <summary>The Γ that IEC 61400-1 gives for neutral air.</summary>
    public const double NeutralAnisotropy = 3.9;

    /// <summary>After how many planes a run reads the box one column further aside; 0 if it does not.</summary>
    public int ShiftEvery { get; init; }

    /// <summary>The size of the three files together.</summary>
    public double Bytes => 3.0 * sizeof(float) * CountX * CountY * CountZ;

    /// <summary>The L that IEC 61400-1 gives for a hub height (m).</summary>
    public static double NeutralLengthScale(double hubHeight) => 0.8 * 0.7 * Math.Min(hubHeight, 60);
}
