using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Dampers;

/// <summary>One structural controller's file, of any release from 3.0 to 5.0. Only what its mode uses is read.</summary>
internal sealed class DamperFile
{
    private const string Axes = "XYZ";
    private const int Off = 0, Separate = 1, Spatial = 3, Vertical = 2;

    // Far beyond any turbine (m, kg), yet small enough for the structure's single precision.
    private static readonly Bounds Distance = Bounds.Between(-1000, 1000);
    private const double Heaviest = 1e10;

    private readonly Deck deck;
    private readonly double gravity, step;

    // Release 5.0 renamed the omnidirectional mass, and renumbered the modes from 3 on.
    private readonly bool isFromRelease5;

    private DamperFile(Deck deck, double gravity, double step) =>
        (this.deck, this.gravity, this.step, isFromRelease5) = (deck, gravity, step, deck.Has("StC_Omni_M"));

    /// <summary>Reads the file that a line names, for a turbine with a time step (s).</summary>
    public static DamperParameters Read(Entry name, Carrier carrier, StructureParameters structure, double step)
    {
        Deck deck = Deck.OpenNamed(name.File(), name.Where, name.Deck.Problems).Classed(DamperKeywords.Keywords);
        DamperFile file = new(deck, structure.Gravity, step);
        int mode = file.ReadMode();
        if (mode == Off)
        {
            return new(carrier, default, []);
        }

        deck.RefuseUnlessOff("StC_CMODE", "semi-active or active control of a damper", "use 0 for a passive one");
        Vec3 point = new(deck["StC_P_X"].Real(Distance), deck["StC_P_Y"].Real(Distance), deck["StC_P_Z"].Real(Distance));
        double length = structure.Tower.Top - structure.Tower.Base;
        deck["StC_P_Z"].Require(
            carrier != Carrier.Tower || (point.Z >= 0 && point.Z <= length * (1 + 1e-6)),
            $"is not on the tower; measure it from the tower's base, from 0 to {length:G7} m");
        TunedMass[] masses = mode == Separate
            ? [.. Enumerable.Range(0, Axes.Length).Select(file.ReadSeparate).OfType<TunedMass>()]
            : [file.ReadOmnidirectional(mode == Spatial)];
        return new(carrier, point, masses);
    }

    private static Vec3 Along(int axis, double length) => new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    private Entry Of(int axis, string suffix) => deck[$"StC_{Axes[axis]}_{suffix}"];

    /// <summary>The mode in the numbers of release 5.0; one that is refused counts as off.</summary>
    private int ReadMode()
    {
        Entry entry = deck["StC_DOF_MODE"];
        int mode = isFromRelease5 ? entry.Switch(0, 1, 2, 3, 5, 6, 7) : entry.Switch(0, 1, 2, 3, 4, 5);
        string? refused = (isFromRelease5 || mode < Spatial ? mode : mode + 2) switch
        {
            5 => "a liquid column damper",
            6 => "a prescribed load",
            7 => "a load from the controller library",
            _ => null,
        };
        entry.RefuseIf(refused is not null, refused!, "use 1 or 2 for tuned masses, or 0 for none");
        return refused is null ? mode : Off;
    }

    /// <summary>The mass of one axis; null if it is switched off and does nothing.</summary>
    private TunedMass? ReadSeparate(int axis)
    {
        bool moves = Of(axis, "DOF").Flag();
        double mass = Of(axis, "M").Real((moves ? Bounds.Positive : Bounds.NonNegative).AtMost(Heaviest));
        double start = moves || axis != Vertical ? Of(axis, "DSP").Real(Distance) : 0;
        var springs = new Suspension?[Axes.Length];
        springs[axis] = moves || start != 0 ? ReadSuspension(axis, mass, moves) : new(0, 0);
        if (moves)
        {
            return Checked(new(mass, Along(axis, start), springs), Of(axis, "M"));
        }

        if (start != 0)
        {
            Of(axis, "DSP").Warn("holds a mass that is switched off away from rest, so its spring pulls for ever, as in OpenFAST; use 0");
        }

        return mass == 0 && start == 0 ? null : new(mass, Along(axis, start), springs) { IsParked = true };
    }

