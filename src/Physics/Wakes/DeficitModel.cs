using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The radial profiles of a plane that can be written out.</summary>
public enum WakeProfile
{
    /// <summary>The axial deficit (m/s).</summary>
    AxialDeficit,

    /// <summary>The radial deficit (m/s).</summary>
    RadialDeficit,

    /// <summary>The eddy viscosity (m²/s).</summary>
    Viscosity,

    /// <summary>Its ambient part.</summary>
    AmbientViscosity,

    /// <summary>Its shear part.</summary>
    ShearViscosity,
}

/// <summary>The filtered rotor as a new plane inherits it.</summary>
/// <param name="Speed">The wind that it meets, along its axis (m/s).</param>
/// <param name="Circulation">The strength of the skewed rotor's vortex sheet (m²/s).</param>
internal readonly record struct SheddingRotor(
    NearWakeCorrection NearWake, double Speed, double ThrustCoefficient, double Circulation, double SkewAzimuth);

/// <summary>A plane's way in one time step (m).</summary>
/// <param name="Marched">How far its deficit is marched.</param>
/// <param name="Reached">How far from the rotor it is afterwards.</param>
internal readonly record struct PlaneTravel(double Marched, double Reached);

/// <summary>Starts and marches the deficit on planes. It holds only scratch space, so one serves all the wakes of a thread.</summary>
public abstract unsafe class DeficitModel
{
    private readonly float[] profile;

    private protected DeficitModel(WakeParameters parameters)
    {
        Parameters = parameters;
        Layout = new(parameters);
        NearWake = new(parameters.RadialStep, parameters.Radii, parameters.NearWakeFactor);
        profile = new float[parameters.Radii];
    }

    /// <summary>The inputs.</summary>
    public WakeParameters Parameters { get; }

    /// <summary>Where a plane's numbers lie.</summary>
    public PlaneLayout Layout { get; }

    /// <summary>The most sub-steps that a march has needed to stay stable.</summary>
    public int Substeps { get; private protected set; } = 1;

    /// <summary>The nodes marched so far.</summary>
    public long NodesMarched { get; private protected set; }

    internal NearWakeCorrection NearWake { get; }

    internal abstract WakePlane NewPlane();

    /// <summary>Gives a plane the deficit of the near wake.</summary>
    internal abstract void Shed(WakePlane plane, in SheddingRotor rotor);

    /// <summary>Marches a plane through one time step.</summary>
    /// <param name="next">The plane whose turn is next, which can be brought into the cache meanwhile.</param>
    internal abstract void March(WakePlane plane, WakePlane next, in EddyViscosity viscosity, in PlaneTravel travel);

    /// <summary>
    /// Sets the amplitude of wake-added turbulence on a plane. Call it straight after the march of the plane that held its slot before,
    /// or say that there was none: Cartesian planes take their gradient from that march, as FAST.Farm's do.
    /// </summary>
    internal abstract void SetAmplitude(WakePlane plane, double fade, double rotorDiameter, bool slotWasHeld);

    /// <summary>Writes a radial profile; on Cartesian planes, the azimuthal mean.</summary>
    /// <param name="marched">The plane that held this plane's slot one step ago, whose viscosity FAST.Farm reports for the slot.</param>
    internal abstract void ReadProfile(WakeProfile kind, WakePlane plane, WakePlane? marched, double rotorSpeed, Span<float> destination);

    /// <param name="rotorSpeed">The rotor's filtered relative speed (m/s).</param>
    internal EddyViscosity ViscosityOn(WakePlane plane, double rotorSpeed)
    {
        ref readonly var state = ref plane.State;
        return Parameters.Viscosity.On(new(
            state.Distance, state.RotorDiameter, state.WakeDiameter, state.AmbientSpeed, state.TurbulenceIntensity, state.DeepestDeficit,
            rotorSpeed));
    }

    internal void SetWakeDiameter(WakePlane plane)
    {
        ref var state = ref plane.State;
        state.WakeDiameter = state.RotorDiameter;
        if (Parameters.DiameterMethod != WakeDiameterMethod.Rotor)
        {
            ReadProfile(WakeProfile.AxialDeficit, plane, null, 0, profile);
            var radius = WakeRadius.InSteps(Parameters.DiameterMethod, Parameters.DiameterFraction, profile, state.AmbientSpeed);
            state.WakeDiameter = Math.Max(state.RotorDiameter, 2 * radius * Parameters.RadialStep);
        }
    }

    /// <summary>κ = (k_Def |u| + k_Grad (D/2) G)/U, the amplitude of Branlard et al. (2024).</summary>
    private protected void WriteAmplitude(WakePlane plane, float* deficit, float* gradient, double fade, double rotorDiameter)
    {
        var added = Parameters.AddedTurbulence!;
        var diameters = plane.State.Distance / rotorDiameter;

        // In a calm U can vanish before the deficit does, which is never twice U otherwise.
        var speed = Math.Max(plane.State.AmbientSpeed, -plane.State.DeepestDeficit / 2);
        var scale = plane.State.AmbientSpeed > 0 ? fade / speed : 0;
        Lane perDeficit = (float)(scale * added.Deficit.At(diameters));
        Lane perGradient = (float)(scale * added.Gradient.At(diameters) * rotorDiameter / 2);
        var amplitude = plane.Values.Pointer + Layout.AmplitudeOffset;
        for (var node = 0; node < Layout.GridLength; node += Lane.Width)
        {
            Lane.Fma(perDeficit, Lane.Abs(Lane.Load(deficit + node)), perGradient * Lane.Load(gradient + node)).Store(amplitude + node);
        }
    }
}
