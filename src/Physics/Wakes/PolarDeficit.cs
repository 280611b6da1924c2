namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The axisymmetric thin-shear-layer equations (4.232 and 4.233), marched by Crank-Nicolson (4.240). The solve is serial along the
/// radius, and with some 40 nodes a plane it is a small part of a step.
/// </summary>
internal sealed unsafe class PolarDeficit : RadialDeficit
{
    /// <summary>A step is halved up to this many parts. In those, advection is limited to what diffusion can balance.</summary>
    private const int MostParts = 16;

    /// <summary>
    /// The equations march downstream, so they need a flow that goes there. Where the deficit would stop it, it is taken to move at this
    /// share of the deepest deficit, and at no less than <see cref="SlowestFlow"/> (m/s).
    /// </summary>
    private const double SlowestShare = 0.02, SlowestFlow = 1e-3;

    private readonly int radii;
    private readonly double step;
    private readonly double[] viscosity;
    private readonly double[] upper;
    private readonly double[] solution;

    public PolarDeficit(WakeParameters parameters) : base(parameters)
    {
        (radii, step) = (parameters.Radii, parameters.RadialStep);
        (viscosity, upper, solution) = (new double[radii], new double[radii], new double[radii]);
    }

    internal override WakePlane NewPlane() => new(Layout.ValueCount, radii);

    internal override void Shed(WakePlane plane, in SheddingRotor rotor)
    {
        plane.Values.Span.Clear();
        rotor.NearWake.Deficit.CopyTo(plane.Values.Span);
        Finish(plane);
    }

    internal override void March(WakePlane plane, WakePlane next, in EddyViscosity eddy, in PlaneTravel travel)
    {
        var axial = plane.Values.Pointer;
        for (var j = 0; j < radii; j++)
        {
            var gradient = j == 0 ? 0 : Math.Abs((j + 1 < radii ? axial[j + 1] : 0.0) - axial[j - 1]) / (2 * step);
            var shear = eddy.Shear(gradient);
            plane.Diagnostics[j] = (float)shear;
            viscosity[j] = eddy.Ambient + shear;
        }

        plane.State.AmbientViscosity = eddy.Ambient;
        NodesMarched += radii;
        if (travel.Marched > Tolerances.Negligible)
        {
            MarchStably(plane, travel.Marched, 1);
            Finish(plane);
        }
    }

    /// <summary>Halves the step for as long as the system is not diagonally dominant, where FAST.Farm would stop.</summary>
    private void MarchStably(WakePlane plane, double distance, int parts)
    {
        if (TryMarch(plane, distance, limitsAdvection: parts == MostParts))
        {
            Substeps = Math.Max(Substeps, parts);
            return;
        }

        MarchStably(plane, distance / 2, 2 * parts);
        MarchStably(plane, distance / 2, 2 * parts);
    }

    private bool TryMarch(WakePlane plane, double distance, bool limitsAdvection)
    {
        float* axial = plane.Values.Pointer, radial = axial + Layout.ProfileLength;
        var ambientSpeed = plane.State.AmbientSpeed;
        var slowest = Math.Max(SlowestShare * Math.Abs(plane.State.DeepestDeficit), SlowestFlow);
        var inverseStep = 1 / step;
        var inertiaScale = step / distance;

        // On the axis FAST.Farm has half the diffusion of the axisymmetric limit, and its calibration rests on that.
        var inertia = inertiaScale * double.MaxNative(ambientSpeed + axial[0], slowest);
        var diffusion = viscosity[0] * inverseStep;
        var previousUpper = upper[0] = -diffusion / (inertia + diffusion);
        var previous = solution[0] = ((inertia - diffusion) * axial[0] + diffusion * axial[1]) / (inertia + diffusion);
        for (var j = 1; j < radii; j++)
        {
            var isLast = j == radii - 1;
            var slope = isLast ? 0 : 0.5 * inverseStep * (viscosity[j + 1] - viscosity[j - 1]);
            var advection = 0.25 * j * (radial[j] - slope);
            inertia = j * inertiaScale * double.MaxNative(ambientSpeed + axial[j], slowest);
            diffusion = viscosity[j] * inverseStep;
            if (limitsAdvection)
            {
                var balanced = 0.25 * (2 * j - 1) * diffusion;
                advection = Math.Clamp(advection, -balanced, balanced);
            }

            var below = -advection + 0.25 * (1 - 2 * j) * diffusion;
            var diagonal = inertia + j * diffusion;
            var above = isLast ? 0 : advection - 0.25 * (1 + 2 * j) * diffusion;
            if (!limitsAdvection && !(diagonal > Math.Abs(below) + Math.Abs(above)))
            {
                return false;
            }

            var right = (inertia - j * diffusion) * axial[j] - below * axial[j - 1] - above * axial[j + 1];
            var pivot = 1 / (diagonal - below * previousUpper);
            previousUpper = upper[j] = above * pivot;
            previous = solution[j] = (right - below * previous) * pivot;
        }

        for (var j = radii - 2; j >= 0; j--)
        {
            previous = solution[j] -= upper[j] * previous;
        }

        // Continuity, integrated outwards for r·w.
        double outflow = 0, innerChange = solution[0] - axial[0];
        axial[0] = Flushed(solution[0]);
        for (var j = 1; j < radii; j++)
        {
            var change = solution[j] - axial[j];
            outflow -= 0.25 * (2 * j - 1) * inertiaScale * (change + innerChange);
            innerChange = change;
            (axial[j], radial[j]) = (Flushed(solution[j]), Flushed(outflow / j));
        }

        return true;
    }
}
