using System.Text;
using System.Text.RegularExpressions;

namespace ClusterFarm.Tests.Formats.Farm;

public class SpellingTests
{
    [Theory]
    [InlineData("CRLF", "\n", "\r\n")]
    [InlineData("CR", "\n", "\r")]
    [InlineData("tabs", " +", "\t")]
    [InlineData("T and F", @"(?m)^(T)rue|^(F)alse", "$1$2")]
    [InlineData("dotted logicals", @"(?m)^(True|False)", ".$1.")]
    [InlineData("D exponents", @"(?m)^(-?\d+)\.0 ", "${1}00.0D-02 ")]
    [InlineData("exponents without a letter", @"(?m)^6\.0 ", "0.6+1 ")]
    [InlineData("semicolons", @"(?<=\d), ", "; ")]
    [InlineData("blanks", @"(?<=\d), ", " ")]
    [InlineData("bare commas", @"(?<=\d), ", ",")]
    [InlineData("a list longer than its count", "0, 4, 9", "0, 4, 9, 99, 100")]
    [InlineData("a list over two lines", "0, 4, 9", "0, 4,\n9")]
    [InlineData("a repeat count", "100.0, 100.0", "2*100.0")]
    [InlineData("an empty list", "0.0   OutDisWindX", "   OutDisWindX")]
    [InlineData("wrong labels", @"   \w+_(Low|High|Mooring)   ", "   Something   ")]
    [InlineData("repeated labels", "-VTK|-AMReX", "")]
    [InlineData("one missing label", "NumRadii", "")]
    [InlineData("no dash", "   - ", " ")]
    [InlineData("no descriptions", "   - .*", "")]
    [InlineData("aliases", "SharedMoorFile", "MD_FileName")]
    [InlineData("channels with an opening quote", "(T2|D2)\"", "$1")]
    [InlineData("channels with a closing quote", "\"(Rt|Wk)", "$1")]
    [InlineData("channels without quotes", "\"((Rt|Wk).*)\"", "$1   - a description")]
    [InlineData("single quotes", "\"", "'")]
    [InlineData("curly quotes", "\"(.*)\"", "\u201C$1\u201D")]
    [InlineData("a path without quotes", "\"(wind/inflow.dat)\"", "$1")]
    [InlineData("backslashes", "wind/inflow", @".\wind\inflow")]
    [InlineData("blank lines and comments", @"(?m)^(?=\S+   (TMax|dr) )", "\n! checked on Monday\n")]
    [InlineData("no final line end", @"\n\z", "")]
    [InlineData("a title that looks like a value", "A small farm", "3 TMax")]
    public void A_spelling_gives_the_clean_result(string name, string pattern, string replacement)
    {
        using var farm = new FarmText(50);
        var expected = Settings.Of(farm.Load().Deck);
        var text = Regex.Replace(farm.Text, pattern, replacement);
        Assert.True(text != farm.Text, $"The pattern for {name} matches nothing.");
        Assert.Equal(expected, Settings.Of(farm.Load(text).Deck));
        Assert.Empty(farm.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void An_encoding_gives_the_clean_result(string name, bool marked)
    {
        using var farm = new FarmText();
        var (expected, encoding) = (Settings.Of(farm.Load().Deck), Encoding.GetEncoding(name));
        foreach (var file in new[] { farm.Path, farm.Files["wind/inflow.dat"] })
        {
            var text = File.ReadAllText(file).Replace("the meaning", "2° über m²").Replace("A small farm", "Rødsand");
            File.WriteAllBytes(file, [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        }

        var deck = farm.LoadSaved()!.Deck;
        Assert.Equal((expected, "Rødsand"), (Settings.Of(deck), deck.Outputs.Table.Title));
    }

    [Fact]
    public void Any_letter_case_works_and_file_names_in_another_case_are_warned_of()
    {
        using var farm = new FarmText();
        var expected = Settings.Of(farm.Load().Deck);
        Assert.Equal(expected, Settings.Of(farm.Load(farm.Text.ToUpperInvariant()).Deck));
        Assert.Equal([true, true], farm.Warnings.Select(warning => warning.Message.Contains("differs in letter case")));
        Assert.Equal(expected, Settings.Of(farm.Load(farm.Text.ToLowerInvariant().Replace("es10.3e2", "ES10.3E2")).Deck));
    }

    [Fact]
    public void A_third_to_seven_digits_divides_and_G0_is_a_format()
    {
        using var farm = new FarmText().Set("DT_High 0.3333333", "OutFmt \"G0\"");
        var deck = farm.Load().Deck;
        Assert.Equal((3, "G0"), (deck.Clock.Slices, deck.Outputs.Table.NumberFormat));
    }

    [Fact]
    public void Exchanged_labels_are_read_by_position_as_FAST_Farm_does_with_a_warning()
    {
        using var farm = new FarmText();
        var domain = farm.Load(farm.Text.Replace("41   NX_Low", "41   NY_Low").Replace("21   NY_Low", "21   NX_Low")).Deck.Domain;
        Assert.Equal((41, 21), (domain.CountX, domain.CountY));
        Assert.Equal([farm.LineOf("NX_Low"), farm.LineOf("NY_Low")], farm.Warnings.Select(warning => warning.Where.Line));
    }

    [Theory]
    [InlineData("5.0   dr", "5,5   dr", "dr", "decimal comma")]
    [InlineData("80.0, 120.5", "80,0  120,5", "OutDisWindZ", "decimal commas")]
    [InlineData("1.7   C_NearWake.*\n", "", "C_NearWake", "the line for C_NearWake is missing")]
    [InlineData("(?s)0.17   f_c.*", "", "NumPlanes", "cut short")]
    [InlineData("(1.7   C_NearWake.*\n)", "$1$1", "k_vAmb", "remove one of them")]
    [InlineData("0, 4, 9", "0, 4", "OutRadii", "needs 3 numbers, but has 2")]
    [InlineData("2   NumTurbines", "1   NumTurbines", "NumTurbines", "does not count the row")]
    [InlineData("True   TabDelim", "1   TabDelim", "TabDelim", "True or False")]
    [InlineData("35   NumRadii", "DEFAULT   NumRadii", "NumRadii", "has no default")]
    [InlineData("5.0   dr", "NaN   dr", "dr", "must be a number")]
    public void An_ambiguous_file_is_refused_with_the_cause(string pattern, string replacement, string line, string cause)
    {
        using var farm = new FarmText();
        Assert.Null(farm.TryLoad(Regex.Replace(farm.Text, pattern, replacement)));
        var error = farm.Problems.All.First(problem => problem.IsError);
        Assert.Contains(cause, error.Message);
        Assert.InRange(error.Where.Line, farm.LineOf(line) - 1, farm.LineOf(line));
    }

    [Fact]
    public void A_line_lost_from_a_file_without_labels_is_traced_to_its_section()
    {
        using var farm = new FarmText();
        var error = farm.Error(Regex.Replace(farm.Text.Replace("25.0   dX_Low   - the meaning (unit)\n", ""), @"(?<=\S)   \S+   - .*", ""));
        Assert.Contains($"a line is missing in lines {farm.LineOf("DT_Low")} to {farm.LineOf("InflowFile") - 1}", error.Message);
    }
}
