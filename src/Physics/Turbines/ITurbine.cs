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

    /// <summary>Saves the whole state, or restores it into a turbine that was just created.</summary>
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
