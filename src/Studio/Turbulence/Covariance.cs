namespace ClusterFarm.Studio.Turbulence;

/// <summary>A symmetric tensor of second moments of the velocity components u, v and w.</summary>
internal readonly record struct Covariance(double UU, double VV, double WW, double UV, double UW, double VW)
{
    /// <summary>The same tensor after reflection in the plane y = 0.</summary>
    public Covariance Mirrored => this with { UV = -UV, VW = -VW };

    public static Covariance operator +(in Covariance a, in Covariance b) =>
        new(a.UU + b.UU, a.VV + b.VV, a.WW + b.WW, a.UV + b.UV, a.UW + b.UW, a.VW + b.VW);

    public static Covariance operator *(double s, in Covariance a) => new(s * a.UU, s * a.VV, s * a.WW, s * a.UV, s * a.UW, s * a.VW);
}
