namespace ClusterFarm.Formats.Output;

/// <summary>The letters of a real edit descriptor.</summary>
internal enum Notation
{
    F,
    E,
    D,
    ES,
    EN,
    G,
}

/// <summary>One real edit descriptor with the control items around it, such as <c>1X,SP,1PE12.4E3</c>.</summary>
internal record struct EditDescriptor()
{
    private const int MostColumns = 120, MostDecimals = 60, MostExponentDigits = 9;

    public Notation? Notation { get; private set; }

    /// <summary>The field's width; 0 for as narrow as the number allows.</summary>
    public int Width { get; private set; }

    public int Decimals { get; private set; }

    /// <summary>The number of exponent digits; 0 for as few as needed, null if not stated.</summary>
    public int? ExponentDigits { get; private set; }

    /// <summary>The k of kP.</summary>
    public int Scale { get; private set; }

    public bool ShowsPlus { get; private set; }

    public int BlanksBefore { get; private set; }

    public int BlanksAfter { get; private set; }

    public Rounding PositiveRounding { get; private set; }

    public Rounding NegativeRounding { get; private set; }

    private readonly bool IsUsable =>
        Width <= MostColumns && Decimals <= MostDecimals && Math.Abs(Scale) <= MostDecimals && BlanksBefore + BlanksAfter <= MostColumns
        && (ExponentDigits ?? 0) <= MostExponentDigits
        && Notation switch
        {
            null => false,
            Output.Notation.F => ExponentDigits is null,
            Output.Notation.ES or Output.Notation.EN => true,
            Output.Notation.G => Decimals > 0 && -Decimals < Scale && Scale < Decimals + 2,
            _ => -Decimals < Scale && Scale < Decimals + 2,
        };

    /// <summary>Reads a format that writes exactly one real number; null if it is anything else.</summary>
    public static EditDescriptor? Parse(string format)
    {
        var text = format.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant().AsSpan();
        while (text is ['(', .., ')'])
        {
            text = text[1..^1];
        }

        var descriptor = new EditDescriptor();
        while (!text.IsEmpty)
        {
            if (!descriptor.TakeItem(ref text))
            {
                return null;
            }

            Take(ref text, ",");
        }

        return descriptor.IsUsable ? descriptor : null;
    }

    private static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        var found = text.StartsWith(word);
        text = found ? text[word.Length..] : text;
        return found;
    }

    private static int? TakeNumber(ref ReadOnlySpan<char> text)
    {
        int? number = null;
        for (; text is [>= '0' and <= '9', ..]; text = text[1..])
        {
            number = Math.Min(10 * (number ?? 0) + (text[0] - '0'), 9999);
        }

        return number;
    }

    private bool TakeItem(ref ReadOnlySpan<char> text)
    {
        var negative = Take(ref text, "-");
        var signed = negative || Take(ref text, "+");
        var count = TakeNumber(ref text);
        if (count is not null && Take(ref text, "P"))
        {
            Scale = negative ? -count.Value : count.Value;
            return Notation is null;
        }

        if (signed)
        {
            return false;
        }

        if (Take(ref text, "X"))
        {
            BlanksBefore += Notation is null ? count ?? 1 : 0;
            BlanksAfter += Notation is null ? 0 : count ?? 1;
            return true;
        }

        return Notation is null && ((count is null && TakeMode(ref text)) || (count is null or 1 && TakeField(ref text)));
    }

    private bool TakeMode(ref ReadOnlySpan<char> text)
    {
        if (Take(ref text, "S"))
        {
            ShowsPlus = Take(ref text, "P");
            Take(ref text, "S");
            return true;
        }

        if (text is not ['R', 'N' or 'P' or 'C' or 'Z' or 'U' or 'D', ..])
        {
            return false;
        }

        (PositiveRounding, NegativeRounding) = text[1] switch
        {
            'C' => (Rounding.NearestAway, Rounding.NearestAway),
            'Z' => (Rounding.TowardZero, Rounding.TowardZero),
            'U' => (Rounding.AwayFromZero, Rounding.TowardZero),
            'D' => (Rounding.TowardZero, Rounding.AwayFromZero),
            _ => (Rounding.NearestEven, Rounding.NearestEven),
        };
        text = text[2..];
        return true;
    }

    private bool TakeField(ref ReadOnlySpan<char> text)
    {
        Notation = Take(ref text, "ES") ? Output.Notation.ES : Take(ref text, "EN") ? Output.Notation.EN
            : Take(ref text, "E") ? Output.Notation.E : Take(ref text, "D") ? Output.Notation.D
            : Take(ref text, "F") ? Output.Notation.F : Take(ref text, "G") ? Output.Notation.G : null;
        if (Notation is null || TakeNumber(ref text) is not { } width)
        {
            return false;
        }

        // A bare G0 shows the nine digits that identify a float.
        var decimals = Take(ref text, ".") ? TakeNumber(ref text) : Notation == Output.Notation.G && width == 0 ? 9 : null;
        (Width, Decimals) = (width, decimals ?? 0);
        return decimals is not null && (!Take(ref text, "E") || (ExponentDigits = TakeNumber(ref text)) is not null);
    }
}
