using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Dampers;

/// <summary>The body that a damper rides on, and whose axes it turns with.</summary>
public enum Carrier
{
    /// <summary>The nacelle; places count from the tower top.</summary>
    Nacelle,

    /// <summary>The tower's section at the damper's height; places count from the tower's base.</summary>
    Tower,

    /// <summary>The rigid platform; places count from its reference point.</summary>
    Platform,
}

/// <summary>A passive damper: masses that share one rest point (m).</summary>
public sealed record DamperParameters(Carrier Carrier, Vec3 Point, TunedMass[] Masses);

/// <summary>A point mass (kg) that is sprung along some of its carrier's axes, and held rigidly along the others.</summary>
/// <param name="Start">Its displacement from the rest point at the start, where it is at rest (m).</param>
/// <param name="Springs">One for each of x, y and z; null where the mass is held.</param>
public sealed record TunedMass(double Mass, Vec3 Start, Suspension?[] Springs)
{
    /// <summary>Whether it stays at its start. Its springs still pull on the carrier, and it has no inertia along them.</summary>
    public bool IsParked { get; init; }

    /// <summary>Whether the carrier is spared the moment about z that comes of the displacement, as it is before OpenFAST 5.0.</summary>
    public bool OmitsTwist { get; init; }

    /// <summary>A bound on the modulus of its eigenvalues on a carrier at rest, stops included (1/s).</summary>
    public double FastestRate => IsParked ? 0 : Springs.Max(spring => spring?.FastestRate(Mass) ?? 0);
}
