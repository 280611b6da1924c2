namespace ClusterFarm.Formats.Decks;

/// <summary>The order of the lines of a file that OpenFAST reads by position, for all its versions at once.</summary>
/// <remarks>
/// The description has one word per line of the file:
/// <list type="table">
/// <item><term><c>TipRad</c></term><description>a value; <c>Name|Alias</c> gives other labels that it may carry</description></item>
/// <item><term><c>-</c></term><description>a title, a divider or a table's heading</description></item>
/// <item><term><c>*</c></term><description>any number of table rows or channel names</description></item>
/// <item><term><c>PitchDOF@5.0</c></term><description>from that release on; also <c>-@4.0</c></description></item>
/// <item><term><c>UseSC@-4.1</c></term><description>only before that release; <c>@3.3-4.1</c> gives both ends</description></item>
/// <item><term><c>?NTwCMass</c></term><description>optional, and recognised only by its label</description></item>
/// </list>
/// The description may stop early: whatever follows it in a file can still be found by its label.
/// </remarks>
public sealed class DeckLayout
{
    private static readonly Version Oldest = new(3, 0);

    /// <summary>Parses a description.</summary>
    public DeckLayout(string description)
    {
        Slots = Array.ConvertAll(description.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries), Parse);
        foreach (Slot slot in Slots)
        {
            foreach (Version? boundary in new[] { slot.From, slot.Until })
            {
                if (boundary is not null && !Versions.Contains(boundary))
                {
                    Versions.Add(boundary);
                }
            }
        }

        Versions.Sort();
    }

    internal Slot[] Slots { get; }

    /// <summary>The first release of each distinct layout.</summary>
    internal List<Version> Versions { get; } = [Oldest];

    /// <summary>A number for each label that the layout knows.</summary>
    internal Dictionary<string, int> Labels { get; } = [];

    private Slot Parse(string word)
    {
        string[] parts = word.TrimStart('?').Split('@');
        string[] span = parts.Length > 1 ? parts[1].Split('-') : [""];
        string[] names = parts[0] is "-" or "*" ? [] : parts[0].Split('|');
        return new(
            parts[0] switch { "-" => SlotKind.Heading, "*" => SlotKind.Rows, _ => SlotKind.Value },
            names.Length > 0 ? names[0] : "",
            Array.ConvertAll(names, name => Number(DeckLine.Key(name))),
            word.StartsWith('?'),
            span[0].Length > 0 ? Version.Parse(span[0]) : null,
            span.Length > 1 ? Version.Parse(span[1]) : null);
    }

    private int Number(string label)
    {
        Labels.TryAdd(label, Labels.Count);
        return Labels[label];
    }

    internal enum SlotKind
    {
        Heading,
        Rows,
        Value,
    }

    internal sealed record Slot(SlotKind Kind, string Name, int[] Labels, bool Optional, Version? From, Version? Until)
    {
        public bool IsDue(Version version) =>
            !Optional && !(From is not null && version < From) && !(Until is not null && version >= Until);
    }
}
