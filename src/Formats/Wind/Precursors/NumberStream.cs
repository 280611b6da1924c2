using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>Parses speeds that blanks, line ends or commas separate, straight from bytes.</summary>
internal static unsafe class NumberStream
{
    /// <summary>The bytes around a chunk: one before it, and the rest behind it, where its last number may end.</summary>
    public const int Margin = 128;

    // Powers of ten that a double holds exactly, so that one division rounds correctly (Clinger, 1990).
    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Parses the numbers that begin inside a chunk, and returns their count.</summary>
    /// <param name="text">The chunk with its <see cref="Margin"/>. The last byte is overwritten.</param>
    /// <param name="stop">The offset in <paramref name="text"/> of a word that is no speed, or -1.</param>
    public static int Parse(Span<byte> text, Span<float> values, out int stop)
    {
        text[^1] = (byte)' ';
        fixed (byte* start = text)
        fixed (float* first = values[..((text.Length - Margin) / 2 + 1)])
        {
            byte* at = start, end = start + text.Length - Margin + 1;
            float* next = first;
            while (!IsSeparator(*at))
            {
                at++;
            }

            for (stop = -1; ++at < end;)
            {
                if (IsSeparator(*at))
                {
                    continue;
                }

                byte* word = at;
                float value = Plain(ref at);
                if (!(Math.Abs(value) < HawcBox.MaxSpeed))
                {
                    at = word + Unusual(word, next);
                    if (at == word)
                    {
                        stop = (int)(word - start);
                        break;
                    }

                    value = *next;
                }

                *next++ = value;
            }

            return (int)(next - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSeparator(byte letter) => letter <= ' ' || letter == ',';

    /// <summary>Reads a decimal of up to 18 digits with a short exponent, up to the separator behind it; NaN for anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Plain(ref byte* at)
    {
        // Signs are random, so they are taken without a branch.
        int negative = *at == '-' ? 1 : 0;
        byte* first = at += negative;
        long mantissa = 0, decimals = 0;
        for (uint digit; (digit = *at - 48u) <= 9; at++)
        {
            mantissa = 10 * mantissa + digit;
        }

        long digits = at - first;
        if (*at == '.')
        {
            first = ++at;
            for (uint digit; (digit = *at - 48u) <= 9; at++)
            {
                mantissa = 10 * mantissa + digit;
            }

            digits += decimals = at - first;
        }

        if (*at > ',' && (*at | 32) == 'e' && (at[1] - '+' & ~2) == 0 && at[2] - 48u <= 9 && at[3] - 48u <= 9)
        {
            decimals += (at[1] - ',') * (10 * at[2] + at[3] - 11 * '0');
            at += 4;
        }

        return IsSeparator(*at) && (ulong)(digits - 1) < 18 && (ulong)decimals < (ulong)Powers.Length
            ? BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits((float)(mantissa / Powers[(int)decimals])) | negative << 31)
            : float.NaN;
    }

    /// <summary>Reads NaN, long numbers and Fortran's exponents. Returns the word's length, or 0 if it is no speed.</summary>
    private static int Unusual(byte* start, float* value)
    {
        int length = 0;
        while (!IsSeparator(start[length]))
        {
            length++;
        }

        var word = new ReadOnlySpan<byte>(start, length);
        if (Ascii.EqualsIgnoreCase(word.TrimStart("+-"u8), "nan"u8))
        {
            *value = float.NaN;
            return length;
        }

        bool parsed = length < Margin - 2 && (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || new Token(Encoding.Latin1.GetString(word)).TryReal(out number)) && Math.Abs(*value = (float)number) < HawcBox.MaxSpeed;
        return parsed ? length : 0;
    }
}
