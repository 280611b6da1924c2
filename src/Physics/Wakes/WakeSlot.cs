using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// What belongs to a position in a wake, counted from the rotor, rather than to the plane that is passing through it.
/// The layout is part of the checkpoint format.
/// </summary>
internal struct WakeSlot
{
    /// <summary>The velocity of the plane here (m/s).</summary>
    public Vec3 Velocity;

    public Vec3 FilteredVelocity;

    /// <summary>The first face through which a plane here was found outside the domain: ±1, ±2, ±3 for x, y, z, or 0.</summary>
    public long ExitFace;

    /// <summary>The first face, in the order −x, +x, −y, +y, −z, +z, beyond which a point lies; 0 inside.</summary>
    public static int FaceBeyond(Grid domain, Vec3 point)
    {
        var end = domain.End;
        for (var axis = 0; axis < 3; axis++)
        {
            if (point[axis] < domain.Origin[axis] || point[axis] > end[axis])
            {
                return point[axis] < domain.Origin[axis] ? -1 - axis : 1 + axis;
            }
        }

        return 0;
    }

    /// <summary>Sets the velocity that takes a plane halfway, each step, to one wake diameter beyond the exit face.</summary>
    public void Push(in PlaneState plane, Grid domain, DepartedPlaneRule rule, Vec3 farmWind, double timeStep)
    {
        var axis = (int)Math.Abs(ExitFace) - 1;
        var normal = axis == 0 ? Vec3.UnitX : axis == 1 ? Vec3.UnitY : Vec3.UnitZ;
        var target = ExitFace > 0 ? domain.End[axis] + plane.WakeDiameter : domain.Origin[axis] - plane.WakeDiameter;
        var alongFace = rule == DepartedPlaneRule.PushAndDrift ? Velocity - Velocity[axis] * normal : default;
        Velocity = alongFace + farmWind + (target - plane.Centre[axis]) / (2 * timeStep) * normal;
    }
}
