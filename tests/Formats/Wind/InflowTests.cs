using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Farm;
using static ClusterFarm.Tests.Formats.Wind.WindFiles;

namespace ClusterFarm.Tests.Formats.Wind;

public sealed class InflowTests : IDisposable
{
    private static readonly ScalarField TurbSimField = new(
        (plane, column, row, axis) => (Stored(plane, column, row, axis) - 100.0 * axis) / (1000 + 200 * axis));

    // Close enough together to stay inside the test fields when those are turned.
    private readonly FarmText farm = new FarmText().Set("NX_Low 17", "Z0_Low 20").Place("30 10 0 \"turbine.fst\" -34 -53 20 16 14 13");

    public static TheoryData<double, double> Angles => new() { { 0, 0 }, { 90, 0 }, { -33, 0 }, { 20, 2 } };

    public void Dispose() => farm.Dispose();

    [Theory]
    [MemberData(nameof(Angles))]
    public void Steady_wind_follows_its_power_law(double direction, double upflow)
    {
        farm.Set("Z0_Low -22").Inflow(
            "WindType 1", "HWindSpeed 9", "RefHt 80", "PLexp 0.2", $"PropagationDir {direction}", $"VFlowAng {upflow}");
        Sampling.AssertMatches(
            farm.Load(), ScalarField.Turn((point, _) => new(9 * Math.Pow(point.Z / 80, 0.2), 0, 0), direction, upflow, 80));
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(25, 0, true)]
    [InlineData(25, -4, false)]
    public void Uniform_wind_turns_the_short_way_and_holds_its_last_row(double direction, double upflow, bool cubic)
    {
        farm.Files.Write("wind/gust.wnd", "! time speed ...\n0 8 350 0 0 0.1 0 0 0\n4 12 30 1 0.2 0.3 0.4 2 8\n");
        farm.Inflow(
            "WindType 2", "FileName_Uni gust.wnd", "RefHt_Uni 80", "RefLength 100", $"PropagationDir {direction}", $"VFlowAng {upflow}",
            $"VelInterpCubic {cubic}");
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(Formula, direction, upflow, 80));

        Vec3 Formula(Vec3 point, double time)
        {
            var s = Math.Min(time / 4, 1);
            s = cubic ? s * s * (3 - 2 * s) : s;
            var ((sd, cd), (su, cu)) = (Math.SinCos((40 * s - 10) * Math.PI / 180), Math.SinCos(8 * s * Math.PI / 180));
            var shear = s * (0.2 * (point.Y * cd + point.X * sd) + 0.4 * (point.Z - 80)) / 100;
            var speed = (8 + 4 * s) * (Math.Pow(point.Z / 80, 0.1 + 0.2 * s) + shear) + 2 * s;
            return new((speed * cu - s * su) * cd, -(speed * cu - s * su) * sd, speed * su + s * cu);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Release_3_4_extrapolates_a_field_for_one_cell_towards_negative_y(double direction)
    {
        TurbSim(farm.Files["wind/a.bts"]);
        farm.AsVersion = new(3, 4, 1);
        farm.Set("Y0_Low -440", "NY_Low 31").Inflow("WindType 3", "FileName_BTS a.bts", $"PropagationDir {direction}");
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(TurbSimField.At, direction, 0, Middle));
    }

    [Theory]
    [InlineData("Run 12\nTime,Speed,Dir,Vz,H,V,L,Gust\n0,8.5,0,0,0,0,0,0\n9,8.5,0,0,0,0,0,0", 1)]
    [InlineData("sep=;\n0;8,5;0;0;0;0,0;0;0\n9,5;8,5;0;0;0;0;0;0", 1)]
    [InlineData(",0,,8.5,0,0,0,0,0,0,,\n,9,,8.5,0,0,0,0,0,0,,", 0)]
    [InlineData("0 8.5 0 0 0 0 0 0\n9 8.5 0 0 0 0 0 0 5", 1)]
    public void Uniform_wind_is_read_as_a_spreadsheet_saves_it(string text, int warnings)
    {
        farm.Files.Write("wind/gust.wnd", text);
        Sampling.AssertMatches(farm.Inflow("WindType 2", "FileName_Uni gust.wnd", "RefHt_Uni 80").Load(), (_, _) => new(8.5, 0, 0));
        Assert.Equal(warnings, farm.Warnings.Count());
    }

