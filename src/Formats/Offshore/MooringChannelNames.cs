using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The names of a mooring's channels.</summary>
/// <param name="isVersion1">Whether FairTen and AnchTen are the net force on the whole point, and not on one line's end.</param>
internal sealed class MooringChannelNames(MooringParameters mooring, bool isVersion1)
{
    /// <summary>Cuts a word into its leading letters, the number after them (−1 for none) and the rest.</summary>
    public static (string Letters, int Number, string Remainder) Split(string word)
    {
        var start = word.AsSpan().IndexOfAnyInRange('0', '9') is >= 0 and var first ? first : word.Length;
        var end = word.AsSpan(start).IndexOfAnyExceptInRange('0', '9') is >= 0 and var length ? start + length : word.Length;
        return (word[..start], int.TryParse(word.AsSpan(start..end), out var number) ? number : -1, word[end..]);
    }

    /// <summary>Looks up a name in upper case.</summary>
    public MooringChannel? Find(string name)
    {
        var (owner, number, rest) = Split(name);
        if (owner is ['P' or 'C', ..])
        {
            // A point is read through the first line that ends at it.
            var (index, attached) = mooring.Lines.Index().FirstOrDefault(
                entry => entry.Item.PointA == number - 1 || entry.Item.PointB == number - 1);
            return attached is null ? null : Find(rest, index, attached.PointA == number - 1 ? 0 : attached.Segments, ofPoint: true);
        }

        if (number < 1 || number > mooring.Lines.Count)
        {
            return null;
        }

        var last = mooring.Lines[number - 1].Segments;
        var (node, quantity) = (owner, rest) switch
        {
            ("FAIRTEN", _) or (['L', ..], "TENB" or "TB") => (last, "T"),
            ("ANCHTEN", _) or (['L', ..], "TENA" or "TA") => (0, "T"),
            (['L', ..], ['N', 'A' or 'B', ..]) => (rest[1] == 'A' ? 0 : last, rest[2..]),
            (['L', ..], _) => Split(rest) is (_, >= 0 and var given, var after) ? (given, after) : (0, rest),
            _ => (0, ""),
        };
        return node <= last ? Find(quantity, number - 1, node, ofPoint: isVersion1 && owner[0] != 'L') : null;
    }

    private static MooringChannel? Find(string quantity, int line, int node, bool ofPoint) => quantity switch
    {
        "T" or "TEN" => new(ofPoint ? MooringQuantity.PointForce : MooringQuantity.Tension, line, node),
        ['P', >= 'X' and <= 'Z'] => new(MooringQuantity.Position, line, node, quantity[1] - 'X'),
        ['V', >= 'X' and <= 'Z'] => new(MooringQuantity.Velocity, line, node, quantity[1] - 'X'),
        ['A', >= 'X' and <= 'Z'] when ofPoint => new(MooringQuantity.PointAcceleration, line, node, quantity[1] - 'X'),
        ['F', >= 'X' and <= 'Z'] => new(ofPoint ? MooringQuantity.PointForce : MooringQuantity.Force, line, node, quantity[1] - 'X'),
        _ => null,
    };
}
