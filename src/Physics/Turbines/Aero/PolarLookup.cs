using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The piece of its table that each of sixteen nodes read last, and what it read.</summary>
internal struct PolarCursor
{
    /// <summary>The three columns at the last angle: lift, drag and moment for a polar.</summary>
    public Lane3Field Columns;

    /// <summary>Their slopes; only approximately so for splines and between tables.</summary>
    public Lane3Field Slope;

    /// <summary>The angle that is asked for, and the ends of the piece.</summary>
    public LaneField Angle, Lower, Upper;

    /// <summary>The piece's other coefficients: those of the powers 0, 2 and 3 of the angle from its lower end.</summary>
    public Lane3Field Start, Bend, Twist;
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
    private readonly LaneBlocks<PolarCursor> cursors;
    private readonly int blocks;
    private readonly bool cubic, blended;

    /// <param name="separation">Whether to read the separation tables rather than the polars.</param>
    public PolarLookup(TableSelection selection, bool separation = false)
    {
        (this.selection, blocks, blended) = (selection, selection.Aerofoils.Length / Count, selection.Varies);
        tables = Array.ConvertAll(selection.Aerofoils, aerofoil => separation ? aerofoil.Separation : aerofoil.Tables);
        cubic = Array.Exists(selection.Aerofoils, aerofoil => aerofoil.IsCubic);
        cursors = new(blended ? 2 * blocks : blocks);
        current = new PolarTable[cursors.Blocks * Count];
        for (int lane = 0; lane < current.Length; lane++)
        {
            current[lane] = tables[lane % tables.Length][0];
        }

        selection.Changed += Follow;
    }

    /// <summary>The cursors of a vector of nodes.</summary>
    public ref PolarCursor this[int vector]
    {
        [MethodImpl(Inline)]
        get => ref cursors[vector];
    }

    /// <summary>Reads the tables of all nodes at the angles in their cursors.</summary>
    public void Read() => Read(0, blocks * Lane.Parts);

    /// <summary>Reads the tables of a range of vectors at the angles in their cursors.</summary>
    [MethodImpl(Kernel)]
    public void Read(int first, int end)
    {
        Evaluate(first, end);
        if (!blended)
        {
            return;
        }

        // The cursors of the upper tables follow those of the lower ones.
        int upper = blocks * Lane.Parts;
        for (int at = first; at < end; at++)
        {
            cursors[upper + at].Angle.Value = cursors[at].Angle;
        }

        Evaluate(upper + first, upper + end);
        for (int at = first; at < end; at++)
        {
            cursors[at].Columns.AddProduct(selection.Share[at], cursors[upper + at].Columns.Value - cursors[at].Columns.Value);
        }
    }

    [MethodImpl(Kernel)]
    private void Evaluate(int first, int end)
    {
        // One loop serves the strays of 64 nodes, since it is its unpredictable end that costs.
        for (int group = first; group < end; group += 64 / Width)
        {
            ulong strays = 0;
            for (int at = group; at < Math.Min(group + 64 / Width, end); at++)
            {
                ref PolarCursor cursor = ref cursors[at];
                Lane angle = LaneMath.Wrap(cursor.Angle);
                cursor.Angle.Value = angle;
                strays |= (ulong)Bits((angle < cursor.Lower) | (angle >= cursor.Upper)) << (Width * (at - group));
            }

            for (; strays != 0; strays &= strays - 1)
            {
                Seek(group * Width + BitOperations.TrailingZeroCount(strays));
            }
        }

        for (int at = first; at < end; at++)
        {
            ref PolarCursor cursor = ref cursors[at];
            Lane offset = cursor.Angle - cursor.Lower;
            Lane3 slope = cursor.Slope;
            if (cubic)
            {
                slope = slope.Plus(offset, cursor.Bend.Value.Plus(offset, cursor.Twist));
            }

            cursor.Columns.Value = cursor.Start.Value.Plus(offset, slope);
        }
    }

    [MethodImpl(Inline)]
    private void Seek(int node)
    {
        ref PolarCursor cursor = ref cursors.Node(node);
        ref readonly PolarPiece piece = ref current[node].Find(cursor.Angle.Scalar);
        cursor.Lower.Scalar = piece.Lower;
        cursor.Upper.Scalar = piece.Upper;
        cursor.Start.Vector = piece.C0;
        cursor.Slope.Vector = piece.C1;
        if (cubic)
        {
            cursor.Bend.Vector = piece.C2;
            cursor.Twist.Vector = piece.C3;
        }
    }

    /// <summary>Points a node at another pair of tables.</summary>
    private void Follow(int node, int table)
    {
        int upper = blocks * Count + node;
        (current[node], current[upper]) = (tables[node][table], tables[node][Math.Min(table + 1, tables[node].Length - 1)]);
        cursors.Node(node).Upper.Scalar = float.NegativeInfinity;
        cursors.Node(upper).Upper.Scalar = float.NegativeInfinity;
    }
}
