using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The piece of its table that each of sixteen nodes read last, and what it read.</summary>
internal struct PolarCursor
{
    /// <summary>The three columns at the last angle: lift, drag and moment for a polar.</summary>
    public Triple Value;

    /// <summary>Their slopes; only approximately so for splines and between tables.</summary>
    public Triple Slope;

    public Wide Angle, Lower, Upper;
    public Triple Start, Bend, Twist;
}

/// <summary>
/// Reads all nodes' tables at angles that change slowly. Each node keeps its present piece in its lane, so a look-up is a range check
/// and a multiplication; only the few nodes that leave their piece in a step go to memory. That is several times cheaper than gathering.
/// </summary>
internal sealed class PolarLookup
{
    private readonly TableSelection selection;
    private readonly PolarTable[][] tables;
    private readonly PolarTable[] current;
    private readonly Blocks<PolarCursor> cursors;
    private readonly int blocks;
    private readonly bool cubic, blended;

    /// <param name="separation">Whether to read the separation tables rather than the polars.</param>
    public PolarLookup(TableSelection selection, bool separation = false)
    {
        (this.selection, blocks, blended) = (selection, selection.Aerofoils.Length / Count, selection.Varies);
        tables = Array.ConvertAll(selection.Aerofoils, aerofoil => separation ? aerofoil.Separation : aerofoil.Tables);
        cubic = Array.Exists(selection.Aerofoils, aerofoil => aerofoil.IsCubic);
        cursors = new(blended ? 2 * blocks : blocks);
        current = new PolarTable[cursors.Length * Count];
        for (int lane = 0; lane < current.Length; lane++)
        {
            current[lane] = tables[lane % tables.Length][0];
        }

        selection.Changed += Follow;
    }

    public ref PolarCursor this[int block]
    {
        [MethodImpl(Inline)]
        get => ref cursors[block];
    }

    /// <summary>Reads the tables of one block of nodes at given angles.</summary>
    public void Read(int block, Wide angle)
    {
        cursors[block].Angle = angle;
        Read(block, 1);
    }

    /// <summary>Reads the tables of all blocks at the angles in their cursors.</summary>
    public void Read() => Read(0, blocks);

    /// <summary>Reads the tables of consecutive blocks at the angles in their cursors.</summary>
    [MethodImpl(Kernel)]
    public void Read(int first, int count)
    {
        Evaluate(first, first + count);
        if (blended)
        {
            for (int block = first; block < first + count; block++)
            {
                ref PolarCursor below = ref cursors[block], above = ref cursors[blocks + block];
                above.Angle = below.Angle;
                Evaluate(blocks + block, blocks + block + 1);
                below.Value = below.Value.Plus(selection.Share[block], above.Value - below.Value);
            }
        }
    }

    [MethodImpl(Kernel)]
    private void Evaluate(int first, int end)
    {
        // One loop serves the strays of four blocks, since it is its unpredictable end that costs.
        for (int group = first; group < end; group += 4)
        {
            ulong strays = 0;
            for (int block = group; block < Math.Min(group + 4, end); block++)
            {
                ref PolarCursor cursor = ref cursors[block];
                Wide angle = cursor.Angle = LaneMath.Wrap(cursor.Angle);
                strays |= ((angle < cursor.Lower) | (angle >= cursor.Upper)).ExtractMostSignificantBits() << (Count * (block - group));
            }

            for (; strays != 0; strays &= strays - 1)
            {
                Seek(group * Count + BitOperations.TrailingZeroCount(strays));
            }
        }

        for (int block = first; block < end; block++)
        {
            ref PolarCursor cursor = ref cursors[block];
            Wide offset = cursor.Angle - cursor.Lower;
            if (cubic)
            {
                cursor.Value = cursor.Start.Plus(offset, cursor.Slope.Plus(offset, cursor.Bend.Plus(offset, cursor.Twist)));
                continue;
            }

            cursor.Value = cursor.Start.Plus(offset, cursor.Slope);
        }
    }

    [MethodImpl(Inline)]
    private void Seek(int node)
    {
        ref PolarCursor cursor = ref cursors[node >>> 4];
        int lane = node & (Count - 1);
        ref readonly PolarPiece piece = ref current[node].Find(At(ref cursor.Angle, lane));
        (At(ref cursor.Lower, lane), At(ref cursor.Upper, lane)) = (piece.Lower, piece.Upper);
        cursor.Start.Set(lane, piece.C0);
        cursor.Slope.Set(lane, piece.C1);
        if (cubic)
        {
            cursor.Bend.Set(lane, piece.C2);
            cursor.Twist.Set(lane, piece.C3);
        }
    }

    /// <summary>Points a node at another pair of tables.</summary>
    private void Follow(int node, int table)
    {
        (current[node], current[blocks * Count + node]) = (tables[node][table], tables[node][Math.Min(table + 1, tables[node].Length - 1)]);
        At(ref cursors[node / Count].Upper, node % Count) = float.NegativeInfinity;
        At(ref cursors[blocks + node / Count].Upper, node % Count) = float.NegativeInfinity;
    }
}
