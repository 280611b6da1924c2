using System.Text.RegularExpressions;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Tests.Formats.Farm;

public class LayoutTests
{
    public static TheoryData<int, string> Layouts => new()
    {
        { 30, "3.2.1" }, { 33, "3.3.0" }, { 34, "3.5.5" }, { 40, "4.0.0" }, { 41, "4.2.1" }, { 50, "5.0.0" },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void One_farm_gives_the_same_settings_in_every_layout_with_or_without_labels(int layout, string release)
    {
        using FarmText baseline = new(34), farm = new(layout);
        var expected = baseline.Load().Deck;
        foreach (var text in new[] { farm.Text, Regex.Replace(farm.Text, @"   \S+   - the meaning.*", "") + "\n" })
        {
            var deck = farm.Load(text.Replace("\n \n", "\nOutList\n")).Deck;
            Assert.Equal(release, deck.Release.ToString());
            Assert.Empty(farm.Warnings);

            // 5.0 gives a wake's length where the others count its planes.
            Assert.Equal(layout == 50 ? new WakeLength(800, 1100) : null, deck.Wakes.Length);
            var wakes = layout == 50 ? deck.Wakes with { Length = null, MaxPlanes = 90 } : deck.Wakes;
            Assert.Equal(
                Settings.Of(expected), Settings.Of(deck with { Release = expected.Release, Numerics = expected.Numerics, Wakes = wakes }));
        }
    }

    [Fact]
    public void Values_reach_their_settings_in_SI_units()
    {
        using var farm = new FarmText().Set("Mod_Wake 2");
        var deck = farm.Load().Deck;
        Assert.Equal((new FarmClock(6, 1, 4), 7, 4), (deck.Clock, deck.Clock.Levels, deck.CheckpointStride!.Value));
        Assert.Equal(new(new(-200, -200, 10), new(25, 20, 22), 41, 21, 9), deck.Domain);
        Assert.Equal(new(new(436, -33, 20), new(16, 14, 13), 9, 10, 11), deck.Turbines[1].Box);
        Assert.Equal(new(0.017, 0.3, 2.5, 24, 0.2), ((FastFarmViscosity)deck.Wakes.Viscosity).Shear);
        Assert.Equal(new(true, 0.002, 80, 0.3, 1, 2.5), deck.Wakes.Curl);
        Assert.Equal(0.25, deck.Wakes.Deflection.OffsetPerYaw * double.DegreesToRadians(1), 1e-12);
        Assert.Equal(new(MeanderFilter.TruncatedJinc, 2.1, WakeProjection.None), deck.Array);
        Assert.Equal([80, 120.5], deck.Fields.SlicesXY);
        Assert.Equal(2, deck.Fields.Stride);
    }

    [Theory]
    [InlineData(34, null, 37.5 / 175, 0.01, DepartedPlaneRule.Stall)]
    [InlineData(40, null, 0.25, 0.0001, DepartedPlaneRule.Stall)]
    [InlineData(41, "4.1.1", 0.25, 0.0001, DepartedPlaneRule.Stall)]
    [InlineData(41, "4.1.2", 0.25, 0, DepartedPlaneRule.Stall)]
    [InlineData(41, "4.2", 0.25, 0, DepartedPlaneRule.Push)]
    [InlineData(50, null, 0.25, 0, DepartedPlaneRule.PushAndDrift)]
    public void Each_release_has_its_own_defaults_and_numerics(
        int layout, string? asked, double cutoff, double decay, DepartedPlaneRule rule)
    {
        using var farm = new FarmText(layout) { AsVersion = asked is null ? null : new(asked) };
        var deck =
            farm.Set("Mod_Wake 2", "f_c DEFAULT", "k_VortexDecay \"default\"", "C_HWkDfl_OY Default", "Mod_Projection -1").Load().Deck;
        Assert.Equal((cutoff, decay, rule), (deck.Wakes.CutoffFrequency, deck.Wakes.Curl.VortexDecay, deck.Numerics.DepartedPlanes));
        Assert.Equal((0, WakeProjection.AlongAmbient), (deck.Wakes.Deflection.OffsetPerYaw, deck.Array.Projection));
        Assert.Equal(layout < 50, deck.Numerics.FirstLevelSampledLate);
    }

    [Fact]
    public void The_oldest_releases_default_to_a_slow_filter()
    {
        using var farm = new FarmText(33).Set("f_c DEFAULT");
        Assert.Equal(0.0007, farm.Load().Deck.Wakes.CutoffFrequency);
    }

    [Theory]
    [InlineData("", "4.1.2")]
    [InlineData("0 HubIner_Teeter", "4.2.1")]
    public void ElastoDyn_tells_4_1_from_4_2(string line, string release)
    {
        using var farm = new FarmText(41);
        farm.Files.Write("turbine.fst", "---\ntitle\n\"ed.dat\" EDFile\n");
        farm.Files.Write("ed.dat", $"---\ntitle\n1e5 HubIner\n{line}\n");
        Assert.Equal(release, farm.Load().Deck.Release.ToString());
    }

    [Fact]
    public void A_version_that_contradicts_the_layout_is_refused()
    {
        using var farm = new FarmText(34) { AsVersion = new(5, 0, 0) };
        Assert.Contains("--as-version 5.0.0 does not fit", farm.Error().Message);
    }

    [Fact]
    public void A_wake_of_release_5_has_planes_for_its_whole_length_at_a_short_step()
    {
        using var farm = new FarmText(50).Set("DT_Low 0.25");
        Assert.True(farm.Load().Deck.Wakes.MaxPlanes * 0.25 * (0.6 * 8) > 1100);
    }

    [Fact]
    public void Unused_inputs_are_not_validated()
    {
        using var farm = new FarmText(50).Set(
            "DT_Mooring -1", "DT_Low-VTK none", "sigma_D -5", "WAT_NxNyNz 0", "Mod_WakeDiam 1", "C_WakeDiam 7");
        farm.Load();
        Assert.Empty(farm.Warnings);
    }

    [Fact]
    public void The_summary_states_the_release_and_the_resolved_defaults_and_the_echo_every_value()
    {
        using var farm = new FarmText(50).Set("k_vShr DEFAULT", "f_c DEFAULT");
        FarmSummary.Write(farm.Load());
        Assert.Empty(Directory.GetFiles(farm.Files.Folder, "farm.*").Except([farm.Path]));

        FarmSummary.Write(farm.Set("SumPrint True", "Echo True").Load());
        var summary = File.ReadAllText(farm.Files["farm.sum"]);
        Assert.Contains("FAST.Farm 5.0.0", summary);
        Assert.Matches(@"Resolved Defaults\s+f_c += 0.25 .*\s+k_vShr += 0.016, 0.2, 3, 25, 0.1 ", summary);
        Assert.Matches(@"2 +T2 +500.000 +30.000 +0.000 +0.05000 +20 ", summary);
        Assert.Matches(@"0.25 +f_c +- line \d+, DEFAULT[\s\S]*inflow.dat[\s\S]* 8 +HWindSpeed", File.ReadAllText(farm.Files["farm.ech"]));
    }

    [Fact]
    public void The_record_of_inputs_ignores_spelling_and_marks_what_only_concerns_output()
    {
        using var farm = new FarmText();
        var before = farm.Load().Inputs;
        var changed = farm.Set("dr 0.5D1", "TMax 9", "OutFmt \"G0\"", "k_vShr 0.02").Load().Inputs.Except(before);
        Assert.Equal([("OutFmt", true), ("TMax", true), ("k_vShr", false)],
            changed.Select(value => (value.Keyword, value.OutputOnly)).OrderBy(value => value.Keyword, StringComparer.Ordinal));
    }
}
