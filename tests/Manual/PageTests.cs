using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Manual;

/// <summary>Holds the pages against each other and against the code.</summary>
public partial class PageTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Document.All
            from link in page.Links
            where !Path.Exists(Path.Combine(Paths.Repository, link.File))
                || (link.Anchor != "" && !new Document(link.File).Anchors.Contains(link.Anchor))
            select $"{page.Name} -> {link.File}#{link.Anchor}";

        Assert.True(!broken.Any(), $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.Empty(Document.All.Select(page => page.Name).Except(Document.Readme.Links.Select(link => link.File).Append("README.md")));

    [Fact]
    public void The_theory_gives_every_equation_of_the_wakes_that_the_code_cites()
    {
        var cited = Directory.GetFiles(Path.Combine(Paths.Repository, "src", "Physics"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines).Where(line => line.Contains("//")).SelectMany(Equations).ToList();

        Assert.NotEmpty(cited);
        Assert.Empty(cited.Except(Equations(Read("docs/theory.md"))));

        static IEnumerable<string> Equations(string text) => EquationNumber().Matches(text).Select(number => number.Value);
    }

    [Fact]
    public void The_notices_give_each_shipped_package_the_licence_and_copyright_that_it_states()
    {
        using var assets = JsonDocument.Parse(Read("artifacts/obj/Rank/project.assets.json"));
        using var shipped = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "clusterfarm.deps.json")));
        var cache = assets.RootElement.GetProperty("packageFolders").EnumerateObject().First().Name;
        var packages = shipped.RootElement.GetProperty("libraries").EnumerateObject()
            .Where(library => library.Value.GetProperty("type").GetString() == "package")
            .Select(library => Path.Combine(cache, library.Value.GetProperty("path").GetString()!))
            .Select(folder => XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single())).ToList();
        var rows = Read("THIRD-PARTY-NOTICES.md").Split('\n').Select(line => line.Split('|', StringSplitOptions.TrimEntries)).ToList();

        Assert.NotEmpty(packages);
        Assert.All(packages, package =>
        {
            string? Field(string name) => package.Descendants().FirstOrDefault(element => element.Name.LocalName == name)?.Value;
            var row = rows.Find(cells => cells is [_, var name, ..] && name == Field("id"));
            Assert.True(row is not null, $"THIRD-PARTY-NOTICES.md has no row for {Field("id")}.");

            // An old package has only a link to its licence.
            Assert.True(Field("license") is null || Field("license") == row[3], $"{Field("id")} is under {Field("license")}.");
            Assert.Equal(Field("copyright") ?? Field("authors"), row[4]);
        });
    }

    [Fact]
    public void The_citation_names_this_version() =>
        Assert.Contains(
            $"\nversion: {XDocument.Parse(Read("Directory.Build.props")).Descendants("Version").Single().Value}\n", Read("CITATION.cff"));

    private static string Read(string name) => File.ReadAllText(Path.Combine(Paths.Repository, name));

    [GeneratedRegex(@"\b4\.2\d\d\b")]
    private static partial Regex EquationNumber();
}
