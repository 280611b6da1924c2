using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Studio.Report;

/// <summary>The numbers from which a study's script draws its rose, maps and polar plots.</summary>
internal static class StudyPageData
{
    public static object Of(StudyResults results) => new
    {
        StudyResults.SpeedBands,
        Turbines = results.Turbines.Select(turbine => new { turbine.Name, X = turbine.East, Y = turbine.North, turbine.Diameter }),
        Year = results.Turbines.Select(turbine => Energy(turbine.Energy)),
        Directions = results.Directions.Select(sector => new
        {
            sector.Direction,
            sector.Width,
            sector.Bands,
            Farm = Energy(sector.Energy),
            Turbines = sector.Turbines.Select(Energy),
        }),
        Layers = Layers(results),
        Winds = (results.Steering is null ? [] : StudyTables.Steered(results.Steering))
            .Select(row => new { row.Direction, row.Speed, row.Offsets }),
    };

    // An array, since there is one for each turbine and direction
    private static double[] Energy(AnnualEnergy energy) => [energy.Gross, energy.Net.Value, energy.Net.Error];

    /// <summary>What the map can show of the whole year, beside energy and wake loss.</summary>
    private static IEnumerable<Layer> Layers(StudyResults results)
    {
        foreach (var (index, load) in results.Loads.Index())
        {
            yield return new($"{load.Name}: lifetime load", load.Unit, [.. results.Turbines.Select(turbine => turbine.Loads[index].Value)]);
            yield return new($"{load.Name}: added by wakes", "%", [.. results.Turbines.Select(turbine =>
                100 * (turbine.Loads[index].Value / turbine.FreeLoads[index] - 1))]);
        }

        if (results.Steering?.Turbines is not { } effects)
        {
            yield break;
        }

        yield return new("Energy gained by steering", "GWh", [.. effects.Select(effect => effect.Gain.Value)], IsSigned: true);
        foreach (var (index, load) in results.Loads.Index())
        {
            yield return new(
                $"{load.Name}: added by steering", "%", [.. effects.Select(effect => 100 * effect.LoadChanges[index])], IsSigned: true);
        }
    }

    /// <param name="IsSigned">Whether its colours part at zero.</param>
    private sealed record Layer(string Name, string Unit, double[] Values, bool IsSigned = false);
}
