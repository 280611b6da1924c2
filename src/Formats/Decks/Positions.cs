using static ClusterFarm.Formats.Decks.DeckLayout;

namespace ClusterFarm.Formats.Decks;

/// <summary>Where each keyword of a layout stands in one file, with the complaints about lost, extra and mislabelled lines.</summary>
internal sealed class Positions
{
    private const int MaxStrays = 200;

    private readonly Dictionary<string, int> slotOf = [];
    private readonly List<DeckLine> lines;
    private readonly Slot[] slots;
    private readonly Alignment alignment;
    private readonly string path;

    public Positions(DeckLayout layout, List<DeckLine> lines, string path, Problems problems)
    {
        (this.lines, this.path, slots) = (lines, path, layout.Slots);
        alignment = new(layout, lines, path);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            string key = DeckLine.Key(slots[slot].Name);
            if (slots[slot].Kind == SlotKind.Value && (!slotOf.TryGetValue(key, out int earlier) || alignment.Lines[earlier] < 0))
            {
                slotOf[key] = slot;
            }
        }

        if (alignment.Strays.Count > MaxStrays)
        {
            throw new InputException(
                lines[alignment.Strays[0]].Where,
                $"this and {alignment.Strays.Count - 1} more lines have no place in such a file; is it the right one?");
        }

        PlaceStrays(problems);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (slots[slot].Kind == SlotKind.Value && alignment.Lines[slot] < 0 && slots[slot].IsDue(Version) && !IsCutOff(slot))
            {
                RequireLabelsAround(Before(slot) + 1, "a line is missing");
            }
        }
    }

    public Version Version => alignment.Version;

    /// <summary>The index of the last line that the layout places, which may open a list.</summary>
    public int End => Math.Max(Before(slots.Length - 1), 0);

    public bool Knows(string key) => slotOf.ContainsKey(key);

    /// <summary>The keywords that the file has, each with the index of its line.</summary>
    public IEnumerable<(string Keyword, int Line)> Placed() =>
        slotOf.Values.Select(slot => (slots[slot].Name, Line: alignment.Lines[slot])).Where(placed => placed.Line >= 0);

    /// <summary>The index of a keyword's line, or -1.</summary>
    public int Find(string key) => alignment.Lines[slotOf[key]];

    /// <summary>Warns if a keyword's line carries the label of another keyword.</summary>
    public void CheckLabel(string key, Problems problems)
    {
        (int slot, int line) = (slotOf[key], Find(key));
        if (alignment.HasKnownLabel(line) && !alignment.IsLabelled(slot, line))
        {
            problems.Warn(lines[line].Where, $"this line is read as {slots[slot].Name} by its position, although it has another label");
        }
    }

    /// <summary>Says where a keyword should have stood.</summary>
    public Problem Missing(string key)
    {
        int slot = slotOf[key], before = Before(slot);
        return !IsCutOff(slot)
            ? new(lines[before + 1].Where, $"the line for {slots[slot].Name} is missing; add it here")
            : new(new(path, lines.Count), $"the file ends before {slots[slot].Name}; it seems to be cut short");
    }

    private bool IsCutOff(int slot) => Before(slot) == Before(slots.Length - 1);

    private int Before(int slot)
    {
        while (slot >= 0 && alignment.Lines[slot] < 0)
        {
            slot--;
        }

        return slot < 0 ? -1 : alignment.Lines[slot];
    }

    private void PlaceStrays(Problems problems)
    {
        for (int stray = alignment.Strays.Count - 1; stray >= 0; stray--)
        {
            // A list may run over several lines, of which only the last can carry the label.
            int line = alignment.Strays[stray], next = Array.IndexOf(alignment.Lines, line + 1);
            if (IsOpenList(line) && next >= 0 && slots[next].Kind == SlotKind.Value && lines[line + 1].Tokens[0].StartsLikeNumber)
            {
                alignment.Lines[next] = line;
                continue;
            }

            int home = -1, twin = -1;
            for (int slot = 0; slot < slots.Length; slot++)
            {
                if (alignment.IsLabelled(slot, line))
                {
                    (home, twin) = alignment.Lines[slot] < 0 ? (slot, twin) : (home, slot);
                }
            }

            if (home >= 0 && twin < 0)
            {
                alignment.Lines[home] = line;
            }
            else if (twin >= 0)
            {
                int other = lines[alignment.Lines[twin]].Where.Line;
                throw new InputException(lines[line].Where, $"{slots[twin].Name} is given here and on line {other}; remove one of them");
            }
            else if (!(line > 0 && IsOpenList(line - 1) && lines[line].Tokens[0].StartsLikeNumber))
            {
                RequireLabelsAround(line, "there is a line too many");
                string shown = Token.Shorten(string.Join(' ', lines[line].Tokens.Take(2).Select(token => token.Text)), 40);
                problems.Warn(lines[line].Where, $"\"{shown}\" is no input of this file in any release, and is not read");
            }
        }
    }

    private bool IsOpenList(int line) =>
        lines[line].Tokens is [_, _, ..] or [{ Follower: ',' }] && lines[line].Tokens.All(token => token.StartsLikeNumber);

    // Without labels beside it, nothing tells which line of a section is the lost or the extra one.
    private void RequireLabelsAround(int line, string cause)
    {
        int first = Math.Min(line, lines.Count), last = first;
        while (first > 0 && IsUnlabelled(first - 1))
        {
            first--;
        }

        while (last < lines.Count && (IsUnlabelled(last) || alignment.Strays.Contains(last)))
        {
            last++;
        }

        for (int index = first; index < last; index++)
        {
            if (IsUnlabelled(index))
            {
                throw new InputException(
                    lines[first].Where,
                    $"{cause} in lines {first + 1} to {last}, and their labels do not tell which; "
                    + $"the first of them should be {slots[Array.IndexOf(alignment.Lines, index)].Name} or the line before it");
            }
        }
    }

    private bool IsUnlabelled(int line) =>
        Array.IndexOf(alignment.Lines, line) is >= 0 and int slot && slots[slot].Kind == SlotKind.Value
            && !alignment.IsLabelled(slot, line);
}
