using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The unsteady constants of sixteen nodes.</summary>
internal struct StallBlock
{
    private Fields fields;

    [UnscopedRef]
    public ref LaneField this[StallConstant name]
    {
        [MethodImpl(Inline)]
        get => ref fields[(int)name];
    }

    [InlineArray(StallConstants.Count)]
    private struct Fields
    {
        private LaneField first;
    }
}

/// <summary>Which two neighbouring tables of its aerofoil each node reads, and the unsteady constants that go with them.</summary>
internal sealed class TableSelection
{
    // The upper table of each node; 0 before the first choice, since every look-up starts with the first table twice over.
    private readonly int[] upper;
    private readonly bool unsteady;

    public TableSelection(AeroModel model)
    {
        (Aerofoils, unsteady) = (model.Aerofoils, model.Parameters.Unsteady.Model != UnsteadyModel.None);
        Varies = model.Parameters.Tables != TableChoice.First && Array.Exists(Aerofoils, aerofoil => aerofoil.Polars.Length > 1);
        (upper, Share, Constants) = (new int[Aerofoils.Length], new(model.Blocks), new(model.Blocks));
        for (int node = 0; node < upper.Length; node++)
        {
            BlendConstants(node, 0);
        }
    }

    /// <summary>Tells which node has moved to which lower table.</summary>
    public event Action<int, int>? Changed;

    /// <summary>One for each lane.</summary>
    public Aerofoil[] Aerofoils { get; }

    /// <summary>Whether there is anything to choose.</summary>
    public bool Varies { get; }

    /// <summary>The weight of the upper table.</summary>
    public LaneBlocks<LaneField> Share { get; }

    public LaneBlocks<StallBlock> Constants { get; }

    /// <summary>Chooses the tables of a block of nodes by their keys. The outer tables hold beyond their own.</summary>
    [MethodImpl(Kernel)]
    public void Choose(int block, Vector512<float> keys, bool withConstants)
    {
        for (int lane = 0, node = block * Count; lane < Count; lane++, node++)
        {
            Polar[] polars = Aerofoils[node].Polars;
            if (polars.Length == 1)
            {
                continue;
            }

            int table = 0;
            while (table < polars.Length - 2 && polars[table + 1].Key <= keys[lane])
            {
                table++;
            }

            if (table + 1 != upper[node])
            {
                upper[node] = table + 1;
                Changed?.Invoke(node, table);
            }

            float share = Share.Node(node).Scalar = (float)Math.Clamp(
                (keys[lane] - polars[table].Key) / (polars[table + 1].Key - polars[table].Key), 0, 1);
            if (withConstants)
            {
                BlendConstants(node, table, share);
            }
        }
    }

    private void BlendConstants(int node, int table, float share = 0)
    {
        if (!unsteady)
        {
            return;
        }

        StallConstants[] sets = Aerofoils[node].Constants;
        StallConstants below = sets[table], above = sets[Math.Min(table + 1, sets.Length - 1)];
        for (StallConstant name = 0; name <= StallConstant.CutOutRange; name++)
        {
            // A node without a lift slope stays static; a harmless slope keeps its lane finite.
            double value = double.Lerp(below[name], above[name], share);
            bool flat = value == 0 && name is StallConstant.NormalSlope or StallConstant.LiftSlope;
            Constants.Node(node)[name].Scalar = flat ? MathF.Tau : (float)value;
        }
    }
}
