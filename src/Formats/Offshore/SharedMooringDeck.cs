using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The farm's own MoorDyn file, checked against the turbines. Immutable.</summary>
public sealed class SharedMooringDeck
{
    private readonly double[] costs;

    internal SharedMooringDeck(Fleet fleet, SharedMooringSettings settings)
    {
        var (named, problems) = (fleet.Deck["SharedMoorFile"], fleet.Deck.Problems);

        // These are MoorDyn's own defaults: the farm's file inherits nothing from the turbines.
        File = new(Deck.OpenNamed(settings.File, named.Where, problems), new(9.81, 1025, 0), settings.Step, fleet.Turbines.Count);
        var mooring = File.Parameters;
        Ends = mooring.FairleadEnds(Enumerable.Range(0, mooring.Lines.Count));
        if (Ends.Length == 0)
        {
            throw named.Failure("has no line that ends at a turbine; give some point the type Turbine1, or set Mod_SharedMooring to 0");
        }

        foreach (var end in Ends.DistinctBy(end => mooring.PointAt(end).Turbine))
        {
            var (point, turbine) = (mooring.Lines[end.Line].Point(end.End), mooring.PointAt(end).Turbine);
            if (fleet.Turbines[turbine] is { IsOffshore: false })
            {
                problems.Error(
                    File.PointRows[point].Where,
                    $"point {point + 1} is on turbine {turbine + 1}, which cannot take shared lines; that needs CompHydro = 1 and "
                    + "the built-in turbine, not --openfast-library");
            }
        }

        File.CheckSpans(turbine => fleet.Table.Positions[turbine], problems);
        if (settings.Visualise)
        {
            fleet.Deck["WrMooringVis"].Warn("asks for files that ClusterFarm does not write; a line's flag p writes its nodes' positions");
        }

        Homes = LineSets.Homes(mooring, File.Output.Channels);
        costs = new double[fleet.Turbines.Count];
        for (var line = 0; line < Homes.Length; line++)
        {
            costs[Homes[line]] += File.Cost(mooring.Lines[line]);
        }
    }

    /// <summary>The file.</summary>
    public MoorDynDeck File { get; }

    /// <summary>The line ends that turbines hold.</summary>
    public LineEnd[] Ends { get; }

    /// <summary>For each line, the turbine (from 0) whose owner integrates it.</summary>
    public int[] Homes { get; }

    /// <summary>An estimate of the processor time per simulated second (µs) of the lines that a turbine houses.</summary>
    public double Cost(int turbine) => costs[turbine];
}
