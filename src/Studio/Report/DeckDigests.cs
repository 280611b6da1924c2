using System.Security.Cryptography;
using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Report;

/// <summary>
/// Tells whether turbines that ClusterFarm cannot read are alike. FAST.Farm needs a controller library, and so a deck, for each turbine;
/// such copies have the same values, in files of the same content.
/// </summary>
/// <param name="ignored">The keywords that do not count.</param>
internal sealed class DeckDigests(string[] ignored)
{
    // A main file names ServoDyn's, which names a controller's input, which names its tables.
    private const int MostDepth = 3;
    private readonly Dictionary<(string, int), string> known = [];

    /// <summary>A digest of a deck's values and of the files that it names; its path if it cannot be read.</summary>
    public string Of(string path, int depth = 0)
    {
        path = Path.GetFullPath(path);
        if (!known.TryGetValue((path, depth), out var digest))
        {
            var lines = new Problems().Try(() => TextFile.ReadLines(path, new(path)));
            known[(path, depth)] = digest = lines is not null
                ? Hash(Encoding.UTF8.GetBytes(string.Join('\n', lines.Where(Counts).Select(line => Value(line, depth)))))
                : new FileInfo(path) is { Exists: true, Length: > 0 and < TextFile.MaxBytes } ? Hash(File.ReadAllBytes(path)) : path;
        }

        return digest;
    }

    private static string Hash(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));

    private bool Counts(DeckLine line) => line.StartsWithValue && !(line.Tokens is [_, var label, ..] && ignored.Any(label.Is));

    private string Value(DeckLine line, int depth) => !line.Tokens[0].Quoted
        ? string.Join(' ', line.Tokens.TakeWhile(token => token.Text is not ['-'] and not ['!', ..]).Select(token => token.Text))
        : depth < MostDepth && DeckPath.Resolve(line.Tokens[0].Text, line.Where, new()) is var file && File.Exists(file)
            ? Of(file, depth + 1)
            : "";
}
