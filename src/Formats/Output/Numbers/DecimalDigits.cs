using System.Globalization;
using System.Runtime.CompilerServices;

namespace ClusterFarm.Formats.Output;

/// <summary>How a magnitude that lies between two decimal numbers is rounded.</summary>
internal enum Rounding
{
    NearestEven,
    NearestAway,
    TowardZero,
    AwayFromZero,
}

/// <summary>Correctly rounded decimal digits of binary numbers.</summary>
internal static class DecimalDigits
{
    /// <summary>Room for the digits of any double with the most decimals that a format may ask for.</summary>
    public const int Capacity = 512;

    private const int LeastPower = -323, GreatestPower = 308;
    private static readonly double[] Powers = MakePowers();

    /// <summary>The e for which 10^(e−1) ≤ magnitude &lt; 10^e; the magnitude is positive.</summary>
    public static int Exponent(double magnitude)
    {
        // 78913/2^18 is log₁₀ 2, so the estimate is right or one short.
        var estimate = ((Math.ILogB(magnitude) * 78913) >> 18) + 1;
        return estimate <= GreatestPower && magnitude >= Powers[estimate - LeastPower] ? estimate + 1 : estimate;
    }

    /// <summary>The digits of the integer magnitude × 10^decimals, in a part of <paramref name="room"/>; none for zero.</summary>
    public static Span<byte> Round(double magnitude, int decimals, Rounding rounding, Span<byte> room)
    {
        if (rounding <= Rounding.NearestAway && TryRound(magnitude, decimals, out var rest))
        {
            var at = room.Length;
            for (; rest != 0; rest /= 10)
            {
                room[--at] = (byte)('0' + rest % 10);
            }

            return room[at..];
        }

        return magnitude == 0 ? default : RoundExactly(magnitude, decimals, rounding, room);
    }

    /// <summary>The integer nearest to magnitude × 10^decimals, unless double precision cannot be sure of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRound(double magnitude, int decimals, out ulong rounded)
    {
        // The product is off by a few units in its last place, which decides nothing unless it lies that close to a tie.
        var scaled = decimals is >= LeastPower and <= GreatestPower ? magnitude * Powers[decimals - LeastPower] : double.NaN;
        var nearest = Math.Round(scaled);
        rounded = (ulong)double.ConvertToIntegerNative<long>(nearest);
        return Math.Abs(scaled - nearest) < 0.5 - scaled * 1e-15;
    }

    private static Span<byte> RoundExactly(double magnitude, int decimals, Rounding rounding, Span<byte> room)
    {
        // These digits are all that a float has, and more than enough to tell any double from a tie.
        const int Exact = 121;
        magnitude.TryFormat(room, out var length, "E120", CultureInfo.InvariantCulture);
        var kept = int.Parse(room[(Exact + 2)..length], CultureInfo.InvariantCulture) + 1 + decimals;
        (room[0], room[1]) = ((byte)'0', room[0]);
        room[(Exact + 1)..].Fill((byte)'0');

        var next = kept < 0 ? 0 : room[kept + 1] - '0';
        var more = kept < 0 || room[(kept + 2)..].ContainsAnyExcept((byte)'0');
        var digits = room[..(Math.Max(kept, 0) + 1)];
        var up = rounding switch
        {
            Rounding.NearestEven => next > 5 || (next == 5 && (more || digits[^1] % 2 == 1)),
            Rounding.NearestAway => next >= 5,
            Rounding.AwayFromZero => next > 0 || more,
            _ => false,
        };
        if (up)
        {
            var last = digits.LastIndexOfAnyExcept((byte)'9');
            digits[last]++;
            digits[(last + 1)..].Fill((byte)'0');
        }

        return digits.TrimStart((byte)'0');
    }

    private static double[] MakePowers()
    {
        var powers = new double[GreatestPower - LeastPower + 1];
        for (var i = 0; i < powers.Length; i++)
        {
            powers[i] = Math.Pow(10, i + LeastPower);
        }

        return powers;
    }
}
