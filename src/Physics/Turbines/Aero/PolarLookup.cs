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
    /// <summary>The three columns at the last angle, where they take more than a multiplication: for splines, and between tables.</summary>
    public Lane3Field Columns;

    /// <summary>The columns' slopes; only approximately so in those cases.</summary>
    public Lane3Field Slope;

    /// <summary>The angle that is asked for, and the ends of the piece.</summary>
    public LaneField Angle, Lower, Upper;

    /// <summary>The piece's other coefficients: those of the powers 0, 2 and 3 of the angle from its lower end.</summary>
    public Lane3Field Start, Bend, Twist;
}

/// <summary>
/// Reads all nodes' tables at angles that change slowly. Each node keeps its present piece in its lane, so a look-up is a range check
/// and a multiplication; only the few nodes that leave their piece in a step go to memory. That is several times cheaper than gathering.
/// A kernel aims the cursors, <see cref="Seek()"/> moves those that strayed, and a later kernel takes the columns.
/// </summary>
internal sealed unsafe class PolarLookup
{
    private readonly TableSelection selection;
    private readonly PolarTable[][] tables;
    private readonly PolarTable[] current;
    private readonly LaneBlocks<PolarCursor> cursors;

    // A bit for each node that has left its piece
    private readonly Blocks<ulong> strays;
    private readonly byte* strayBytes;
    private readonly int blocks;
    private readonly bool cubic, blended, isPlain;

    /// <param name="separation">Whether to read the separation tables rather than the polars.</param>
    public PolarLookup(TableSelection selection, bool separation = false)
    {
        (this.selection, blocks, blended) = (selection, selection.Aerofoils.Length / Count, selection.Varies);
        tables = Array.ConvertAll(selection.Aerofoils, aerofoil => separation ? aerofoil.Separation : aerofoil.Tables);
        cubic = Array.Exists(selection.Aerofoils, aerofoil => aerofoil.IsCubic);
        (cursors, isPlain) = (new(blended ? 2 * blocks : blocks), !cubic && !blended);
        strays = new((cursors.Blocks * Count + 63) / 64);
        strayBytes = (byte*)Unsafe.AsPointer(ref strays[0]);
        current = new PolarTable[cursors.Blocks * Count];
        for (int lane = 0; lane < current.Length; lane++)
        {
            current[lane] = tables[lane % tables.Length][0];
        }

        selection.Changed += Follow;
    }

    /// <summary>Asks for the columns of a vector of nodes at their angles.</summary>
    [MethodImpl(Inline)]
    public void Aim(int vector, Lane angle)
    {
        ref PolarCursor cursor = ref cursors[vector];
        cursor.Angle.Value = angle;
        uint hasLeft = Bits((angle < cursor.Lower) | (angle >= cursor.Upper));
        if (Width == 16)
        {
            ((ushort*)strayBytes)[(uint)vector] = (ushort)hasLeft;
        }
        else if (Width == 8)
        {
            strayBytes[(uint)vector] = (byte)hasLeft;
        }
        else
        {
            strays[vector * Width >> 6] |= (ulong)hasLeft << (vector * Width);
        }
    }

    /// <summary>The three columns at those angles: lift, drag and moment for a polar.</summary>
    [MethodImpl(Inline)]
    public Lane3 Columns(int vector)
    {
        ref PolarCursor cursor = ref cursors[vector];
        return isPlain ? cursor.Start.Value.Plus(cursor.Angle - cursor.Lower, cursor.Slope) : cursor.Columns.Value;
    }

    [MethodImpl(Inline)]
    public Lane3 Slopes(int vector) => cursors[vector].Slope;

    /// <summary>Makes the columns of all vectors ready.</summary>
    [MethodImpl(Inline)]
    public void Seek() => Seek(0, blocks * Lane.Parts);

    /// <summary>Makes the columns of a range of vectors ready, which holds all that have been aimed.</summary>
    [MethodImpl(Kernel)]
    public void Seek(int first, int end)
    {
        // The cursors of the upper tables follow those of the lower ones.
        int upper = blocks * Lane.Parts;
        for (int at = first; blended && at < end; at++)
        {
            Aim(upper + at, cursors[at].Angle);
        }

        // One loop serves the strays of 64 nodes, since it is its unpredictable end that costs.
        for (int word = 0; word < strays.Length; word++)
        {
            for (ulong left = strays[word]; left != 0; left &= left - 1)
            {
                Move(64 * word + BitOperations.TrailingZeroCount(left));
            }

            strays[word] = 0;
        }

        for (int at = first; !isPlain && at < end; at++)
        {
            Lane3 columns = Evaluate(cursors[at]);
            cursors[at].Columns.Value = blended ? columns.Plus(selection.Share[at], Evaluate(cursors[upper + at]) - columns) : columns;
        }
    }

    [MethodImpl(Inline)]
    private Lane3 Evaluate(in PolarCursor cursor)
    {
        Lane offset = cursor.Angle - cursor.Lower;
        Lane3 slope = cursor.Slope;
        return cursor.Start.Value.Plus(offset, cubic ? slope.Plus(offset, cursor.Bend.Value.Plus(offset, cursor.Twist)) : slope);
    }

    [MethodImpl(Inline)]
    private void Move(int node)
    {
        ref PolarCursor cursor = ref cursors.Node(node);
        PolarTable table = current[node];
        float angle = cursor.Angle.Scalar;
        if (!table.Covers(angle))
        {
            cursor.Angle.Scalar = angle -= MathF.Tau * MathF.Round(angle / MathF.Tau);
        }

        ref readonly PolarPiece piece = ref table.Find(angle);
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
