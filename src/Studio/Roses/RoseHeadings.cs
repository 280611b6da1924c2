using ClusterFarm.Studio.Setup;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Roses;

/// <summary>What a rose's columns hold, and how their headings are known.</summary>
internal static class RoseHeadings
{
    private const string Weibull = "weibull weib wb parameter param par factor faktor";
    private const string Ends = "min max lower upper low high start end begin";

    /// <summary>A frequency's units. Each has the size 1, since only the sum scales a rose; <see cref="SumOf"/> gives that.</summary>
    private static readonly Unit[] Shares =
    [
        new("shares of their sum", Dimension.Ratio, 1, []), new("per cent", Dimension.Ratio, 1, Unit.Ratios[1].Spellings),
        new("per mille", Dimension.Ratio, 1, ["permille", "promille"]),
    ];

    public static readonly Quantity Direction = new(
        "direction", Unit.Angles,
        "direction directions dir wd wdir winddir windrichtung richtung direccion direzione direcao windrichting vindretning",
        "sector sektor secteur settore bearing azimuth")
    {
        Also = "wind viento vent vento from north compass true meteorological centre center middle mid bin angle",
        Never = $"to towards toward nacelle width frequency freq probability number no nr index {Ends}",
        IsSmall = true,
    };

    public static readonly Quantity Speed = CurveSheet.Wind with
    {
        Ranks = [CurveSheet.Wind.Ranks[0].Replace("wind ", "") + " speeds " + CurveSheet.Wind.Ranks[1], "wind u v mps"],
        Also = CurveSheet.Wind.Also + " centre center middle mid class average",
        Never = $"{CurveSheet.Wind.Never} directions sector frequency freq probability weibull a from to {Ends}",
        IsSmall = true,
    };

    public static readonly Quantity Frequency = new(
        "frequency", Shares,
        "frequency frequencies freq probability probabilities prob haufigkeit haeufigkeit frequence frecuencia frequenza frequencia "
        + "frequentie frekvens occurrence occurrences",
        "share weight fraction percentage count counts hours anteil", "f p % percent")
    {
        Also = "relative rel sector wind direction val table time year per yr h annual occurence",
        Never = "cumulative cum cumulated energy power",
    };

    public static readonly Quantity Scale = new("Weibull scale", Unit.Speeds, "scale skalenparameter skalierung", "a c lambda")
    {
        Also = Weibull,
        Never = "shape k",
        IsSmall = true,
    };

    public static readonly Quantity Shape = new(
        "Weibull shape", [new("plain numbers", Dimension.Ratio, 1, Unit.Ratios[0].Spellings)], "shape form formparameter formfaktor", "k")
    {
        Also = Weibull,
        IsSmall = true,
    };

    public static readonly Quantity Intensity = new(
        "turbulence intensity", Unit.Ratios, "ti turbulence turbulenz turbulenzintensitat turbulencia turb", "iu i")
    {
        Also = "intensity intensities intensite intensidad ambient amb mean avg val",
        IsSmall = true,
    };

    /// <summary>Beside a column such as "direction to", the one headed "direction from" is no class's middle.</summary>
    public static readonly Quantity UpperEnd = new("upper end", [.. Unit.Angles, .. Unit.Speeds], "to bis upper end")
    {
        Also = "wind direction dir wd sector speed ws bin limit",
    };

    /// <summary>The sum that a column of frequencies must have by its unit; null if it names none.</summary>
    public static double? SumOf(SheetColumn column) => column.Unit == Shares[1] ? 100 : column.Unit == Shares[2] ? 1000 : null;
}
