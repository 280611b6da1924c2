using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Foundations;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using MathNet.Numerics.Statistics;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Foundations;

/// <summary>The jacket of the examples, from its files.</summary>
public sealed class JacketTests : IDisposable
{
    private const string SubDyn = "SubDyn.dat";
    private static readonly FormulaWind Sheared = new((_, at) => 8 * Math.Pow(Math.Max(0, at.Z) / 90, 0.14) * Vec3.UnitX);
    private readonly TurbineBench bench = new TurbineBench().OnJacket();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void It_agrees_with_FAST_Farm()
    {
        // The mean and the deviation from 30 to 60 s, by release 5.0.0
        (string Channel, double Mean, double Deviation)[] expected =
        [
            ("TwrBsMxt", 2200.3, 717.87), ("TwrBsMyt", 24065, 578.4), ("PtfmSurge", 0.020007, 0.0037241),
            ("PtfmHeave", -0.0055839, 2.1721e-5), ("PtfmPitch", 0.032588, 0.0018096), ("HydroFxi", 57426, 3.2967e5),
            ("HydroFzi", 2.1378e6, 38905), ("HydroMyi", -8.2241e5, 5.1887e6), ("ReactFXss", -4.186e5, 3.3279e5),
            ("ReactFZss", 1.2444e7, 39002), ("ReactMXss", -9.6549e5, 3.7638e6), ("ReactMYss", -4.9414e7, 9.0984e6),
            ("IntfMYss", 2.4794e7, 5.9552e5), ("M1N1FKze", -4.8258e6, 2.0955e5), ("M1N2MKye", -59617, 49625),
            ("M1N2TDxss", 0.005497, 0.0027504), ("M2N1FKze", -1.1576e5, 1.5665e5), ("M2N2FKye", -11560, 3213.1),
            ("M2N1MKxe", 68190, 24210),
        ];

        using var run = bench.Run(Sheared, 60);

        Assert.All(expected, of =>
        {
            var late = run[of.Channel][600..];
            Assert.Equal(of.Mean, late.Mean(), 0.01 * Math.Max(Math.Abs(of.Mean), 2 * of.Deviation));
            Near.Relative(of.Deviation, late.PopulationStandardDeviation(), 0.05);
        });
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("NumCrctn=1", "")]
    [InlineData("DT=0.05 ModCoupling=3", "Nmodes=-1")]
    public void It_goes_on_from_a_saved_state_as_if_unbroken_and_reads_by_name_what_it_writes(string main, string frame)
    {
        bench.Set(Main, main).Set(SubDyn, frame).Set("SeaState.dat", "WaveTMax=30");
        using var first = bench.Run(Gusty(9), 1);
        using var second = bench.Create();
        Snapshot saved = new(first.Machine.Sync);
        var ending = first.Advance(Gusty(9), 1).Table.Rows[^1];

        saved.Restore(second.Machine.Sync);
        saved.Restore(first.Machine.Sync);

        Assert.Equal(first["M1N2MKye", 1], first.Read("M01N2MKye"));
        Assert.Equal(first["HydroMyi", 1], second.Read("HydroMyi"));
        Assert.Equal(-first["IntfFXss", 1], second.Read("-Intf1FXss"));
        Assert.Equal(ending, first.Advance(Gusty(9), 1).Table.Rows[^1]);
        Assert.Equal(ending, second.Advance(Gusty(9), 1).Table.Rows[^1]);
    }

    [Theory]
    [InlineData("DT=0.05 ModCoupling=3", "Nmodes=-1")]
    [InlineData("DT=0.025", "Nmodes=20 GuyanDampMod=0 JDampings=0")]
    [InlineData("DT=0.01", "Nmodes=0 RayleighDamp=0,0.05")]
    public void Neither_the_step_nor_the_modes_nor_the_damping_upset_it(string main, string frame)
    {
        using var usual = bench.Set("SeaState.dat", "WaveTMax=30").Run(Sheared, 40);

        using var run = bench.Set(Main, main).Set(SubDyn, frame).Run(Sheared, 40);

        Near.Relative(usual["ReactMYss"][400..].Mean(), run["ReactMYss"][400..].Mean(), 0.01);
        Near.Relative(usual["ReactMYss"][400..].StandardDeviation(), run["ReactMYss"][400..].StandardDeviation(), 0.1);
    }

