namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>What a unit measures.</summary>
internal enum Dimension
{
    Length,

    /// <summary>A length, as a number of rotor diameters.</summary>
    RotorLength,
    Angle,
    Speed,
    Power,
    Force,
    Ratio,
    Time,
}

/// <summary>A unit that a heading or a cell may name.</summary>
/// <param name="Size">Its size in m, degrees, m/s, W, N or s.</param>
/// <param name="Spellings">Its words, as <see cref="Heading"/> gives them.</param>
internal sealed record Unit(string Name, Dimension Dimension, double Size, string[] Spellings)
{
    private const double Foot = 0.3048, Mile = 1609.344, NauticalMile = 1852, Hour = 3600, PoundForce = 4.4482216152605;

    /// <summary>The units of length. Here and below, the first is the one that is taken where a table names none.</summary>
    public static readonly Unit[] Lengths = Of(
        Dimension.Length, ("metres", 1, "m meter meters metre metres metros metri metern м"),
        ("kilometres", 1000, "km kilometer kilometers kilometre kilometres kilometros км"), ("centimetres", 0.01, "cm"),
        ("millimetres", 0.001, "mm"), ("feet", Foot, "ft feet foot ift fuss pies pieds"), ("US survey feet", 1200.0 / 3937, "ftus"),
        ("yards", 3 * Foot, "yd yds yard yards"), ("miles", Mile, "mi mile miles"), ("nautical miles", NauticalMile, "nmi nm"));

    public static readonly Unit[] RotorLengths = Of(Dimension.RotorLength, ("rotor diameters", 1, "d rd diameters"));

    public static readonly Unit[] Angles = Of(
        Dimension.Angle, ("degrees", 1, "° deg degs degree degrees grad grader graden grados gradi degres graus dd"),
        ("radians", 180 / Math.PI, "rad radian radians"));

    public static readonly Unit[] Speeds = Of(
        Dimension.Speed, ("m/s", 1, "mps"), ("km/h", 1000 / Hour, "kph"), ("miles an hour", Mile / Hour, "mph"),
        ("knots", NauticalMile / Hour, "kn kt kts knot knots knoten"), ("ft/s", Foot, "fps"));

    public static readonly Unit[] Powers = Of(
        Dimension.Power, ("kW", 1e3, "kw kwe kilowatt kilowatts квт"), ("W", 1, "w watt watts"), ("MW", 1e6, "mw mwe megawatt megawatts"),
        ("GW", 1e9, "gw"), ("horsepower", 550 * Foot * PoundForce, "hp"));

    public static readonly Unit[] Forces = Of(
        Dimension.Force, ("N", 1, "n newton newtons"), ("kN", 1e3, "kn kilonewton kilonewtons"), ("MN", 1e6, "mn meganewton meganewtons"),
        ("lbf", PoundForce, "lbf lb lbs"), ("kips", 1000 * PoundForce, "kip kips"), ("tonnes-force", 9806.65, "tf tonne tonnes"));

    public static readonly Unit[] Ratios = Of(
        Dimension.Ratio, ("fractions", 1, "dimensionless unitless"), ("per cent", 0.01, "% percent pct prozent"));

    public static readonly Unit[] Times = Of(
        Dimension.Time, ("seconds", 1, "s sec secs second seconds sekunden"), ("minutes", 60, "min mins minute minutes minuten"),
        ("hours", Hour, "h hr hrs hour hours stunden"));

    public static readonly Unit[] All = [.. Lengths, .. RotorLengths, .. Angles, .. Speeds, .. Powers, .. Forces, .. Ratios, .. Times];

    private static Unit[] Of(Dimension dimension, params (string Name, double Size, string Spellings)[] units) =>
        Array.ConvertAll(units, unit => new Unit(unit.Name, dimension, unit.Size, unit.Spellings.Split(' ')));
}
