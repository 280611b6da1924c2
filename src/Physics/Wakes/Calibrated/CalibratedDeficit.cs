using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>How a calibrated wake's cross-section widens under its eddy viscosity, and keeps carrying the rotor's thrust.</summary>
internal sealed class CalibratedDeficit(WakeParameters parameters) : DeficitModel(parameters)
{
    /// <summary>The squared width w² of a new plane, over D². Its edge is then about a fifth of a diameter thick.</summary>
    public const double FirstSpread = 0.05;

    /// <summary>A deeper wake would carry less thrust, not more, so a rotor beyond C_T = 0.75 sheds a wider one instead.</summary>
    private const double DeepestCore = 0.5;

    /// <summary>A rotor with less thrust than this, a stopped one too, is given this wake, of a few millionths of the wind.</summary>
    private const double LeastThrust = 1e-5;

    /// <summary>A component's variance over the shear stress: 2/3 of the kinetic energy, of which the stress is 0.3 (Bradshaw).</summary>
    private const double VariancePerStress = 2 / (3 * 0.3);

    /// <summary>Newton's method starts within 30 % of the root, and then has it to single precision.</summary>
    private const int Iterations = 3;

    private readonly double ambientMixing = parameters.Inputs[CalibratedModel.AmbientMixing];
    private readonly double shearMixing = parameters.Inputs[CalibratedModel.ShearMixing];
    private readonly double crossFlowSpread = parameters.Inputs[CalibratedModel.CrossFlowSpread];

    public static ref WakeShape Shape(WakePlane plane) => ref MemoryMarshal.AsRef<WakeShape>(MemoryMarshal.AsBytes(plane.Values.Span));

    public static ref WakeSource Source(WakePlane plane) =>
        ref MemoryMarshal.AsRef<WakeSource>(MemoryMarshal.AsBytes(plane.Values.Span[WakeShape.Length..]));

    public override Wake NewWake(Vec3 position) => new CalibratedWake(this, position);

    /// <summary>Widens a plane through one time step, (C4).</summary>
    public void Mix(WakePlane plane)
    {
        ref var source = ref Source(plane);
        source.Spread += (float)(4 * Parameters.TimeStep * (plane.State.AmbientViscosity + source.ShearViscosity));
        NodesMarched += Parameters.Radii;
    }

    /// <summary>Finds a plane's shape, viscosity and speed from its source.</summary>
    /// <param name="height">That of its axis above the ground (m).</param>
    public void Form(WakePlane plane, double height)
    {
        ref var source = ref Source(plane);
        ref var state = ref plane.State;
        double spread = source.Spread, thrust = Math.Max(source.Thrust, LeastThrust), area = state.RotorDiameter * state.RotorDiameter;
        var core = Math.Min(1 - Math.Sqrt(1 - Math.Min(thrust, 1)), DeepestCore);
        var integral = IntegralFor(thrust * area / (8 * core * spread), core);
        var emptiness = Math.Exp(-integral);
        var depth = core * (1 - emptiness);
        var halfWidth = Math.Sqrt(spread * (integral + Math.Log(1 + emptiness)));

        // (C3), as lengths: the viscosities over the ambient speed.
        double ambient = ambientMixing * source.Gusts * halfWidth, shear = shearMixing * source.Inflow * depth * halfWidth;
        (state.AmbientViscosity, source.ShearViscosity) = (ambient * state.AmbientSpeed, (float)(shear * state.AmbientSpeed));
        state.DeepestDeficit = -state.AmbientSpeed * source.Inflow * depth;
        source.Convection = (float)((1 + source.Inflow * (1 - depth)) / 2);

        var crossShare = (float)(1 / (1 + spread / (crossFlowSpread * crossFlowSpread * area)));
        ref var shape = ref Shape(plane);
        shape = new()
        {
            Core = (float)core,
            Fullness = (float)(integral + Math.Log(1 - emptiness)),
            Sharpness = (float)(1 / spread),
            Inflow = source.Inflow,
            Variance = (float)(VariancePerStress * (ambient + shear) * source.Inflow * core * 2 * halfWidth / spread),
            Lateral = crossShare * source.Lateral,
            Vertical = crossShare * source.Vertical,
            CrossSharpness = (float)(1 / (spread + area / 4)),
            Height = (float)height,
        };
        shape.Measure();
    }

    internal override WakePlane NewPlane() => new(WakeShape.Length + WakeSource.Length, 0);

    internal override void ReadProfile(WakeProfile kind, WakePlane plane, WakePlane? marched, double rotorSpeed, Span<float> destination)
    {
        var (shape, state) = (Shape(plane), plane.State);
        for (var node = 0; node < Parameters.Radii; node++)
        {
            destination[node] = (float)(kind switch
            {
                WakeProfile.AxialDeficit => -state.AmbientSpeed * shape.Inflow * shape.Core * shape.Profile(node * Parameters.RadialStep),
                WakeProfile.RadialDeficit => 0,
                WakeProfile.AmbientViscosity => state.AmbientViscosity,
                WakeProfile.ShearViscosity => Source(plane).ShearViscosity,
                _ => state.AmbientViscosity + Source(plane).ShearViscosity,
            });
        }
    }

    /// <summary>
    /// Solves the momentum balance (C2), (1 − A) L + A (1 − e⁻ᴸ) = load, for L = ln(1 + e^q), which is ∫ f dr²/w². The left side rises
    /// and is concave, so Newton's method closes in from below.
    /// </summary>
    private static double IntegralFor(double load, double core)
    {
        var integral = Math.Max(load, (load - core) / (1 - core));
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var emptiness = Math.Exp(-integral);
            integral -= ((1 - core) * integral + core * (1 - emptiness) - load) / (1 - core + core * emptiness);
        }

        return integral;
    }
}
