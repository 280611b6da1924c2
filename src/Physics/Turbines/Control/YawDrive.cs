namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>A drive that turns at one rate.</summary>
internal static class YawDrive
{
    /// <summary>The angle (rad) and its rate after one step towards a heading, the shorter way round.</summary>
    public static (double Angle, double Rate) Turn(double angle, double heading, double rate, double step)
    {
        double travel = Math.Clamp(Math.IEEERemainder(heading - angle, Math.Tau), -rate * step, rate * step);
        return (angle + travel, travel / step);
    }
}
