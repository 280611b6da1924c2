using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The cross-flow behind a skewed rotor: an elliptic sheet of Lamb-Oseen vortices (Branlard, Martínez-Tossas and Jonkman, equations
/// 18 to 21). The quadrature is FAST.Farm's, which leaves out the first vortex and so keeps a small net circulation.
/// </summary>
internal sealed unsafe class CrossFlow(WakeParameters parameters)
{
    private readonly int side = 2 * parameters.Radii - 1;
    private readonly int rowLength = RoundUp(2 * parameters.Radii - 1);

    // For each vortex: the offsets from it and their Gaussian factors, along y and then along z.
    private readonly AlignedArray<float> tables = new(4 * parameters.Curl.Vortices * RoundUp(2 * parameters.Radii - 1));
    private readonly float[] strengths = new float[parameters.Curl.Vortices];
    private readonly AlignedArray<float> row = new(2 * RoundUp(2 * parameters.Radii - 1));

    /// <summary>Writes the lateral and vertical velocity (m/s) on a plane's grid.</summary>
    public void Write(double circulation, double azimuth, double rotorDiameter, float* lateral, float* vertical)
    {
        var vortices = Tabulate(circulation, azimuth, rotorDiameter);
        for (var k = 0; k < side; k++)
        {
            for (var i = 0; i < side; i += Count)
            {
                Vector512<float> v = default, w = default;
                var table = tables.Pointer;
                for (var m = 0; m < vortices; m++, table += 4 * rowLength)
                {
                    var y = Vector512.Load(table + i);
                    var z = table[2 * rowLength + k];
                    var core = Fma(Vector512.Load(table + rowLength + i), All(-table[3 * rowLength + k]), Vector512<float>.One);
                    var spin = core * strengths[m] / Fma(y, y, All(z * z + 1e-5f));
                    v = Fma(spin, All(z), v);
                    w = Fma(spin, y, w);
                }

                v.Store(row.Pointer + i);
                (-w).Store(row.Pointer + rowLength + i);
            }

            row.Span[..side].CopyTo(new Span<float>(lateral + k * side, side));
            row.Span.Slice(rowLength, side).CopyTo(new Span<float>(vertical + k * side, side));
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
        for (var i = 0; i < side; i += Count)
        {
            var offset = Fma(Vector512<float>.Indices + All(i + 1 - parameters.Radii), All((float)parameters.RadialStep), All(shift));
            offset.Store(table + i);
            Vector512.Exp(Vector512.MaxNative(offset * offset * sharpness, All(-30))).Store(table + rowLength + i);
        }
    }
}
