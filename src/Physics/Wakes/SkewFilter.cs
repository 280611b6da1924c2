using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// Low-pass filters the skew angle and its azimuth as one rotation, by blending rotation vectors. Two scalar filters would swing
/// through half a turn whenever the azimuth wraps.
/// </summary>
internal static class SkewFilter
{
    /// <summary>The angles (rad) after one step that keeps a share <paramref name="keep"/> of the state.</summary>
    public static (double Azimuth, double Skew) Step((double Azimuth, double Skew) state, (double Azimuth, double Skew) input, double keep)
    {
        var from = RotationVector(state.Azimuth, state.Skew);
        var to = RotationVector(input.Azimuth, input.Skew);
        if (to.Length > 1e-12)
        {
            // Of the vectors that give the same rotation, whole turns apart, take the nearest.
            var axis = to.Normalized();
            to += Math.Tau * Math.Round((from.Dot(axis) - to.Length) / Math.Tau) * axis;
        }

        var blend = Vec3.Lerp(to, from, keep);
        var angle = blend.Length;
        if (angle < 1e-12)
        {
            return (0, 0);
        }

        // Back to the two angles through the quaternion; the third Euler angle is dropped.
        var w = Math.Cos(angle / 2);
        var (x, y, z) = Math.Sin(angle / 2) / angle * blend;
        var skew = Math.Atan2(2 * (w * z - x * y), 1 - 2 * (y * y + z * z));
        var (sin, cos) = Math.SinCos(skew);
        var azimuth = Math.Atan2(
            2 * (x * z - w * y) * sin + 2 * (y * z + w * x) * cos,
            2 * (x * y + w * z) * sin + (1 - 2 * (x * x + z * z)) * cos);
        return (azimuth, skew);
    }

    /// <summary>The rotation vector of a turn by the azimuth about x, then by the skew about the new z.</summary>
    private static Vec3 RotationVector(double azimuth, double skew)
    {
        var (sinAzimuth, cosAzimuth) = Math.SinCos(azimuth / 2);
        var (sinSkew, cosSkew) = Math.SinCos(skew / 2);
        var w = cosAzimuth * cosSkew;
        var vector = new Vec3(sinAzimuth * cosSkew, -sinAzimuth * sinSkew, cosAzimuth * sinSkew);
        var sine = vector.Length;
        return sine < 1e-12 ? default : Math.CopySign(2 * Math.Atan2(sine, Math.Abs(w)) / sine, w) * vector;
    }
}
