using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;

namespace ClusterFarm.Formats.Checks;

/// <summary>How much a finding matters.</summary>
internal enum Severity
{
    Guidance,
    Warning,
    Error,
}

/// <summary>The turbines as checks see them: the primary file, their rows in it, and their decks (null where unreadable).</summary>
internal sealed record Fleet(Deck Deck, TurbineTable Table, IReadOnlyList<TurbineDeck?> Turbines)
{
    /// <summary>Whether the grids are stated in the primary file, so that a remedy can name their keywords.</summary>
    public bool StatesGrids => Deck["Mod_AmbWind"].Whole() is 2 or 3;

    /// <summary>
    /// Applies a rule to every turbine. The first that breaks it is reported in full at its row, and the others by number.
    /// </summary>
    /// <param name="complain">What is wrong with a turbine, counted from 0; or null.</param>
    public void ForEach(Severity severity, Func<int, string?> complain)
    {
        (int first, string? message) = (0, null);
        List<int> others = [];
        for (int turbine = 0; turbine < Turbines.Count; turbine++)
        {
            string? complaint = complain(turbine);
            if (complaint is not null && message is not null)
            {
                others.Add(turbine + 1);
            }

            (first, message) = message is null ? (turbine, complaint) : (first, message);
        }

        if (message is not null)
        {
            string more = others.Count == 0 ? ""
                : $" (likewise turbine{(others.Count > 1 ? "s" : "")} {string.Join(", ", others.Take(8))}"
                + $"{(others.Count > 8 ? $" and {others.Count - 8} more" : "")})";
            Deck.Problems.Add(new(Table.Where(first), $"turbine {first + 1}: {message}{more}", severity == Severity.Error)
            {
                IsGuidance = severity == Severity.Guidance,
            });
        }
    }
}
