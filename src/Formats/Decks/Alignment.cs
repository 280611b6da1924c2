using System.Runtime.CompilerServices;
using static ClusterFarm.Formats.Decks.DeckLayout;

namespace ClusterFarm.Formats.Decks;

/// <summary>
/// Pairs the lines of a file with the slots of a layout at the least total cost (Needleman and Wunsch, 1970), trying each version.
/// Labels guide the pairing but position decides, as in OpenFAST: a wrong label costs less than a lost line and an extra one.
/// </summary>
internal sealed class Alignment
{
    private const int MaxCells = 40_000_000;
    private const int Never = 1_000_000;

    // A value without a known label costs the same as an input, as a table's row and behind the layout, so that no version gains by
    // having fewer lines. Moving values across a divider, which loses one divider and gains another, costs more than a lost value.
    private const int Unlabelled = 4, Mislabelled = 5, OtherVersion = 3;
    private const int StrayText = 2, StrayDivider = 6, StrayValue = 9, LostHeading = 6, LostValue = 10, CutOff = 1;

    private readonly Slot[] slots;
    private readonly Look[] looks;
    private readonly int[] labels;

    public Alignment(DeckLayout layout, List<DeckLine> lines, string path)
    {
        slots = layout.Slots;
        if ((lines.Count + 1L) * (slots.Length + 1) > MaxCells)
        {
            throw new InputException(
                new(path), $"{lines.Count} lines are too many for this kind of file; the limit is {MaxCells / (slots.Length + 1) - 1}");
        }

        looks = new Look[lines.Count];
        labels = new int[lines.Count];
        for (int index = 0; index < lines.Count; index++)
        {
            DeckLine line = lines[index];
            looks[index] = line.IsBlank ? Look.Blank
                : line.IsDivider ? line.Text.AsSpan().TrimStart() is ['!' or '#' or '%', ..] ? Look.Comment : Look.Divider
                : line.StartsWithValue ? Look.Value : Look.Text;
            bool opensList = looks[index] == Look.Text && line.Tokens[0].Text.StartsWith("OutList", StringComparison.OrdinalIgnoreCase);
            labels[index] = layout.Labels.GetValueOrDefault(opensList ? "OUTLIST" : line.Label, -1);

            // An empty list leaves its label first on the line.
            if (labels[index] < 0 && looks[index] == Look.Text && line.Label.Length == 0)
            {
                labels[index] = layout.Labels.GetValueOrDefault(DeckLine.Key(line.Tokens[0].Text), -1);
            }
        }

        // What follows the layout costs this much from each line on; from the first, it is the least that any pairing can cost.
        int[] rest = new int[lines.Count + 1];
        for (int line = lines.Count - 1; line >= 0; line--)
        {
            rest[line] = rest[line + 1] + (looks[line] == Look.Value && labels[line] < 0 ? Unlabelled : 0);
        }

        int best = int.MaxValue;
        var moves = new Move[(slots.Length + 1) * (lines.Count + 1)];
        for (int index = 0; index < layout.Versions.Count && best > rest[0]; index++)
        {
            int cost = Solve(layout.Versions[index], [.. rest], moves);
            if (cost < best)
            {
                (best, Version) = (cost, layout.Versions[index]);
                Trace(moves);
            }
        }
    }

    private enum Look : byte { Blank, Comment, Divider, Text, Value }

    private enum Move : byte { Pair, SkipSlot, SkipLine, TakeRow }

    /// <summary>The first release of the layout that fits best.</summary>
    public Version Version { get; private set; } = new();

    /// <summary>For each slot the index of its line, or -1.</summary>
    public int[] Lines { get; private set; } = [];

    /// <summary>The lines with values that no slot took.</summary>
    public List<int> Strays { get; } = [];

    /// <summary>Whether a line carries one of a slot's labels.</summary>
    public bool IsLabelled(int slot, int line) => labels[line] >= 0 && Array.IndexOf(slots[slot].Labels, labels[line]) >= 0;

    /// <summary>Whether a line carries a label of the layout.</summary>
    public bool HasKnownLabel(int line) => labels[line] >= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Solve(Version version, int[] after, Move[] moves)
    {
        // after[line]: the least cost of the slots behind this one, on the lines from there on.
        int count = looks.Length;
        int[] here = new int[count + 1];
        for (int index = slots.Length - 1; index >= 0; index--)
        {
            Slot slot = slots[index];
            bool due = slot.IsDue(version);
            int lost = !due || slot.Kind == SlotKind.Rows ? 0 : slot.Kind == SlotKind.Heading ? LostHeading : LostValue;
            here[count] = after[count] + Math.Min(lost, CutOff);
            moves[index * (count + 1) + count] = Move.SkipSlot;
            for (int line = count - 1; line >= 0; line--)
            {
                bool rows = slot.Kind == SlotKind.Rows;
                int cost = PairCost(slot, due, line) + (rows ? here[line + 1] : after[line + 1]);
                Move move = rows ? Move.TakeRow : Move.Pair;
                if (after[line] + lost < cost || (rows && after[line] == cost))
                {
                    (cost, move) = (after[line] + lost, Move.SkipSlot);
                }

                int stray = looks[line] == Look.Blank ? 0
                    : looks[line] == Look.Divider ? StrayDivider
                    : looks[line] == Look.Value || labels[line] >= 0 ? StrayValue : StrayText;
                if (here[line + 1] + stray < cost)
                {
                    (cost, move) = (here[line + 1] + stray, Move.SkipLine);
                }

                (here[line], moves[index * (count + 1) + line]) = (cost, move);
            }

            (after, here) = (here, after);
        }

        return after[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PairCost(Slot slot, bool due, int line)
    {
        (Look look, int label) = (looks[line], labels[line]);
        if (slot.Kind == SlotKind.Rows)
        {
            return look == Look.Divider ? StrayDivider : label >= 0 ? StrayValue + 1 : look == Look.Value ? Unlabelled : 0;
        }

        if (slot.Kind == SlotKind.Heading)
        {
            // The first two lines are free text, whatever they look like.
            return !due ? Never : look != Look.Value ? 0 : line < 2 ? Unlabelled : label >= 0 ? Never : StrayValue + LostHeading;
        }

        foreach (int own in slot.Labels)
        {
            if (own == label)
            {
                return due || slot.Optional ? 0 : OtherVersion;
            }
        }

        return !due || look < Look.Text ? Never : label >= 0 ? Mislabelled : Unlabelled;
    }

    private void Trace(Move[] moves)
    {
        Lines = new int[slots.Length];
        Array.Fill(Lines, -1);
        Strays.Clear();
        for (int slot = 0, line = 0; slot < slots.Length;)
        {
            Move move = moves[slot * (looks.Length + 1) + line];
            if (move == Move.Pair)
            {
                Lines[slot] = line;
            }
            else if (move == Move.SkipLine && (looks[line] == Look.Value || labels[line] >= 0))
            {
                Strays.Add(line);
            }

            slot += move is Move.Pair or Move.SkipSlot ? 1 : 0;
            line += move == Move.SkipSlot ? 0 : 1;
        }
    }
}
