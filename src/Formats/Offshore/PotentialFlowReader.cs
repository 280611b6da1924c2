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

    private static readonly string[] Additions = ["AddF0", "AddCLin", "AddBLin", "AddBQuad"];

    /// <summary>The body in the platform's axes, or null if the deck has none.</summary>
    /// <param name="seaDeck">The file that describes the waves, which may be the same.</param>
    /// <param name="heading">The platform's reference heading (rad).</param>
    public static PotentialFlowBody? Read(Deck deck, Deck seaDeck, SeaParameters sea, double step, double heading, Deck main)
    {
        var model = deck["PotMod"].Switch(0, 1, 2);
        deck["PotMod"].RefuseIf(model == 2, "fluid-impulse theory", "use 0 or 1");
        var bodies = model == 1 ? deck["NBody"].Count(1) : 0;
        deck["PotMod"].Require(model != 1 || sea.Level == 0, "needs MSL2SWL = 0, since the WAMIT data hold for one water level");
        deck.Find("NBody")?.RefuseIf(bodies > 1, "several potential-flow bodies", "use 1, with WAMIT files of the whole hull");
        if (model == 0)
        {
            WarnOfUnusedAdditions(deck);
        }

        if (bodies != 1)
        {
            return null;
        }

        deck.RefuseUnlessZero("NAddDOF", "generalized modes");
        var point = new Vec3(
            deck["PtfmRefxt"].Real(Plausible.Offset), deck["PtfmRefyt"].Real(Plausible.Offset), deck["PtfmRefzt"].Real(Plausible.Offset));
        var turn = double.DegreesToRadians(deck.Find("PtfmRefztRot")?.Real(Plausible.Degrees) ?? 0);

        // With NBodyMod 2, WAMIT had the body at its origin and unturned, so its headings and phases are the body's own.
        var wasCentred = deck["NBodyMod"].Switch(1, 2, 3) == 2;
        deck["PtfmRefzt"].Require(!wasCentred || point.Z == 0, "must be 0 with NBodyMod = 2, as in OpenFAST");
        var files = new WamitFiles(deck["PotFile"], deck["WAMITULEN"].Real(Plausible.Length), sea, heading + (wasCentred ? turn : 0));
        var (addedMass, frequencies, damping) = files.Radiation();
        var (preload, stiffness) = (Addition(deck, 0), Addition(deck, 1));
        if (heading != 0 && Enumerable.Range(0, 6).Any(row => stiffness[6 * row + 5] != 0))
        {
            deck["PtfmRefY"].Warn("counts as a yaw that AddCLin restores, as in OpenFAST; balance that load in AddF0");
        }

        return new PotentialFlowBody
        {
            Point = point,
            PhaseOrigin = wasCentred ? point : default,
            Volume = deck["PtfmVol0"].Real(Plausible.Volume),
            BuoyancyCentre = new(deck["PtfmCOBxt"].Real(Plausible.Offset), deck["PtfmCOByt"].Real(Plausible.Offset), 0),
            Hydrostatics = files.Hydrostatics(),
            AddedMass = addedMass,
            Frequencies = frequencies,
            Damping = damping,
            Memory = ReadMemory(deck, step, main),
            Excitation = sea.Waves is not null && IsExcited(deck) ? files.Excitation(frequencies) : [],
            Drift = sea.Waves is null ? null : ReadDrift(deck, seaDeck, sea, files),
            Springing = sea.Waves is null ? null : ReadSpringing(deck, seaDeck, sea, files),
            Preload = new(new(preload[0], preload[1], preload[2]), new(preload[3], preload[4], preload[5])),
            Stiffness = stiffness,
            LinearDamping = Addition(deck, 2),
            QuadraticDamping = Addition(deck, 3),
        }.FromAxesAt(turn);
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

    private static double ReadMemory(Deck deck, double step, Deck main)
    {
        var model = deck["RdtnMod"].Switch(0, 1, 2);
        deck["RdtnMod"].RefuseIf(model == 2, "a state-space fit of the radiation", "use 1 for the data that it was fitted to");
        var memory = model == 1 ? deck["RdtnTMax"].Real(Bounds.Between(0, MaxMemorySteps * step)) : 0;
        if (memory > 0)
        {
            var own = deck["RdtnDT"].Real(Bounds.Positive, step);

            // A turbine with exact blades takes a step of its own in place of the main file's.
            bool Is(double other) => Math.Abs(own / other - 1) < 1e-6;
            deck["RdtnDT"].Require(
                Is(step) || (main.Find("DT") is { } given && Is(given.Real())),
                $"must be the turbine's time step, {step:G6} s; use DEFAULT");
        }

        return memory;
    }

    private static DriftTransfer? ReadDrift(Deck deck, Deck seaDeck, SeaParameters sea, WamitFiles files)
    {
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
            entries[chosen], model, model == DriftModel.Full ? SeaReader.ReadBand(seaDeck, "WvLowCOffD", "WvHiCOffD") : default);
    }

    private static SumTransfer? ReadSpringing(Deck deck, Deck seaDeck, SeaParameters sea, WamitFiles files)
    {
        if (deck["SumQTF"].Switch(0, 10, 11, 12) == 0)
        {
            return null;
        }

        SeaReader.RequireFewWaves(deck["SumQTF"], sea);
        return files.Springing(deck["SumQTF"], SeaReader.ReadBand(seaDeck, "WvLowCOffS", "WvHiCOffS"));
    }

    /// <summary>OpenFAST checks no label of the additional matrices, so their rows are counted from the line before.</summary>
    private static int FirstAddition(Entry sumLoads) => TableRow.FirstValues(sumLoads.Deck, sumLoads.Index + 1, headings: 1);

    private static void WarnOfUnusedAdditions(Deck deck)
    {
        static bool HasLoad(DeckLine row) =>
            row.Tokens.TakeWhile(token => token.StartsLikeNumber).Any(token => token.TryReal(out var value) && value != 0);
        var rows = deck.Find("SumQTF") is { } before ? deck.Lines.Skip(FirstAddition(before)).TakeWhile(row => !row.IsDivider) : [];
        if (rows.Take(6 * Additions.Length).FirstOrDefault(HasLoad) is { } loaded)
        {
            deck.Problems.Warn(
                loaded.Where,
                "AddF0, AddCLin, AddBLin and AddBQuad have no effect with PotMod = 0, as in OpenFAST; make them 0, or use PotMod = 1");
        }
    }

    /// <summary>The preload, or one of the three matrices that follow it.</summary>
    private static double[] Addition(Deck deck, int place)
    {
        var (keyword, width) = (Additions[place], place == 0 ? 1 : 6);
        var table = new DeckTable(deck, keyword, FirstAddition(deck["SumQTF"]) + 6 * place, 0, 6);
        if (table.Rows.FirstOrDefault(row => row.Tokens.Count < width) is { } narrow)
        {
            throw new InputException(
                narrow.Where, $"a row of {keyword} needs {width} values; AddF0, AddCLin, AddBLin and AddBQuad have six rows each");
        }

        // A row too few or too many would move every later value, which a label in the wrong row gives away.
        foreach (var (index, row) in table.Rows.Index())
        {
            if (Array.Find(Additions, name => row.Label == DeckLine.Key(name)) is { } label && (index > 0 || label != keyword))
            {
                throw new InputException(
                    row.Where, $"this row is labelled {label}, but is row {index + 1} of {keyword}; each of the four has six rows");
            }
        }

        var values = new double[6 * width];
        for (var column = 0; column < width; column++)
        {
            var cells = table.ColumnAt(column, $"column {column + 1}", Plausible.Load);
            for (var row = 0; row < 6; row++)
            {
                values[width * row + column] = cells[row];
            }
        }

        deck.Problems.Inputs.Add(table.Rows[0].Where, keyword, values);
        return values;
    }
}
