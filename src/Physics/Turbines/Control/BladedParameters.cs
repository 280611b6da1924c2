namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>How a platform's rotation by θ about an axis n becomes three records. For small angles each is roll, pitch and yaw.</summary>
public enum RotationMeasure
{
    /// <summary>tan θ · n.</summary>
    Tangent,

    /// <summary>2 sin(θ/2) · n.</summary>
    Chord,
}

/// <summary>How a Bladed-style controller library is called.</summary>
/// <param name="Interval">The turbine's steps between calls.</param>
/// <param name="Ramp">Whether pitch and aerofoil commands go linearly to a new demand during the following interval.</param>
/// <param name="CutOff">The corner frequency of the filter on the pitch demand (Hz).</param>
/// <param name="North">The yaw at which the upwind end points north (rad).</param>
/// <param name="Records">The records of the swap array that never change, numbered from 1.</param>
/// <param name="FilterStartsAtZero">Whether the filter starts from no pitch, as in release 5.0, rather than from the blades'.</param>
public sealed record BladedParameters(
    int Interval, bool Ramp, double CutOff, double North, bool IndividualPitch, RotationMeasure PlatformRotation,
    (int Record, float Value)[] Records, bool FilterStartsAtZero = false);
