using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Formats.Turbines.Aero;

/// <summary>Reads AeroDyn's blade file.</summary>
internal static class AeroBladeFile
{
    public static readonly KeywordClasses Keywords = new KeywordClasses("AeroDyn's blade file")
        .Honoured("NumBlNds BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID")
        .WithoutEffect("t_c BlCb BlCenBn BlCenBt BlCpn BlCpt BlCan BlCat BlCam", "they serve marine turbines");

    private static readonly DeckLayout Layout = new("- - - NumBlNds");

    /// <param name="derivesCurve">Whether BlCrvAng is worked out from the prebend, as it is where the column is absent.</param>
    /// <param name="length">The flexible length of the structure's blade (m).</param>
    public static BladeNode[] Read(Entry file, Aerofoil[] aerofoils, bool derivesCurve, double length)
    {
        Deck deck = Deck.Open(file.File(), file.Where, file.Deck.Problems, Layout).Classed(Keywords);
        DeckTable table = deck["NumBlNds"].Table("the blade table (NumBlNds)", deck["NumBlNds"].Whole(Bounds.Between(2, 1000)))
            .WarnOfSpareRows();
        Bounds angle = Bounds.Between(-180, 180), offset = Bounds.Between(-length, length);
        double[] span = table.Rising(table.Column("BlSpn", 0, Bounds.NonNegative), "BlSpn");
        double[] prebend = table.Column("BlCrvAC", 1, offset), sweep = table.Column("BlSwpAC", 2, offset);
        double[] twist = table.Column("BlTwist", 4, angle).Scaled(Units.Degree);
        double[] chord = table.Column("BlChord", 5, Bounds.Between(1e-4, 1000));
        double[] numbers = table.Column("BlAFID", 6, Bounds.Between(1, aerofoils.Length));
        if (Array.FindIndex(numbers, number => !double.IsInteger(number)) is >= 0 and int row)
        {
            throw new InputException(table.Rows[row].Where, $"BlAFID = {numbers[row]} must be a whole number; aerofoils are not blended");
        }

        if (span[^1] > length * 1.001)
        {
            throw new InputException(
                table.Rows[^1].Where,
                $"BlSpn = {span[^1]} lies beyond the structure's blade, which ends {length:G7} m from the root");
        }

        derivesCurve |= table.Locate("BlCrvAng", 3) < 0;
        double[] curve = derivesCurve ? MidChordSlopes(span, prebend, twist, chord)
            : Array.Exists(prebend, value => value != 0) ? table.Column("BlCrvAng", 3, Bounds.Above(-90).Below(90)).Scaled(Units.Degree)
            : new double[span.Length];
        var nodes = new BladeNode[span.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = new(
                span[node], prebend[node], sweep[node], curve[node], twist[node], chord[node], aerofoils[(int)numbers[node] - 1]);
        }

        return nodes;
    }

    /// <summary>The lean of the line of mid-chords, from the parabola through each node and its neighbours.</summary>
    private static double[] MidChordSlopes(double[] span, double[] prebend, double[] twist, double[] chord)
    {
        double Offset(int node) => prebend[node] + chord[node] / 4 * Math.Sin(twist[node]);
        double Secant(int node) => (Offset(node + 1) - Offset(node)) / (span[node + 1] - span[node]);
        double[] angles = new double[span.Length];
        for (int node = 0; node < span.Length; node++)
        {
            int first = Math.Max(0, Math.Min(node - 1, span.Length - 3));
            double bend = span.Length < 3 ? 0 : (Secant(first + 1) - Secant(first)) / (span[first + 2] - span[first]);
            angles[node] = Math.Atan(Secant(first) + bend * (2 * span[node] - span[first] - span[first + 1]));
        }

        return angles;
    }
}
