using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Setup;

/// <summary>A user's deck as it is to stand in another folder: line for line the same, with a few values replaced.</summary>
internal sealed class DeckCopy
{
    private readonly Deck deck;
    private readonly string[] lines;

    /// <param name="folder">Where the copy will be. The files that the deck names stay where they are.</param>
    public DeckCopy(Deck deck, string folder) =>
        (this.deck, lines) = (deck, [.. deck.Lines.Select(line => line.IsDivider ? line.Text : Moved(line, folder))]);

    /// <summary>How a deck in a folder names a file: by a relative path, so that both can be moved together.</summary>
    public static string NameFrom(string folder, string path)
    {
        var name = Path.GetRelativePath(folder, path).Replace('\\', '/');

        // Out of a linked folder, ".." leads elsewhere than the path suggests.
        var above = new DirectoryInfo(Path.TrimEndingDirectorySeparator(folder));
        foreach (var _ in name.Split('/').TakeWhile(part => part == ".."))
        {
            name = above?.LinkTarget is null ? name : Path.GetFullPath(path);
            above = above?.Parent;
        }

        return name.AsSpan().ContainsAny('"', '\n', '\r')
            ? throw new InputException(new(path), "a deck cannot name a path that holds a double quote or a line break; rename it")
            : name;
    }

    /// <summary>Replaces a value, unless the new one is null. Text is typed as given, so a path brings its quotes.</summary>
    public void Set(string keyword, object? value)
    {
        if (value is not null)
        {
            lines[deck[keyword].Index] = $"{value,-14} {keyword} - set by clusterfarm init";
        }
    }

    public override string ToString() => string.Join('\n', lines) + '\n';

    private static string Moved(DeckLine line, string folder)
    {
        // Without quotes, a name comes first on its line or straight after another.
        var (text, done, mayBeBare) = (line.Text, 0, true);
        foreach (var token in line.Tokens)
        {
            if (!mayBeBare && !token.Quoted)
            {
                continue;
            }

            mayBeBare = false;
            var name = token.Quoted ? token.Text : token.Text.TrimStart('@');
            var start = text.IndexOf(name, done, StringComparison.Ordinal);
            if (name.Trim().Length > 0 && start >= 0 && DeckPath.Resolve(name, line.Where, new()) is var path && File.Exists(path))
            {
                var moved = token.Quoted ? NameFrom(folder, path) : $"\"{NameFrom(folder, path)}\"";
                (text, done, mayBeBare) = (text[..start] + moved + text[(start + name.Length)..], start + moved.Length, true);
            }
        }

        return text;
    }
}
