using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Farm;

/// <summary>
/// Reads a case part by part. A part that fails stops only those that depend on it, so that all faults are found at once.
/// </summary>
internal sealed class CaseReader
{
    private readonly CaseOptions options;
    private readonly Problems problems;
    private readonly Deck deck;
    private readonly Version release;

    public CaseReader(string path, CaseOptions options, Problems problems)
    {
        (this.options, this.problems) = (options, problems);
        if (Deck.Open(path, new(path), problems) is var plain && plain.Has("CompElast") && !plain.Has("NumTurbines"))
        {
            throw new InputException(new(path), "this is one turbine's OpenFAST file; give the FAST.Farm file (.fstf) that lists it");
        }

        deck = Deck.Open(path, new(path), problems, FarmLayout.Lines).Classed(FarmKeywords.All);
        release = FarmLayout.Release(deck, options.AsVersion);
        problems.Inputs.Add(new(path), "FAST.Farm release", release.ToString());
    }

    public FarmCase? Read()
    {
        var ambient = new AmbientReader(deck, release);
        RunControl? control = Part(() => RunControl.Read(deck, release));
        FarmClock? clock = problems.Try(ambient.ReadClock);
        TurbineTable? table = problems.Try(() => new TurbineTable(deck));
        FarmGrids? grids = table is null ? null : Part(() => ambient.ReadGrids(table));
        TurbineDeck?[] turbines = table is null ? [] : ReadTurbines(table, control?.SharedMooring?.Step ?? clock?.Step);
        AmbientWind? wind = table is null ? null : problems.Try(() => ambient.ReadWind(table, grids, clock, options));
        grids ??= wind?.Grids;

        // Wakes are sized, and the guidance is applied, for the wind at the first turbine's hub.
        double? speed = null;
        problems.Try(() =>
        {
            speed = turbines is [{ } first, ..] ? wind?.TypicalSpeed(table!.Positions[0].Z + first.Envelope.Apex.Z) : null;
            return wind;
        });

        var wakeReader = WakeReader.For(deck, release, PhysicsReader.Read(deck, options.Physics));
        ArrayParameters? array = Part(wakeReader.ReadArray);
        WakeParameters? wakes = Part(
            () => wakeReader.ReadWakes(clock?.Step ?? 1, speed ?? 0, turbines.Max(turbine => 2 * turbine?.Envelope.Radius) ?? 1));
        TurbulenceBox? box = wakes?.AddedTurbulence is null ? null : problems.Try(() => AddedTurbulenceFile.Read(deck, release, grids));
        var outputReader = new OutputReader(deck, release, clock, grids?.Domain);
        FieldOutputs? fields = problems.Try(outputReader.ReadFields);
        FarmOutputs? outputs = problems.Try(
            () => outputReader.ReadTable(table?.Positions.Count, wakes, control?.SuperController is not null));

        SharedMooringDeck? mooring = null;
        if (table is not null)
        {
            LibraryLimits.Check(new(deck, table, turbines), control, clock);
            mooring = control?.SharedMooring is { } lines
                ? problems.Try(() => new SharedMooringDeck(new(deck, table, turbines), lines))
                : null;
            Check(new(deck, table, turbines), clock, control, grids, wind, wakes);
            if (clock is not null && wind is not null && wakes is not null && array is not null && speed > 0)
            {
                new Guidance(new(deck, table, turbines), clock, wind, speed.Value).Apply(wakes, array);
                WakeReach.Check(
                    deck, outputs?.Channels ?? [], wakes, wakeReader.LengthRule, clock, wind.Grids.Domain, table.Positions, speed.Value);
            }
        }

        return problems.HasErrors ? null : new()
        {
            Deck = Assemble(control!, clock!, table!.Place(grids!), grids!, wakes!, array!, wakeReader.Numerics, fields!, outputs!),
            TurbineDecks = WithYawLoss(turbines!, wakes!),
            Wind = wind!,
            AddedTurbulence = box,
            SharedMooring = mooring,
            Inputs = problems.Inputs.Values,
            Path = deck.Path,
            Echoes = control!.Echoes,
            Summarises = control.Summarises,
        };
    }

