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

    /// <summary>The face to which planes here are pushed: ±1, ±2, ±3 for x, y, z, or 0. See <see cref="DomainExits"/>.</summary>
    public long ExitFace;
}
