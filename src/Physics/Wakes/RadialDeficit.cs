using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>What all models share whose planes hold radial profiles.</summary>
internal abstract unsafe class RadialDeficit : MarchedDeficit
{
    private readonly int radii;
    private readonly PlaneGrid? quadrant;
    private readonly AlignedArray<float> quadrantDeficit;
    private readonly AlignedArray<float> quadrantGradient;

    private protected RadialDeficit(WakeParameters parameters) : base(parameters)
    {
        radii = parameters.Radii;
        quadrant = Layout.HasAmplitude ? new(radii, parameters.RadialStep, Layout.FirstNode) : null;
        (quadrantDeficit, quadrantGradient) = (new(quadrant?.Length ?? 0), new(quadrant?.Length ?? 0));
    }

    internal override void SetAmplitude(WakePlane plane, double fade, double rotorDiameter, bool slotWasHeld)
    {
        quadrant!.Sample(plane.Values.Span, quadrantDeficit.Pointer);
        quadrant.Gradient(quadrantDeficit.Pointer, quadrantGradient.Pointer);
        WriteAmplitude(plane, quadrantDeficit.Pointer, quadrantGradient.Pointer, fade, rotorDiameter);
    }

    internal override void ReadProfile(WakeProfile kind, WakePlane plane, WakePlane? marched, double rotorSpeed, Span<float> destination)
    {
        if (kind is WakeProfile.AxialDeficit or WakeProfile.RadialDeficit)
        {
            plane.Values.Span.Slice(kind == WakeProfile.AxialDeficit ? 0 : Layout.ProfileLength, radii).CopyTo(destination);
            return;
        }

        for (var j = 0; j < radii; j++)
        {
            destination[j] = marched is null ? 0
                : (kind == WakeProfile.ShearViscosity ? 0 : (float)marched.State.AmbientViscosity)
                + (kind == WakeProfile.AmbientViscosity ? 0 : marched.Diagnostics[j]);
        }
    }

    /// <summary>Squares of smaller values would be subnormal in the merging, which is slow on many processors.</summary>
    [MethodImpl(Lanes.Inline)]
    private protected static float Flushed(double speed) => Math.Abs(speed) < 1e-12 ? 0 : (float)speed;

    /// <summary>Pads the profiles, and notes the deepest deficit.</summary>
    private protected void Finish(WakePlane plane)
    {
        var axial = plane.Values.Span[..Layout.ProfileLength];
        var radial = plane.Values.Span.Slice(Layout.ProfileLength, Layout.ProfileLength);
        axial[radii..].Fill(axial[radii - 1]);
        radial[radii..].Fill(radial[radii - 1]);
        var deepest = axial[0];
        foreach (var value in axial)
        {
            deepest = float.MinNative(deepest, value);
        }

        plane.State.DeepestDeficit = deepest;
    }
}
