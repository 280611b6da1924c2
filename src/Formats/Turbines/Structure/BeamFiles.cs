using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Structure;

/// <summary>Reads ElastoDyn's blade and tower files.</summary>
internal static class BeamFiles
{
    public static readonly KeywordClasses BladeKeywords = new KeywordClasses("ElastoDyn's blade file")
        .Honoured("NBlInpSt BldFlDmp# BldEdDmp# FlStTunr# AdjBlMs AdjFlSt AdjEdSt BldFl1Sh# BldFl2Sh# BldEdgSh#")
        .Honoured("BlFract StrcTwst BMassDen FlpStff EdgStff")
        .WithoutEffect("PitchAxis", "only AeroDyn 14 used it");

    public static readonly KeywordClasses TowerKeywords = new KeywordClasses("ElastoDyn's tower file")
        .Honoured("NTwInpSt TwrFADmp# TwrSSDmp# FAStTunr# SSStTunr# AdjTwMa AdjFASt AdjSSSt TwFAM1Sh# TwFAM2Sh# TwSSM1Sh# TwSSM2Sh#")
        .Honoured("HtFract TMassDen TwFAStif TwSSStif NTwCMass TwCMassHtFract TwCMass");

    private static readonly DeckLayout BladeLayout = new(
        "- - - NBlInpSt BldFlDmp(1) BldFlDmp(2) BldEdDmp(1) - FlStTunr(1) FlStTunr(2) AdjBlMs AdjFlSt AdjEdSt - - - * - "
        + Coefficients("BldFl1Sh") + Coefficients("BldFl2Sh") + Coefficients("BldEdgSh"));

    private static readonly DeckLayout TowerLayout = new(
        "- - - NTwInpSt TwrFADmp(1) TwrFADmp(2) TwrSSDmp(1) TwrSSDmp(2) - FAStTunr(1) FAStTunr(2) SSStTunr(1) SSStTunr(2) AdjTwMa AdjFASt "
        + "AdjSSSt - - - * - " + Coefficients("TwFAM1Sh") + Coefficients("TwFAM2Sh") + "- " + Coefficients("TwSSM1Sh")
            + Coefficients("TwSSM2Sh"));

    public static BeamProperties ReadBlade(string path, Location namedAt, Problems problems)
    {
        Deck deck = Deck.Open(path, namedAt, problems, BladeLayout).Classed(BladeKeywords);
        DeckTable table = deck["AdjEdSt"].Table("the blade table (NBlInpSt)", deck["NBlInpSt"].Rows(1), headings: 3);

        // A row of five has no PitchAxis, whatever the heading says.
        int twist = table.Width == 5 ? 1 : 2;
        double[] Column(string name, int offset, Bounds bounds) =>
            table.Width == 5 && table.IndexOf("PitchAxis") >= 0
                ? table.ColumnAt(twist + offset, name, bounds)
                : table.Column(name, twist + offset, bounds);
        double[] Adjusted(string name, int offset, string factor) =>
            Column(name, offset, Bounds.Positive).Scaled(deck[factor].Real(Bounds.Positive));
        return new(
            Fractions(table, "BlFract"), Adjusted("BMassDen", 1, "AdjBlMs"),
            Column("StrcTwst", 0, Bounds.Between(-180, 180)).Scaled(Units.Degree),
            new(Adjusted("FlpStff", 2, "AdjFlSt"),
                [Mode(deck, "BldFl1Sh", "BldFlDmp(1)", "FlStTunr(1)"), Mode(deck, "BldFl2Sh", "BldFlDmp(2)", "FlStTunr(2)")]),
            new(Adjusted("EdgStff", 3, "AdjEdSt"), [Mode(deck, "BldEdgSh", "BldEdDmp(1)", null)]), []);
    }

    public static BeamProperties ReadTower(string path, Location namedAt, Problems problems)
    {
        Deck deck = Deck.Open(path, namedAt, problems, TowerLayout).Classed(TowerKeywords);
        DeckTable table = deck["AdjSSSt"].Table("the tower table (NTwInpSt)", deck["NTwInpSt"].Rows(1), headings: 3);
        double[] Adjusted(string name, int position, string factor) =>
            table.ColumnAt(position, name, Bounds.Positive).Scaled(deck[factor].Real(Bounds.Positive));
        BeamMode[] Modes(string way) =>
            [Mode(deck, $"Tw{way}M1Sh", $"Twr{way}Dmp(1)", $"{way}StTunr(1)"),
                Mode(deck, $"Tw{way}M2Sh", $"Twr{way}Dmp(2)", $"{way}StTunr(2)")];
        return new(
            Fractions(table, "HtFract"), Adjusted("TMassDen", 1, "AdjTwMa"), null, new(Adjusted("TwFAStif", 2, "AdjFASt"), Modes("FA")),
            new(Adjusted("TwSSStif", 3, "AdjSSSt"), Modes("SS")), PointMasses(deck));
    }

    private static string Coefficients(string mode) => $"{mode}(2) {mode}(3) {mode}(4) {mode}(5) {mode}(6) ";

    private static double[] Fractions(DeckTable table, string column)
    {
        double[] fractions = table.Rising(table.ColumnAt(0, column, Bounds.Between(0, 1.000001)), column);
        return fractions[0] > 1e-6 ? throw new InputException(table.Rows[0].Where, $"{column} = {fractions[0]} must be 0 in the first row")
            : fractions.Length > 1 && fractions[^1] < 1
                - 1e-6 ? throw new InputException(table.Rows[^1].Where, $"{column} = {fractions[^1]} must be 1 in the last row")
            : fractions;
    }

    private static BeamMode Mode(Deck deck, string shape, string damping, string? tuner)
    {
        double[] coefficients = new double[5];
        double sum = 0;
        for (int power = 2; power <= 6; power++)
        {
            sum += coefficients[power - 2] = deck[$"{shape}({power})"].Real();
        }

        deck[$"{shape}(6)"].Require(
            Math.Abs(sum - 1) <= 0.0015,
            $"makes the mode's coefficients add up to {sum:G6}, not 1; use {coefficients[4] + 1 - sum:G7}");
        return new(coefficients, deck[damping].Real(Bounds.Between(0, 100)) / 100, tuner is null ? 1 : deck[tuner].Real(Bounds.Positive));
    }

    private static (double Fraction, double Mass)[] PointMasses(Deck deck)
    {
        if (deck.Find("NTwCMass") is not { } count || count.Rows(0) == 0)
        {
            return [];
        }

        int headings = 0;
        while (count.Index + headings + 1 < deck.Lines.Count && !deck.Lines[count.Index + headings + 1].StartsWithValue)
        {
            headings++;
        }

        DeckTable table = count.Table("the table of point masses (NTwCMass)", count.Rows(0), headings);
        return [.. table.ColumnAt(0, "TwCMassHtFract", Bounds.Fraction).Zip(table.ColumnAt(1, "TwCMass", Bounds.NonNegative))];
    }
}
