using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>The words by which the columns of a layout are known, in lower case and without accents.</summary>
internal static class LayoutHeadings
{
    public const string East = "east easting eastings ost ostwert rechtswert este est leste oost wschod ostlig e";
    public const string West = "west westing oeste ouest ovest vest vast w";
    public const string North = "north northing northings nord nordwert hochwert norte noord norr polnoc nordlig n";
    public const string South = "south southing sud sur sul zuid syd s";

    /// <summary>German words for a longitude, beside which O is "Ost" and not "Oeste" or "Ouest".</summary>
    public const string GermanLongitude = "lange laenge langengrad laengengrad";

    private const string Latitudes = "latitude lat latitud latitudine breite breitengrad breddegrad breedtegraad широта";
    private const string Longitudes = $"longitude lon long lng longitud longitudine lengtegraad долгота {GermanLongitude}";

    // What headings say of the map, none of which changes distances within a farm by more than a part in a thousand
    private const string Map = "x y coord coords coordinate coordinates koordinate koordinaten koordinat coordenada coordonnee pos "
        + "position location loc point utm etrs wgs ed nad epsg osgb bng gda mga sirgas sweref euref lambert rgf gk zone grid map local "
        + "global state plane decimal dec geo gps tower base centre center wert positive negative";

    private static readonly Unit[] Distances = [.. Unit.Lengths, .. Unit.RotorLengths, .. Unit.Angles];

    public static Quantity Easting { get; } = new("easting", Distances, "easting eastings", Words(East, West), "x", "e w")
    {
        Also = Map,
        Never = $"{Longitudes} {Latitudes}",
    };

    public static Quantity Northing { get; } = new("northing", Distances, "northing northings", Words(North, South), "y", "n s")
    {
        Also = Map,
        Never = $"{Longitudes} {Latitudes}",
    };

    public static Quantity Longitude { get; } = new("longitude", [.. Unit.Angles, .. Unit.Lengths], Longitudes)
    {
        Also = $"{Map} {East} {West} o",
    };

    public static Quantity Latitude { get; } = new("latitude", [.. Unit.Angles, .. Unit.Lengths], Latitudes)
    {
        Also = $"{Map} {North} {South}",
    };

    public static Quantity Elevation { get; } = new(
        "elevation", [.. Unit.Lengths, .. Unit.RotorLengths],
        "z elevation elev altitude alt altitud altitudine elevacion elevacao cota kote quota gelandehohe gelaendehoehe ground terrain")
    {
        Also = "coord coordinate koordinate pos position point base level height asl msl above sea mean utm nn nhn u uber",
    };

    public static Quantity Yaw { get; } = new("yaw", Unit.Angles, "yaw nacyaw gierwinkel gier lacet guinada imbardata")
    {
        Also = "angle angulo angolo winkel offset misalignment setpoint set point nac nacelle steering wake ccw cw clockwise positive",
    };

    public static Quantity Type { get; } = new(
        "type", [], "type typ tipo anlagentyp turbinentyp turbinetype", "model modell modelo modele modello")
    {
        Also = "name id index no wind aerogenerador eolienne",
    };

    public static Quantity Name { get; } = new(
        "name", [], "name label nombre nom nome naam navn namn nazwa bezeichnung", "id",
        "turbine wtg wt wea anlage aerogenerador eolienne turbina", "no nr number num nummer numero")
    {
        Also = "wind",
    };

    // A single letter is a weaker sign than x or y: N may head a running number.
    private static string Words(string forwards, string backwards) =>
        string.Join(' ', $"{forwards} {backwards}".Split(' ').Where(word => word.Length > 1));
}
