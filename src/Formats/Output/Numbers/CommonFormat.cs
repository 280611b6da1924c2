namespace ClusterFarm.Formats.Output;

/// <summary>A short cut for plain F and ES fields, in which nearly all numbers are written. It declines whatever is unusual.</summary>
internal sealed class CommonFormat
{
    private const int ExponentLength = 4;

    private readonly int width, decimals;
    private readonly bool scientific;

    // The least integer of digits that would leave no room for a sign, or that rounding has carried to the next exponent
    private readonly ulong limit;

    private CommonFormat(int width, int decimals, bool scientific, int wholeDigits) =>
        (this.width, this.decimals, this.scientific, limit) =
            (width, decimals, scientific, (ulong)Math.Pow(10, Math.Min(wholeDigits + decimals, 15)));

    /// <summary>The short cut for a descriptor, or null if it has none.</summary>
    public static CommonFormat? For(EditDescriptor descriptor)
    {
        var scientific = descriptor is { Notation: Notation.ES, ExponentDigits: null or 2 };
        var wholeDigits = descriptor.Width - descriptor.Decimals - 2 - (scientific ? ExponentLength : 0);
        var plain = descriptor is { Scale: 0, ShowsPlus: false, BlanksBefore: 0, BlanksAfter: 0, PositiveRounding: Rounding.NearestEven };
        return plain && wholeDigits > 0 && (scientific || descriptor.Notation == Notation.F)
            ? new(descriptor.Width, descriptor.Decimals, scientific, scientific ? 1 : wholeDigits)
            : null;
    }

    public bool TryWrite(double value, Span<byte> destination)
    {
        var magnitude = Math.Abs(value);
        var exponent = !scientific || magnitude == 0 ? 0 : double.IsFinite(magnitude) ? DecimalDigits.Exponent(magnitude) - 1 : 100;
        if (!DecimalDigits.TryRound(magnitude, decimals - exponent, out var digits) || digits >= limit || exponent is < -99 or > 99)
        {
            return false;
        }

        var at = width;
        if (scientific)
        {
            var (tens, units) = Math.DivRem((uint)Math.Abs(exponent), 10);
            destination[--at] = (byte)('0' + units);
            destination[--at] = (byte)('0' + tens);
            destination[--at] = exponent < 0 ? (byte)'-' : (byte)'+';
            destination[--at] = (byte)'E';
        }

        for (var point = at - decimals; at > point;)
        {
            destination[--at] = TakeDigit(ref digits);
        }

        destination[--at] = (byte)'.';
        do
        {
            destination[--at] = TakeDigit(ref digits);
        }
        while (digits != 0);

        // A minus is 13 above a blank; signs are too random for a branch.
        destination[--at] = (byte)(' ' + 13 * (BitConverter.DoubleToUInt64Bits(value) >> 63));
        while (at > 0)
        {
            destination[--at] = (byte)' ';
        }

        return true;
    }

    private static byte TakeDigit(ref ulong digits)
    {
        (digits, var last) = Math.DivRem(digits, 10);
        return (byte)('0' + last);
    }
}
