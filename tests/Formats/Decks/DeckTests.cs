using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Decks;

public sealed class DeckTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Problems problems = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("5.", 5)]
    [InlineData(".5", 0.5)]
    [InlineData("+5e3", 5000)]
    [InlineData("1.0D+03", 1000)]
    [InlineData("-5.0d-3", -0.005)]
    [InlineData("5.0+3", 5000)]
    public void Reals_are_read_as_Fortran_reads_them(string text, double value) => Assert.Equal(value, Named($"{text} A")["A"].Real());

    [Theory]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1.2.3")]
    [InlineData("5m")]
    [InlineData("-")]
    public void Other_words_are_no_reals(string text) => Assert.False(new Token(text).TryReal(out _));

    [Fact]
    public void Every_bad_value_of_a_file_is_reported_and_checks_between_values_fall_silent()
    {
        var deck = Named("x A\n-1 B\n1 C");
        deck["C"].Require(deck["A"].Real() + deck["B"].Real(Bounds.Positive) < 0, "is too large");
        Assert.Equal(["A must be a number, but is \"x\"", "B = -1 must be above 0"], problems.All.Select(problem => problem.Message));
    }

    [Fact]
    public void Name_checked_files_take_comments_either_order_and_whole_words()
    {
        var deck = Named("! 9 Speed\n2 SpeedLimit % 3 Speed\nspeed 4 # note\n\"a b#c\" File\n7 Pitch[1]");
        Assert.Equal((4, "a b#c", 7), (deck["Rate|Speed"].Whole(), deck["File"].Text(), deck["Pitch(1)"].Whole()));
    }

    [Fact]
    public void Includes_nest_take_ranges_and_keep_their_own_places()
    {
        scratch.Write("parts/outer.dat", "1 A\n@2-3 in inner.dat\n");
        scratch.Write("parts/inner.dat", "0 Z\n2 B\n3 C\n4 D\n");
        var deck = Named("@\"parts\\outer.dat\" A\n@4 in \"parts/inner.dat\"");
        Assert.Equal(["1 A", "2 B", "3 C", "4 D"], deck.Lines.Select(line => line.Text));
        Assert.Equal(new(scratch["parts/inner.dat"], 3), deck["C"].Where);
    }

    [Fact]
    public void A_file_that_includes_itself_is_refused_at_that_line()
    {
        scratch.Write("other.dat", "1 A\n@./deck.dat\n");
        var problem = Assert.Throws<InputException>(() => Named("@other.dat")).Problem;
        Assert.Equal((2, true), (problem.Where.Line, problem.Message.Contains("includes itself")));
    }

    [Fact]
    public void Includes_that_multiply_are_refused()
    {
        for (var level = 0; level < 12; level++)
        {
            scratch.Write($"{level}.dat", level == 11 ? "1 A" : string.Concat(Enumerable.Repeat($"@{level + 1}.dat\n", 10)));
        }

        Assert.Contains("use fewer", Assert.Throws<InputException>(() => Named("@0.dat")).Message);
    }

    [Fact]
    public void Oversized_binary_and_empty_files_are_refused()
    {
        using (var stream = File.Create(scratch["huge.dat"]))
        {
            stream.SetLength(TextFile.MaxBytes + 1L);
        }

        Assert.Contains("may have 64 MiB", Assert.Throws<InputException>(() => Named("@huge.dat")).Message);
        Assert.Contains("binary", Assert.Throws<InputException>(() => Named("1 A\0\0\0")).Message);
        Assert.Contains("is empty", Assert.Throws<InputException>(() => Named("")).Message);
    }

    [Fact]
    public void Table_columns_are_found_by_heading_and_otherwise_by_position()
    {
        var table = Named("2 Rows\nSpan Spare Chord\n(m) (-) (m)\n0 9 3\n10 9 1 surplus")["Rows"].Table("the table", 2);
        Assert.Equal([3, 1], table.Column("CHORD", 1));
        Assert.Equal([0, 10], table.Column("Radius", 0));
        Assert.Equal(4, Assert.Throws<InputException>(() => table.Column("Twist", 3)).Problem.Where.Line);
    }

    [Fact]
    public void A_layout_reads_optional_lines_by_label_and_warns_of_unknown_ones()
    {
        var layout = new DeckLayout("- - A ?B C D@4.0 - E");
        var deck = Deck.Open(scratch.Write("a.dat", "---\ntitle\n1 A\n3 C\n4 Novel\n---\n5 E\n"), default, problems, layout);
        Assert.Equal((false, 3, 5), (deck.Has("B"), deck["C"].Whole(), deck["E"].Whole()));
        deck = Deck.Open(scratch.Write("a.dat", "---\ntitle\n1 A\n2 B\n9 Novel\n3 C\n---\n5 E\n"), default, problems, layout);
        Assert.Equal((2, new Version(3, 0), 5), (deck["B"].Whole(), deck.Version, Assert.Single(problems.All).Where.Line));
    }

    private Deck Named(string text) => Deck.OpenNamed(scratch.Write("deck.dat", text), default, problems);
}
