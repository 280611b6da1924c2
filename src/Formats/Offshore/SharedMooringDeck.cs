using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The farm's own MoorDyn file, checked against the turbines. Immutable.</summary>
public sealed class SharedMooringDeck
{
    internal SharedMooringDeck(Fleet fleet, SharedMooringSettings settings)
    {
        var (named, problems) = (fleet.Deck["SharedMoorFile"], fleet.Deck.Problems);

        // The turbines' files have been read, and the farm's inherits nothing from them.
        InputValue[] depths = [.. problems.Inputs.Values.Where(input => input.Keyword == "WtrDpth")];
        File = new(Deck.OpenNamed(settings.File, named.Where, problems), MoorDynDeck.DefaultWater, settings.Step, fleet.Turbines.Count);
        var mooring = File.Parameters;
        if (mooring.FairleadEnds(Enumerable.Range(0, mooring.Lines.Count)).Length == 0)
        {
            throw named.Failure("has no line that ends at a turbine; give some point the type Turbine1, or set Mod_SharedMooring to 0");
        }

        Model = new(
            mooring, settings.Step, File.WritesOutput ? File.Output.Recording : null, [.. File.LineOutputs.Select(file => file.Recording)]);
        foreach (var end in Model.Ends.DistinctBy(end => mooring.PointAt(end).Turbine))
        {
            var (point, turbine) = (mooring.Lines[end.Line].Point(end.End), mooring.PointAt(end).Turbine);
            if (fleet.Turbines[turbine] is { Floats: false })
            {
                problems.Error(
                    File.Checks.PointLocation(point),
                    $"point {point + 1} is on turbine {turbine + 1}, which cannot take shared lines; that needs CompHydro = 1, "
                    + "CompSub = 0 and the built-in turbine, not --openfast-library");
            }
        }

        File.Checks.Spans(turbine => fleet.Table.Positions[turbine]);
        foreach (var depth in depths.DistinctBy(depth => depth.Value))
        {
            File.Checks.Depth(new Token(depth.Value).TryReal(out var value) ? value : 0, depth.Where.ToString());
        }

        if (settings.Visualise)
        {
            fleet.Deck["WrMooringVis"].Warn("asks for files that ClusterFarm does not write; a line's flag p writes its nodes' positions");
        }
    }

    /// <summary>The file.</summary>
    public MoorDynDeck File { get; }

    /// <summary>The mooring as the farm runs it.</summary>
    public SharedMooringModel Model { get; }

    /// <summary>Opens the file of one of the model's recordings.</summary>
    /// <param name="root">The path of the mooring's files, up to the recording's name.</param>
    public IRowSink Open(MooringRecording recording, string root, Func<string, TableSettings, IRowSink> openTable) =>
        File.Files.First(file => file.Extension == recording.Name).Open(root, openTable).Sink;

    /// <summary>
    /// Looks up a channel, listed or not; null if there is none. The force on a held point whose lines are integrated apart must be
    /// listed, which keeps them together.
    /// </summary>
    public MooringChannel? FindChannel(string name) => File.FindChannel(name) is { } channel && Model.CanRead(channel) ? channel : null;
}
