using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>A node's place in the wide arrays.</summary>
internal readonly record struct Slot(int Block, int Lane);

/// <summary>Eight nodes' positions (m) and velocities (m/s).</summary>
internal struct NodeMotion
{
    public WideVec3 Position, Velocity;
}

/// <summary>Eight nodes' constants, and those of the segment that follows each.</summary>
internal struct NodeProperties
{
    /// <summary>All bits set where a segment follows; then its unstretched length l, EA/l and BA/l.</summary>
    public Vector512<double> Joined, Length, Stiffness, Damping;

    /// <summary>The weight in water (N), the drags per squared speed (kg/m), and the area that meets the seabed (m²).</summary>
    public Vector512<double> Weight, NormalDrag, AxialDrag, Footprint;

    /// <summary>The inverse mass across the line, and what is added to it along the line (1/kg); zero for ends.</summary>
    public Vector512<double> Mobility, AxialMobility;
}

/// <summary>What one pass over eight nodes hands to the next.</summary>
internal struct NodeWork
{
    /// <summary>The segment that leads to each node (m), and its tension (N).</summary>
    public WideVec3 Chord, Tension;

    /// <summary>The sum of the segments on both sides.</summary>
    public WideVec3 Tangent;

    /// <summary>1 over that sum's squared length.</summary>
    public Vector512<double> InverseSquare;
}

/// <summary>
/// The nodes of some lines, end to end, in eight lanes. Consecutive nodes share a lane and lie in consecutive blocks, so that a
/// node's neighbours need no shuffling. A node's result does not depend on its lane, nor on which other lines are present.
/// </summary>
internal sealed class LineNodes
{
    private const int Lanes = 8;
    private readonly int[] firstNodes;
    private readonly int blocks;

    public LineNodes(MooringParameters parameters, IReadOnlyList<int> lines)
    {
        firstNodes = new int[lines.Count + 1];
        for (var line = 0; line < lines.Count; line++)
        {
            firstNodes[line + 1] = firstNodes[line] + parameters.Lines[lines[line]].Segments + 1;
        }

        blocks = Math.Max(1, (firstNodes[^1] + Lanes - 1) / Lanes);
        (State, Middle, Properties, Force) = (new(blocks), new(blocks), new(blocks), new(blocks));
        (Drag, Contact, Work) = (new(blocks), new(blocks), new(blocks + 1));
        for (var line = 0; line < lines.Count; line++)
        {
            Describe(line, parameters.Lines[lines[line]], parameters);
        }
    }

    /// <summary>The motion at the present instant.</summary>
    public AlignedArray<NodeMotion> State { get; }

    /// <summary>The motion in the middle of a step.</summary>
    public AlignedArray<NodeMotion> Middle { get; }

    public AlignedArray<NodeProperties> Properties { get; }

    /// <summary>The net force on each node at the latest evaluation (N).</summary>
    public AlignedArray<WideVec3> Force { get; }

    /// <summary>The water's part of it, when last measured.</summary>
    public AlignedArray<WideVec3> Drag { get; }

    /// <summary>The seabed's part.</summary>
    public AlignedArray<WideVec3> Contact { get; }

    /// <summary>Scratch space, with one more block for the segments that leave the last.</summary>
    public AlignedArray<NodeWork> Work { get; }

    /// <summary>The slot of a node of the line at a place in this set's list.</summary>
    public Slot this[int line, int node] => new((firstNodes[line] + node) % blocks, (firstNodes[line] + node) / blocks);

    public static Vec3 Get(ref WideVec3 wide, int lane) => new(Lane(ref wide.X, lane), Lane(ref wide.Y, lane), Lane(ref wide.Z, lane));

    public static (Vec3 Position, Vec3 Velocity) Get(AlignedArray<NodeMotion> motions, Slot slot)
    {
        ref var block = ref motions.Span[slot.Block];
        return (Get(ref block.Position, slot.Lane), Get(ref block.Velocity, slot.Lane));
    }

    public static Vec3 Get(AlignedArray<WideVec3> vectors, Slot slot) => Get(ref vectors.Span[slot.Block], slot.Lane);

    public static void Set(AlignedArray<NodeMotion> motions, Slot slot, Vec3 position, Vec3 velocity)
    {
        ref var block = ref motions.Span[slot.Block];
        Set(ref block.Position, slot.Lane, position);
        Set(ref block.Velocity, slot.Lane, velocity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Vector512<double> wide, int lane) =>
        ref MemoryMarshal.CreateSpan(ref Unsafe.As<Vector512<double>, double>(ref wide), Lanes)[lane];

    /// <summary>The mass (kg) of a metre of line, across it and along it, added mass included.</summary>
    public static (double Normal, double Axial) MassPerLength(LineType type, double density) =>
        (type.MassPerLength + density * type.Area * type.NormalAddedMass, type.MassPerLength + density * type.Area * type.AxialAddedMass);

    private static void Set(ref WideVec3 wide, int lane, Vec3 value) =>
        (Lane(ref wide.X, lane), Lane(ref wide.Y, lane), Lane(ref wide.Z, lane)) = value;

    private void Describe(int place, MooringLine line, MooringParameters water)
    {
        var type = line.Type;
        var (normalMass, axialMass) = MassPerLength(type, water.Density);
        for (var node = 0; node <= line.Segments; node++)
        {
            var (block, lane) = this[place, node];
            ref var properties = ref Properties.Span[block];
            var isEnd = node == 0 || node == line.Segments;
            var length = isEnd ? line.SegmentLength / 2 : line.SegmentLength;
            Lane(ref properties.Joined, lane) = BitConverter.Int64BitsToDouble(node < line.Segments ? -1 : 0);
            Lane(ref properties.Length, lane) = line.SegmentLength;
            Lane(ref properties.Stiffness, lane) = type.Stiffness / line.SegmentLength;
            Lane(ref properties.Damping, lane) = line.Damping / line.SegmentLength;
            Lane(ref properties.Weight, lane) = length * (type.MassPerLength - water.Density * type.Area) * water.Gravity;
            Lane(ref properties.NormalDrag, lane) = water.Density / 2 * type.Diameter * length * type.NormalDrag;
            Lane(ref properties.AxialDrag, lane) = water.Density / 2 * Math.PI * type.Diameter * length * type.AxialDrag;
            Lane(ref properties.Footprint, lane) = type.Diameter * length;
            Lane(ref properties.Mobility, lane) = isEnd ? 0 : 1 / (length * normalMass);
            Lane(ref properties.AxialMobility, lane) = isEnd ? 0 : 1 / (length * axialMass) - 1 / (length * normalMass);
        }
    }
}
