using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The filtered rotor as a new plane inherits it.</summary>
/// <param name="Speed">The wind that it meets, along its axis (m/s).</param>
/// <param name="Circulation">The strength of the skewed rotor's vortex sheet (m²/s).</param>
internal readonly record struct SheddingRotor(
    NearWakeCorrection NearWake, double Speed, double ThrustCoefficient, double Circulation, double SkewAzimuth);

/// <summary>A plane's way in one time step (m).</summary>
/// <param name="Marched">How far its deficit is marched.</param>
/// <param name="Reached">How far from the rotor it is afterwards.</param>
internal readonly record struct PlaneTravel(double Marched, double Reached);

/// <summary>Starts and marches the deficit on the nodes of a <see cref="FastFarmWake"/>'s planes.</summary>
internal abstract unsafe class MarchedDeficit(WakeParameters parameters) : DeficitModel(parameters)
{
    private readonly float[] profile = new float[parameters.Radii];

    internal NearWakeCorrection NearWake { get; } = new(parameters.RadialStep, parameters.Radii, parameters.NearWakeFactor);

    public override Wake NewWake(Vec3 position) => new FastFarmWake(this, position);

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
