using System.Globalization;

namespace ClusterFarm.Formats.Decks;

/// <summary>One word of a line, with Fortran's ways of reading it.</summary>
/// <param name="Text">The word, without its quotes.</param>
/// <param name="Follower">The character right after it, or a blank at the end of the line.</param>
public readonly record struct Token(string Text, bool Quoted = false, char Follower = ' ')
{
    /// <summary>Whether this is DEFAULT, quoted or not.</summary>
    public bool IsDefault => Is("default");

    /// <summary>The word as a message shows it: short, and without control characters.</summary>
    public string Shown => Shorten(Text, 40);

    /// <summary>Whether this is a value rather than a label or prose: quoted, numeric, a logical or DEFAULT.</summary>
    internal bool LooksLikeValue =>
        Quoted || StartsLikeNumber || IsDefault || Is("true") || Is("false") || Is("t") || Is("f")
            || (Text.StartsWith('.') && TryFlag(out _));

    internal bool StartsLikeNumber => Text.AsSpan().TrimStart("+-") is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..]
        && !Text.StartsWith("--", StringComparison.Ordinal);

    /// <summary>Whether this is the given word, in any letter case.</summary>
    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a finite real: <c>5</c>, <c>.5</c>, <c>5e3</c>, <c>5D3</c> or <c>5.0+3</c>.</summary>
    public bool TryReal(out double value)
    {
        if (double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return double.IsFinite(value);
        }

        int letter = Text.AsSpan().IndexOfAny("dDqQ");
        int sign = Text.AsSpan().LastIndexOfAny('+', '-');
        string plain = letter > 0 ? $"{Text[..letter]}e{Text[(letter + 1)..]}" : sign > 0 ? Text.Insert(sign, "e") : "";
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Reads a whole number, which scripts sometimes write as <c>3.0</c>.</summary>
    public bool TryInteger(out int value)
    {
        bool whole = TryReal(out double real) && real == Math.Floor(real) && real is >= int.MinValue and <= int.MaxValue;
        value = whole ? (int)real : 0;
        return whole;
    }

    /// <summary>Reads a logical: an optional dot, then T or F; the rest is ignored.</summary>
    public bool TryFlag(out bool value)
    {
        ReadOnlySpan<char> letters = Text.StartsWith('.') ? Text.AsSpan(1) : Text;
        value = letters is ['t' or 'T', ..];
        return value || letters is ['f' or 'F', ..];
    }

    /// <summary>A text cut to about a length, for a message.</summary>
    public static string Shorten(string text, int length)
    {
        char[] shown = text.ToCharArray(0, Math.Min(length, text.Length));
        return new string(Array.ConvertAll(shown, letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > length ? "..." : "");
    }
}
