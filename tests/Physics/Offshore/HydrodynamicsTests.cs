using System.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Physics.Offshore;

public class HydrodynamicsTests
{
    private const double Radius = 4, Draught = 60, Area = Math.PI * Radius * Radius, Step = 0.05;

    [Fact]
    public void A_spar_heaves_at_the_period_of_its_mass_and_waterplane()
    {
        const double Mass = Density * Area * Draught, PlateMass = 0.8 * Density * 2 / 3 * Area * Radius;
        var sea = Float(StillWater, null, Step, Spar(new(0, 1, 1), new(0, 0.8, 1)));
        AssertClose(
            2 * Math.PI * Math.Sqrt((Mass + PlateMass) / (Density * Gravity * Area)), DecayPeriod(sea, 2, Mass, _ => -Mass * Gravity),
            1e-3);
    }

    [Fact]
    public void A_spar_pitches_at_the_period_of_its_inertia_and_metacentre()
    {
        const double Mass = Density * Area * Draught, Centre = 40, Inertia = 6e9;
        const double Stiffness = Mass * Gravity * (Centre - Draught / 2) + Density * Gravity * Area * Radius * Radius / 4;
        const double WaterInertia = 0.9 * Density * Area * Draught * Draught * Draught / 3;
        var sea = Float(StillWater, null, Step, Spar(new(0, 0.9, 1)));
        var period = DecayPeriod(sea, 4, Inertia, pitch => -Mass * Gravity * Centre * Math.Sin(pitch));
        AssertClose(2 * Math.PI * Math.Sqrt((Inertia + WaterInertia) / Stiffness), period, 1e-3);
    }

    [Fact]
    public void A_potential_flow_body_heaves_at_the_period_of_its_masses_and_stiffnesses()
    {
        PotentialFlowBody body = new() { AddedMass = Entry(2, 2, 3e6), Hydrostatics = Entry(2, 2, 9e5), Stiffness = Entry(2, 2, 1e5) };
        AssertClose(2 * Math.PI * Math.Sqrt((5e6 + 3e6) / 1e6), DecayPeriod(Float(StillWater, body, Step), 2, 5e6, _ => 0), 1e-3);
    }

    [Fact]
    public void The_memory_of_a_steady_oscillation_is_the_tabulated_damping()
    {
        double[] frequencies = [.. Enumerable.Range(1, 100).Select(i => i * 0.04)];
        static double Damping(double frequency) => 1e6 * frequency * frequency * Math.Exp(-frequency * frequency);
        double[] table = [.. frequencies.SelectMany(frequency => Entry(4, 0, Damping(frequency)))];
        PotentialFlowBody body = new() { Frequencies = frequencies, Damping = table, Memory = 40 };
        var sea = Float(StillWater, body, Step);
        var (frequency, inPhase) = (2 * Math.PI / 8, 0.0);
        for (var n = 0; n < 1280; n++)
        {
            var load = sea.Advance(n * Step, Pose() with { Velocity = new(new(Math.Sin(frequency * n * Step), 0, 0), default) });
            inPhase += n >= 960 ? load[4] * Math.Sin(frequency * (n - 1) * Step) / 160 : 0;
        }

        AssertClose(-Damping(frequency), inPhase, 2e-3);
    }

