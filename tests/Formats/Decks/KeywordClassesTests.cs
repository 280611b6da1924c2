using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Decks;

public sealed class KeywordClassesTests : IDisposable
{
    private readonly KeywordClasses classes = new KeywordClasses("a test's file")
        .Honoured("Speed|Velocity Pitch# Names").WithoutEffect("Echo", "nothing is echoed").Refused("Furling", "furling");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("True Furlng")]
    [InlineData("True Furlng - Whether it furls")]
    [InlineData("Furlng True")]
    [InlineData("Furlng 1, 2 - Two of them")]
    [InlineData("1, 2, 3 Furlng - Three of them")]
    [InlineData("\"a.dat\" Furlng")]
    [InlineData("a.dat Furlng - A name without quotes")]
    [InlineData("OutList\n\"Power\" of the rotor\nEND\n1 Furlng")]
    public void A_keyword_in_no_class_draws_a_warning_with_its_line(string lines)
    {
        var warning = Assert.Single(Open("8 Speed\n" + lines).Problems.All);
        Assert.StartsWith("Furlng is no keyword of a test's file", warning.Message);
        Assert.Equal(3 + lines.Split('\n').Length, warning.Where.Line);
    }

    [Theory]
    [InlineData("8 velocity\n1 Pitch(2)\n1 PITCH3 - third\nSpeed 8")]
    [InlineData("\"a.dat\" Names\n\"b.dat\" cylinder")]
    [InlineData("Span Chord\n(m) (m)\n0 1.5\n1 2.5 tip")]
    [InlineData("OutList - channels\n\"Power\" of the rotor\nTorque Shaft - its torque\nEND of the file")]
    public void Titles_tables_lists_and_other_spellings_draw_none(string lines) => Assert.Empty(Open(lines).Problems.All);

    [Fact]
    public void The_audit_finds_each_way_in_which_a_reader_and_its_classes_can_disagree()
    {
        var deck = Open("8 Velocity\n1 Pitch(1)\nTrue Echo\n3 Blades\n4 Gears");
        _ = (deck["Speed|Velocity"].Real(), deck["Pitch(1)"].Real(), deck["Echo"].Flag(), deck["Blades"].Whole());
        Assert.Equal(
            [
                "Blades is in the file, but in no class", "Gears is in the file, but in no class", "Blades is read, but in no class",
                "Names is classed as Honoured, but is never read", "Echo is classed as WithoutEffect, but is read",
                "Furling is classed as Refused, but is never read",
            ],
            KeywordAudit.Faults(classes, deck.Problems));
    }

    private Deck Open(string lines) =>
        Deck.OpenNamed(scratch.Write("file.dat", "--- A file ---\n5 MW turbine\n" + lines), default, new Problems()).Classed(classes);
}