    [Theory]
    [InlineData("#N/A,8,0,0,0,0,0,0\n9,8,0,0,0,0,0,0", "but is \"#N/A\"")]
    [InlineData("0,8,0,0,0,0,0,0,#REF!\n9,8,0,0,0,0,0,0,1\n#DIV/0! 8 0 0 0 0 0 0", "but is \"#DIV/0")]
    [InlineData("0,,5,0,0,0,0,0,2\n9,8,5,0,0,0,0,0,2", "an empty cell in column 2")]
    [InlineData("0;8;0;0;0;0;0;0\n1 200,5;8,5;0;0;0;0;0;0", "seems to group digits")]
    [InlineData("0 8 0\n9 8 0 0 0 0 0 0", "has 3 values")]
    public void A_damaged_row_of_uniform_wind_is_neither_dropped_nor_shifted(string text, string words)
    {
        farm.Files.Write("wind/gust.wnd", text);
        Assert.Contains(words, farm.Inflow("WindType 2", "FileName_Uni gust.wnd", "RefHt_Uni 80").Error().Message);
    }

    [Theory]
    [MemberData(nameof(Angles))]
    public void A_TurbSim_field_is_convected_and_interpolated(double direction, double upflow)
    {
        TurbSim(farm.Files["wind/a.bts"]);
        farm.Inflow("WindType 3", "FileName_BTS a.bts", $"PropagationDir {direction}", $"VFlowAng {upflow}");
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(TurbSimField.At, direction, upflow, Middle));
    }

    [Theory]
    [InlineData(true, 0, 0)]
    [InlineData(true, 3, 0)]
    [InlineData(true, 3, 10)]
    [InlineData(false, 3, 0)]
    public void Cubic_interpolation_has_spline_slopes_only_with_three_tower_points(bool periodic, int points, double direction)
    {
        var (bottom, planes) = (points > 0 ? 120 : Bottom, periodic ? Planes : 170);
        TurbSim(farm.Files["wind/a.bts"], periodic, points, bottom, planes);
        farm.Set("NY_Low 14", "NY_High 10").Inflow(
            "WindType 3", "FileName_BTS a.bts", "VelInterpCubic True", $"PropagationDir {direction}");
        var field = TurbSimField with
        {
            Cubic = true,
            Periodic = periodic,
            Start = periodic ? 0 : 5.5 * SpacingY,
            TowerPoints = points,
            Bottom = bottom,
            Planes = planes,
        };
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(field.At, direction, 0, Middle));
    }

    [Theory]
    [InlineData(4, 3, false, 0)]
    [InlineData(7, 3, true, 0)]
    [InlineData(8, 3, true, 40)]
    [InlineData(1, 1, false, 0)]
    [InlineData(2, 1, true, 40)]
    [InlineData(0, 3, false, 0)]
    [InlineData(0, 2, false, 0)]
    public void A_Bladed_field_is_scaled_by_its_summary(short model, int components, bool clockwise, double direction)
    {
        Bladed(farm.Files["wind/b"], model, components, clockwise);
        farm.Set(model == 0 ? ["Y0_Low -140", "NY_Low 15", "NZ_Low 8"] : [])
            .Inflow("WindType 4", "FileNameRoot b", "TowerFile False", $"PropagationDir {direction}");
        var field = new ScalarField((plane, column, row, axis) => axis < components ? BladedNode([10, -8, 5], plane, column, row, axis) : 0)
        {
            Spacing = model == 0 ? (32, 30) : (SpacingY, SpacingZ),
        };
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(field.At, direction, 0, 0));
    }

    [Fact]
    public void A_Bladed_tower_file_has_its_own_intensities()
    {
        Bladed(farm.Files["wind/b"], 4);
        BladedTower(farm.Files["wind/b"]);
        File.WriteAllText(farm.Files["wind/b.sum"], File.ReadAllText(farm.Files["wind/b.sum"]).Replace("150  Hub", "210  Hub"));
        var field = new ScalarField((plane, column, row, axis) => BladedNode(row < 0 ? [20, 6, 4] : [10, -8, 5], plane, column, row, axis));
        Sampling.AssertMatches(
            farm.Inflow("WindType 4", "FileNameRoot b", "TowerFile True").Load(),
            (field with { Bottom = Bottom + 60, TowerPoints = 2 }).At);
    }

    [Theory]
    [MemberData(nameof(Angles))]
    public void A_native_Bladed_field_is_scaled_to_its_intensities_and_given_its_shears(double direction, double upflow)
    {
        Bladed(farm.Files["wind/b"], 7);
        farm.Files.Write("wind/b.ipt", $"UBAR 8\nREFHT {Middle}\nTI 0.1\nTI_V 0.08\nTI_W 0.05\nWDIR {direction * Math.PI / 180}\n"
            + $"FLINC {upflow * Math.PI / 180}\nWINDF \"b.wnd\"\nWSHEAR 0.2\nVLINSHEAR 0.1\nHLINSHEAR 0.05\nREFLENGTH 120\nXOffset 13\n");
        var field = Normalised([0.8, -0.64, 0.4], removesMean: false) with
        {
            Start = 13,
            Profile = (y, z) => 8 * (Math.Pow(z / Middle, 0.2) + (0.1 * (z - Middle) + 0.05 * y) / 120),
        };
        farm.Set("Z0_Low 3").Inflow("WindType 7", "FileNameRoot b.ipt", "PropagationDir 77");
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(field.At, direction, upflow, Middle));
    }

    [Theory]
    [InlineData(0, 0, 0, 0)]
    [InlineData(1, 1, 0, 0)]
    [InlineData(2, 2, 0, 0)]
    [InlineData(2, 1, 60, 0)]
    [InlineData(0, 2, 60, 2)]
    public void A_HAWC_box_is_scaled_given_its_profile_and_faded_to_the_ground(int method, int profile, double direction, double upflow)
    {
        Hawc(farm.Files["wind/h_#.bin"]);
        farm.Set("Z0_Low -18").Inflow([.. HawcSettings("h_#.bin"), $"ScaleMethod {method}", $"WindProfile {profile}",
            $"PropagationDir {direction}", $"VFlowAng {upflow}"]);
        double[] factors = [1.5, 0.7, 0.4];
        var field = method == 2 ? Normalised(factors, removesMean: true) : new((plane, column, row, axis) => method == 0
            ? Stored(plane, column, row, axis) / 1000.0
            : factors[axis] * (Stored(plane, column, row, axis) - (axis == 0 ? Line(column, row, 0).Average() : 0)) / 1000);
        field = field with
        {
            Start = -5,
            Profile = (_, z) =>
                8 * (profile == 0 ? 1 : profile == 1 ? Math.Log(z / 0.03) / Math.Log(Middle / 0.03) : Math.Pow(z / Middle, 0.15)),
        };
        Sampling.AssertMatches(farm.Load(), ScalarField.Turn(field.At, direction, upflow, Middle));
    }

    [Fact]
    public void With_a_field_per_turbine_each_box_is_sampled_from_its_turbine_and_release_5_starts_at_time_zero()
    {
        using var own = new FarmText(50).Set("Mod_AmbWind 3").Place(
            "0 0 0 turbine.fst -64 -63 20 16 14 13", "500 30 4 turbine.fst 436 -33 20 16 14 13");
        TurbSim(own.Files["wind/set/Low.bts"]);
        TurbSim(own.Files["wind/set/HighT1.bts"]);
        TurbSim(own.Files["wind/set/HighT2.bts"], planes: 23);
        Sampling.AssertMatches(
            own.Inflow("WindType 3", "FileName_BTS set").Load(), TurbSimField.At,
            (point, time) => (TurbSimField with { Planes = 23 }).At(point - new Vec3(500, 30, 4), time));
    }

    [Theory]
    [InlineData(14, int.MaxValue, "2147483647 planes of 12 x 7 points")]
    [InlineData(2, int.MaxValue, "cut short")]
    [InlineData(6, -4, "-4 columns")]
    [InlineData(26, 0, "0 for the time step")]
    [InlineData(42, 0x7FC00000, "NaN for the slope of u")]
    [InlineData(0, -99, "Bladed file")]
    public void A_TurbSim_header_that_cannot_be_true_is_refused_by_name(int offset, int value, string complaint)
    {
        TurbSim(farm.Files["wind/a.bts"]);
        var bytes = File.ReadAllBytes(farm.Files["wind/a.bts"]);
        BitConverter.GetBytes(value).CopyTo(bytes, offset);
        File.WriteAllBytes(farm.Files["wind/a.bts"], bytes);
        var error = farm.Inflow("WindType 3", "FileName_BTS a.bts").Error();
        Assert.EndsWith("a.bts", error.Where.File);
        Assert.Contains(complaint, error.Message);
    }

    [Fact]
    public void A_short_or_damaged_HAWC_file_is_named()
    {
        Hawc(farm.Files["wind/h_#.bin"]);
        farm.Inflow([.. HawcSettings("h_#.bin"), "ScaleMethod 0", "WindProfile 0"]);
        File.WriteAllBytes(farm.Files["wind/h_w.bin"], [.. Enumerable.Repeat((byte)0xFF, 4 * Planes * Columns * Rows)]);
        var loaded = farm.Load();
        var failure = Assert.Throws<ClusterFarm.Formats.InputException>(
            () => Sampling.Read(loaded.Wind.OpenBox(0), loaded.Deck.Turbines[0].Box, 0, 0, 0, 0, 4));
        Assert.EndsWith("h_w.bin", failure.Problem.Where.File);

        File.WriteAllBytes(farm.Files["wind/h_v.bin"], new byte[100]);
        Assert.Contains("h_v.bin: nx, ny and nz give 40 x 12 x 7 values, which take 13440 bytes, but it has 100", farm.Error().ToString());
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(30, 0)]
    [InlineData(30, 2)]
    public void Filling_allocates_nothing(double direction, double upflow)
    {
        TurbSim(farm.Files["wind/a.bts"]);
        farm.Inflow("WindType 3", "FileName_BTS a.bts", $"PropagationDir {direction}", $"VFlowAng {upflow}");
        var wind = farm.Load().Wind.OpenBox(0);
        var nodes = new System.Numerics.Vector4[120];
        wind.Fill(0, 0, 0, 0, 10, 12, nodes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        wind.Fill(3, 2, 4, 0, 10, 12, nodes);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    internal static string[] HawcSettings(string name) =>
    [
        "WindType 5", .. "uvw".Select(letter => $"FileName_{letter} {name.Replace('#', letter)}"),
        $"nx {Planes}", $"ny {Columns}", $"nz {Rows}", "dx 4", $"dy {SpacingY}", $"dz {SpacingZ}", $"RefHt_Hawc {Middle}",
        "SFx 1.5", "SFy 0.7", "SFz 0.4", "SigmaFx 1.5", "SigmaFy 0.7", "SigmaFz 0.4", "URef 8", "PLExp_Hawc 0.15", "Z0 0.03", "XOffset -5",
    ];

    private static double BladedNode(double[] intensities, int plane, int column, int row, int axis) =>
        8 * ((axis == 0 ? 1 : 0) + intensities[axis] * Stored(plane, column, row, axis) / 1e5);

    private static double[] Line(int column, int row, int axis) =>
        [.. Enumerable.Range(0, Planes).Select(plane => (double)Stored(plane, column, row, axis))];

    private static ScalarField Normalised(double[] deviations, bool removesMean)
    {
        double[] factors =
            [.. deviations.Select((wanted, axis) =>
                wanted / MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation(Line(5, 3, axis)))];
        double[] means = [.. Enumerable.Range(0, Columns * Rows).Select(node => Line(node / Rows, node % Rows, 0).Average())];
        return new((plane, column, row, axis) =>
            factors[axis] * (Stored(plane, column, row, axis) - (axis == 0 && removesMean ? means[column * Rows + row] : 0)));
    }
}
