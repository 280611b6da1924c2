using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.FarmControl;

/// <summary>How turbines follow the wind.</summary>
/// <param name="Time">The time constant of the wind vane's filter (s).</param>
/// <param name="Band">The yaw error (rad) that is put up with for that long.</param>
public sealed record FollowingParameters(double Time, double Band);

/// <summary>
/// Keeps one turbine facing the wind as real ones do, with a yaw drive that mostly rests. It filters the wind at the rotor, adds up
/// the error over time, and turns when the sum is large: soon for a large error, and in the end for any that lasts.
/// </summary>
public sealed class WindFollower(FollowingParameters parameters)
{
    private Vec3 wind;
    private double heading, errorSum;
    private bool hasStarted, isOff, mustTurn;

    /// <summary>Leaves the yaw to an operator.</summary>
    public void Suspend() => isOff = true;

    /// <summary>Takes the yaw back, and turns at the next step.</summary>
    public void Resume() => (mustTurn, isOff) = (mustTurn || isOff, false);

    /// <summary>Takes one step (s), and returns the heading to turn to (rad), if it is time to.</summary>
    /// <param name="axis">The rotor's axis.</param>
    /// <param name="relativeWind">The wind that it meets (m/s).</param>
    public double? Step(Vec3 axis, Vec3 relativeWind, double step)
    {
        if (!hasStarted)
        {
            (hasStarted, wind, heading) = (true, relativeWind, Math.Atan2(axis.Y, axis.X));
        }

        wind = Vec3.Lerp(relativeWind, wind, Math.Exp(-step / parameters.Time));
        if (isOff || double.Hypot(wind.X, wind.Y) < Tolerances.Negligible)
        {
            return null;
        }

        var direction = Math.Atan2(wind.Y, wind.X);
        errorSum += step * Math.IEEERemainder(direction - heading, Math.Tau);
        if (!mustTurn && Math.Abs(errorSum) < parameters.Band * parameters.Time)
        {
            return null;
        }

        (heading, errorSum, mustTurn) = (direction, 0, false);
        return heading;
    }

    /// <summary>Saves or restores the state.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("vane", ref wind);
        archive.Sync("heading", ref heading);
        archive.Sync("summed yaw error", ref errorSum);
        archive.Sync("vane has started", ref hasStarted);
        archive.Sync("following is off", ref isOff);
        archive.Sync("must turn", ref mustTurn);
    }
}
