using System.Text;
using System.Text.RegularExpressions;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Recognises formats of layouts and turbines that are not read, so that a message can name them.</summary>
internal static partial class OtherFormats
{
    public const string YamlName = "a YAML file, such as FLORIS's or windIO's";
    private const int SampleBytes = 8192;

    /// <summary>What a file is, such as "a YAML file"; null if it may be a table or a deck.</summary>
    public static string? Describe(string path)
    {
        using var stream = DeckPath.OpenRead(path, new(path));
        var bytes = new byte[SampleBytes];
        var start = bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        var text = Encoding.UTF8.GetString(start).Replace("\0", "").TrimStart('\uFEFF', '\uFFFD').TrimStart();
        return start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "a workbook or an archive",
            _ when text.StartsWith("%PDF", StringComparison.Ordinal) => "a PDF file",
            _ when Markup().IsMatch(text) => "an XML file, such as WAsP's or KML",
            _ when Json().IsMatch(text) => "a JSON file",
            _ when Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" || Yaml().IsMatch(text) => YamlName,
            _ => null,
        };
    }

    [GeneratedRegex(@"^<[?!A-Za-z][^,;\n]*>")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^(\[\s*)?\{\s*""|^\[\s*\[")]
    private static partial Regex Json();

    // A key whose value is a list, or a further key or an item on the next line
    [GeneratedRegex(@"^ *\w+: *(\[[-0-9. ]+,|\r?\n +(\w+:|- ))", RegexOptions.Multiline)]
    private static partial Regex Yaml();
}
