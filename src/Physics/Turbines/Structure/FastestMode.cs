namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>Estimates, by power iteration at a structure's present state, the rates that limit its step.</summary>
internal static class FastestMode
{
    private const int Iterations = 40;
    private const double Nudge = 1e-3;

    /// <summary>The largest eigenvalue's modulus (1/s).</summary>
    public static double Rate(StructureModel model, Integrator integrator) => Growth(model, integrator, springs: true);

    /// <summary>The same without the springs: how fast the dampers alone would stop a motion (1/s).</summary>
    public static double Damping(StructureModel model, Integrator integrator) => Growth(model, integrator, springs: false);

    private static double Growth(StructureModel model, Integrator integrator, bool springs)
    {
        StateAlgebra algebra = new(model.PlatformMoves);
        State undisturbed = default, direction = default, trial = default, change = default;
        integrator.EvaluateNow(ref integrator.State, integrator.Next, ref undisturbed);
        foreach (Coordinate free in model.Parameters.Free)
        {
            direction.Rate(free) = 1;
        }

        double growth = 0;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            algebra.Add(ref trial, ref integrator.State, Nudge, ref direction);
            integrator.EvaluateNow(ref trial, integrator.Next, ref change);
            algebra.Add(ref change, ref change, -1, ref undisturbed);
            for (Coordinate coordinate = 0; !springs && (int)coordinate < State.Coordinates; coordinate++)
            {
                change[coordinate] = 0;
            }

            double length = Math.Sqrt(1e-30 + algebra.SquaredLength(ref change));
            direction = default;
            algebra.Add(ref direction, ref direction, 1 / length, ref change);
            growth += iteration < Iterations / 2 ? 0 : Math.Log(length / Nudge);
        }

        return Math.Exp(growth / (Iterations / 2));
    }
}
