using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Studio.Plants;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;
using PureHDF;

namespace ClusterFarm.Tests.Studio.Plants;

public sealed class PlantTests : IDisposable
{
    private const string Pair = "layouts: [coordinates: {x: [0, 700], y: [0, 0]}]\nturbines: !include turbine.yaml\n";
    private const string Grid = "wind_direction: [90, 270]\nwind_speed: [6, 10]\n";
    private const string Table = Grid + "probability: {data: [[0.1, 0.2], [0.3, 0.4]], dims: [wind_direction, wind_speed]}\n";

    private const string Sectors = """
        wind_direction: [90, 270]
        sector_probability: {data: [0.25, 0.75], dims: [wind_direction]}
        weibull_a: {data: [8, 10], dims: [wind_direction]}
        weibull_k: {data: 2, dims: []}

        """;

    private readonly Scratch scratch = new();
    private readonly Problems problems = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Table)]
    [InlineData(Grid + "probability: {data: [[10, 30], [20, 40]], dims: [wind_speed, wind_direction]}")]
    [InlineData(Table + "sector_probability: {data: [0.3, 0.7], dims: [wind_direction]}")]
    [InlineData(Grid + "probability: {data: [[0.333333333333, 0.666666666667], [0.428571428571, 0.571428571429]], "
        + "dims: [wind_direction, wind_speed]}\nsector_probability: {data: [0.3, 0.7], dims: [wind_direction]}")]
    [InlineData(Grid + "probability: {data: [[[0.1, 0.1], [0.2, 0.2]], [[0.3, 0.3], [0.4, 0.4]]], dims: [wind_direction, wind_speed, x]}")]
    [InlineData("time: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]\nwind_speed: [6, 10, 10, 6, 6, 6, 10, 10, 10, 10]\n"
        + "wind_direction: [90, 88, 92, 270, 270, -90, 266, 274, 270, 270]")]
    public void Every_form_of_one_wind_gives_the_same_bins(string wind) => Assert.Equal(
        [new(90, 6, 0.1), new(90, 10, 0.2), new(270, 6, 0.3), new RoseBin(270, 10, 0.4)],
        Read(wind).Plant!.Rose!.Bins.Select(bin => bin with { Frequency = Math.Round(bin.Frequency, 9) }));

    [Fact]
    public void A_series_keeps_its_energy_and_its_mean_direction_across_north() => Assert.Equal(
        [new RoseBin(359, Math.Round(Math.Cbrt((Math.Pow(7.6, 3) + Math.Pow(8.2, 3)) / 2), 3), 1, 0.07)],
        Read("time: [a, b]\nwind_speed: [7.6, 8.2]\nwind_direction: [356, 2]\nturbulence_intensity: {data: [0.06, 0.08], dims: [time]}")
            .Plant!.Rose!.Bins);

    [Fact]
    public void Speeds_are_lifted_to_the_hubs_by_the_shear()
    {
        var options = Read(Sectors + "shear: {alpha: 0.25, h_ref: 5}\nwind_speed: [2, 6]\n"
            + "turbulence_intensity: {data: [0.2, 0.1], dims: [wind_speed]}");
        var rose = options.Plant!.Rose!;
        Assert.Equal([new(90, 0.25, 16, 2), new WeibullSector(270, 0.75, 20, 2)], rose.Sectors);
        Assert.Equal(0.25, options.Shear);
        Assert.Equal([0.2, 0.15, 0.1], new[] { 1.0, 8, 30 }.Select(speed => Math.Round(rose.IntensityAt(speed) ?? 0, 9)));
    }

    [Fact]
    public void A_roughness_gives_the_log_law_from_one_height_to_another() => Assert.Equal(
        8 * Math.Log(80 / 0.01) / Math.Log(40 / 0.01),
            Read(Sectors + "z0: {data: 0.01}\nreference_height: 40").Plant!.Rose!.Sectors[0].Scale, 0.002);

    [Fact]
    public void A_case_has_the_prevailing_wind_the_types_and_the_air_and_what_is_not_used_is_named()
    {
        const string Farm = """
            layouts:
              coordinates: {x: [7, 7], y: [55, 55.01], crs: "EPSG:4326"}
              turbine_types: [1, 0]
              turbine_identifiers: [south, north]
            turbine_types: {0: !include turbine.yaml, 1: !include turbine.yaml}
            electrical_substations: []
            """;
        var wind = Sectors + "density: {data: 1.0, dims: []}\nturbulence_intensity: {data: 0, dims: []}\nABL_height: {data: 500}";
        var options = Plant.InPrevailingWind(Read(wind, Farm), _ => false);
        Assert.Equal((Math.Round(10 * Math.Sqrt(Math.PI) / 2, 2), 270, 0), (options.Wind, options.Direction, options.Intensity));
        Assert.Equal([("south", "1", 0), ("north", "0", 1113)], options.Plant!.Sites.Select(site => (site.Name, site.Type, (int)site.Y)));
        CaseWriter.Write(options, problems, _ => { });
        var model = CurveTurbineFile.TryRead(scratch["case/turbine/1/curves.dat"], default, new())!.Model;
        Assert.Equal(1e6, model.At(8 * Math.Cbrt(1.225)).Power, 1.0);
        Assert.Equal(
            ["farm.yaml:6: not used: electrical_substations", "wind.yaml:7: not used: ABL_height"],
            problems.All.Select(problem => Path.GetFileName($"{problem}")).Order());
    }

    [Fact]
    public void Options_replace_the_values_of_the_file()
    {
        var wind = Table + "turbulence_intensity: {data: 7.5}\nshear: {alpha: 0.3, h_ref: 80}";
        var options = Read(wind, chosen: ["--ti", "--shear"]);
        Assert.Equal((0.14, null), (options.Shear, options.Plant!.Rose!.Bins[0].Intensity));
    }

    [Fact]
    public void A_netcdf_file_is_read_with_its_dimensions_packing_and_units()
    {
        int[] sectors = [90, 270];
        H5Dataset directions = new(sectors), speeds = new(new[] { 21.6, 36 }) { Attributes = { ["units"] = "km/h" } };
        H5Dataset table = new(new short[] { 1, 3, 2, 4 }, fileDims: [2, 2]) { Attributes = { ["scale_factor"] = 0.1 } };
        table.Attributes["DIMENSION_LIST"] = new H5ObjectReference[][] { [speeds], [directions] };
        new H5File { ["wind_direction"] = directions, ["wind_speed"] = speeds, ["probability"] = table }.Write(scratch["wind.nc"]);
        Assert.Equal(
            [(90, 6, 0.1), (90, 10, 0.2), (270, 6, 0.3), (270, 10, 0.4)],
            Read("!include wind.nc").Plant!.Rose!.Bins.Select(bin => (bin.Direction, bin.Speed, Math.Round(bin.Frequency, 9))));
        scratch.Write("wind.nc", "CDF\u0001 and so on");
        Assert.Contains("classic format", Assert.Throws<InputException>(() => Read("!include wind.nc")).Message);
    }

    [Theory]
    [InlineData(Grid + "probability: {data: [[0.1, 0.2], [0.3, 0.4]], dims: [wind_turbine, wind_speed]}", "varies with wind_turbine")]
    [InlineData(Grid + "probability: {data: [0.4, 0.6], dims: [wind_direction]}", "how often each wind_speed")]
    [InlineData(Grid + "probability: {data: [0.4, 0.3, 0.3], dims: [wind_speed]}", "wind.yaml:3: probability has 3 values")]
    [InlineData(Grid + "probability: {data: [[0.4, 0.3], [0.3]], dims: [wind_direction, wind_speed]}", "lists of one length")]
    [InlineData(Table + "sector_probability: {data: [0.5, 0.5], dims: [wind_direction]}", "wind.yaml:4: sector_probability disagrees")]
    [InlineData(Grid + "probability: {data: [[10, 20], [30, 40]], dims: [wind_direction, wind_speed]}\n"
        + "sector_probability: {data: [0.3, 0.7], dims: [wind_direction]}", "disagrees")]
    [InlineData(Table + "turbulence_intensity: {data: 7.5}", "wind.yaml:4: turbulence_intensity is 7.5")]
    [InlineData(Table + "turbulence_intensty: {data: 0.1}", "wind.yaml:4: turbulence_intensty is no key")]
    [InlineData(Table + "operating: {data: [1, 0], dims: [wind_turbine]}", "wind.yaml:4: operating stops")]
    [InlineData(Table + "reference_height: 10", "wind.yaml:4: reference_height is 10 m")]
    [InlineData(Table + "z0: {data: 0.1}\nLMO: {data: 200}", "wind.yaml:5: LMO")]
    [InlineData(Grid, "three forms")]
    public void A_wind_that_cannot_be_followed_is_refused_by_name(string wind, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(wind)).Message);

    [Theory]
    [InlineData("layouts: [coordinates: {x: [0], y: [0]}, coordinates: {x: [900], y: [0]}]", "farm.yaml:1: layouts lists 2")]
    [InlineData("layouts: {coordinates: {x: [0, 700], y: [0]}}", "y has 1 values")]
    [InlineData("layouts: {coordinates: {x: [0], y: [0]}}", "has no turbines")]
    [InlineData("layouts: {coordinates: {x: [0], y: [0]}, turbine_types: [2]}\nturbine_types: {0: !include turbine.yaml}", "holds 2")]
    [InlineData("layouts: {coordinates: {x: [0], y: [7e6], crs: +proj=merc}}", "Mercator")]
    [InlineData("layouts: {coordinates: {x: [0], y: [0], crs: +proj=lcc +units=us-ft}}", "another unit")]
    [InlineData("layouts: {coordinates: {x: [7, 7.1], y: [55, 55]}}\nturbines: !include turbine.yaml", "add crs")]
    public void A_doubtful_farm_is_refused(string farm, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(Table, farm)).Message);

    private SetupOptions Read(string wind, string farm = Pair, string[]? chosen = null)
    {
        scratch.Write("turbine.yaml", """
            hub_height: 80
            rotor_diameter: 100
            performance:
              power_curve: {power_values: [0, 1e6, 3e6, 3e6], power_wind_speeds: [4, 8, 12, 25]}
              Ct_curve: {Ct_values: [0.8, 0.8, 0.1], Ct_wind_speeds: [4, 11, 25]}
            """);
        scratch.Write("wind.yaml", wind);
        scratch.Write("farm.yaml", farm);
        var system = scratch.Write(
            "system.yaml", "wind_farm: !include farm.yaml\nsite: {energy_resource: {wind_resource: !include wind.yaml}}");
        return Plant.Read(system, new(scratch["case"]), name => chosen?.Contains(name) == true, problems);
    }
}
