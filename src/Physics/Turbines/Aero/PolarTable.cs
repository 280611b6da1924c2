using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Interpolation;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>Three cubics in the angle from <see cref="Lower"/>, valid up to but not at <see cref="Upper"/>.</summary>
internal struct PolarPiece
{
    public float Lower, Upper;
    public Vector3 C0, C1, C2, C3;
}

/// <summary>Up to three columns as piecewise polynomials in the angle of attack. A uniform index finds a piece without a search.</summary>
internal sealed class PolarTable
{
    private const int Bins = 1024;
    private const float Reach = 4;
    private readonly PolarPiece[] pieces;
    private readonly int[] index = new int[Bins];

    /// <param name="columns">Null stands for zeros.</param>
    public PolarTable(double[] angles, double[]?[] columns, bool cubic)
    {
        // The end values hold beyond the table, in a piece at each end that reaches half a turn.
        pieces = new PolarPiece[angles.Length + 1];
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            pieces[piece].Lower = piece == 0 ? Math.Min(-MathF.PI, (float)angles[0]) : (float)angles[piece - 1];
            pieces[piece].Upper = piece == angles.Length ? Math.Max(MathF.PI, (float)angles[^1]) : (float)angles[piece];
        }

        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column] is { } values)
            {
                Fit(column, angles, values, cubic && angles.Length > 2 ? CubicSpline.InterpolateNaturalSorted(angles, values) : null);
            }
        }

        for (int bin = 1, piece = 0; bin < Bins; bin++)
        {
            while (piece < angles.Length && pieces[piece].Upper <= (bin - 0.01f) * (2 * Reach / Bins) - Reach)
            {
                piece++;
            }

            index[bin] = piece;
        }
    }

    /// <summary>Whether a piece holds an angle as it is.</summary>
    [MethodImpl(Inline)]
    public bool Covers(float angle) => angle >= pieces[0].Lower && angle < pieces[^1].Upper;

    /// <summary>The piece that holds such an angle, or one in [−π, π].</summary>
    [MethodImpl(Inline)]
    public ref readonly PolarPiece Find(float angle)
    {
        int piece = index[float.ConvertToIntegerNative<int>((angle + Reach) * (Bins / (2 * Reach))) & (Bins - 1)];

        // The first step is as likely as not, so it is taken without a branch.
        piece = Math.Min(piece + (angle >= pieces[piece].Upper ? 1 : 0), pieces.Length - 1);
        while (angle >= pieces[piece].Upper && piece < pieces.Length - 1)
        {
            piece++;
        }

        return ref pieces[piece];
    }

    private void Fit(int column, double[] angles, double[] values, CubicSpline? spline)
    {
        pieces[0].C0[column] = (float)values[0];
        for (int row = 0; row < angles.Length; row++)
        {
            ref PolarPiece piece = ref pieces[row + 1];
            piece.C0[column] = (float)values[row];
            if (row + 1 < angles.Length)
            {
                double width = angles[row + 1] - angles[row];
                (double left, double right) = (spline?.Differentiate2(angles[row]) ?? 0, spline?.Differentiate2(angles[row + 1]) ?? 0);
                piece.C1[column] = (float)((values[row + 1] - values[row]) / width - width * (2 * left + right) / 6);
                (piece.C2[column], piece.C3[column]) = ((float)(left / 2), (float)((right - left) / (6 * width)));
            }
        }
    }
}
