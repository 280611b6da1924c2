using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects.Rules;

/// <summary>
/// Equations 4.243 and 4.244: root-sum-square along the wakes' mean normal n, and a vector sum across it. That normal is known only at
/// the end, so the squares are summed as a tensor: Σ (n·W)² = nᵀ (Σ W Wᵀ) n.
/// </summary>
internal struct RootSumSquare : IMergingRule
{
    private const float NegligibleSquare = (float)(Tolerances.Negligible * Tolerances.Negligible);

    private Lane3Field sum; // Σ W
    private Lane3Field normals; // Σ |u| x̂
    private LaneField xx, xy, xz, yy, yz, zz; // Σ W Wᵀ

    [MethodImpl(Lanes.Inline)]
    public void Add(in LocalWake wake)
    {
        var w = wake.Deficit;
        normals.AddProduct(Abs(wake.Axial), wake.Normal);
        sum += w;
        xx.AddProduct(w.X, w.X);
        xy.AddProduct(w.X, w.Y);
        xz.AddProduct(w.X, w.Z);
        yy.AddProduct(w.Y, w.Y);
        yz.AddProduct(w.Y, w.Z);
        zz.AddProduct(w.Z, w.Z);
    }

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 Merged()
    {
        // With N = Σ |u| x̂ in place of n, the root and the quotient need not wait for each other.
        var square = normals.Value.Dot(normals);
        var hasDirection = square > NegligibleSquare;
        var n = new Lane3(normals.X & hasDirection, normals.Y & hasDirection, normals.Z & hasDirection);
        var squaresAlong = Fma(n.X, Fma(n.X, xx, Fma(n.Y, xy, n.Z * xz) * 2), Fma(n.Y, Fma(n.Y, yy, n.Z * yz * 2), n.Z * n.Z * zz));
        var rootSumSquare = Sqrt(Max(squaresAlong, 0));

        // Along n, the plain sum n·ΣW gives way to minus that root.
        var excess = (n.Dot(sum) + rootSumSquare) * ((-1 / square) & hasDirection);
        return sum.Value.Plus(excess, n);
    }
}
