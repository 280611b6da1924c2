using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// How planes leave the low-resolution domain. From release 4.2 on FAST.Farm pushes a plane that is outside further out, and marks its
/// slot for good, so that every later plane is pushed from there too: one downdraught sends a whole wake into the ground. Here a mark
/// holds only for planes that are leaving anyway, in the margin between the last turbine and the face. There it keeps FAST.Farm's numbers.
/// </summary>
/// <param name="turbines">A box around all high-resolution boxes.</param>
public sealed class DomainExits(Grid domain, BoundingBox turbines, DepartedPlaneRule rule)
{
    /// <summary>
    /// The margin is at most this share of the way from a rotor to the face. A wake's front marks the first slot, and moves with the free
    /// wind; the planes behind it are up to a third slower.
    /// </summary>
    private const double MarginShare = 1.0 / 3;

    /// <summary>The first face, in the order −x, +x, −y, +y, −z, +z, beyond which a point lies; 0 inside.</summary>
    internal int FaceBeyond(Vec3 point)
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

    /// <summary>Whether all of the domain lies behind a plane.</summary>
    internal bool IsPast(in PlaneState plane) => new BoundingBox(domain.Origin, domain.End).Along(plane.Normal, plane.Centre).High < 0;

    /// <summary>Renews a slot's mark for the plane in it, and sets its velocity if the plane is pushed.</summary>
    /// <param name="rotor">Where the wake begins (m).</param>
    /// <param name="farmWind">The mean wind at the rotors (m/s) if there is wake-added turbulence, and else zero.</param>
    internal void Steer(ref WakeSlot slot, in PlaneState plane, Vec3 rotor, Vec3 farmWind, double timeStep)
    {
        if (rule == DepartedPlaneRule.Stall)
        {
            return;
        }

        if (slot.ExitFace == 0 || !IsInMargin((int)slot.ExitFace, plane.Centre, rotor))
        {
            // What pushed the plane before towards another face is no drift for this one.
            slot.Velocity = slot.ExitFace == 0 ? slot.Velocity : default;
            slot.ExitFace = FaceBeyond(plane.Centre);
        }

        if (slot.ExitFace != 0)
        {
            slot.Velocity = Push((int)slot.ExitFace, plane, slot.Velocity, farmWind, timeStep);
        }
    }

    private bool IsInMargin(int face, Vec3 centre, Vec3 rotor)
    {
        var (axis, side) = (Math.Abs(face) - 1, Math.Sign(face));
        var edge = (side > 0 ? domain.End : domain.Origin)[axis];
        var lastTurbine = (side > 0 ? turbines.Max : turbines.Min)[axis];
        var margin = Math.Min(MarginShare * side * (edge - rotor[axis]), side * (edge - lastTurbine));
        return side * (edge - centre[axis]) < Math.Max(margin, 0);
    }

    /// <summary>The velocity that takes a plane halfway, each step, to one wake diameter beyond a face.</summary>
    private Vec3 Push(int face, in PlaneState plane, Vec3 lastVelocity, Vec3 farmWind, double timeStep)
    {
        var axis = Math.Abs(face) - 1;
        var normal = axis == 0 ? Vec3.UnitX : axis == 1 ? Vec3.UnitY : Vec3.UnitZ;
        var target = face > 0 ? domain.End[axis] + plane.WakeDiameter : domain.Origin[axis] - plane.WakeDiameter;
        var drift = farmWind - farmWind[axis] * normal;
        if (rule == DepartedPlaneRule.PushAndDrift)
        {
            // Release 5.0 adds the farm's wind again at every step. That stops here before the drift outruns the wind.
            var last = lastVelocity - lastVelocity[axis] * normal;
            drift = (last + drift).Length <= farmWind.Length ? last + drift : last;
        }

        return drift + (farmWind[axis] + (target - plane.Centre[axis]) / (2 * timeStep)) * normal;
    }
}
