using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Spreadsheets;
using PureHDF;
using PureHDF.VOL.Native;

namespace ClusterFarm.Studio.Plants;

/// <summary>A netCDF-4 file as windIO includes it: a mapping of its variables. Only what is asked for is read.</summary>
internal static class NetCdfFile
{
    /// <summary>The most values of one variable: a century of ten-minute means.</summary>
    public const int MostValues = 6_000_000;

    // netCDF marks a gap with 9.97e36 unless the variable names a mark.
    private const double DefaultFill = 9.9e36;

    private static readonly Unit[] Units = [.. Unit.Speeds, .. Unit.Angles, .. Unit.Ratios];

    public static YamlValue Include(string path, string name, Location namedAt) => new(name, new(path))
    {
        Mapping = new(() => Open(path, namedAt, file => new OrderedDictionary<string, (Location, YamlValue)>(
            file.Children().OfType<IH5Dataset>().Where(IsVariable)
                .Select(set => KeyValuePair.Create(set.Name, (new Location(path), Variable(path, set.Name, namedAt))))))),
    };

    private static YamlValue Variable(string path, string name, Location namedAt) =>
        new(name, new(path)) { Variable = () => Open(path, namedAt, file => Read(file, new(name, new(path)))) };

    // A dimension without coordinates is stored as an empty data set.
    private static bool IsVariable(IH5Dataset set) => Text(set, "NAME")?.Contains("not a netCDF variable") != true;

    private static T Open<T>(string path, Location namedAt, Func<NativeFile, T> read)
    {
        using var stream = DeckPath.OpenRead(path, namedAt);
        var isClassic = stream.ReadByte() == 'C';
        try
        {
            stream.Position = 0;
            using var file = H5File.Open(stream);
            return read(file);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // The library has no exception of its own for a damaged file.
            var reason = isClassic ? "is in netCDF's classic format" : $"cannot be read ({Token.Shorten(failure.Message, 100)})";
            throw new InputException(namedAt, $"{path} {reason}; save it as netCDF-4, as \"nccopy -k nc4\" does, or as YAML");
        }
    }

    private static Field Read(NativeFile file, YamlValue source)
    {
        var set = file.Dataset(source.Name);
        var lengths = set.Space.Dimensions;
        if (lengths.Aggregate(1.0, (count, length) => count * length) is 0 or > MostValues)
        {
            throw source.Refusal($"must have from 1 to {MostValues} values, but has {string.Join(" x ", lengths)}");
        }

        string[] names = set.AttributeExists("DIMENSION_LIST")
            ? [.. set.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>().Select(scales => file.Get(scales[0]).Name)]
            : [.. lengths.Select(_ => source.Name)];
        var values = Numbers(set.Type, new(set, null)) ?? throw source.Refusal("must hold numbers");
        var (scale, offset) = (Number(set, "scale_factor") ?? 1, Number(set, "add_offset") ?? 0);
        double?[] gaps = [Number(set, "_FillValue"), Number(set, "missing_value")];
        var words = new Heading(Text(set, "units") ?? "").Words;
        var unit = Array.Find(Units, unit => unit.Spellings.Intersect(words).Any())?.Size ?? 1;
        return new(source, [.. names.Zip(lengths, (name, length) => new Axis(name, (int)length))], Array.ConvertAll(
            values, value => gaps.Contains(value) || value > DefaultFill ? double.NaN : unit * (scale * value + offset)));
    }

    private static string? Text(IH5Dataset set, string name) =>
        set.AttributeExists(name) && set.Attribute(name) is { Space.Type: not H5DataspaceType.Null } attribute
        && attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? attribute.Read<string[]>()[0] : null;

    private static double? Number(IH5Dataset set, string name) =>
        set.AttributeExists(name) && set.Attribute(name) is var attribute ? Numbers(attribute.Type, new(null, attribute))?[0] : null;

    private static double[]? Numbers(IH5DataType type, Stored stored) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => stored.As<double>(),
        (H5DataTypeClass.FloatingPoint, 4) => stored.As<float>(),
        (H5DataTypeClass.FixedPoint, 8) => stored.As<long>(),
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? stored.As<int>() : stored.As<uint>(),
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? stored.As<short>() : stored.As<ushort>(),
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? stored.As<sbyte>() : stored.As<byte>(),
        _ => null,
    };

    /// <summary>A data set or an attribute, which share no interface for reading.</summary>
    private readonly record struct Stored(IH5Dataset? Set, IH5Attribute? Attribute)
    {
        public double[] As<T>() where T : System.Numerics.INumber<T> =>
            Array.ConvertAll(Set?.Read<T[]>() ?? Attribute!.Read<T[]>(), double.CreateChecked);
    }
}
