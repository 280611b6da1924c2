using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Offshore.Moorings;

namespace ClusterFarm.Formats.Offshore;

/// <summary>One of MoorDyn's output files.</summary>
/// <param name="Extension">What its name has after the root, such as <c>.MD.Line2</c>.</param>
/// <param name="Interval">The time between rows (s); 0 for a row at every coupling step.</param>
public sealed record MooringOutput(string Extension, TableSettings Settings, IReadOnlyList<MooringChannel> Channels, double Interval)
{
    // A line's flags in the order of their columns. The water is still and the lines are limp, so U and K give zeros.
    private static readonly (char Flag, MooringQuantity Quantity, string Name, string Unit)[] Flags =
    [
        ('p', MooringQuantity.Position, "p", "(m)"), ('v', MooringQuantity.Velocity, "v", "(m/s)"),
        ('U', MooringQuantity.None, "U", "(m/s)"),
        ('D', MooringQuantity.Drag, "D", "(N)"), ('b', MooringQuantity.Contact, "b", "(N)"), ('W', MooringQuantity.Weight, "Wz", "(Nup)"),
        ('K', MooringQuantity.None, "Kurv", "(1/m)"), ('t', MooringQuantity.SegmentTension, "Ten", "(N)"),
        ('c', MooringQuantity.SegmentDamping, "Dmp", "(N)"), ('s', MooringQuantity.Strain, "Str", "(-)"),
        ('d', MooringQuantity.StrainRate, "SRt", "(1/s)"), ('l', MooringQuantity.Length, "Lst", "(m)"),
    ];

    /// <summary>Opens the file.</summary>
    public MooringTable Open(string root, Func<string, TableSettings, IRowSink> open) =>
        new(Channels, Interval, open(root + Extension, Settings));

    /// <summary>The channels of the OUTPUTS section. One that is not known gives a warning and a column of zeros, as in MoorDyn.</summary>
    internal static MooringOutput Listed(IEnumerable<ChannelName> names, MooringParameters mooring, double interval, Problems problems)
    {
        List<(Column, MooringChannel)> columns = [];
        foreach (var name in names)
        {
            var text = name.Text.ToUpperInvariant();
            problems.Inputs.Add(name.Where, "OutList", text);
            var channel = Find(text, mooring);
            columns.Add(channel is { } found ? (new(text, Unit(found.Quantity)), found) : (new("Invalid", "-"), default));
            if (channel is null)
            {
                problems.Warn(name.Where, $"{Token.Shorten(name.Text, 40)} is not a channel of these lines and points; its column is zero");
            }
        }

        return Of(".MD", columns, interval);
    }

    /// <summary>The file that a line's flags ask for, if any.</summary>
    internal static MooringOutput? Flagged(TableRow row, int index, MooringLine line, double interval)
    {
        var flags = row.Width > 6 ? row.Cell(6, "Outputs").Text : "";
        List<(Column, MooringChannel)> columns = [];
        foreach (var (_, quantity, name, unit) in Array.FindAll(Flags, entry => flags.Contains(entry.Flag)))
        {
            var ofSegments = quantity >= MooringQuantity.SegmentTension;
            for (var node = ofSegments ? 1 : 0; node <= line.Segments; node++)
            {
                for (var axis = 0; axis < (name.Length == 1 ? 3 : 1); axis++)
                {
                    var heading = $"{(ofSegments ? "Seg" : "Node")}{node}{name}{(name.Length == 1 ? "xyz"[axis] : "")}";
                    columns.Add((new(heading, unit), new(quantity, index, node, axis)));
                }
            }
        }

        return columns.Count > 0 ? Of($".MD.Line{index + 1}", columns, interval) : null;
    }

    /// <summary>Cuts a word into its leading letters, the number after them (−1 for none) and the rest.</summary>
    internal static (string Letters, int Number, string Remainder) Split(string word)
    {
        var start = word.AsSpan().IndexOfAnyInRange('0', '9') is >= 0 and var first ? first : word.Length;
        var end = word.AsSpan(start).IndexOfAnyExceptInRange('0', '9') is >= 0 and var length ? start + length : word.Length;
        return (word[..start], int.TryParse(word.AsSpan(start..end), out var number) ? number : -1, word[end..]);
    }

    private static MooringOutput Of(string extension, List<(Column Column, MooringChannel Channel)> columns, double interval) => new(
        extension, new(TableKind.Mooring, "", true, BinaryTable.None, false, "ES15.7E2", columns.ConvertAll(entry => entry.Column)),
        columns.ConvertAll(entry => entry.Channel), interval);

    private static string Unit(MooringQuantity quantity) => quantity switch
    {
        MooringQuantity.Position => "(m)",
        MooringQuantity.Velocity => "(m/s)",
        MooringQuantity.PointAcceleration => "(m/s2)",
        _ => "(N)",
    };

    private static MooringChannel? Find(string name, MooringParameters mooring)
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
        return node <= last ? Find(quantity, number - 1, node, ofPoint: false) : null;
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
