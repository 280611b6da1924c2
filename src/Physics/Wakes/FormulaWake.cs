namespace ClusterFarm.Physics.Wakes;

/// <summary>The rotor as it was when it shed a plane, filtered, in SI units and radians.</summary>
/// <param name="Speed">The wind that it met, along its axis.</param>
/// <param name="TurbulenceIntensity">That of the ambient wind around it.</param>
public readonly record struct ShedRotor(
    double Diameter, double Speed, double ThrustCoefficient, double TurbulenceIntensity, double YawError);

/// <summary>
/// A wake model that is one formula for an axisymmetric deficit. Its planes meander, merge and restart as any model's do.
/// </summary>
public abstract class FormulaWake(string name, params ModelInput[] inputs) : WakeModel(name, inputs)
{
    /// <inheritdoc/>
    public sealed override bool IsAxisymmetric => true;

    /// <inheritdoc/>
    public sealed override bool IsMarched => false;

    /// <inheritdoc/>
    public override double CostPerNode => 30;

    /// <summary>How much slower (m/s) the wind is, a distance behind a rotor and a radius from the wake's centre (m).</summary>
    public abstract double Deficit(in ShedRotor rotor, double distance, double radius, ModelValues inputs);

    /// <inheritdoc/>
    public sealed override DeficitModel CreateDeficits(WakeParameters parameters, bool keepsImages) => new FormulaDeficit(this, parameters);

    /// <summary>Evaluates the formula anew at each step. What the plane's scalars lack of the rotor lies behind its profiles.</summary>
    private sealed class FormulaDeficit(FormulaWake model, WakeParameters parameters) : RadialDeficit(parameters)
    {
        private const int Carried = 2;

        internal override WakePlane NewPlane() => new(Layout.ValueCount + Carried, Parameters.Radii);

        internal override void Shed(WakePlane plane, in SheddingRotor rotor)
        {
            var values = plane.Values.Span;
            values.Clear();
            (values[Layout.ValueCount], values[Layout.ValueCount + 1]) = ((float)rotor.Speed, (float)rotor.ThrustCoefficient);
            Evaluate(plane, plane.State.Distance);
        }

        internal override void March(WakePlane plane, WakePlane next, in EddyViscosity viscosity, in PlaneTravel travel)
        {
            Evaluate(plane, travel.Reached);
            NodesMarched += Parameters.Radii;
        }

        private void Evaluate(WakePlane plane, double distance)
        {
            ref readonly var state = ref plane.State;
            var values = plane.Values.Span;
            var (speed, thrust) = (values[Layout.ValueCount], values[Layout.ValueCount + 1]);
            var rotor = new ShedRotor(state.RotorDiameter, speed, thrust, state.TurbulenceIntensity, state.YawError);
            for (var node = 0; node < Parameters.Radii; node++)
            {
                values[node] = Flushed(-model.Deficit(rotor, distance, node * Parameters.RadialStep, Parameters.Inputs));
            }

            Finish(plane);
        }
    }
}
