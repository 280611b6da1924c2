using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace ClusterFarm.Formats.Output;

/// <summary>Writes numbers as gfortran does under a real edit descriptor: F, E, D, ES, EN or G, with P, SP, X and rounding modes.</summary>
[SkipLocalsInit]
public sealed class FortranFormat
{
    // Any float fits in this many characters, apart from its decimals and scale.
    private const int NarrowestLimit = 54;

    private readonly EditDescriptor descriptor;
    private readonly Notation notation;
    private readonly int fieldLimit;
    private readonly CommonFormat? common;

    private FortranFormat(EditDescriptor descriptor)
    {
        this.descriptor = descriptor;
        notation = descriptor.Notation!.Value;
        fieldLimit = Width > 0 ? Width : NarrowestLimit + descriptor.Decimals + Math.Abs(descriptor.Scale);
        common = CommonFormat.For(descriptor);
    }

    /// <summary>The field's width; 0 if it is as narrow as each number allows.</summary>
    public int Width => descriptor.Width;

    /// <summary>The most bytes that one number takes.</summary>
    public int MaxLength => descriptor.BlanksBefore + fieldLimit + descriptor.BlanksAfter;

    /// <summary>Reads a format for one real number, such as <c>ES10.3E2</c>, of at most 120 columns and 60 decimals.</summary>
    public static bool TryParse(string text, [NotNullWhen(true)] out FortranFormat? format)
    {
        format = EditDescriptor.Parse(text) is { } descriptor ? new(descriptor) : null;
        return format is not null;
    }

    /// <summary>Reads a format that is known to be valid.</summary>
    public static FortranFormat Parse(string text) =>
        TryParse(text, out var format) ? format : throw new FormatException($"\"{text}\" is not a Fortran format for one real number.");

    /// <summary>The number as text.</summary>
    public string Format(double value)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return Encoding.ASCII.GetString(bytes[..Write(value, bytes)]);
    }

    /// <summary>Writes the number into at least <see cref="MaxLength"/> bytes, and returns how many it took.</summary>
    public int Write(double value, Span<byte> destination) =>
        common is not null && common.TryWrite(value, destination) ? Width : WriteAny(value, destination);

    /// <summary>As <see cref="Write"/>, without the short cut for common formats.</summary>
    internal int WriteAny(double value, Span<byte> destination)
    {
        var field = destination.Slice(descriptor.BlanksBefore, fieldLimit);
        destination[..MaxLength].Fill((byte)' ');
        var start = double.IsFinite(value) ? WriteNumber(value, field) : WriteWord(value, field);
        if (start < 0)
        {
            field.Fill((byte)'*');
        }
        else if (Width == 0)
        {
            var text = field[start..].TrimEnd((byte)' ');
            text.CopyTo(field);
            field[text.Length..].Fill((byte)' ');
            return descriptor.BlanksBefore + text.Length + descriptor.BlanksAfter;
        }

        return MaxLength;
    }

    // The methods below fill the field from its right end and return where the text starts, or a negative number if it does not fit.
    private static int WriteWord(double value, Span<byte> field)
    {
        var word = double.IsNaN(value) ? "NaN"u8 : value < 0 ? "-Inf"u8 : "Inf"u8;
        var start = field.Length - word.Length;
        return start >= 0 && word.TryCopyTo(field[start..]) ? start : -1;
    }

    private int WriteNumber(double value, Span<byte> field)
    {
        Span<byte> room = stackalloc byte[DecimalDigits.Capacity];
        var negative = double.IsNegative(value);
        var magnitude = Math.Abs(value);
        var rounding = negative ? descriptor.NegativeRounding : descriptor.PositiveRounding;
        var decimals = descriptor.Decimals;
        if (notation == Notation.F)
        {
            return WriteMantissa(negative, DecimalDigits.Round(magnitude, decimals + descriptor.Scale, rounding, room), decimals, field);
        }

        var exponent = magnitude == 0 ? 1 : DecimalDigits.Exponent(magnitude);
        if (notation == Notation.G)
        {
            var significant = DecimalDigits.Round(magnitude, decimals - exponent, rounding, room);
            var whole = significant.Length > decimals ? exponent + 1 : exponent;
            if (whole >= 0 && whole <= decimals)
            {
                var end = field.Length - (descriptor.ExponentDigits ?? 2) - 2;
                significant = significant[..Math.Min(decimals, significant.Length)];
                return end < 0 ? -1 : WriteMantissa(negative, significant, decimals - whole, field[..end]);
            }
        }

        var leading = LeadingDigits(exponent);
        decimals -= notation is Notation.ES or Notation.EN || leading <= 0 ? 0 : leading - 1;
        var digits = DecimalDigits.Round(magnitude, leading + decimals - exponent, rounding, room);
        if (digits.Length > leading + decimals)
        {
            // Rounding carried the number up to the next power of ten.
            leading = LeadingDigits(++exponent);
            digits = digits[..(leading + decimals)];
        }

        var mantissaEnd = WriteExponent(magnitude == 0 ? 0 : exponent - leading, field);
        return mantissaEnd < 0 ? -1 : WriteMantissa(negative, digits, decimals, field[..mantissaEnd]);
    }

    private int LeadingDigits(int exponent) => notation switch
    {
        Notation.ES => 1,
        Notation.EN => (exponent + 599) % 3 + 1,
        _ => descriptor.Scale,
    };

    private int WriteExponent(int exponent, Span<byte> field)
    {
        var rest = (uint)Math.Abs(exponent);
        var needed = rest < 10 ? 1 : rest < 100 ? 2 : 3;
        var stated = descriptor.ExponentDigits ?? (Width == 0 ? 0 : Math.Max(2, needed));
        var count = stated == 0 ? needed : stated;
        if (Width == 0 && exponent == 0 && stated == 0)
        {
            return field.Length;
        }

        var at = field.Length;
        if (count < needed || at < count + 2)
        {
            return -1;
        }

        for (var i = 0; i < count; i++, rest /= 10)
        {
            field[--at] = (byte)('0' + rest % 10);
        }

        field[--at] = exponent < 0 ? (byte)'-' : (byte)'+';
        if (stated < 3 || descriptor.ExponentDigits is not null)
        {
            field[--at] = notation == Notation.D ? (byte)'D' : (byte)'E';
        }

        return at;
    }

    private int WriteMantissa(bool negative, ReadOnlySpan<byte> digits, int decimals, Span<byte> field)
    {
        var signs = negative || descriptor.ShowsPlus ? 1 : 0;
        var whole = Math.Max(digits.Length - decimals, 0);
        var spare = field.Length - signs - whole - 1 - decimals;
        var needsZero = decimals == 0 || notation is Notation.ES or Notation.EN;
        var zeros = whole == 0 && (needsZero || (spare > 0 && (Width > 0 || notation != Notation.F))) ? 1 : 0;
        if (spare < zeros)
        {
            return -1;
        }

        var at = field.Length;
        var next = digits.Length;
        for (var i = 0; i < decimals; i++)
        {
            field[--at] = next > 0 ? digits[--next] : (byte)'0';
        }

        field[--at] = (byte)'.';
        for (var i = 0; i < whole + zeros; i++)
        {
            field[--at] = next > 0 ? digits[--next] : (byte)'0';
        }

        if (signs > 0)
        {
            field[--at] = negative ? (byte)'-' : (byte)'+';
        }

        return at;
    }
}