    [Fact]
    public void A_step_too_long_for_the_Adams_pair_needs_no_substep_and_follows_a_shorter_one()
    {
        using var fine = bench.Set("SeaState.dat", "WaveTMax=30").Set(Main, "DT=0.005 ModCoupling=1").Run(Sheared, 10);

        using var run = bench.Set(Main, "DT=0.0125").Run(Sheared, 10);

        var stepping = ((AeroelasticDeck)bench.Read()).Model.Coupling.Stepping;
        Assert.Equal((IntegrationMethod.Nystrom, 1), (stepping.Method, stepping.Substeps));
        Assert.All((string[])["TwrBsMyt", "ReactMYss", "PtfmSurge"], channel => Assert.InRange(
            run[channel].Zip(fine[channel], (a, b) => a - b).RootMeanSquare() / fine[channel].StandardDeviation(), 0, 0.02));
    }

    [Fact]
    public void Unlisted_channels_are_consistent_with_each_other()
    {
        using var run = bench.Set(SubDyn, "OutAll=True").Set("SeaState.dat", "WaveTMax=30").Run(Sheared, 2);
        var (before, rateBefore) = (run.Read("SSqm03"), run.Read("SSqmd03"));

        run.Advance(Sheared, 0.01);

        Near.Relative((rateBefore + run.Read("SSqmd03")) / 2, (run.Read("SSqm03") - before) / 0.01, 0.05);
        Assert.Equal(run.Read("PtfmSurge"), run.Read("IntfTDXss"));
        Assert.Equal(run["M1N1MKye"], run["M5J1MKye"]);
        Assert.Equal(run["M2N2FKye"], run["M17J2FKye"]);
    }

    [Theory]
    [InlineData("3.0")]
    [InlineData("4.0")]
    [InlineData("4.1")]
    public void The_layouts_of_earlier_releases_give_the_same_frame(string release)
    {
        // Before 4.1 there is no spin, and before 4.0 a mass's weight acts at its joint.
        Replace("1c       30", "1c       0");
        Replace("1.5      0.5      -2", "0 0 -2");
        using var latest = bench.Set(Main, "CompHydro=0 CompSeaSt=0").Run(Sheared, 0.5);

        Rewrite(release);

        using var run = bench.Run(Sheared, 0.5);
        Assert.Empty(bench.Problems.All);
        Assert.Equal(latest.Table.Rows, run.Table.Rows);
    }

    [Theory]
    [InlineData(SubDyn, "1        7.15     7.15     -43      1", "1 7.15 7.15 -43 3", "a hinge or a ball joint")]
    [InlineData(SubDyn, "1c       30", "2 0", "a cable")]
    [InlineData(SubDyn, "1c       30", "5 1", "a spring member")]
    [InlineData(SubDyn, "20       1        1", "20 2 1", "TPID = 2")]
    [InlineData(SubDyn, "20       1        1", "20 1 0", "ItfTDXss = 0")]
    [InlineData(SubDyn, "20       1        1", "19 1 1", "IJointID = 19 in the table of NInterf is used twice")]
    [InlineData(SubDyn, "1        \"soil.dat\"", "0", "a flexible floating frame")]
    [InlineData(SubDyn, "\"soil.dat\"", "\"sand.dat\"", "sand.dat")]
    [InlineData(SubDyn, "32             NMembers", "31 NMembers", "does not count the row")]
    [InlineData(SubDyn, "3              NPropSetsCyl", "4 NPropSetsCyl", "should have 4 rows")]
    [InlineData(SubDyn, "2              NDiv", "100 NDiv", "more than 2000 nodes")]
    [InlineData(SubDyn, "3              FEMMod", "4 FEMMod", "must be one of 1, 3")]
    [InlineData(SubDyn, "0.9      0.02", "0.9 0.5", "more than half of XsecD")]
    [InlineData(SubDyn, "2        2.1e11", "2 2e11", "split the member")]
    [InlineData(SubDyn, "17       2        2 3", "17 2 2 4", "NodeCnt = 4")]
    [InlineData("soil.dat", "1.5e9    Kytx", "1.5e11 Kytx", "is not held")]
    [InlineData("HydroDyn.dat", "0              PotMod", "1 PotMod", "potential-flow body")]
    public void What_is_wrong_or_not_modelled_is_named(string file, string found, string typed, string words)
    {
        Replace(found, typed, file);

        Assert.Null(bench.TryRead());

        Assert.Contains(bench.Problems.All, problem => problem.IsError && problem.Message.Contains(words) && problem.Where.Line > 0);
    }

