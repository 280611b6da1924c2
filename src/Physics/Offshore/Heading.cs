using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore;

/// <summary>A turn about the vertical through a turbine's origin, from +x towards +y.</summary>
public readonly struct Heading
{
    private readonly double sin, cos;

    /// <summary>Takes the angle (rad).</summary>
    public Heading(double angle) => (sin, cos) = Math.SinCos(angle);

    internal bool IsZero => sin == 0 && cos == 1;

    /// <summary>The equivalent angle (rad) between −π and π.</summary>
    public static double Wrap(double angle) => Math.IEEERemainder(angle, Math.Tau);

    /// <summary>A vector, turned.</summary>
    public Vec3 Turn(Vec3 vector) => new(cos * vector.X - sin * vector.Y, sin * vector.X + cos * vector.Y, vector.Z);

    /// <summary>The same motion of a platform whose undisplaced points are given at this heading.</summary>
    internal PlatformMotion AsDisplacedFromHere(in PlatformMotion motion)
    {
        var reference = Turn(motion.Reference);
        return motion with
        {
            Reference = reference,
            Displacement = motion.Displacement with { Linear = motion.Reference + motion.Displacement.Linear - reference },
            AxisX = cos * motion.AxisX - sin * motion.AxisY,
            AxisY = sin * motion.AxisX + cos * motion.AxisY,
        };
    }

    /// <summary>A run of forces and moments, three components each, turned.</summary>
    internal Complex[] TurnLoads(Complex[] loads)
    {
        Complex[] turned = [.. loads];
        for (var x = 0; x < turned.Length; x += 3)
        {
            TurnPair(ref turned[x], ref turned[x + 1]);
        }

        return turned;
    }

    /// <summary>R M Rᵀ for each of a run of 6 × 6 matrices.</summary>
    internal double[] TurnMatrices(double[] matrices)
    {
        double[] turned = [.. matrices];
        for (var x = 0; x < turned.Length && !IsZero; x += 3)
        {
            TurnPair(ref turned[x], ref turned[x + 1]);
        }

        // The same down the columns: the rows for x and y stand first in each half of a matrix.
        for (var half = 0; half < turned.Length && !IsZero; half += 18)
        {
            for (var x = half; x < half + 6; x++)
            {
                TurnPair(ref turned[x], ref turned[x + 6]);
            }
        }

        return turned;
    }

    private void TurnPair<T>(ref T x, ref T y) where T : INumberBase<T>
    {
        var (s, c) = (T.CreateChecked(sin), T.CreateChecked(cos));
        (x, y) = (c * x - s * y, s * x + c * y);
    }
}
