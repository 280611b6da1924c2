using ClusterFarm.Physics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using ClusterFarm.Physics.Wind;
using CsCheck;
using static ClusterFarm.Tests.Engine.TestFarm;

namespace ClusterFarm.Tests.Engine;

/// <summary>Whatever the wind has done, a wake is back once it has been steady for long enough.</summary>
public class RoughWeatherTests
{
    private static readonly WakeModel[] Models = [.. WakeModel.All, CalibratedModel.Instance];

    // Gusts and gales, lulls down to a calm, veers up to wind from behind, and draughts that drive planes into the ground or the sky.
    private static readonly Gen<UniformState> Weather = Gen.OneOf(
        Gen.Double[12, 35].Select(speed => Blowing(speed)),
        Gen.Double[-1, 4].Select(speed => Blowing(Math.Max(speed, 0))),
        Gen.Select(Gen.Double[3, 14], Gen.Double[-60, 60], (speed, direction) => Blowing(speed, direction)),
        Gen.Double[-180, 180].Select(direction => Blowing(8, direction)),
        Gen.Double[-6, 4].Select(vertical => Blowing(8, 0, vertical)));

    // Each spell comes on over some seconds, and then lasts.
    private static readonly Gen<(UniformState State, double Ramp, double Hold)[]> Spells =
        Gen.Select(Weather, Gen.Double[1, 40], Gen.Double[1, 80]).Array[1, 6];

    public static TheoryData<string, DepartedPlaneRule> Cases()
    {
        TheoryData<string, DepartedPlaneRule> cases = new() { { "Polar", DepartedPlaneRule.Stall }, { "Polar", DepartedPlaneRule.Push } };
        foreach (var model in Models)
        {
            cases.Add(model.Name, DepartedPlaneRule.PushAndDrift);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void After_gusts_lulls_veers_and_downdraughts_the_second_turbine_is_back_within_2_percent(string model, DepartedPlaneRule rule)
    {
        // A calibrated wake mixes with the last minutes' gusts, of which this wind has none otherwise.
        var wakes = Models.Single(known => known.Name == model);
        var calming = wakes is CalibratedModel ? 800 : 300;
        var pair = new TestFarm(wakes) { Departure = rule, Duration = 2 * calming };
        using var steady = pair.Create().RunTo(pair.Duration);
        var expected = steady.Read("GenPwr");
        Assert.InRange(expected[1] / expected[0], 0.03, 0.7);

        var random = new PCG(1, 2026);
        for (var trial = 0; trial < 40; trial++)
        {
            var wind = History(Spells.Generate(random, null, out _), start: trial % 2 == 0 ? 200 : 20);
            using var farm = (pair with { Wind = wind, Duration = 2 * Math.Ceiling(wind[^1].Time / 2) + calming }).Create();
            while (!farm.IsDone)
            {
                farm.Step();
                Assert.All(farm.Read("RtVAvgxh"), speed => Assert.InRange(speed, -60, 60));
            }

            var power = farm.Read("GenPwr")[1];
            Assert.True(
                Math.Abs(power / expected[1] - 1) < 0.02, $"trial {trial}: {power} kW, not {expected[1]}, after {string.Join(' ', wind)}");
        }
    }

    /// <param name="start">When the weather sets in (s): on a young wake, or a grown one.</param>
    private static (double Time, UniformState State)[] History((UniformState State, double Ramp, double Hold)[] spells, double start)
    {
        List<(double Time, UniformState State)> wind = [(0, Blowing(8)), (start, Blowing(8))];
        foreach (var (state, ramp, hold) in spells.Append((Blowing(8), 10, 1)))
        {
            wind.Add((wind[^1].Time + ramp, state));
            wind.Add((wind[^1].Time + hold, state));
        }

        return [.. wind];
    }
}