    [Fact]
    public void The_wide_convolution_equals_the_plain_sum()
    {
        var random = new Random(3);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        var kernel = new RadiationKernel(new() { Frequencies = [1, 2, 3], Damping = Draw(108), Memory = 4 }, 0.1);
        var memory = new RadiationMemory(kernel);
        var past = Enumerable.Range(0, 130).Select(_ => Draw(6)).ToArray();
        Array.ForEach(past, v => memory.Record(new(new(v[0], v[1], v[2]), new(v[3], v[4], v[5]))));
        for (var i = 0; i < 6; i++)
        {
            var sum = Enumerable.Range(0, 41 * 6).Sum(
                k => kernel.Weights.Span[k / 6 / 16 * 36 + 6 * i + k % 6][k / 6 % 16] * past[^(k / 6 + 1)][k % 6]);
            Assert.Equal(-sum, memory.Load()[i], 1e-6);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    [InlineData(0.9)]
    public void A_leaning_cylinder_is_buoyed_at_the_centroid_of_its_oblique_cut(double lean)
    {
        var load = Float(StillWater, null, Step, Spar(default)).Start(Pose(pitch: lean));
        var (lift, tan) = (Density * Gravity * Area * Draught, Math.Tan(lean));
        var (along, across) = (-Draught / 2 + Radius * Radius * tan * tan / (8 * Draught), Radius * Radius * tan / (4 * Draught));
        AssertClose(lift, load[2], 1e-6);
        Assert.Equal(-lift * (along * Math.Sin(lean) + across * Math.Cos(lean)), load[4], 1e-4 * lift);
    }

    [Fact]
    public void A_pontoon_awash_displaces_half_its_volume_and_its_ballast_weighs_on_it()
    {
        var pontoon = Cylinder(new(10, 0, 0), new(30, 0, 0), Radius, 4, default) with { FillDensity = 800, FillLevel = 1 };
        var sea = Float(StillWater, null, Step, pontoon);
        var (load, ballast) = (sea.Start(Pose()), 800 * Area / 4 * 20);
        AssertClose(Gravity * (Density * Area * 10 - ballast), load[2], 1e-9);
        AssertClose(-20 * load[2], load[4], 1e-9);
        AssertClose(ballast * Radius * Radius / 8, sea.AddedMass[6 * 3 + 3], 1e-9);
        AssertClose(ballast * (400 + 400.0 / 12 + Radius * Radius / 16), sea.AddedMass[6 * 4 + 4], 1e-9);
    }

    [Fact]
    public void A_held_spar_feels_the_inertia_force_of_Morison_and_the_pressure_on_its_keel()
    {
        var sea = Float(Swell(10), null, Step, Spar(new(0, 1, 1), new(0, 0, 1)));
        var k = Math.Pow(2 * Math.PI / 10, 2) / Gravity;
        AssertClose(Density * Gravity * Area * Math.Exp(-k * Draught), sea.Start(Pose())[2] - Density * Gravity * Area * Draught, 1e-3);
        AssertClose(-2 * Density * Gravity * Area * (1 - Math.Exp(-k * Draught)), sea.Advance(2.5, Pose())[0], 1e-3);
    }

    [Fact]
    public void Drag_follows_the_current_relative_to_the_hull()
    {
        var water = StillWater with { Current = new(default, default, 1, new(0, 1.5, 0)) };
        var load = Float(water, null, Step, Spar(new(0.7, 0, 0))).Start(Pose() with { Velocity = new(new(0, -0.5, 0), default) });
        AssertClose(Density * 0.7 * Radius * Draught * 4, load[1], 1e-9);
        AssertClose(load[1] * Draught / 2, load[3], 1e-9);
    }

    [Theory]
    [InlineData(DriftModel.Full)]
    [InlineData(DriftModel.Newman)]
    public void A_constant_drift_coefficient_gives_a_force_that_follows_the_squared_envelope(DriftModel model)
    {
        var sea = StillWater with { Waves = new(SpectrumKind.Jonswap, 200, 0.25, 4, 10) { CutOff = new(0.3, 1.5), Seed = 7 } };
        Complex[] values = [.. Enumerable.Range(0, 24).Select(i => i % 6 == 0 ? new Complex(-3e4, 0) : 0)];
        var body = Float(sea, new() { Drift = new(model, [0.1, 2], values, new(0, 2)) }, Step);
        foreach (var time in new[] { 0, 31.25, 150 })
        {
            var envelope = new WaveTrain(sea, default).Waves.Aggregate(
                Complex.Zero, (sum, w) => sum + w.Elevation * Complex.Exp(new(0, w.Frequency * time)));
            Assert.Equal(-3e4 * envelope.Magnitude * envelope.Magnitude, body.Advance(time, Pose())[0], 0.5);
        }
    }

    [Fact]
    public void A_constant_sum_coefficient_gives_a_force_that_follows_the_square_of_the_complex_elevation()
    {
        var sea = StillWater with { Waves = new(SpectrumKind.Jonswap, 200, 0.25, 4, 10) { CutOff = new(0.3, 1.5), Seed = 7 } };
        var coefficient = new Complex(2e4, -1e4);
        Complex[] values = [.. Enumerable.Range(0, 24).Select(i => i % 6 == 2 ? coefficient : 0)];
        var body = Float(sea, new() { Springing = new([0.1, 2], values, new(0, 4)) }, Step);
        foreach (var time in new[] { 0, 31.25, 150 })
        {
            var elevation = new WaveTrain(sea, default).Waves.Aggregate(
                Complex.Zero, (sum, w) => sum + w.Elevation * Complex.Exp(new(0, w.Frequency * time)));
            Assert.Equal((coefficient * elevation * elevation).Real, body.Advance(time, Pose())[2], 0.5);
        }
    }

    [Theory]
    [InlineData(1.2, 1.3, 1)]
    [InlineData(1.3, 3, 0)]
    [InlineData(0, 1.2, 0)]
    public void A_regular_wave_loads_at_twice_its_frequency_within_the_band(double low, double high, double share)
    {
        // The coefficient is 1000 (ω₁ + ω₂), which the interpolation gives exactly.
        double[] frequencies = [0.2, 1];
        Complex[] values = [.. Enumerable.Range(0, 24).Select(i => i % 6 == 0 ? 1000 * (frequencies[i / 12] + frequencies[i / 6 % 2]) : 0)];
        var body = Float(Swell(10), new() { Springing = new(frequencies, values, new(low, high)) }, Step);
        var twice = 4 * Math.PI / 10;
        foreach (var time in new[] { 0, 1, 3.5 })
        {
            Assert.Equal(share * 1000 * twice * Math.Cos(twice * time), body.Advance(time, Pose())[0], 0.01);
        }
    }

    private static StripMember Spar(MorisonCoefficients sides, MorisonCoefficients ends = default) =>
        Cylinder(new(0, 0, -Draught), new(0, 0, 15), Radius, 70, sides, ends);

    private static double[] Entry(int row, int column, double value) =>
        [.. Enumerable.Range(0, 36).Select(i => i == 6 * row + column ? value : 0)];

    /// <summary>Lets go of a platform that is free in heave (2) or pitch (4), and times a swing between two downward crossings.</summary>
    private static double DecayPeriod(HydrodynamicLoad sea, int freedom, double inertia, Func<double, double> weight)
    {
        PlatformMotion At(double q) => freedom == 2 ? Pose(new(0, 0, q)) : Pose(pitch: q);
        var (position, speed) = (0.02, 0.0);
        List<double> crossings = [];
        sea.Start(At(position));
        for (var n = 1; crossings.Count < 2 && n < 5000; n++)
        {
            speed += Step * (sea.Advance(n * Step, At(position))[freedom] + weight(position)) / (inertia + sea.AddedMass[7 * freedom]);
            crossings.AddRange(position > 0 && position + Step * speed <= 0 ? [n * Step - position / speed] : []);
            position += Step * speed;
        }

        return crossings[1] - crossings[0];
    }
}
