using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Aero;

/// <summary>The tower's options and nodes in an AeroDyn file.</summary>
internal static class TowerTable
{
    /// <summary>The tower, or null if it neither bends the flow nor takes drag.</summary>
    /// <param name="structure">The tower that the nodes must climb; null to take their heights as they are.</param>
    public static TowerAeroParameters? Read(Deck deck, TowerParameters? structure)
    {
        // Before release 3.0 TwrShadow was a flag, and such files are still about.
        Entry shadowing = deck["TwrShadow"];
        var shadow = (TowerShadow)(shadowing.Value.TryFlag(out _) ? shadowing.Flag() ? 1 : 0 : shadowing.Switch(0, 1, 2));
        (var potential, bool drag) = ((TowerPotential)deck["TwrPotent"].Switch(0, 1, 2), deck["TwrAero"].IsOn());
        if (potential == TowerPotential.None && shadow == TowerShadow.None && !drag)
        {
            return null;
        }

        Entry count = deck["NumTwrNds"];
        if (count.Whole() == 0)
        {
            count.Warn("leaves TwrPotent, TwrShadow and TwrAero without a tower; give its nodes, or turn them off");
            return null;
        }

        DeckTable table = count.Table("the tower table (NumTwrNds)", count.Whole(Bounds.Between(2, 1000))).WarnOfSpareRows();
        double slack = 0.01 * (structure?.Top - structure?.Base) ?? 0;
        double[] heights = structure is null
            ? table.ColumnAt(0, "TwrElev")
            : table.Rising(table.ColumnAt(0, "TwrElev", Bounds.Between(structure.Base - slack, structure.Top + slack)), "TwrElev");
        double[] diameters = table.ColumnAt(1, "TwrDiam", Bounds.Positive), drags = table.ColumnAt(2, "TwrCd", Bounds.NonNegative);
        double[] turbulence = shadow == TowerShadow.Eames
            ? table.ColumnAt(3, "TwrTI", Bounds.Positive.Below(1))
            : new double[heights.Length];
        var nodes = new TowerNode[heights.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = new(heights[node], diameters[node], drags[node], turbulence[node]);
        }

        return new(nodes, potential, shadow, drag);
    }
}
