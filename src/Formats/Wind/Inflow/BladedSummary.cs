using System.Numerics;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>What TurbSim's <c>.sum</c> file adds to a Bladed <c>.wnd</c> file.</summary>
/// <param name="Intensities">In per cent.</param>
/// <param name="HeightOffset">How far the grid's centre lies below the hub (m).</param>
internal sealed record BladedSummary(
    bool Clockwise, double HubHeight, double Speed, Vector4 Intensities, double HeightOffset, bool Periodic, bool LeftHanded)
{
    public static BladedSummary Read(string path, Location namedAt, Problems problems)
    {
        List<DeckLine> lines = TextFile.ReadLines(path, namedAt);
        int hub = Find(0, "HUB HEIGHT", "ZHUB") ?? throw Lacks("\"Hub height\"");
        int mean = Find(hub + 1, "UBAR") is { } found && found + 3 < lines.Count ? found : throw Lacks("\"UBar =\" and three intensities");
        int? turn = Find(0, "CLOCKWISE"), offset = Find(mean + 4, "HEIGHT OFFSET");
        var summary = new BladedSummary(
            turn < hub && lines[turn.Value].Text.AsSpan().TrimStart(" \t.") is ['T' or 't' or 'Y' or 'y', ..],
            Number(hub, -1, FieldOptions.Place),
            Assigned(mean, FieldOptions.Speed),
            new(Intensity(mean + 1), Intensity(mean + 2), Intensity(mean + 3), 0),
            offset is null ? 0 : Assigned(offset.Value, FieldOptions.Place),
            offset is not null && Find(offset.Value, "PERIODIC") is not null,
            offset is not null && Find(offset.Value, "BLADED LEFT-HAND RULE") is not null);
        problems.Inputs.Add(new(path), "content", summary.ToString());
        return summary;

        int? Find(int start, params string[] phrases) =>
            lines.FindIndex(start, line => phrases.Any(phrase => line.Text.Contains(phrase, StringComparison.OrdinalIgnoreCase)))
                is >= 0 and int index ? index : null;

        InputException Lacks(string what) =>
            new(new(path), $"no line holds {what}; this must be the summary that TurbSim wrote with the wind");

        float Intensity(int line) => (float)Assigned(line, Bounds.Between(0, 1000));

        double Assigned(int line, Bounds bounds) => Number(line, lines[line].Text.IndexOf('='), bounds);

        double Number(int line, int after, Bounds bounds) =>
            new DeckLine(lines[line].Text[(after + 1)..].Replace('%', ' '), default).Tokens is [Token word, ..]
            && word.TryReal(out double value) && bounds.Contains(value)
                ? value
                : throw new InputException(lines[line].Where, $"a number that is {bounds} is needed here");
    }
}
