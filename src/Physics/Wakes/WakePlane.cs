using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>A wake plane: where it is, what it carries from the rotor, and its deficit.</summary>
internal sealed class WakePlane(int valueCount, int diagnosticCount)
{
    public PlaneState State;

    /// <summary>Whether a younger plane has caught up with it, and was given up for it.</summary>
    public bool WasOvertaken;

    /// <summary>The deficit, laid out as <see cref="PlaneLayout"/> says.</summary>
    public AlignedArray<float> Values { get; } = new(valueCount);

    /// <summary>What the last march found on its way, kept only for output.</summary>
    public float[] Diagnostics { get; } = new float[diagnosticCount];

    /// <summary>Whether it is being pushed out of the domain; found anew at each level.</summary>
    public bool IsLeaving { get; set; }

    public void CopyFrom(WakePlane other)
    {
        (State, WasOvertaken, IsLeaving) = (other.State, other.WasOvertaken, other.IsLeaving);
        other.Values.Span.CopyTo(Values.Span);
        other.Diagnostics.CopyTo(Diagnostics, 0);
    }
}

/// <summary>The scalars of a wake plane, in SI units and radians. The layout is part of the checkpoint format.</summary>
internal struct PlaneState
{
    public Vec3 Centre;
    public Vec3 Normal;

    /// <summary>The distance travelled from the rotor.</summary>
    public double Distance;

    // Filtered at the rotor when the plane was shed.
    public double AmbientSpeed;
    public double TurbulenceIntensity;
    public double RotorDiameter;
    public double YawError;

    public double WakeDiameter;

    /// <summary>The least axial deficit on the plane.</summary>
    public double DeepestDeficit;

    /// <summary>The cross-flow of a Cartesian plane only decays, so it is stored as shed, times this factor.</summary>
    public double CrossFlowScale;

    /// <summary>The largest squared cross-flow speed as shed.</summary>
    public double CrossFlowPeak;

    /// <summary>The ambient eddy viscosity of the last march.</summary>
    public double AmbientViscosity;
}
