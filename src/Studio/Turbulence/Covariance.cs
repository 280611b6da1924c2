using System.Numerics;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>A symmetric tensor of second moments of the velocity components u, v and w.</summary>
internal readonly record struct Covariance(double UU, double VV, double WW, double UV, double UW, double VW)
{
    /// <summary>The same tensor after reflection in the plane y = 0.</summary>
    public Covariance Mirrored => this with { UV = -UV, VW = -VW };

    public static Covariance operator +(in Covariance a, in Covariance b) =>
        new(a.UU + b.UU, a.VV + b.VV, a.WW + b.WW, a.UV + b.UV, a.UW + b.UW, a.VW + b.VW);

    public static Covariance operator *(double s, in Covariance a) => new(s * a.UU, s * a.VV, s * a.WW, s * a.UV, s * a.UW, s * a.VW);

    /// <summary>Gives three independent unit amplitudes this covariance, which must be positive definite (Cholesky).</summary>
    public (Complex U, Complex V, Complex W) Colour(Complex a, Complex b, Complex c)
    {
        var uu = Math.Sqrt(UU);
        var (vu, wu) = (UV / uu, UW / uu);
        var vv = Math.Sqrt(VV - vu * vu);
        var wv = (VW - vu * wu) / vv;
        var ww = Math.Sqrt(WW - wu * wu - wv * wv);
        return (uu * a, vu * a + vv * b, wu * a + wv * b + ww * c);
    }
}
