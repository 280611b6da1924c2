using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.Wakes;

public class CartesianWakeTests
{
    private const int Side = 39;
    private const double Spacing = 10;

    [Fact]
    public void The_march_equals_its_scalar_twin()
    {
        var parameters = Parameters(WakeModel.Curled);
        var rotor = Disk(parameters, 0.8, yaw: 0.4);
        var wake = Grow(parameters, rotor, 30);
        var before = Image(wake, 20);
        var eddy = ((MarchedDeficit)wake.Model).ViscosityOn(wake[20], wake.FilteredRelativeSpeed);

        Step(wake, rotor);

        double U(int i, int k) => before.Axial[k * Side + i];
        (double Y, double Z) Slope(int i, int k) => IsRing(i, k) ? default
            : ((U(i + 1, k) - U(i - 1, k)) / (2 * Spacing), (U(i, k + 1) - U(i, k - 1)) / (2 * Spacing));
        (double Y, double Z) Flux(int i, int k)
        {
            var (slope, y, z) = (Slope(i, k), i - Side / 2, k - Side / 2);
            var steepness = y == 0 && z == 0
                ? 0 : (Math.Abs(y * slope.Y + z * slope.Z) + Math.Abs(y * slope.Z - z * slope.Y)) / double.Hypot(y, z);
            var viscosity = eddy.Ambient + 2 * eddy.Shear(steepness);
            return (viscosity * slope.Y, viscosity * slope.Z);
        }

        var after = Image(wake, 21);
        for (var node = 0; node < Side * Side; node++)
        {
            var (k, i) = Math.DivRem(node, Side);
            var expected = IsRing(i, k) ? 0 : U(i, k) - 0.5 * (before.Lateral[node] * Slope(i, k).Y + before.Vertical[node] * Slope(i, k).Z
                - (Flux(i + 1, k).Y - Flux(i - 1, k).Y + Flux(i, k + 1).Z - Flux(i, k - 1).Z) / (2 * Spacing));
            Assert.Equal(expected, after.Axial[node], 2e-6);
            Assert.Equal(before.Lateral[node] * Math.Exp(-0.001 * 0.5 * rotor.RelativeSpeed), after.Lateral[node], 1e-6);
        }
    }

    [Fact]
    public unsafe void The_vortex_sheet_equals_its_scalar_twin()
    {
        var parameters = Parameters(WakeModel.Curled);
        parameters = parameters with { Curl = parameters.Curl with { Swirl = false } };
        var rotor = Disk(parameters, 0.8, yaw: 0.4);
        rotor.RelativeWind = new(8, 0, 1);
        var wake = Grow(parameters, rotor, 1);
        var image = Image(wake, 0);

        float* lateral = stackalloc float[Side * Side], vertical = stackalloc float[Side * Side];
        new CrossFlow(parameters).Write(wake.Circulation, wake.FilteredSkewAzimuth, 120, lateral, vertical);

        // The plane stores them in 16 bits.
        var rounding = 1.55e-5 * Math.Sqrt(wake[0].State.CrossFlowPeak);
        var (sin, cos) = Math.SinCos(wake.FilteredSkewAzimuth);
        for (var node = 0; node < Side * Side; node++)
        {
            double v = 0, w = 0;
            for (var m = 2; m < 40; m++)
            {
                var along = -60 + 120.0 * m / 40;
                double y = (node % Side - Side / 2) * Spacing + along * sin, z = (node / Side - Side / 2) * Spacing - along * cos;
                var spin = wake.Circulation * along * 3 / (60 * Math.Sqrt(3600 - along * along)) / Math.Tau
                    * (1 - Math.Exp(-(y * y + z * z) / 576)) / (y * y + z * z + 1e-5);
                (v, w) = (v + spin * z, w - spin * y);
            }

            Assert.Equal(v, lateral[node], 1e-5);
            Assert.Equal(w, vertical[node], 1e-5);
            Assert.Equal(lateral[node], image.Lateral[node], rounding);
            Assert.Equal(vertical[node], image.Vertical[node], rounding);
        }

        Assert.InRange(image.Lateral[Side * Side / 2], -2, -0.5);
    }

    [Fact]
    public void Diffusion_conserves_the_deficit()
    {
        var parameters = Parameters(WakeModel.Cartesian, radii: 30);
        parameters = parameters with { Curl = parameters.Curl with { Swirl = false } };
        var wake = Grow(parameters, Disk(parameters, 0.8), 100);
        PlaneImage near = Image(wake, 0), far = Image(wake, 99);

        Assert.True(far.Axial.Count(deficit => deficit < -0.1) > 1.5 * near.Axial.Count(deficit => deficit < -0.1));
        Assert.Equal(1, far.Axial.Sum() / near.Axial.Sum(), 1e-4);
    }

    [Theory]
    [InlineData(2.5, 2, false)] // four times the guidance's step, dr/(2 U)
    [InlineData(10, 2, true)]
    [InlineData(0.625, 40, true)]
    public void A_coarse_march_is_sub_stepped_if_unstable_and_stays_close_to_the_resolved_one(
        double timeStep, double viscosityScale, bool isUnstable)
    {
        (float[] Deficit, int Substeps) After80Seconds(double step)
        {
            var parameters = Parameters(WakeModel.Curled) with { TimeStep = step, MaxPlanes = 2000 };
            parameters = parameters with { Curl = parameters.Curl with { ViscosityScale = viscosityScale } };
            var slot = (int)(80 / step);
            var wake = Grow(parameters, Disk(parameters, 0.85, yaw: 0.5), slot + 1);
            return (Image(wake, slot).Axial, wake.Model.Substeps);
        }

        var (coarse, resolved) = (After80Seconds(timeStep), After80Seconds(0.3125));

        Assert.Equal(isUnstable, coarse.Substeps > 1);
        Assert.InRange(coarse.Deficit.Zip(resolved.Deficit, (a, b) => Math.Abs(a - b)).Max(), 0, 0.1 * -resolved.Deficit.Min());
    }

    [Fact]
    public void A_march_at_the_guidance_s_step_is_not_sub_stepped()
    {
        var parameters = Parameters(WakeModel.Curled) with { TimeStep = Spacing / (2 * Speed) };

        Assert.Equal(1, Grow(parameters, Disk(parameters, 0.85, yaw: 0.5), 150).Model.Substeps);
    }

    private static bool IsRing(int i, int k) => Math.Min(i, k) == 0 || Math.Max(i, k) == Side - 1;
}
