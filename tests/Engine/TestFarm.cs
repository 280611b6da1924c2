using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind;
using ClusterFarm.Tests.Physics.Wakes;

namespace ClusterFarm.Tests.Engine;

/// <summary>A row of curve turbines in a uniform wind, built in memory on coarse grids, with the rules of FAST.Farm 5.0.</summary>
internal sealed record TestFarm(WakeModel Wakes) : IFarmParts
{
    public const double Diameter = 120, HubHeight = 90, Thrust = 0.8;

    public ModelValues Constants { get; init; } = new();

    /// <summary>That below 12 m/s.</summary>
    public double ThrustCoefficient { get; init; } = Thrust;

    /// <summary>How far the domain reaches behind the last turbine, to each side and upwards (m).</summary>
    public double Behind { get; init; } = 3 * Diameter;

    public double HalfWidth { get; init; } = 330;

    public double Top { get; init; } = 300;

    public double Duration { get; init; } = 200;

    public int Turbines { get; init; } = 2;

    public double Spacing { get; init; } = 5 * Diameter;

    public DepartedPlaneRule Departure { get; init; } = DepartedPlaneRule.PushAndDrift;

    /// <summary>The wind at rising times; 8 m/s along x unless given.</summary>
    public (double Time, UniformState State)[] Wind { get; init; } = [(0, Blowing(8))];

    public Func<IFarmController>? Controller { get; init; }

    public FollowingParameters? Following { get; init; }

    /// <summary>A wind without shear. The direction (deg) turns it clockwise.</summary>
    public static UniformState Blowing(double speed, double direction = 0, double vertical = 0) =>
        new(speed, double.DegreesToRadians(direction), vertical, 0, 0, 0, 0, 0);

    public FarmModel Model()
    {
        var clock = new FarmClock(Duration, 2, 2);
        var domain = new Grid(
            new(-150, -HalfWidth, 0), new(30, 30, 30), (int)(((Turbines - 1) * Spacing + Behind) / 30) + 6, (int)(HalfWidth / 15) + 1,
            (int)(Top / 30) + 1);
        FarmTurbine[] turbines =
        [
            .. Enumerable.Range(0, Turbines).Select(index => new Vec3(index * Spacing, 0, 0)).Select(place => new FarmTurbine(
                place, new(place + new Vec3(-75, -75, 15), new(15, 15, 15), 11, 11, 11), 1, HubHeight * Vec3.UnitZ, Diameter / 2)),
        ];
        var field = new UniformWind([.. Wind.Select(row => row.Time)], [.. Wind.Select(row => row.State)], cubic: false)
        {
            Frame = new(0, 0, HubHeight),
            ReferenceHeight = HubHeight,
            ReferenceLength = Diameter,
        };
        var length = Turbines * Spacing + Behind - Diameter;
        return new()
        {
            Clock = clock,
            Domain = domain,
            Turbines = turbines,
            Wind = new FieldWind(field, domain, turbines, new(clock.Step, clock.Slices, FirstLevelLate: false)),
            Wakes = TestWakes.Parameters(Wakes, step: 20, radii: 10) with
            {
                Inputs = Constants,
                TimeStep = clock.Step,
                MaxPlanes = Departure == DepartedPlaneRule.PushAndDrift ? 200 : 90,
                Length = Departure == DepartedPlaneRule.PushAndDrift ? new(length - Diameter, length) : null,
                Deflection = Wakes.UsualDeflection,
            },
            Array = new(MeanderFilter.WindowedJinc, 1.9, Wakes.UsualProjection) { Merging = Wakes.UsualMerging },
            Following = Following,
            Numerics = new() { FirstVolumeOnly = true, DepartedPlanes = Departure, ProbesSampleFullField = true },
        };
    }

    public Farm Create(Communicator? world = null) => Farm.Create(world ?? Communicator.Alone(), Model(), this);

    public ITurbine CreateTurbine(int index, SuperControllerLink? signals, IPlatformLoad? mooring) => new CurveTurbine(
        new(Diameter, HubHeight, [.. Enumerable.Range(1, 40).Select(v => new CurvePoint(v, Math.Min(3e3 * v * v * v, 5e6), ThrustAt(v)))])
        {
            TimeStep = 1,
            YawRate = double.DegreesToRadians(1),
        });

    public IFarmController? CreateController() => Controller?.Invoke();

    private double ThrustAt(double speed) => ThrustCoefficient * Math.Min(1, Math.Pow(12 / speed, 2));

    private sealed class FieldWind(InflowField field, Grid domain, FarmTurbine[] turbines, AmbientClock clock) : IFarmWind
    {
        public IAmbientGrid OpenDomain(GridWindow window) => field.Open(domain, window, clock);

        public IAmbientGrid OpenBox(int turbineIndex) =>
            field.Open(turbines[turbineIndex].Box, GridWindow.Whole(turbines[turbineIndex].Box), clock);
    }
}

/// <summary>Short ways to drive a farm.</summary>
internal static class Driving
{
    public static float[] Read(this Farm farm, string channel)
    {
        var values = new float[farm.Plan.Model.Turbines.Count];
        farm.Read(channel, values);
        return values;
    }

    public static float Read(this Farm farm, FarmChannel channel)
    {
        Span<float> value = [0];
        farm.Read([channel], value);
        return value[0];
    }

    public static Farm RunTo(this Farm farm, double time)
    {
        while (farm.Time < time)
        {
            farm.Step();
        }

        return farm;
    }
}
