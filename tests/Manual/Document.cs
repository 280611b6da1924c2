using System.Text.RegularExpressions;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Manual;

/// <summary>A fenced block of a page, with the language that its fence names.</summary>
internal sealed record CodeBlock(string Language, string Text)
{
    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>A Markdown page of the repository.</summary>
internal sealed partial class Document(string name)
{
    private readonly string text = File.ReadAllText(Path.Combine(Paths.Repository, name));

    private static readonly string[] Folders = [".", "docs", "examples"];

    public static Document Readme { get; } = new("README.md");

    public static IEnumerable<Document> All =>
        Folders
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Paths.Repository, folder), "*.md"))
            .Select(file => new Document(Path.GetRelativePath(Paths.Repository, file)));

    /// <summary>Its path from the repository's root.</summary>
    public string Name => name;

    public IEnumerable<CodeBlock> Blocks =>
        Fence().Matches(text).Select(block => new CodeBlock(block.Groups[1].Value, block.Groups[2].Value));

    /// <summary>All that is not in a fenced block.</summary>
    public string Prose => Fence().Replace(text, "");

    /// <summary>The names that GitHub gives its headings.</summary>
    public IEnumerable<string> Anchors =>
        Heading().Matches(Prose).Select(heading => Punctuation().Replace(heading.Groups[1].Value.ToLowerInvariant(), "").Replace(' ', '-'));

    /// <summary>Its links within the repository: a path from the root, and a heading or nothing.</summary>
    public IEnumerable<(string File, string Anchor)> Links => Link().Matches(Prose).Select(link => (
        link.Groups[1].Length == 0
            ? name
            : Path.GetRelativePath(Paths.Repository, Path.Combine(Paths.Repository, Path.GetDirectoryName(name)!, link.Groups[1].Value)),
        link.Groups[2].Value));

    [GeneratedRegex(@"^ *```(\w*)\n(.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"\]\(([^)#:]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();
}
