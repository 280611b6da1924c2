using System.Numerics;
using System.Runtime.CompilerServices;
using Wide = System.Numerics.Vector<double>;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>A <see cref="Covariance"/> in each lane of a vector.</summary>
internal struct WideCovariance
{
    public Wide UU, VV, WW, UV, UW, VW;

    public Covariance this[int lane]
    {
        readonly get => new(UU[lane], VV[lane], WW[lane], UV[lane], UW[lane], VW[lane]);
        set
        {
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref UU), lane) = value.UU;
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref VV), lane) = value.VV;
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref WW), lane) = value.WW;
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref UV), lane) = value.UV;
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref UW), lane) = value.UW;
            Unsafe.Add(ref Unsafe.As<Wide, double>(ref VW), lane) = value.VW;
        }
    }

    /// <summary>Multiplies by a factor, and adds the same tensor to every lane.</summary>
    public void ScaleAndAdd(double factor, in Covariance term)
    {
        UU = factor * UU + new Wide(term.UU);
        VV = factor * VV + new Wide(term.VV);
        WW = factor * WW + new Wide(term.WW);
        UV = factor * UV + new Wide(term.UV);
        UW = factor * UW + new Wide(term.UW);
        VW = factor * VW + new Wide(term.VW);
    }

    /// <summary>
    /// Replaces a positive definite tensor by its Cholesky factor, which gives three independent unit amplitudes this covariance:
    /// u = UU a, v = UV a + VV b, w = UW a + VW b + WW c.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Factorise()
    {
        UU = Vector.SquareRoot(UU);
        var inverse = Wide.One / UU;
        UV *= inverse;
        UW *= inverse;
        VV = Vector.SquareRoot(VV - UV * UV);
        VW = (VW - UV * UW) / VV;
        WW = Vector.SquareRoot(WW - UW * UW - VW * VW);
    }
}
