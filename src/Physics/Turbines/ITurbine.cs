using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// One running turbine, of any kind. It works in its own coordinates: parallel to the farm's, with the origin at its position.
/// It writes its own output rows. Disposing it ends its controller.
/// </summary>
public interface ITurbine : IDisposable
{
    /// <summary>Computes the solution at t = 0. Not called on a turbine that is restored instead.</summary>
    void Start(ITurbineWind wind);

    /// <summary>Takes a number of time steps. The result does not depend on how a stretch of time is cut into calls.</summary>
    void Advance(int steps, ITurbineWind wind);

    /// <summary>Writes what the wake needs of the rotor at the present instant.</summary>
    void ReadRotor(RotorState destination);

    /// <summary>Why the turbine cannot obey a command, and what to change; null if it can. Asking changes nothing.</summary>
    string? Refusal(in TurbineCommand command);

    /// <summary>Takes a command, which acts from the next step on, through the turbine's actuators and within their limits.</summary>
    /// <exception cref="ArgumentException">There is a <see cref="Refusal"/>. Nothing has changed then.</exception>
    void Command(in TurbineCommand command);

    /// <summary>
    /// Any channel of this turbine, whether its table lists it or not, by a name in any letter case; null if there is none. It can be
    /// read, without allocating, whenever the turbine has been started or restored and is not advancing.
    /// </summary>
    TurbineChannel? FindChannel(string name);

    /// <summary>Saves the whole state, commands included, or restores it in place: into a new turbine, or one that has run on.</summary>
    void Sync(StateArchive archive);
}

/// <summary>The wind that a turbine sees: ambient wind plus the other turbines' wakes.</summary>
public interface ITurbineWind
{
    /// <summary>
    /// Samples the wind (m/s) at points in the turbine's coordinates, at a time within the current low-resolution step.
    /// All spans have one length, a multiple of 16: pad with copies of a real point. A point outside the box is a model failure.
    /// </summary>
    void Sample(
        double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w);

    /// <summary>Samples the wind at one point.</summary>
    Vec3 Sample(double time, Vec3 point);
}
