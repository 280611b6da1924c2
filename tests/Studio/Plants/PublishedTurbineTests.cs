using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Plants;

public class PublishedTurbineTests
{
    private const string Size = "hub_height: 90\nrotor_diameter: 100\n";
    private const string Thrust = Size + "performance:\n  Ct_curve: {Ct_values: [0.8, 0.8, 0.1], Ct_wind_speeds: [3, 11, 25]}\n";

    private const string Floris = Size + """
        TSR: 8
        power_thrust_table:
          wind_speed: [4, 8, 12, 25]
          power: [100, 1100, 3000, 3000]
          thrust_coefficient: [0.9, 0.8, 0.5, 0.1]

        """;

    [Fact]
    public void A_floris_turbine_has_its_power_in_kilowatts_and_names_what_is_not_used()
    {
        var problems = new Problems();
        var model = Read(Floris + "  cosine_loss_exponent_yaw: 1.88\n", problems);
        Assert.Equal((100, 90, new CurvePoint(10, 2_050_000, 0.65)), (model.Diameter, model.HubHeight, model.At(10)));
        Assert.Equal([(8, "cosine_loss_exponent_yaw"), (3, "TSR")],
            problems.All.Select(one => (one.Where.Line, one.Message.Split(' ', '.')[2])));
    }

    [Fact]
    public void Curves_for_thin_air_give_their_power_in_less_wind() =>
        Assert.Equal(1_100_000, Read(Floris + "  ref_air_density: 1.0\n").At(8 / Math.Cbrt(1.225)).Power, 1.0);

    [Fact]
    public void A_rated_power_is_reached_along_a_cubic()
    {
        var model = Read(Thrust + "  rated_power: 3e6\n  rated_wind_speed: 11\n  cutin_wind_speed: 4\n  cutout_wind_speed: 24\n");
        Assert.All([4.1, 7.5, 10.9], speed => Assert.Equal(3e6 * Math.Pow((speed - 4) / 7, 3), model.At(speed).Power, 3e3));
        Assert.Equal([new(3.9, 0, 0), new(18, 3e6, 0.45), new CurvePoint(24.1, 0, 0)], new[] { 3.9, 18, 24.1 }.Select(model.At)
            .Select(point => point with { ThrustCoefficient = Math.Round(point.ThrustCoefficient, 9) }));
    }

    [Fact]
    public void A_power_coefficient_is_interpolated_and_never_exceeds_the_power_at_its_points()
    {
        var model = Read(Thrust
            + "  generator_efficiency: 0.9\n  Cp_curve: {Cp_values: [0.45, 0.45, 0.05625], Cp_wind_speeds: [3, 11, 22]}\n");
        Assert.Equal(Power(7), model.At(7).Power, 1.0);
        Assert.Equal(Power(11), model.At(16).Power, 1.0);

        static double Power(double speed) => 0.9 * 0.45 * 0.5 * 1.225 * Math.PI * 50 * 50 * Math.Pow(speed, 3);
    }

    [Fact]
    public void A_power_curve_has_speeds_of_its_own_and_stops_at_cut_out()
    {
        var model = Read(Thrust
            + "  cutout_wind_speed: 20\n  power_curve: {power_values: [0, 1e6, 3e6, 3e6], power_wind_speeds: [4, 8, 12, 25]}");
        Assert.Equal((2e6, 0.8, 0), (Math.Round(model.At(10).Power), model.At(10).ThrustCoefficient, model.At(21).Power));
    }

    [Theory]
    [InlineData(Floris + "multi_dimensional_cp_ct: True\n", "t.yaml:8: multi_dimensional_cp_ct")]
    [InlineData(Floris + "correct_cp_ct_for_tilt: yes\n", "t.yaml:8: correct_cp_ct_for_tilt")]
    [InlineData(Floris + "operation_model: peak-shaving\n", "t.yaml:8: operation_model")]
    [InlineData(Size + "power_thrust_table: {power: [0.4], thrust: [0.8], wind_speed: [8]}\n", "FLORIS 3")]
    [InlineData(Thrust + "  power_curve: {power_values: [0, 1000, 3000], power_wind_speeds: [4, 8, 12]}\n", "give powers in W")]
    [InlineData(Thrust + "  power_curve: {power_values: [0, 1e6], power_wind_speeds: [4, 8, 12]}\n", "t.yaml:5: power_values has 2")]
    [InlineData(Thrust + "  power_curve: {power_values: [0, 1e6], power_wind_speeds: [8, 4]}\n", "must rise")]
    [InlineData(Thrust + "  power_curve: {power_values: [0, .nan], power_wind_speeds: [4, 8]}\n", "must be a number")]
    [InlineData(Thrust + "  power_curve: {power_values: [0, 1e6], power_wind_speeds: [4, 8]}\n  cut_out: 7\n",
        "t.yaml:6: cut_out is no key")]
    [InlineData("components: {blade: 1}\n", "OpenFAST deck")]
    [InlineData(Size, "neither FLORIS")]
    public void What_cannot_be_followed_is_refused_by_name(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(text)).Message);

    /// <summary>The turbine as a run reads it from a new case.</summary>
    private static CurveTurbineModel Read(string text, Problems? problems = null)
    {
        using var scratch = new Scratch();
        CaseWriter.Write(new(scratch["farm"]) { Turbine = scratch.Write("t.yaml", text), Intensity = 0 }, problems ?? new(), _ => { });
        return CurveTurbineFile.TryRead(scratch["farm/turbine/curves.dat"], default, new())!.Model;
    }
}
