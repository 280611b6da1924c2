using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Plants;

/// <summary>A turbine from a YAML file of windIO's or FLORIS's: a size, and curves for the standard air density.</summary>
/// <param name="Account">A line that says how it was read.</param>
internal sealed record PublishedTurbine(string Name, CurveTurbineModel Model, Location Where, string Account)
{
    public static readonly Bounds Speeds = Bounds.Between(0, 200), Thrusts = Bounds.Between(0, 2), Densities = Bounds.Between(0.5, 2);

    /// <summary>Reads a file that holds one turbine, and names what it does not use.</summary>
    public static PublishedTurbine Read(string path, Problems problems)
    {
        var file = YamlFile.Read(path, problems);
        var turbine = file.Has("power_thrust_table") ? FlorisTurbine.Read(file, problems)
            : file.Has("performance") ? WindIOTurbine.Read(file, problems)
            : throw file.Refusal(
                file.Has("wind_farm") || file.Has("layouts") ? "is a windIO plant; give it with --windio"
                : file.Has("components") ? "is windIO's full design of a turbine, which has no curves; give its OpenFAST deck instead"
                : file.Has("farm") ? "is FLORIS's input for a farm; give the file of its turbine_type, and its places with --layout"
                : "has neither FLORIS's power_thrust_table nor windIO's performance; give a file that describes one turbine");
        file.WarnOfUnused(problems);
        return turbine;
    }

    /// <summary>The rotor's diameter and the hub's height (m), which both formats call the same.</summary>
    public static (double Diameter, double Height) SizeOf(YamlValue turbine)
    {
        var diameter = turbine["rotor_diameter"].Number(SetupOptions.Diameters, "m");
        return (diameter, turbine["hub_height"].Number(SetupOptions.HubHeights, "m") is var height && height >= diameter / 2
            ? height
            : throw turbine["hub_height"].Refusal($"puts the rotor into the ground; use at least {diameter / 2}"));
    }

    /// <summary>The wind speeds of a curve (m/s).</summary>
    public static double[] RisingSpeeds(YamlValue list)
    {
        var speeds = list.Numbers(Speeds, "m/s");
        var fall = Enumerable.Range(0, speeds.Length).Skip(1).FirstOrDefault(at => speeds[at] <= speeds[at - 1]);
        return speeds.Length is < 2 or > CurveCheck.MostPoints ? throw list.Refusal($"must have from 2 to {CurveCheck.MostPoints} values")
            : fall > 0 ? throw list.List()[fall].Refusal($"has {speeds[fall]} after {speeds[fall - 1]}, but must rise")
            : speeds;
    }
}
