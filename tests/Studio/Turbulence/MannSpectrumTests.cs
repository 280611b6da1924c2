using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Tests.Studio.Turbulence;

public class MannSpectrumTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(30)]
    public void Without_shear_the_spectra_are_von_Karmans(double k)
    {
        var spectra = new MannSpectrum(0).AlongWind(k);
        Assert.Equal(1, spectra.UU / (9.0 / 55 * Math.Pow(1 + k * k, -5.0 / 6)), 0.002);
        Assert.Equal(1, spectra.VV / (3.0 / 110 * (3 + 8 * k * k) * Math.Pow(1 + k * k, -11.0 / 6)), 0.002);
        Assert.Equal(1, spectra.WW / spectra.VV, 0.002);
        Assert.Equal(0, spectra.UW / spectra.UU, 1e-9);
    }

    [Fact]
    public void Neutral_shear_gives_the_variances_of_the_design_standard()
    {
        var (sheared, isotropic) = (Variances(MannBox.NeutralAnisotropy), Variances(0).UU);
        Assert.Equal(3.25, sheared.UU / isotropic, 0.06);
        Assert.Equal(1.65, sheared.VV / isotropic, 0.03);
        Assert.Equal(0.85, sheared.WW / isotropic, 0.04);
    }

    [Fact]
    public void Sheared_turbulence_stays_free_of_divergence()
    {
        var (k1, k2, k3) = (0.3, -0.7, 0.45);
        var tensor = new MannSpectrum(3.9).At(k1, k2, k3);
        Assert.Equal(0, k1 * tensor.UU + k2 * tensor.UV + k3 * tensor.UW, 1e-12);
        Assert.Equal(0, k1 * tensor.UV + k2 * tensor.VV + k3 * tensor.VW, 1e-12);
        Assert.Equal(0, k1 * tensor.UW + k2 * tensor.VW + k3 * tensor.WW, 1e-12);
    }

    internal static Covariance Variances(double anisotropy)
    {
        var spectrum = new MannSpectrum(anisotropy);
        return Enumerable.Range(-20, 46).Select(i => Math.Exp(0.5 * i))
            .Aggregate(default(Covariance), (sum, k) => sum + k * spectrum.AlongWind(k));
    }
}
