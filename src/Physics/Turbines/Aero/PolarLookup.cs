using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Turbines.Simd.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The piece of its table that each of sixteen nodes read last, and what it read.</summary>
internal struct PolarCursor
{
    /// <summary>The three columns at the last angle: lift, drag and moment for a polar.</summary>
    public Triple Value;

    /// <summary>Their slopes; only approximately so for splines and between tables.</summary>
    public Triple Slope;

    public Wide Lower, Upper;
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

    /// <summary>Reads the tables of one block of nodes into its cursor.</summary>
    [MethodImpl(Kernel)]
    public void Read(int block, Wide angle)
    {
        angle = LaneMath.Wrap(angle);
        ref PolarCursor cursor = ref cursors[block];
        ulong outside = ((angle < cursor.Lower) | (angle >= cursor.Upper)).ExtractMostSignificantBits();
        if (cubic | blended)
        {
            ReadSlowly(block, angle);
            return;
        }

        // Blending in registers avoids the stall of loading a vector whose lanes were just stored one by one.
        (Wide lower, Triple start, Triple slope) = (cursor.Lower, cursor.Start, cursor.Slope);
        if (outside != 0)
        {
            Wide upper = cursor.Upper;
            cursor.Value.X = angle;
            do
            {
                int lane = BitOperations.TrailingZeroCount(outside);
                ref readonly PolarPiece piece = ref current[block * Count + lane].Find(At(ref cursor.Value.X, lane));
                Wide here = Vector512.Equals(Vector512<int>.Indices, Vector512.Create(lane)).AsSingle();
                (lower, upper) = (Select(here, Fill(piece.Lower), lower), Select(here, Fill(piece.Upper), upper));
                start = new(Select(here, Fill(piece.C0.X), start.X), Select(here, Fill(piece.C0.Y), start.Y), Select(here, Fill(piece.C0.Z), start.Z));
                slope = new(Select(here, Fill(piece.C1.X), slope.X), Select(here, Fill(piece.C1.Y), slope.Y), Select(here, Fill(piece.C1.Z), slope.Z));
                outside &= outside - 1;
            }
            while (outside != 0);
            (cursor.Lower, cursor.Upper, cursor.Start, cursor.Slope) = (lower, upper, start, slope);
        }

        cursor.Value = start.Plus(angle - lower, slope);
    }

    [MethodImpl(Kernel)]
    private void ReadSlowly(int block, Wide angle)
    {
        ReadCubic(block, angle);
        if (blended)
        {
            ReadCubic(blocks + block, angle);
            cursors[block].Value = cursors[block].Value.Plus(selection.Share[block], cursors[blocks + block].Value - cursors[block].Value);
        }
    }

    [MethodImpl(Kernel)]
    private void ReadCubic(int block, Wide angle)
    {
        ref PolarCursor cursor = ref cursors[block];
        for (ulong outside = ((angle < cursor.Lower) | (angle >= cursor.Upper)).ExtractMostSignificantBits(); outside != 0; outside &= outside - 1)
        {
            int lane = BitOperations.TrailingZeroCount(outside);
            ref readonly PolarPiece piece = ref current[block * Count + lane].Find(angle[lane]);
            (At(ref cursor.Lower, lane), At(ref cursor.Upper, lane)) = (piece.Lower, piece.Upper);
            cursor.Start.Set(lane, piece.C0);
            cursor.Slope.Set(lane, piece.C1);
            cursor.Bend.Set(lane, piece.C2);
            cursor.Twist.Set(lane, piece.C3);
        }

        Wide offset = angle - cursor.Lower;
        cursor.Value = cursor.Start.Plus(offset, cursor.Slope.Plus(offset, cursor.Bend.Plus(offset, cursor.Twist)));
    }

    /// <summary>Points a node at another pair of tables.</summary>
    private void Follow(int node, int table)
    {
        (current[node], current[blocks * Count + node]) = (tables[node][table], tables[node][Math.Min(table + 1, tables[node].Length - 1)]);
        At(ref cursors[node / Count].Upper, node % Count) = At(ref cursors[blocks + node / Count].Upper, node % Count) = float.NegativeInfinity;
    }
}