    private TunedMass ReadOmnidirectional(bool rises)
    {
        Entry entry = deck["StC_Omni_M|StC_XY_M"];
        double mass = entry.Real(Bounds.Positive.AtMost(Heaviest));
        Vec3 start = new(Of(0, "DSP").Real(Distance), Of(1, "DSP").Real(Distance), rises ? Of(Vertical, "DSP").Real(Distance) : 0);
        Suspension?[] springs = [ReadSuspension(0, mass), ReadSuspension(1, mass), rises ? ReadSuspension(Vertical, mass) : null];
        return Checked(new(mass, start, springs) { OmitsTwist = !isFromRelease5 }, entry);
    }

    private Suspension ReadSuspension(int axis, double mass, bool moves = true)
    {
        bool tabled = deck["Use_F_TBL"].Flag();
        double stiffness = Of(axis, "K").Real(moves && !tabled ? Bounds.Positive : Bounds.NonNegative);
        Suspension spring = new(stiffness, Of(axis, "C").Real(Bounds.NonNegative), Preload: axis == Vertical ? ReadPreload(mass) : 0);
        if (!tabled)
        {
            return spring with { Stops = ReadStops(axis) };
        }

        if (stiffness > 0)
        {
            Of(axis, "K").Warn(
                "pulls on the turbine beside the table's force, but not on the mass, as in OpenFAST; use 0 for the table alone");
        }

        return spring with { Table = ReadTable(axis) };
    }

    private Stops ReadStops(int axis)
    {
        Stops stops = new(
            Of(axis, "NSP").Real(), Of(axis, "PSP").Real(),
            Of(axis, "KS").Real(Bounds.NonNegative), Of(axis, "CS").Real(Bounds.NonNegative));
        Of(axis, "NSP").Require(
            stops.Negative <= stops.Positive, $"lies beyond the positive stop; use at most StC_{Axes[axis]}_PSP = {stops.Positive:G7}");
        return stops;
    }

    /// <summary>Release 3.0 has no preload.</summary>
    private double ReadPreload(double mass)
    {
        Entry? entry = deck.Find("StC_Z_PreLd");
        return entry?.Text().ToUpperInvariant() switch
        {
            null or "NONE" => 0,
            "GRAVITY" => mass * gravity,
            _ when entry.Value.TryReal(out _) => entry.Real(),
            _ => throw entry.Failure("must be \"gravity\", \"none\" or a force in newtons"),
        };
    }

    private SpringTable ReadTable(int axis)
    {
        // The rows follow a divider, the names and the units, of which any may be commented out.
        Entry count = deck["NKInpSt"];
        int headings = deck.Lines.Skip(count.Index + 1).Take(3).TakeWhile(line => line.IsBlank || !line.Tokens[0].TryReal(out _)).Count();
        DeckTable table = count.Table("the table of spring forces (NKInpSt)", count.Rows(2), headings).WarnOfSpareRows();
        double[] places = table.ColumnAt(2 * axis, $"{Axes[axis]}");
        for (int row = 1; row < places.Length; row++)
        {
            if (places[row] <= places[row - 1])
            {
                throw new InputException(
                    table.Rows[row].Where,
                    $"{Axes[axis]} in the table of spring forces must rise, but {places[row]} follows {places[row - 1]}");
            }
        }

        return new(places, table.ColumnAt(2 * axis + 1, $"F_{Axes[axis]}"));
    }

    /// <summary>The mass takes substeps, but the turbine feels its force only once a step.</summary>
    private TunedMass Checked(TunedMass mass, Entry entry)
    {
        double reach = mass.FastestRate * step;
        if (reach > 1 && !deck.HasBadValues)
        {
            Action<string> record = reach > Damper.MaxSubsteps * Damper.SubstepReach ? entry.Error : entry.Warn;
            record(
                $"moves on its springs, dashpots or stops within {1 / mass.FastestRate:G2} s, which the turbine's step of {step:G6} s "
                + "does not resolve; check the mass, soften them, or use a shorter DT");
        }

        return mass;
    }
}
