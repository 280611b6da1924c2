using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The geometry of a square grid of plane nodes, tabulated so that kernels can treat the grid as one long row.</summary>
internal sealed unsafe class PlaneGrid
{
    private readonly AlignedArray<int> innerRadius;
    private readonly AlignedArray<float> radialFraction;
    private readonly float inverseTwoSteps;

    /// <param name="firstNode">The position of the first row and column, in steps from the axis.</param>
    public PlaneGrid(int radii, double step, int firstNode)
    {
        Side = radii - firstNode;
        Length = Lanes.RoundUp(Side * Side);
        (InteriorStart, InteriorEnd) = (Side / Lanes.Count * Lanes.Count, Lanes.RoundUp(Side * (Side - 1)));
        inverseTwoSteps = (float)(0.5 / step);
        (innerRadius, radialFraction, Interior, InCircle) = (new(Length), new(Length), new(Length), new(Length));
        (DirectionY, DirectionZ) = (new(Length), new(Length));
        for (var node = 0; node < Side * Side; node++)
        {
            var (row, column) = Math.DivRem(node, Side);
            int y = column + firstNode, z = row + firstNode;
            var radius = Math.Sqrt(y * y + z * z);
            var clipped = Math.Min(radius, radii - 1);
            innerRadius.Span[node] = Math.Min((int)clipped, radii - 2);
            radialFraction.Span[node] = (float)(clipped - innerRadius.Span[node]);
            Interior.Span[node] = Lanes.Mask(Math.Min(row, column) > 0 && Math.Max(row, column) < Side - 1);
            InCircle.Span[node] = radius <= radii - 1 ? 1 : 0;
            DirectionY.Span[node] = (float)(y / Math.Max(radius, 1));
            DirectionZ.Span[node] = (float)(z / Math.Max(radius, 1));
        }
    }

    public int Side { get; }

    /// <summary>The node count, rounded up to whole vectors.</summary>
    public int Length { get; }

    /// <summary>Where the vectors that hold interior nodes start.</summary>
    public int InteriorStart { get; }

    /// <summary>Where they end.</summary>
    public int InteriorEnd { get; }

    /// <summary>The mask of the nodes inside the outer ring.</summary>
    public AlignedArray<float> Interior { get; }

    /// <summary>1 within the largest radius, 0 in the corners.</summary>
    public AlignedArray<float> InCircle { get; }

    /// <summary>y/r, and 0 on the axis.</summary>
    public AlignedArray<float> DirectionY { get; }

    /// <summary>z/r, and 0 on the axis.</summary>
    public AlignedArray<float> DirectionZ { get; }

    /// <summary>Interpolates a radial profile at every node; the corners take its last value.</summary>
    public void Sample(ReadOnlySpan<float> profile, float* destination)
    {
        fixed (float* table = profile)
        {
            for (var node = 0; node < Length; node += Width)
            {
                var inner = LaneInt.Load(innerRadius.Pointer + node);
                Lerp(Gather(table, inner), Gather(table + 1, inner), Load(radialFraction.Pointer + node)).Store(destination + node);
            }
        }
    }

    /// <summary>Writes the gradient measure of a whole field; the first and last rows are left as they are.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Gradient(float* field, float* destination)
    {
        var stencil = new Stencil(this);
        for (var node = InteriorStart; node < InteriorEnd; node += Width)
        {
            stencil.Gradient(field, node, out _, out _).Store(destination + node);
        }
    }

    /// <summary>
    /// The mean of a field around each radial node's circle, weighted as linear interpolation in radius would. The grid must be centred.
    /// </summary>
    public void AzimuthalMean(ReadOnlySpan<float> field, Span<float> profile, Span<float> weights)
    {
        profile.Clear();
        weights.Clear();

        // Nodes that mirror each other share a radius, and are taken eight at a time. Those on the mirrors come up more than once.
        for (int z = 0, axis = Side * Side / 2; z < profile.Length; z++)
        {
            for (var y = z; y < profile.Length && InCircle.Pointer[axis + z * Side + y] > 0; y++)
            {
                int node = z * Side + y, across = z * Side - y, turned = y * Side + z, back = y * Side - z;
                var mean = (field[axis + node] + field[axis - node] + (field[axis + across] + field[axis - across])
                    + (field[axis + turned] + field[axis - turned] + (field[axis + back] + field[axis - back]))) / 8;
                var (inner, nodes) = (innerRadius.Pointer[axis + node], y == 0 ? 1 : z == 0 || z == y ? 4 : 8);
                var outerWeight = nodes * radialFraction.Pointer[axis + node];
                profile[inner] += (nodes - outerWeight) * mean;
                profile[inner + 1] += outerWeight * mean;
                weights[inner] += nodes - outerWeight;
                weights[inner + 1] += outerWeight;
            }
        }

        for (var j = 0; j < profile.Length; j++)
        {
            profile[j] /= weights[j];
        }
    }

    /// <summary>What central differences need of the grid, in a form that a loop can keep in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly struct Stencil(PlaneGrid grid)
    {
        private readonly float* interior = grid.Interior.Pointer;
        private readonly float* directionY = grid.DirectionY.Pointer;
        private readonly float* directionZ = grid.DirectionZ.Pointer;
        private readonly nint side = grid.Side;
        private readonly float inverseTwoSteps = grid.inverseTwoSteps;

        /// <summary>The derivatives of a field at a vector of nodes, zero on the outer ring, and from them |∂/∂r| + |∂/∂θ|/r.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lane Gradient(float* field, nint node, out Lane alongY, out Lane alongZ)
        {
            var steepness = Differences(field, node, out alongY, out alongZ);
            alongY *= inverseTwoSteps;
            alongZ *= inverseTwoSteps;
            return steepness * inverseTwoSteps;
        }

        /// <summary>The same times two steps. What lies beyond the field is read, and need not be a number.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lane Differences(float* field, nint node, out Lane alongY, out Lane alongZ)
        {
            var isInterior = Load(interior + node);
            alongY = (Load(field + node + 1) - Load(field + node - 1)) & isInterior;
            alongZ = (Load(field + node + side) - Load(field + node - side)) & isInterior;
            Lane y = Load(directionY + node), z = Load(directionZ + node);
            return Abs(Fma(y, alongY, z * alongZ)) + Abs(Fnma(z, alongY, y * alongZ));
        }
    }
}
