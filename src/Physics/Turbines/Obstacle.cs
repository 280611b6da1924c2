namespace ClusterFarm.Physics.Turbines;

/// <summary>What keeps a turbine from obeying a command. Whoever read its files knows which input would remove each.</summary>
/// <param name="Reason">A clause about the turbine.</param>
public sealed record Obstacle(string Reason)
{
    /// <summary>Any command needs a controller.</summary>
    public static Obstacle NoController { get; } = new("it has no controller to take commands");

    /// <summary>The nacelle is locked.</summary>
    public static Obstacle FixedYaw { get; } = new("it cannot yaw, since its nacelle is fixed");

    /// <summary>The nacelle swings freely.</summary>
    public static Obstacle NoYawSpring { get; } = new("it cannot yaw, since no spring joins its nacelle to the yaw drive");

    /// <summary>The yaw drive's rate is zero.</summary>
    public static Obstacle NoYawRate { get; } = new("it cannot yaw, since its yaw drive has a rate of zero");

    /// <summary>A controller library has the yaw drive.</summary>
    public static Obstacle LibraryYaws { get; } = new("it cannot be yawed, since its controller library steers the nacelle");

    /// <summary>A controller library has the pitch or the generator.</summary>
    public static Obstacle LibraryRegulates { get; } =
        new("it takes no power limit, pitch offset or stop, since its controller library sets pitch or torque");

    /// <summary>The pitch drive's rate is zero.</summary>
    public static Obstacle NoPitchRate { get; } = new("it takes no pitch offset or stop, since its pitch drive has a rate of zero");

    /// <summary>A prescribed manoeuvre has taken the blades over.</summary>
    public static Obstacle PitchManoeuvre { get; } =
        new("it takes no power limit, pitch offset or stop, since a pitch manoeuvre has taken over its blades");

    /// <summary>Nothing would shed the power that the generator no longer takes.</summary>
    public static Obstacle NoRegulator { get; } = new("it takes no power limit, since no pitch regulator would shed the surplus");

    /// <summary>The generator's torque follows from its speed alone.</summary>
    public static Obstacle FixedTorqueLaw { get; } =
        new("it takes no power limit, since its induction generator's torque cannot be set and its pitch regulates speed");

    /// <summary>The rotor's speed is prescribed.</summary>
    public static Obstacle FixedSpeed { get; } = new("it takes no power limit or stop, since its rotor turns at a fixed speed");

    /// <summary>A disk's coefficients do not cover the pitch that the command needs.</summary>
    public static Obstacle PitchBeyondTable { get; } = new("its table of coefficients does not cover the pitch that this command needs");

    /// <summary>A curve turbine has nothing to pitch.</summary>
    public static Obstacle NoBlades { get; } =
        new("it takes no pitch offset, since it is only a pair of curves; use a power limit, or a turbine with blades");

    /// <summary>The reason, and what to do about it.</summary>
    public string With(string remedy) => $"{Reason}; {remedy}";
}
