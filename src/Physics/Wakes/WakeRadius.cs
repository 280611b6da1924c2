namespace ClusterFarm.Physics.Wakes;

/// <summary>The edge of a wake by methods 2 to 4 of equation 4.239.</summary>
internal static class WakeRadius
{
    /// <summary>The outermost radius, in radial steps, at which the method's criterion is met; 0 if it never is.</summary>
    /// <param name="deficit">The axial deficit (m/s). It is overwritten.</param>
    public static double InSteps(WakeDiameterMethod method, double fraction, Span<float> deficit, double ambientSpeed)
    {
        var target = (fraction - 1) * ambientSpeed;
        if (method != WakeDiameterMethod.Velocity)
        {
            double flux = 0, previous = 0;
            for (var j = 0; j < deficit.Length; j++)
            {
                var ring = j * (method == WakeDiameterMethod.MassFlux ? deficit[j] : deficit[j] * deficit[j]);
                flux += ring + previous;
                previous = ring;
                deficit[j] = (float)flux;
            }

            target = fraction * flux;
        }

        for (var j = deficit.Length - 2; j >= 0; j--)
        {
            if (deficit[j] >= target != deficit[j + 1] >= target)
            {
                return j + (target - deficit[j]) / ((double)deficit[j + 1] - deficit[j]);
            }
        }

        return 0;
    }
}
