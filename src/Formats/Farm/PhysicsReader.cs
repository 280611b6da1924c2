using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;

namespace ClusterFarm.Formats.Farm;

/// <summary>The sets of wake physics.</summary>
public enum WakePhysics
{
    /// <summary>FAST.Farm's, with the deck's constants.</summary>
    FastFarm,

    /// <summary>ClusterFarm's own, fitted to measurements.</summary>
    Calibrated,
}

/// <summary>Reads which physics a deck asks for.</summary>
public static class PhysicsReader
{
    /// <summary>The deck's keyword.</summary>
    public const string Keyword = "WakePhysics";

    /// <summary>The names that users type.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Enum.GetValues<WakePhysics>().Select(Name)];

    /// <summary>The name that users type.</summary>
    public static string Name(this WakePhysics physics) => physics.ToString().ToLowerInvariant();

    /// <summary>The physics of a name in any letter case, FAST.Farm's with its dot too; null if there is none.</summary>
    public static WakePhysics? Named(string name) => Enum.GetValues<WakePhysics>().Cast<WakePhysics?>()
        .FirstOrDefault(physics => physics!.Value.Name().Equals(name.Trim().Replace(".", ""), StringComparison.OrdinalIgnoreCase));

    /// <summary>The physics asked for, or else the deck's. Only the calibrated one is recorded, as older runs knew no other.</summary>
    public static WakePhysics Read(Deck deck, WakePhysics? asked)
    {
        Entry? line = deck.FindAnywhere(Keyword);
        WakePhysics? stated = line is null || line.IsDefault ? WakePhysics.FastFarm : Named(line.Value.Text);
        line?.Require(stated is not null, $"must be {string.Join(" or ", Names)}");
        WakePhysics physics = asked ?? stated ?? WakePhysics.FastFarm;
        if (physics != WakePhysics.FastFarm)
        {
            deck.Problems.Inputs.Add(line?.Where ?? new(deck.Path), Keyword, physics.Name());
            RefuseStrayConstants(deck);
        }

        return physics;
    }

    /// <summary>The length of the calibrated wakes in a farm whose largest rotor has a diameter (m).</summary>
    public static WakeLength CalibratedLength(Deck deck, double diameter)
    {
        double full = diameter * WakeReader.ReadConstant(deck, CalibratedModel.Instance, CalibratedModel.WakeLength);
        return new(full, full * 4 / 3);
    }

    /// <summary>Such lines often stand at the deck's end, where no other check would find a misspelt one.</summary>
    private static void RefuseStrayConstants(Deck deck)
    {
        WakeModel model = CalibratedModel.Instance;
        foreach (DeckLine line in deck.Lines.Skip(2).Where(line => line.StartsWithValue))
        {
            if (line.Label.StartsWith(DeckLine.Key(model.Name + "_"), StringComparison.Ordinal)
                && !WakeReader.ModelKeywords.Any(keyword => DeckLine.Key(keyword) == line.Label))
            {
                deck.Problems.Error(
                    line.Where,
                    $"{line.Tokens.First(token => DeckLine.Key(token.Text) == line.Label).Shown} is no constant of the calibrated physics; "
                    + $"after {model.Name}_ put one of {string.Join(", ", model.Inputs.Select(input => input.Name))}");
            }
        }
    }
}
