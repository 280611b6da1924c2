using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>Reads the floating-platform sections of a HydroDyn file, and the WAMIT files that they name.</summary>
internal static class PotentialFlowReader
{
    /// <summary>The most turbine steps that the radiation memory spans.</summary>
    public const int MaxMemorySteps = 1_000_000;

    /// <summary>The body, or null if the deck has none.</summary>
    /// <param name="seaDeck">The file that describes the waves, which may be the same.</param>
    public static PotentialFlowBody? Read(Deck deck, Deck seaDeck, SeaParameters sea, double step)
    {
        var model = deck["PotMod"].Switch(0, 1, 2);
        deck["PotMod"].RefuseIf(model == 2, "fluid-impulse theory", "use 0 or 1");
        var bodies = model == 1 ? deck["NBody"].Count(1) : 0;
        deck["PotMod"].Require(model != 1 || sea.Level == 0, "needs MSL2SWL = 0, since the WAMIT data hold for one water level");
        deck.Find("NBody")?.RefuseIf(bodies > 1, "several potential-flow bodies", "use 1");
        if (bodies != 1)
        {
            return null;
        }

        deck.RefuseUnlessZero("PtfmRefztRot", "a rotated body");
        deck.RefuseUnlessZero("NAddDOF", "generalized modes");
        var point = new Vec3(deck["PtfmRefxt"].Real(), deck["PtfmRefyt"].Real(), deck["PtfmRefzt"].Real());
        deck["NBodyMod"].RefuseIf(
            deck["NBodyMod"].Switch(1, 2, 3) == 2 && point != default, "a body moved from where WAMIT had it", "use 1");
        var lift = sea.Density * sea.Gravity * deck["PtfmVol0"].Real(Bounds.NonNegative) * Vec3.UnitZ;
        var centre = new Vec3(deck["PtfmCOBxt"].Real(), deck["PtfmCOByt"].Real(), 0);
        var files = new WamitFiles(deck["PotFile"], deck["WAMITULEN"].Real(Bounds.Positive), sea);
        var (addedMass, frequencies, damping) = files.Radiation();

        // The rows of the additional matrices carry no labels that OpenFAST checks, so they are counted from the line before them.
        var first = deck["SumQTF"].Index + 2;
        var preload = Rows(deck, first, "AddF0", 1);
        return new()
        {
            Point = point,
            Buoyancy = new(lift, (centre - point).Cross(lift)),
            Hydrostatics = files.Hydrostatics(),
            AddedMass = addedMass,
            Frequencies = frequencies,
            Damping = damping,
            Memory = ReadMemory(deck, step),
            Excitation = sea.Waves is not null && IsExcited(deck) ? files.Excitation(frequencies) : [],
            Drift = sea.Waves is null ? null : ReadDrift(deck, seaDeck, sea, files),
            Preload = new(new(preload[0], preload[1], preload[2]), new(preload[3], preload[4], preload[5])),
            Stiffness = Rows(deck, first + 6, "AddCLin", 6),
            LinearDamping = Rows(deck, first + 12, "AddBLin", 6),
            QuadraticDamping = Rows(deck, first + 18, "AddBQuad", 6),
        };
    }

    private static bool IsExcited(Deck deck)
    {
        var model = deck["ExctnMod"].Switch(0, 1, 2);
        deck["ExctnMod"].RefuseIf(model == 2, "a state-space fit of the excitation", "use 1 for the data that it was fitted to");
        if (model == 1)
        {
            deck.RefuseUnlessZero("ExctnDisp", "excitation at the displaced position");
        }

        return model == 1;
    }

    private static double ReadMemory(Deck deck, double step)
    {
        var model = deck["RdtnMod"].Switch(0, 1, 2);
        deck["RdtnMod"].RefuseIf(model == 2, "a state-space fit of the radiation", "use 1 for the data that it was fitted to");
        var memory = model == 1 ? deck["RdtnTMax"].Real(Bounds.Between(0, MaxMemorySteps * step)) : 0;
        if (memory > 0)
        {
            var own = deck["RdtnDT"].Real(Bounds.Positive, step);
            deck["RdtnDT"].Require(Math.Abs(own / step - 1) < 1e-6, $"must be the turbine's time step, {step:G6} s; use DEFAULT");
        }

        return memory;
    }

    private static DriftTransfer? ReadDrift(Deck deck, Deck seaDeck, SeaParameters sea, WamitFiles files)
    {
        deck.RefuseUnlessZero("SumQTF", "sum-frequency loads");
        Entry[] entries = [deck["MnDrift"], deck["NewmanApp"], deck["DiffQTF"]];
        int[] sources =
            [entries[0].Switch(0, 7, 8, 9, 10, 11, 12), entries[1].Switch(0, 7, 8, 9, 10, 11, 12), entries[2].Switch(0, 10, 11, 12)];
        var (chosen, last) = (Array.FindIndex(sources, file => file != 0), Array.FindLastIndex(sources, file => file != 0));
        if (chosen < 0)
        {
            return null;
        }

        entries[last].Require(last == chosen, $"cannot be combined with {entries[chosen].Keyword}; set one of them to 0");
        var model = (DriftModel)chosen;
        if (model != DriftModel.Mean)
        {
            SeaReader.RequireFewWaves(entries[chosen], sea);
        }

        return files.Drift(
            sources[chosen], model, model == DriftModel.Full ? SeaReader.ReadBand(seaDeck, "WvLowCOffD", "WvHiCOffD") : default);
    }

    private static double[] Rows(Deck deck, int start, string keyword, int width)
    {
        var table = new DeckTable(deck, keyword, start, 0, 6);
        if (table.Rows.FirstOrDefault(row => row.Tokens.Count < width) is { } narrow)
        {
            throw new InputException(
                narrow.Where, $"a row of {keyword} needs {width} values; AddF0, AddCLin, AddBLin and AddBQuad have six rows each");
        }

        var values = new double[6 * width];
        for (var column = 0; column < width; column++)
        {
            var cells = table.ColumnAt(column, $"column {column + 1}");
            for (var row = 0; row < 6; row++)
            {
                values[width * row + column] = cells[row];
            }
        }

        return values;
    }
}