    private static TurbineDeck[] WithYawLoss(TurbineDeck[] turbines, WakeParameters wakes)
    {
        if (!wakes.Model.Inputs.Contains(CalibratedModel.YawExponent))
        {
            return turbines;
        }

        var changed = turbines.Distinct().ToDictionary(deck => deck, deck => deck.WithYawLoss(wakes.Inputs[CalibratedModel.YawExponent]));
        return Array.ConvertAll(turbines, deck => changed[deck]);
    }

    private static void Check(
        Fleet fleet, FarmClock? clock, RunControl? control, FarmGrids? grids, AmbientWind? wind, WakeParameters? wakes)
    {
        fleet.ForEach(Severity.Error, turbine => fleet.Turbines[turbine] is { IsOffshore: true } && fleet.Table.Positions[turbine].Z != 0
            ? $"WT_Z = {fleet.Table.Positions[turbine].Z} must be 0 for a turbine with HydroDyn, since the sea's level is z = 0"
            : null);
        if (clock is not null)
        {
            TimeSteps.Check(fleet, clock, control?.SharedMooring);
            TimeSteps.WarnOfEmptyTables(fleet, clock);
        }

        if (grids is not null)
        {
            RotorClearance.Check(fleet, grids, wakes);
        }

        if (control?.Following is not null)
        {
            FollowingReader.Check(fleet, grids);
        }

        if (wind is InflowWind inflow)
        {
            new WindCoverage(fleet, inflow, clock!).Check();
        }
    }

    /// <summary>Reads a part of the primary file; null if it cannot be, or holds a stand-in for a bad value.</summary>
    private T? Part<T>(Func<T?> read) where T : class
    {
        int before = deck.BadValues;
        T? part = problems.Try(read);
        return deck.BadValues == before ? part : null;
    }

    private TurbineDeck?[] ReadTurbines(TurbineTable table, double? step)
    {
        Dictionary<string, TurbineDeck?> byPath = [];
        var turbines = new TurbineDeck?[table.Files.Count];
        for (int turbine = 0; turbine < turbines.Length; turbine++)
        {
            if (table.Files[turbine] is { } file && !byPath.TryGetValue(Path.GetFullPath(file), out turbines[turbine]))
            {
                Location row = table.Where(turbine);
                int errors = problems.All.Count;
                TurbineDeck? read = problems.Try(() => options.ReadTurbine(file, row, release, problems));
                read = step is { } farmStep ? problems.Try(() => read?.Dividing(farmStep)) : read;

                // A deck with errors holds stand-in values, on which further checks would only mislead.
                bool faulty = problems.All.Skip(errors).Any(problem => problem.IsError);
                byPath[Path.GetFullPath(file)] = turbines[turbine] = faulty ? null : read;
            }
        }

        return turbines;
    }

    private FarmDeck Assemble(
        RunControl control, FarmClock clock, TurbinePlacement[] turbines, FarmGrids grids, WakeParameters wakes, ArrayParameters array,
        FarmNumerics numerics, FieldOutputs fields, FarmOutputs outputs) => new()
        {
            Root = Path.ChangeExtension(deck.Path, null),
            Release = release,
            Numerics = numerics,
            AbortsOnWarning = control.AbortsOnWarning,
            Clock = clock,
            Domain = grids.Domain,
            Turbines = turbines,
            Wakes = wakes,
            Array = array,
            SuperController = control.SuperController,
            Following = control.Following,
            SharesSea = control.SharesSea,
            SharedMooring = control.SharedMooring,
            CheckpointStride = control.CheckpointTime > clock.Duration
                ? null
                : Math.Max(1, (int)Math.Round(control.CheckpointTime / clock.Step)),
            Fields = fields,
            Outputs = outputs,
        };
}
