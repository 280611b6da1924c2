using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>The last part of SubDyn's file: its channels, where it wants them, and the nodes that their names count.</summary>
internal sealed class FrameOutput
{
    public FrameOutput(Deck deck, SubDynLines lines, KeyedTable numbered, TableRow[] memberRows, IReadOnlyList<FrameMember> members)
    {
        lines.Heading("SumPrint");
        Entry summary = lines.Take("SumPrint");
        Entry[] shapes = lines.AtNumber ? [lines.Take("OutCBModes"), lines.Take("OutFEMModes")] : [];
        foreach (Entry unwritten in shapes.Prepend(summary).Append(lines.Take("OutCOSM")).Where(entry => entry.IsOn()))
        {
            unwritten.Warn("asks for output that ClusterFarm does not write; the results are not affected");
        }

        AllMembers = lines.Take("OutAll");
        int destination = lines.Take("OutSwtch").Switch(1, 2, 3);
        (Entry tabs, Entry interval, Entry format) = (lines.Take("TabDelim"), lines.Take("OutDec"), lines.Take("OutFmt"));
        lines.Take("OutSFmt");
        InTurbineTable = destination != 1;
        if (destination != 2)
        {
            OwnTable = new(TableKind.Turbine, deck.Title, true, BinaryTable.None, tabs.Flag(), HydroChannels.Format(format), []);
            Interval = interval.Count(1);
        }

        Nodes = Array.ConvertAll(lines.Table("NMOutputs").Rows, row =>
        {
            int member = Array.IndexOf(memberRows, numbered.NamedBy(row, 0, "MemberID"));
            Bounds along = Bounds.Between(1, members[member].Nodes);
            return Enumerable.Range(2, row.Whole(1, "NOutCnt", Bounds.Between(1, 9)))
                .Select(position => (member, row.Whole(position, "NodeCnt", along) - 1)).ToArray();
        });
        lines.Heading("OutList");
        Names = ChannelName.ReadList(deck, lines.Next);
    }

    /// <summary>For each row of the list of members, its nodes, counted from 0.</summary>
    public (int Member, int Node)[][] Nodes { get; }

    public IReadOnlyList<ChannelName> Names { get; }

    /// <summary>The flag that adds the loads at both ends of every member.</summary>
    public Entry AllMembers { get; }

    public bool InTurbineTable { get; }

    /// <summary>The file's own table, without its columns, if it asks for one.</summary>
    public TableSettings? OwnTable { get; }

    /// <summary>The steps between the rows of that table.</summary>
    public int Interval { get; }
}
