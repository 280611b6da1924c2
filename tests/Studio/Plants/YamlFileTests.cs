using ClusterFarm.Formats;
using ClusterFarm.Studio.Plants;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Plants;

public sealed class YamlFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Includes_are_found_beside_the_file_that_names_them_and_aliases_and_merges_are_followed()
    {
        scratch.Write("parts/inner.yml", "# numbers\r\n[1., .5, 1e3, '4']\r\n");
        scratch.Write("parts/outer.yaml", "\uFEFFlist: !include inner.yml\n");
        var file = Read("a: &base {x: 1, y: 2}\nb: {y: 3, <<: *base}\nc: !include parts/outer.yaml\n");
        Assert.Equal((1, 3), (file["b"]["x"].Number(), file["b"]["y"].Number()));
        Assert.Equal([1, 0.5, 1000, 4], file["c"]["list"].Numbers());
        Assert.Equal(new(scratch["parts/inner.yml"], 2), file["c"]["list"].Where);
    }

    [Theory]
    [InlineData("a: 1\nb: !include main.yaml\n", "main.yaml:2: main.yaml includes itself")]
    [InlineData("a: !include none.yaml\n", "does not exist")]
    [InlineData("a: &a [1, *a]\n", "lies within its own")]
    [InlineData("a: 1\nb: 2\na: 3\n", "main.yaml:3: a is on line 1 too")]
    [InlineData("a: 1\n---\na: 2\n", "second document")]
    [InlineData("a: [1, 2\nb: 3\n", "no valid YAML")]
    [InlineData("a:\n\tb: 'open\n", "no valid YAML")]
    [InlineData("a: !!python/object/apply:numpy.array [[1]]\n", "is not read")]
    [InlineData("# nothing\n", "only comments")]
    public void A_faulty_file_is_refused_with_its_place(string text, string words) => Assert.Contains(words, Refusal(text));

    [Fact]
    public void Aliases_that_multiply_are_refused()
    {
        var levels = Enumerable.Range(1, 20).Select(n => $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 9))}]\n");
        Assert.Contains($"{YamlFile.MostValues} values", Refusal("a0: &a0 1\n" + string.Concat(levels)));
    }

    [Fact]
    public void Includes_that_multiply_are_refused()
    {
        for (var n = 0; n < 10; n++)
        {
            scratch.Write($"{n}.yaml", n == 9 ? "1" : string.Concat(Enumerable.Repeat($"- !include {n + 1}.yaml\n", 9)));
        }

        Assert.Contains($"{YamlFile.MostIncludes} includes", Refusal("!include 0.yaml"));
    }

    [Fact]
    public void Depth_is_limited_however_it_comes_about()
    {
        var chain = Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}]\n");
        string[] texts = [new string('[', 100_000), string.Concat(Enumerable.Repeat("- ", 100_000)), "a0: &a0 1\n" + string.Concat(chain)];
        Assert.All(texts, text => Assert.Contains($"{YamlFile.MostDepth} deep", Refusal(text)));
    }

    [Fact]
    public void A_large_file_is_refused_unread() => Assert.Contains("MiB", Refusal(new string('[', YamlFile.MostBytes + 1)));

    private YamlValue Read(string text) => YamlFile.Read(scratch.Write("main.yaml", text), new());

    private string Refusal(string text) => Assert.Throws<InputException>(() => Read(text)).Message;
}
