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
    // A line's flags in the order of their columns. The water is still, and the lines are limp and shed no vortices: U, V and K are zero.
    private static readonly (char Flag, MooringQuantity Quantity, string Name, string Unit)[] Flags =
    [
        ('p', MooringQuantity.Position, "p", "(m)"), ('v', MooringQuantity.Velocity, "v", "(m/s)"),
        ('U', MooringQuantity.None, "U", "(m/s)"),
        ('D', MooringQuantity.Drag, "D", "(N)"), ('b', MooringQuantity.Contact, "b", "(N)"), ('V', MooringQuantity.None, "V", "(N)"),
        ('W', MooringQuantity.Weight, "Wz", "(Nup)"), ('K', MooringQuantity.None, "Kurv", "(1/m)"),
        ('t', MooringQuantity.SegmentTension, "Ten", "(N)"),
        ('c', MooringQuantity.SegmentDamping, "Dmp", "(N)"), ('s', MooringQuantity.Strain, "Str", "(-)"),
        ('d', MooringQuantity.StrainRate, "SRt", "(1/s)"), ('l', MooringQuantity.Length, "Lst", "(m)"),
    ];

    /// <summary>The file as a model sees it.</summary>
    internal MooringRecording Recording => new(Extension, Channels, Interval);

    /// <summary>Opens the file.</summary>
    public MooringTable Open(string root, Func<string, TableSettings, IRowSink> open) =>
        new(Channels, Interval, open(root + Extension, Settings));

    /// <summary>The channels of the OUTPUTS section. One that is not known gives a warning and a column of zeros, as in MoorDyn.</summary>
    internal static MooringOutput Listed(IEnumerable<ChannelName> listed, MooringChannelNames names, double interval, Problems problems)
    {
        List<(Column, MooringChannel)> columns = [];
        foreach (var name in listed)
        {
            var text = name.Text.ToUpperInvariant();
            problems.Inputs.Add(name.Where, "OutList", text);
            var channel = names.Find(text);
            columns.Add(channel is { } found ? (new(text, $"({Unit(found.Quantity)})"), found) : (new("Invalid", "-"), default));
            if (channel is null)
            {
                problems.Warn(name.Where, $"{Token.Shorten(name.Text, 40)} is not a channel of these lines and points; its column is zero");
            }
        }

        return Of(".MD", columns, interval);
    }

    /// <summary>The file that a line's flags ask for, if any.</summary>
    internal static MooringOutput? Flagged(TableRow row, int index, MooringLine line, double interval, Problems problems)
    {
        var flags = row.Width > 6 ? row.Cell(6, "Outputs").Text : "";
        if (Array.FindAll(Flags, entry => entry.Quantity == MooringQuantity.None && flags.Contains(entry.Flag)) is [var empty, ..])
        {
            problems.Warn(
                row.Where,
                $"the flag {empty.Flag} gives columns of zeros: the water is still, and lines neither bend stiffly nor shed vortices");
        }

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

    /// <summary>The unit of a quantity that a list can name.</summary>
    internal static string Unit(MooringQuantity quantity) => quantity switch
    {
        MooringQuantity.Position => "m",
        MooringQuantity.Velocity => "m/s",
        MooringQuantity.PointAcceleration => "m/s2",
        _ => "N",
    };

    private static MooringOutput Of(string extension, List<(Column Column, MooringChannel Channel)> columns, double interval) => new(
        extension, new(TableKind.Mooring, "", true, BinaryTable.None, false, "ES15.7E2", columns.ConvertAll(entry => entry.Column)),
        columns.ConvertAll(entry => entry.Channel), interval);
}
