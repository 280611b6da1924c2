using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Control;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>
/// A rigid turbine whose only motions are its rotor's and its nacelle's: OpenFAST's Simplified ElastoDyn. SI units, radians.
/// </summary>
public sealed record RigidMachine
{
    /// <summary>Whether the rotor's speed follows the torques; if not, it is fixed.</summary>
    public required bool SpeedIsFree { get; init; }

    /// <summary>Whether the nacelle follows the controller's yaw command.</summary>
    public required bool FollowsYawCommand { get; init; }

    /// <summary>The azimuth, rotor speed, pitch and yaw at t = 0.</summary>
    public required (double Azimuth, double Speed, double Pitch, double Yaw) Initial { get; init; }

    /// <summary>The fixed lean of the whole machine, downwind, about its base.</summary>
    public double Lean { get; init; }

    /// <summary>The height at which the shaft crosses the yaw axis.</summary>
    public required double ShaftHeight { get; init; }

    /// <summary>The distance downwind along the shaft from there to the apex.</summary>
    public required double Overhang { get; init; }

    /// <summary>The shaft's tilt; negative lifts an upwind hub.</summary>
    public double Tilt { get; init; }

    /// <summary>The rotor's inertia about the shaft.</summary>
    public required double RotorInertia { get; init; }

    /// <summary>The generator's inertia about the fast shaft.</summary>
    public required double GeneratorInertia { get; init; }

    /// <summary>The generator's speed over the rotor's.</summary>
    public required double GearRatio { get; init; }

    /// <summary>The whole drivetrain's inertia about the slow shaft.</summary>
    public double Inertia => RotorInertia + GearRatio * GearRatio * GeneratorInertia;

    /// <summary>What keeps it from taking yaw commands under a given control; null if nothing.</summary>
    public Obstacle? YawObstacle(ControlParameters? control) =>
        !FollowsYawCommand ? Obstacle.FixedYaw : control is null ? Obstacle.NoController : control.Yaw.Obstacle;

    /// <summary>The hub at an azimuth, a yaw angle and a yaw rate.</summary>
    public HubMotion Hub(double azimuth, double yaw, double yawRate)
    {
        var ((leanSine, leanCosine), (yawSine, yawCosine)) = (Math.SinCos(Lean), Math.SinCos(yaw));
        var ((tiltSine, tiltCosine), (sine, cosine)) = (Math.SinCos(Tilt), Math.SinCos(azimuth));
        Vec3 tower = new(leanSine, 0, leanCosine), nacelle = new(yawCosine * leanCosine, yawSine, -yawCosine * leanSine);
        var (shaft, left) = (tiltCosine * nacelle + tiltSine * tower, tower.Cross(nacelle));
        var up = shaft.Cross(left);
        return new(
            ShaftHeight * tower + Overhang * shaft, yawRate * Overhang * tiltCosine * left, shaft,
            cosine * left + sine * up, cosine * up - sine * left);
    }
}
