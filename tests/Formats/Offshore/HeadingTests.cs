using ClusterFarm.Physics.Turbines;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class HeadingTests : SparFiles
{
    [Theory]
    [InlineData(180)]
    [InlineData(-65)]
    public void A_hull_that_is_turned_with_its_sea_feels_the_same_loads_turned(double degrees)
    {
        UseWamit().Set("HydroDyn.dat", "DiffQTF", 12).Set("HydroDyn.dat", "SumQTF", 12).Set("HydroDyn.dat", "RdtnMod", 1);
        Example.Set("HydroDyn.dat", "PtfmRefxt", 3).Set("HydroDyn.dat", "PtfmVol0", 100).Set("HydroDyn.dat", "RdtnTMax", 5);
        Example.Set("SeaState.dat", "CurrNSV0", 0).Set("SeaState.dat", "NX", 201).Set("SeaState.dat", "NY", 201);
        EditHull("1        0        0        -100", "1        7        4        -100");
        var straight = Sea();
        Example.Set("HydroDyn.dat", "PtfmRefY", degrees).Set("SeaState.dat", "WaveDir", 20 + degrees);
        var (turned, angle) = (Sea(), double.DegreesToRadians(degrees));
        Assert.Empty(Problems.All);

        for (var step = 0; step < 200; step++)
        {
            var motion = Swinging(0.01 * step) with { Reference = new(1, 0, -2) };
            var (expected, actual) = (Turned(Load(straight, step, motion), angle), Load(turned, step, Turned(motion, angle)));
            Assert.InRange((expected.Linear - actual.Linear).Length, 0, 100);
            Assert.InRange((expected.Angular - actual.Angular).Length, 0, 3000);
        }
    }

    [Fact]
    public void Waves_from_a_side_that_the_files_lack_are_refused_with_the_relative_heading()
    {
        UseWamit().Set("HydroDyn.dat", "PtfmRefY", 90);
        Read();
        Assert.Contains("WaveDir is 20 degrees, or -70 to a body", Assert.Single(Problems.All).Message);
    }

    [Theory]
    [InlineData(1, 20, 0)]
    [InlineData(2, 110, 40)]
    public void A_body_in_turned_axes_gives_its_surge_as_sway(int bodyModel, double direction, double offset)
    {
        UseWamit().Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10).Set("SeaState.dat", "WaveDir", direction);
        Example.Set("HydroDyn.dat", "PtfmRefztRot", 90).Set("HydroDyn.dat", "NBodyMod", bodyModel).Set("HydroDyn.dat", "PtfmRefyt", offset);
        EditHull("HydroFxi, HydroFzi, HydroMyi", "B1WvsFyi, B1RdtMxi");
        var (sea, row) = (Sea(), new float[3]);
        var motion = Pose() with { Acceleration = new(default, new(1, 0, 0)) };
        sea.Start(motion);
        sea.ReadChannels(motion, row);

        // A body that WAMIT had at its origin meets each crest later, by its distance along the waves.
        var delay = Math.Pow(2 * Math.PI / 10, 2) / 9.80665 * offset * Math.Sin(double.DegreesToRadians(direction));
        Assert.Equal(Weight * 3 * 1.5 * Math.Cos(delay), row[1], 1.0);
        AssertClose(-1025 * 11, row[2], 1e-6);
    }

    /// <summary>The whole load, with the added mass's part.</summary>
    private static Vec6 Load(IPlatformLoad sea, int step, PlatformMotion motion)
    {
        var load = step == 0 ? sea.Start(motion) : sea.Advance(0.01 * step, motion);
        return load - ClusterFarm.Physics.Offshore.RigidMotion.Multiply(sea.AddedMass, motion.Acceleration);
    }
}
