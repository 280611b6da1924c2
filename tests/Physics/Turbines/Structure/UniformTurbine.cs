using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Structure;
using MathNet.Numerics;

namespace ClusterFarm.Tests.Physics.Turbines.Structure;

/// <summary>A structure of uniform, undamped beams in a vacuum, for which closed forms exist.</summary>
internal sealed class UniformTurbine
{
    public const double Length = 60, BladeMass = 300, Flap = 4e9, Edge = 9e9, Height = 80, TowerMass = 4000, TowerStiffness = 4e11;

    // Polynomials fitted to the first two modes of a uniform cantilever.
    private static readonly BeamMode First = new(Cantilever(1.875104), 0), Second = new(Cantilever(4.694091), 0);

    public UniformTurbine(StructureParameters parameters, double step = 0.002, IntegrationMethod method = IntegrationMethod.AdamsMoulton)
    {
        (Model, Step) = (new(parameters), step);
        Integrator = new(Model, new(step, method));
        Readings = new(Model, Integrator);
        Integrator.Accept(Integrator.Next, first: true);
    }

    public delegate void InputChange(ref StructureInput input);

    /// <summary>Everything rigid, at rest, upright and without weight.</summary>
    public static StructureParameters Plain { get; } = new(
        new(Blades(3), 60, 0, Length, HubMass: 5e4, HubCentre: 0, HubInertia: 1e5), new(2e5, default, 2e6, 0, 0, 0, 0),
        new(100, 1, 500, 8e8, 0),
        new(new([0], [TowerMass], null, new([TowerStiffness], [First, Second]), new([TowerStiffness], [First, Second]), []), 60, 0, Height),
        new(0, default, default, default, default, false), new(0, 0, 0), [], 0);

    public StructureModel Model { get; }

    public Integrator Integrator { get; }

    public StructureReadings Readings { get; }

    public double Step { get; }

    public static BladeParameters[] Blades(int count, double twist = 0, double cone = 0, double pitch = 0, double tipMass = 0) =>
    [
        .. Enumerable.Repeat(
            new BladeParameters(new([0, 1], [BladeMass, BladeMass], [twist, 0], new([Flap, Flap], [First, Second]),
                new([Edge, Edge], [First]), []), cone, pitch, tipMass),
            count),
    ];

    /// <summary>Sets an input that holds from now on.</summary>
    public void Drive(InputChange change)
    {
        change(ref Integrator.Next);
        Integrator.Accept(Integrator.Next, first: true);
    }

    public void Run(double seconds, Action? afterStep = null)
    {
        for (var step = 0; step < Math.Round(seconds / Step); step++)
        {
            Integrator.Predict();
            Integrator.Advance();
            afterStep?.Invoke();
        }

        Readings.Refresh();
    }

    /// <summary>The angular frequency of a coordinate that was released from a displacement, from its first zero crossings.</summary>
    public double Frequency(Coordinate coordinate)
    {
        List<double> crossings = [];
        for (var (time, last) = (0.0, Integrator.State[coordinate]); crossings.Count < 5; time += Step)
        {
            Assert.InRange(time, 0, 60);
            Integrator.Predict();
            Integrator.Advance();
            var now = Integrator.State[coordinate];
            crossings.AddRange(now * last < 0 ? [time + Step * last / (last - now)] : []);
            last = now;
        }

        return 4 * Math.PI / (crossings[4] - crossings[0]);
    }

    /// <summary>Kinetic, gravitational and elastic energy (J), summed body by body and node by node.</summary>
    public double Energy()
    {
        var (parameters, pose) = (Model.Parameters, Integrator.Pose);
        double Particle(double mass, Vector3 place, Vector3 velocity) =>
            mass * (velocity.LengthSquared() / 2 + parameters.Gravity * Readings.Locate(place).Z);
        double Spinning(double inertia, double rate) => inertia * rate * rate / 2;
        double Beam(ModalBeam beam, Func<int, PointMotion> point, Vector4 q) =>
            Vector4.Dot(Vector4.Transform(q, beam.Stiffness), q) / 2
            + beam.Nodes.Select((node, index) => Particle(node.Mass, point(index).Position, point(index).Velocity)).Sum();

        var (nacelle, platform) = (pose.Nacelle.ToOuter(Model.NacelleCentre), parameters.Platform.Centre.ToSingle());
        var hub = (float)parameters.Rotor.HubCentre * pose.Shaft.X;
        return Beam(Model.Tower, Readings.TowerPoint, pose.Tower)
            + Model.Blades.Select((beam, blade) => Beam(beam, node => Readings.BladePoint(blade, node), new(pose.Deflection.Get(blade), 0)))
                .Sum()
            + Particle(parameters.Nacelle.BearingMass, pose.Top, pose.TopVelocity)
            + Particle(parameters.Nacelle.Mass, pose.Top + nacelle, pose.TopVelocity + Vector3.Cross(pose.NacelleSpin, nacelle))
            + Particle(parameters.Rotor.HubMass, pose.Apex + hub, pose.ApexVelocity + Vector3.Cross(pose.RotorSpin, hub))
            + Particle(parameters.Platform.Mass, platform, pose.BaseVelocity + Vector3.Cross(pose.BaseSpin, platform))
            + Vector3.Dot(parameters.Platform.Inertia.ToSingle(), pose.BaseSpin * pose.BaseSpin) / 2
            + Spinning(Model.NacelleInertia, Vector3.Dot(pose.NacelleSpin, pose.Nacelle.Z))
            + Spinning(parameters.Rotor.HubInertia, Vector3.Dot(pose.RotorSpin, pose.Shaft.X))
            + Spinning(Model.GeneratorInertia, Vector3.Dot(pose.NacelleSpin, pose.Shaft.X) + Model.GearRatio * pose.GeneratorRate)
            + Spinning(Model.ShaftStiffness, pose.Twist);
    }

    /// <summary>
    /// A machine with every offset, twist and tilt, spinning and deflected, with all coordinates above the platform free.
    /// </summary>
    public static StructureParameters Crooked(int blades) => Plain with
    {
        Rotor = new(Blades(blades, twist: 0.25, cone: -0.06, pitch: 0.2, tipMass: 40), 12, 2, Length + 2, 5e4, 0.4, 1e5),
        Nacelle = new(2e5, new Vec3(2, 0.3, 1.5), 2.5e6, 1e4, 2, -5, -0.09),
        Tower = Plain.Tower with { Elements = 12 },
        Initial = new(0.3, 1.2, 0.4, OutOfPlane: 5, InPlane: -1.5, ForeAft: 0.4, SideSide: -0.2),
        Free = [.. Enum.GetValues<Coordinate>().Where(coordinate => coordinate is < Coordinate.Surge or >= Coordinate.Flap1)],
        Gravity = 9.81,
    };

    private static double[] Cantilever(double root)
    {
        var ratio = (Math.Cosh(root) + Math.Cos(root)) / (Math.Sinh(root) + Math.Sin(root));
        double Curvature(double x) => Math.Cosh(root * x) + Math.Cos(root * x) - ratio * (Math.Sinh(root * x) + Math.Sin(root * x));
        double[] places = [.. Enumerable.Range(1, 50).Select(point => (point - 0.5) / 50)];
        double[] fitted = [.. Fit.Polynomial(places, [.. places.Select(Curvature)], 4).Select(
            (term, power) => term / ((power + 1) * (power + 2)))];
        return [.. fitted.Select(coefficient => coefficient / fitted.Sum())];
    }
}
