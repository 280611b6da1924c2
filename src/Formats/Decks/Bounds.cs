namespace ClusterFarm.Formats.Decks;

/// <summary>The values that an input may take. The default instance allows all.</summary>
public readonly record struct Bounds
{
    private double? Lower { get; init; }

    private double? Upper { get; init; }

    private bool LowerExcluded { get; init; }

    private bool UpperExcluded { get; init; }

    /// <summary>Above zero.</summary>
    public static Bounds Positive => Above(0);

    /// <summary>Zero or more.</summary>
    public static Bounds NonNegative => AtLeast(0);

    /// <summary>From 0 to 1.</summary>
    public static Bounds Fraction => Between(0, 1);

    /// <summary>More than a limit.</summary>
    public static Bounds Above(double limit) => new() { Lower = limit, LowerExcluded = true };

    /// <summary>A limit or more.</summary>
    public static Bounds AtLeast(double limit) => new() { Lower = limit };

    /// <summary>Between two limits, both allowed.</summary>
    public static Bounds Between(double lower, double upper) => new() { Lower = lower, Upper = upper };

    /// <summary>These bounds, and less than a limit.</summary>
    public Bounds Below(double limit) => this with { Upper = limit, UpperExcluded = true };

    /// <summary>These bounds, and a limit or less.</summary>
    public Bounds AtMost(double limit) => this with { Upper = limit, UpperExcluded = false };

    /// <summary>Whether a value is allowed.</summary>
    public bool Contains(double value) =>
        !(LowerExcluded ? value <= Lower : value < Lower) && !(UpperExcluded ? value >= Upper : value > Upper);

    /// <summary>An allowed value, with which reading can go on after an error.</summary>
    internal double Sample => Contains(1) ? 1 : ((Lower + Upper) / 2 ?? Lower + 1 ?? Upper - 1 ?? 1);

    /// <summary>The bounds in words, such as "above 0 and at most 1".</summary>
    public override string ToString()
    {
        string lower = Lower is null ? "" : $"{(LowerExcluded ? "above" : "at least")} {Lower:G10}";
        string upper = Upper is null ? "" : $"{(UpperExcluded ? "below" : "at most")} {Upper:G10}";
        return Lower is null || Upper is null ? lower + upper : $"{lower} and {upper}";
    }
}
