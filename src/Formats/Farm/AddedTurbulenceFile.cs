using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Farm;

/// <summary>Finds and sizes the box of wake-added turbulence.</summary>
internal static class AddedTurbulenceFile
{
    /// <param name="grids">The grids, if they could be read.</param>
    public static TurbulenceBox Read(Deck deck, Version release, FarmGrids? grids)
    {
        Entry name = deck["WAT_BoxFile"], kind = deck["WAT"];
        (string stem, string ending) = Split(name);
        BinaryFile[] files = [.. "uvw".Select(component => new BinaryFile(
            DeckPath.ExistingFile(stem + ending.Replace('u', component), name.Keyword, name.Where, deck.Problems),
            name.Where, deck.Problems))];
        bool own = kind.Whole() == 2;
        int[] counts = own ? deck["WAT_NxNyNz"].Wholes(3, Bounds.Between(2, 1e7)) : CountsInName(name, stem);
        Vec3 spacing = own ? Triple(deck["WAT_DxDyDz"].Reals(3, FieldOptions.Extent)) : LibrarySpacing(deck, release, grids);
        if (grids?.Boxes.FirstOrDefault(box => !Fits(box.Spacing.Y / spacing.Y) || !Fits(box.Spacing.Z / spacing.Z)) is { } misfit)
        {
            string remedy = own
                ? $"use WAT_DxDyDz near {misfit.Spacing.X}, {misfit.Spacing.Y}, {misfit.Spacing.Z}"
                : "use WAT = 2, or finer boxes";
            kind.Error(
                $"has a box with spacings of {spacing.Y:G4} and {spacing.Z:G4} m in y and z, which must be within a factor of 2 of "
                + $"the high-resolution spacings {misfit.Spacing.Y} and {misfit.Spacing.Z} m; {remedy}");
        }

        var stored = new HawcBox(
            files, counts[0], counts[1], counts[2], own ? "the counts of WAT_NxNyNz" : "the counts in its name", deck.Problems);
        return new MannBox(stored, spacing, deck["WAT_ScaleBox"].Flag(release >= new Version(4, 2)));
    }

    private static bool Fits(double ratio) => ratio is >= 0.5 and <= 2;

    private static Vec3 Triple(double[] values) => new(values[0], values[1], values[2]);

    // The name is that of the u file, or the stem of all three.
    private static (string Stem, string Ending) Split(Entry name)
    {
        string text = name.Text();
        foreach (string ending in (ReadOnlySpan<string>)[".u", "u.bin"])
        {
            if (text.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return (text[..^ending.Length], ending);
            }
        }

        return (text, File.Exists(DeckPath.Resolve(text + ".u", name.Where, new())) ? ".u" : "u.bin");
    }

    private static int[] CountsInName(Entry name, string stem)
    {
        string text = stem.TrimEnd('_', '.', '-');
        string[] parts = text[text.TrimEnd([.. "0123456789xX"]).Length..].Split('x', 'X');
        int[] counts = Array.ConvertAll(parts[Math.Max(0, parts.Length - 3)..], part => int.TryParse(part, out int count) ? count : 0);
        return counts is [>= 2, >= 2, >= 2]
            ? counts
            : throw name.Failure("must end in the box's size for WAT = 1, as FFDB_D100_512x512x64.u does; or use WAT = 2");
    }

    private static Vec3 LibrarySpacing(Deck deck, Version release, FarmGrids? grids) =>
        release >= new Version(4, 2) && deck["Mod_AmbWind"].Whole() is 2 or 3 && grids is not null
        && grids.Boxes.All(box => box.Spacing == grids.Boxes[0].Spacing)
            ? grids.Boxes[0].Spacing
            : 0.03 * WakeReader.ReferenceDiameter(deck) * new Vec3(1, 1, 1);
}
