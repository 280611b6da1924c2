using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The cross-flow behind a skewed rotor: an elliptic sheet of Lamb-Oseen vortices (Branlard, Martínez-Tossas and Jonkman, equations
/// 18 to 21). The quadrature is FAST.Farm's, which leaves out the first vortex and so keeps a small net circulation.
/// </summary>
internal sealed unsafe class CrossFlow(WakeParameters parameters)
{
    /// <summary>Added to the squared distance from a vortex (m²), so that a node on its axis has no velocity from it.</summary>
    private const float CoreSquare = 1e-5f;

    /// <summary>A Gaussian below the exponential of this is lost when it is taken from 1 in single precision.</summary>
    private const float LeastExponent = -18;

    private readonly int side = 2 * parameters.Radii - 1;
    private readonly int rowLength = Lanes.RoundUp(2 * parameters.Radii - 1);

    // For each vortex: the offsets from it and their Gaussian factors, along y and then along z.
    private readonly AlignedArray<float> tables = new(4 * parameters.Curl.Vortices * Lanes.RoundUp(2 * parameters.Radii - 1));
    private readonly float[] strengths = new float[parameters.Curl.Vortices];
    private readonly AlignedArray<float> row = new(2 * Lanes.RoundUp(2 * parameters.Radii - 1));

    /// <summary>Writes the lateral and vertical velocity (m/s) on a plane's grid.</summary>
    public void Write(double circulation, double azimuth, double rotorDiameter, float* lateral, float* vertical)
    {
        var vortices = Tabulate(circulation, azimuth, rotorDiameter);
        float* v = row.Pointer, minusW = v + rowLength;

        // All vortices but the last are pairs of opposite sense, whose flow is the same at opposite nodes.
        for (var k = 0; k <= side / 2; k++)
        {
            row.Span.Clear();
            AddToRow(k, 0, vortices - 1);
            for (int i = 0, node = k * side, opposite = side * side - 1 - node; i < side && node <= opposite; i++, node++, opposite--)
            {
                (lateral[node], vertical[node]) = (lateral[opposite], vertical[opposite]) = (v[i], -minusW[i]);
            }
        }

        for (var k = 0; k < side && vortices > 0; k++)
        {
            row.Span.Clear();
            AddToRow(k, vortices - 1, vortices);
            for (var i = 0; i < side; i++)
            {
                lateral[k * side + i] += v[i];
                vertical[k * side + i] -= minusW[i];
            }
        }
    }

    /// <summary>Adds a range of vortices to one row of nodes: v, and then −w.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void AddToRow(int k, int start, int end)
    {
        nint length = rowLength, nodes = side;
        float* v = row.Pointer, minusW = v + length, table = tables.Pointer + 4 * start * length;
        for (var m = start; m < end; m++, table += 4 * length)
        {
            var height = table[2 * length + k];
            Lane z = height, squaredZ = height * height + CoreSquare, gaussianZ = -table[3 * length + k], strength = strengths[m];
            for (nint i = 0; i < nodes; i += Width)
            {
                var y = Load(table + i);
                var spin = Fma(Load(table + length + i), gaussianZ, 1) * strength / Fma(y, y, squaredZ);
                Fma(spin, z, Load(v + i)).Store(v + i);
                Fma(spin, y, Load(minusW + i)).Store(minusW + i);
            }
        }
    }

    /// <summary>The Gaussian core separates in y and z, so a vortex needs two rows of exponentials, not a grid of them.</summary>
    private int Tabulate(double circulation, double azimuth, double rotorDiameter)
    {
        var total = parameters.Curl.Vortices;
        var width = parameters.Curl.VortexWidth * rotorDiameter;
        var sharpness = (float)(-1 / Math.Max(width * width, 1e-12));
        var (sin, cos) = Math.SinCos(azimuth);
        for (var m = 0; m < total - 2; m++)
        {
            var along = 2.0 * (m + 2) / total - 1;
            strengths[m] = (float)(circulation * along * 2 / total / Math.Sqrt(1 - along * along) / Math.Tau);
            var table = tables.Pointer + 4 * m * rowLength;
            TabulateAxis(table, (float)(along * rotorDiameter / 2 * sin), sharpness);
            TabulateAxis(table + 2 * rowLength, (float)(-along * rotorDiameter / 2 * cos), sharpness);
        }

        return total - 2;
    }

    private void TabulateAxis(float* table, float shift, float sharpness)
    {
        for (var i = 0; i < side; i += Width)
        {
            var offset = Fma(Indices + (i + 1 - parameters.Radii), (float)parameters.RadialStep, shift);
            offset.Store(table + i);
            var exponent = offset * offset * sharpness;
            var isInCore = exponent > LeastExponent;
            (Any(isInCore) ? Exp(exponent & isInCore) & isInCore : 0).Store(table + rowLength + i);
        }
    }
}
