using System.Text.RegularExpressions;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>A column's heading as words: "Easting (km)", "easting_km" and "EastingKm" are all "easting", "km".</summary>
internal sealed partial class Heading
{
    private const int LongestText = 200;
    private const string Accented = "áàâãäåçéèêëíìîïñóòôõöøúùûüłśąęº", Plain = "aaaaaaceeeeiiiinoooooouuuulsae°";
    private const string Coefficient = @"([ck]oef|beiwert|wspolczynnik)\w*";
    private const string Thrust = "(thrust|schub|empuje|poussee|spinta|empuxo|stuwkracht)";
    private const string Power = "(power|leistungs?|potencia|puissance|potenza|vermogens?|effekt)";

    // Each phrase becomes one word, so that its parts are not mistaken for others: the N of "zone 32 N", the power of "power coefficient".
    private static readonly (Regex Phrase, string Word)[] Phrases = Array.ConvertAll<(string Pattern, string Word), (Regex, string)>(
    [
        (@"\b(zone|zona|utm)\W*[0-9]+\s?(north|south|[nstuv])\b|(?<=[0-9])[nstuv]\b|\b(e\W+w|w\W+e|n\W+s)\b|^n ?°$", ""),
        (@"\b(m\W*)?a\W?m?\W?s\W?l\b", "asl"), (@"\bz ?0\b", "roughness"),
        (@"\b(ft|feet|foot)\W*us\b|\b(us\W*(survey\W*)?|survey\W*)(ft|feet|foot)\b|\bsft\b", "ftus"), (@"\bnautical\W*miles?\b", "nmi"),
        (@"\b(m|met(er|re)s?)(\W{0,3}| per )s(ec|econd)?\b|м/с", "mps"), (@"\bkm(\W?|p| per )h(r|our)?\b", "kph"),
        (@"\b(ft|feet)(\W| per )s(ec|econd)?\b", "fps"), (@"\bmi(les)?(\W| per )h(r|our)?\b", "mph"), (@"\bper cent\b", "percent"),
        (@"‰|\bper\W?mille?\b", "permille"), ("λ", "lambda"),
        (@"\b(k)\W(w|n)\b|\b(m)\W(w)\b(?<=power.*)", "$1$2$3$4"),
        ($@"\bc\W?t\b|{Thrust}\W*{Coefficient}|\b{Coefficient}\W+(\w+\W+)?{Thrust}|推力系数|推力係数", "ct"),
        ($@"\bc\W?p\b|{Power}\W*{Coefficient}|\b{Coefficient}\W+(\w+\W+)?{Power}|功率系数", "cp"),
        (@"(?<=(°|\b[xy]\s*[(\[])\s*)n\b", "north"), (@"(?<=(°|\b[xy]\s*[(\[])\s*)e\b", "east"),
        (@"\b(?:utm|pos|[ck]oord)([xyzen])\b|\b([xyz])(?:utm|pos|[ck]oord)\w*", "$1$2"),
        (@"\b(counter|anti)\W?clockwise\b", "ccw"),
        ("[经經経]度", "longitude"), ("[纬緯]度", "latitude"), ("[东東]", "east"), ("北", "north"), ("[坐座][标標]", ""), ("米", "m"),
        ("[风風]速", "wind"), ("功率|出力", "power"), ("海拔|高程|標高", "elevation"), ("名[称稱前]|[编編][号號]", "name"),
    ], entry => (new(entry.Pattern), $" {entry.Word} "));

    public Heading(string text)
    {
        Text = text.Trim()[..Math.Min(text.Trim().Length, LongestText)];
        var plain = string.Concat(Hump().Replace(NumberStyle.Narrow(Text).Replace('_', ' '), " ").ToLowerInvariant().Replace("ß", "ss")
            .Select(letter => Accented.IndexOf(letter) is >= 0 and var index ? Plain[index] : letter));
        Scaled = Factor().Match(plain) is { Success: true } factor ? factor.Groups["unit"].Value : null;
        plain = Phrases.Aggregate(plain, (rest, entry) => entry.Phrase.Replace(rest, entry.Word));
        Words = [.. Word().Matches(plain).Select(word => word.Value)];
    }

    /// <summary>The heading as it was written.</summary>
    public string Text { get; }

    /// <summary>Its words, in lower case and without accents.</summary>
    public string[] Words { get; }

    /// <summary>The word after a power of ten, as in "(1000 ft)"; empty for a bare factor, as in "(x1000)"; else null.</summary>
    public string? Scaled { get; }

    /// <summary>Whether it has one of these words, which blanks separate.</summary>
    public bool HasAny(string words) => Words.Intersect(words.Split(' ')).Any();

    /// <summary>The heading in quotes, for a message.</summary>
    public override string ToString() => $"\"{new Token(Text.ReplaceLineEndings(" ")).Shown}\"";

    [GeneratedRegex(@"\p{L}+|[°%]")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=\p{Ll}{2}|\b[xyz])(?=\p{Lu})")]
    private static partial Regex Hump();

    [GeneratedRegex(@"(?<![0-9.,:])(10+|10\^?[0-9²³⁶]|1e\+?[0-9])\s*(?<unit>\p{L}+)|[x×*/]\s*(100+|10\^[0-9])\b|'000")]
    private static partial Regex Factor();
}
