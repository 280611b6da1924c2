using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Plants;

/// <summary>Reads a turbine of FLORIS 4.</summary>
internal static class FlorisTurbine
{
    // Without a set point, each of these gives the table's values.
    private static readonly string[] PlainModels = ["cosine-loss", "simple", "simple-derating", "mixed", "awc"];

    public static PublishedTurbine Read(YamlValue file, Problems problems)
    {
        var table = file["power_thrust_table"];
        RefuseOtherModels(file, table);
        var (diameter, height) = PublishedTurbine.SizeOf(file);
        var speeds = PublishedTurbine.RisingSpeeds(table["wind_speed"]);
        var powers = table["power"].NumbersFor(table["wind_speed"], Bounds.Between(-1e6, 1e6), "kW");
        var thrusts = table["thrust_coefficient"].NumbersFor(table["wind_speed"], PublishedTurbine.Thrusts);
        var density = table.Find("ref_air_density")?.Number(PublishedTurbine.Densities, "kg/m³") ?? CurveCheck.AirDensity;
        CurvePoint[] curves = [.. speeds.Select((speed, at) => new CurvePoint(speed, 1000 * powers[at], thrusts[at]))];
        var model = CurveCheck.InAir(new(diameter, height, curves) { AirDensity = density }, CurveCheck.AirDensity);
        new CurveCheck(diameter)
            .RequirePossible(model.Curves, table["power"].Where, "check rotor_diameter, and give power in kW", problems);
        if (table.Find("cosine_loss_exponent_yaw") is { } exponent)
        {
            problems.Warn(
                exponent.Where, "not used: cosine_loss_exponent_yaw. What a yawed rotor loses follows from ClusterFarm's own model");
        }

        var name = file.Find("turbine_type")?.Word() ?? Path.GetFileNameWithoutExtension(file.Where.File);
        return new(YamlValue.Short(name), model, file.Where, $"{file.Where.File}: a FLORIS turbine, with power and thrust at "
            + $"{speeds.Length} wind speeds{(density == CurveCheck.AirDensity ? "" : $" in air of {density} kg/m³")}");
    }

    private static void RefuseOtherModels(YamlValue file, YamlValue table)
    {
        if (table.Has("thrust") && !table.Has("thrust_coefficient"))
        {
            throw table.Refusal("is FLORIS 3's, whose power is a coefficient; convert the file with FLORIS's convert_turbine_v3_to_v4.py");
        }

        if (file.Find("multi_dimensional_cp_ct") is { } several && several.Flag())
        {
            throw several.Refusal("makes the curves depend on more than the wind speed; put one set of them into power_thrust_table, "
                + "and set this to false");
        }

        if (file.Find("correct_cp_ct_for_tilt") is { } tilt && tilt.Flag())
        {
            throw tilt.Refusal("cannot be followed, since a turbine of curves does not tilt; set it to false, or give an OpenFAST deck");
        }

        if (file.Find("operation_model") is { } model && !PlainModels.Contains(model.Word()))
        {
            throw model.Refusal($"\"{YamlValue.Short(model.Word())}\" departs from the curves, which ClusterFarm cannot follow; "
                + $"use one of {string.Join(", ", PlainModels)}");
        }
    }
}
