using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>An SSI file: the entries of a pile head's symmetric stiffness and mass, each on a line with its name, in any order.</summary>
internal static class SoilFile
{
    private static readonly string[] Axes = ["x", "y", "z", "tx", "ty", "tz"];

    private static readonly KeywordClasses Keywords = new KeywordClasses("SubDyn's soil file")
        .Honoured(string.Join(' ', Enumerable.Range(0, 36).SelectMany(index => (string[])[Name('K', index), Name('M', index)]).Distinct()));

    /// <summary>The two matrices, 6 × 6 by rows. An entry that is left out is 0.</summary>
    public static (double[] Stiffness, double[] Mass) Read(string path, Location namedAt, Problems problems)
    {
        Deck deck = Deck.OpenNamed(path, namedAt, problems).Classed(Keywords);
        double[] Matrix(char letter) => [.. Enumerable.Range(0, 36)
            .Select(index => deck.Find(Name(letter, index))?.Real(index / 6 == index % 6 ? Bounds.NonNegative : default) ?? 0)];
        (double[] stiffness, double[] mass) = (Matrix('K'), Matrix('M'));
        return Array.Exists(stiffness, entry => entry != 0) || deck.HasBadValues
            ? (stiffness, mass)
            : throw new InputException(namedAt, $"SSIfile gives the soil no stiffness; add lines such as \"4e8 Kxx\" to {path}");
    }

    /// <summary>Only the entries on and above the diagonal have names.</summary>
    private static string Name(char letter, int index) =>
        letter + Axes[Math.Min(index / 6, index % 6)] + Axes[Math.Max(index / 6, index % 6)];
}