    [Theory]
    [InlineData("soil.dat", "Mzz", "Mtxx", "Mtxx is no keyword")]
    [InlineData(SubDyn, "8              Nmodes", "65 Nmodes", "only deflect statically")]
    [InlineData(SubDyn, "M2N1FKze", "M3N1FKze", "beyond NMOutputs")]
    [InlineData(SubDyn, "False          SumPrint", "True SumPrint", "does not write")]
    public void What_is_passed_over_draws_a_warning(string file, string found, string typed, string words)
    {
        Replace(found, typed, file);

        bench.Read();

        Assert.Contains(words, Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void A_file_cut_short_anywhere_is_refused()
    {
        var lines = File.ReadAllLines(bench.Set(Main, "CompHydro=0 CompSeaSt=0").Files[SubDyn]);

        Assert.All(Enumerable.Range(0, lines.Length / 3), kept =>
        {
            File.WriteAllLines(bench.Files[SubDyn], lines[..(3 * kept)]);
            Assert.Null(bench.TryRead());
        });
    }

    [Fact]
    public void Every_keyword_is_classed_as_it_is_treated()
    {
        Replace("0              NPropSetsRec      - Rows", "1 NPropSetsRec", after: "1 2e11 8e10 7850 1 0.8 0.02");
        Replace("0              NXPropSets        - Rows", "1 NXPropSets", after: "1 2e11 8e10 7850 0.05 0.03 0.03 0.005 0.005 0.01 0.01");
        Replace("0              NCOSMs            - Rows", "1 NCOSMs", after: "1 1 0 0 0 1 0 0 0 1");
        Replace("3        3        1c       30", "1 1 1r 30");
        Replace("13       17       2        1        1c", "13 17 1 1 4");
        bench.Set(SubDyn, "OutSwtch=3").Read();
        var latest = bench.Problems;
        Replace("1 1 1r 30", "3 3 1 1");
        Rewrite("3.0");
        Assert.Null(bench.Set(SubDyn, "GuyanDampMod=2").TryRead());

        Assert.Contains("of which the last runs along the member", Assert.Single(bench.Problems.All).Message);
        KeywordAudit.Check(SubDynKeywords.SubDyn, latest, bench.Problems);
    }

    /// <param name="after">A row to put below the two headings that follow the line.</param>
    private void Replace(string found, string typed, string file = SubDyn, string? after = null)
    {
        var text = File.ReadAllText(bench.Files[file]);
        Assert.Contains(found, text);
        var lines = text.Split('\n').ToList();
        lines.InsertRange(lines.FindIndex(line => line.Contains(found)) + (after is null ? 0 : 3), after is null ? [] : [after]);
        File.WriteAllText(bench.Files[file], string.Join('\n', lines).Replace(found, typed));
    }

    private void Rewrite(string release)
    {
        var lines = File.ReadAllLines(bench.Files[SubDyn]).ToList();
        int At(string words) => lines.FindIndex(line => line.Contains(words));
        void Drop(string heading) => lines.RemoveRange(
            At(heading), lines.FindIndex(At(heading) + 1, line => line.StartsWith("---", StringComparison.Ordinal)) - At(heading));

        Drop("--- Initial place");
        var tied = At("NInterf") + 3;
        Enumerable.Range(0, 4).ToList().ForEach(row => lines[tied + row] = $"{17 + row} 1 1 1 1 1 1");
        if (release != "4.1")
        {
            Drop("--- Rectangles");
            lines = lines.ConvertAll(line => line.Replace("1c       0", release == "4.0" ? "1 -1" : "1"));
        }

        if (release == "3.0")
        {
            Drop("--- Springs");
            lines.RemoveRange(At("OutCBModes"), 2);
            lines.Insert(At("SttcSolve") + 1, "True GuyanLoadCorrection");
            lines.Insert(At("Nmodes"), "True CBMod");
        }

        File.WriteAllLines(bench.Files[SubDyn], lines);
    }
}
