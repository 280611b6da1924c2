using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Aero;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Formats.Turbines.Aero;

/// <summary>Reads aerofoil files as one AeroDyn file asks.</summary>
/// <param name="columns">The positions, from 0, of angle, lift, drag and moment; −1 for no moment.</param>
/// <param name="unsteady">The model that uses the unsteady constants.</param>
internal sealed class AerofoilFile(int[] columns, TableChoice choice, UnsteadyModel unsteady, bool fittedSlopes)
{
    // A table may overlap itself a little at 180°, but one from 0 to 360 would be misread.
    private const double WidestAngle = 225;

    public static readonly KeywordClasses Keywords = new KeywordClasses("an aerofoil's file")
        .Honoured("InterpOrd NumTabs Re UserProp|Ctrl InclUAdata NumAlf Alpha Cl Cd Cm")
        .Honoured("""
            alpha0 alpha1 alpha2 alphaUpper alphaLower C_nalpha C_lalpha T_f0 T_V0 T_p T_VL b1 b2 b5 A1 A2 A5 Cn1 Cn2 St_sh Cd0 Cm0
            x_cp_bar UACutout UACutout_delta filtCutOff
            """)
        .WithoutEffect("eta_e S1 S2 S3 S4 k0 k1 k2 k3 k1_hat", "they fit curves that FLookup replaces by the polar, as in OpenFAST")
        .WithoutEffect("RelThickness NonDimArea NumCoords BL_file", "they serve pictures, aeroacoustics and the refused UA_Mod 7");

    private static readonly StallConstant[] OfBeddoesLeishmanOnly = [VortexDecayTime, VortexTravelTime, B5, Strouhal, FilterFrequency];

    private static readonly (string Keyword, StallConstant Name, double Unit, Bounds Bounds)[] Constants =
    [
        ("alpha0", ZeroLiftAngle, Units.Degree, Bounds.Between(-180, 180)), ("alpha1", SeparatedUpper, Units.Degree, default),
        ("alpha2", SeparatedLower, Units.Degree, default), ("alphaUpper", LinearUpper, Units.Degree, default),
        ("alphaLower", LinearLower, Units.Degree, default), ("C_nalpha", NormalSlope, 1, default), ("C_lalpha", LiftSlope, 1, default),
        ("T_f0", SeparationTime, 1, Bounds.Positive), ("T_V0", VortexDecayTime, 1, Bounds.Positive),
        ("T_p", PressureTime, 1, Bounds.Positive), ("T_VL", VortexTravelTime, 1, Bounds.Positive), ("b1", B1, 1, Bounds.NonNegative),
        ("b2", B2, 1, Bounds.NonNegative), ("b5", B5, 1, Bounds.NonNegative), ("A1", A1, 1, default), ("A2", A2, 1, default),
        ("A5", A5, 1, default), ("Cn1", PositiveStall, 1, default),
        ("Cn2", NegativeStall, 1, default), ("St_sh", Strouhal, 1, Bounds.Positive), ("Cd0", ZeroLiftDrag, 1, default),
        ("Cm0", ZeroLiftMoment, 1, default), ("x_cp_bar", VortexCentre, 1, default), ("UACutout", CutOut, Units.Degree, default),
        ("UACutout_delta", CutOutRange, Units.Degree, default),
        ("filtCutOff", FilterFrequency, 1, Bounds.Positive),
    ];

    public Aerofoil Read(string path, Location namedAt, Problems problems)
    {
        Deck deck = Deck.OpenNamed(path, namedAt, problems).Classed(Keywords);
        bool cubic = !deck["InterpOrd"].IsDefault && deck["InterpOrd"].Switch(1, 3) == 3;
        IReadOnlyList<Deck> tables = deck.Split("Re");
        int count = deck["NumTabs"].Whole(Bounds.Between(1, 1000));
        var polars = new Polar[choice == TableChoice.First ? 1 : count];
        if (tables.Count < polars.Length)
        {
            throw deck["NumTabs"].Failure($"but the file has {tables.Count}; each table begins with a line for Re");
        }

        for (int index = 0; index < polars.Length; index++)
        {
            Entry? key = polars.Length == 1 ? null : tables[index][choice == TableChoice.Reynolds ? "Re" : "UserProp|Ctrl"];
            double value = key is null ? 0 : choice == TableChoice.Reynolds ? Math.Log(1e6 * key.Real(Bounds.Positive)) : key.Real();
            polars[index] = index == 0 || value > polars[index - 1].Key
                ? ReadTable(tables[index], value)
                : throw key!.Failure("must be above that of the table before");
        }

        return new(polars, cubic, fittedSlopes);
    }

    private Polar ReadTable(Deck deck, double key)
    {
        DeckTable table = deck["NumAlf"].Table("the aerofoil table (NumAlf)", deck["NumAlf"].Rows(1), headings: 0).WarnOfSpareRows();
        double[] angles = table.Rising(table.ColumnAt(columns[0], "Alpha", Bounds.Between(-WidestAngle, WidestAngle)), "Alpha");
        double[] lift = table.ColumnAt(columns[1], "Cl", Bounds.Between(-1000, 1000));
        double[] drag = table.ColumnAt(columns[2], "Cd", Bounds.Between(-1000, 1000));
        bool lifts = Array.Exists(lift, value => value != lift[0]);
        if (lifts && (angles[0] > -179.99 || angles[^1] < 179.99))
        {
            deck.Problems.Warn(
                table.Rows[angles[0] > -179.99 ? 0 : ^1].Where,
                $"Alpha runs only from {angles[0]} to {angles[^1]} degrees, and the end values hold beyond; "
                + "extend it to -180 and 180 if the blades can meet other angles");
        }

        Dictionary<StallConstant, double> given = [];
        bool hasConstants = unsteady != UnsteadyModel.None && lifts && deck.Find("InclUAdata")?.Flag() == true;
        foreach ((string keyword, StallConstant name, double unit, Bounds bounds) in hasConstants ? Constants : [])
        {
            if (deck.Find(keyword) is { IsDefault: false } entry)
            {
                bool unused = unsteady > UnsteadyModel.MinnemaPierce && OfBeddoesLeishmanOnly.Contains(name);
                given[name] = unit * entry.Real(unused ? default : bounds);
            }
        }

        return new(
            key, angles.Scaled(Units.Degree), lift, drag,
            columns[3] < 0 ? null : table.ColumnAt(columns[3], "Cm", Bounds.Between(-1000, 1000)), given);
    }
}
