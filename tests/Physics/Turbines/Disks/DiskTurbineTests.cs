using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Tests.Formats.Output;

namespace ClusterFarm.Tests.Physics.Turbines.Disks;

public class DiskTurbineTests
{
    private const double Radius = 50, Wind = 10, Inertia = 2e7 + 80 * 80 * 500;

    // C_Fx = 0.7, and C_Mx = 0.1 (1 − λ/10), so that a free rotor tends to λ = 10 exponentially.
    private static readonly DiskTable Table =
        new([new(DiskVariable.TipSpeedRatio, "TSR", [0, 20])], [(new(0.7, 0, 0), new(0.1, 0, 0)), (new(0.7, 0, 0), new(-0.1, 0, 0))]);

    private static readonly RigidMachine Machine = new()
    {
        SpeedIsFree = true,
        FollowsYawCommand = false,
        Initial = (0, 1, 0, 0),
        ShaftHeight = 80,
        Overhang = -4,
        RotorInertia = 2e7,
        GeneratorInertia = 500,
        GearRatio = 80,
    };

    private static readonly FormulaWind Steady = new((_, _) => new(Wind, 0, 0));

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_free_rotor_converges_at_second_order_to_the_closed_form(int corrections)
    {
        var rate = Math.PI / 2 * 1.2 * Math.Pow(Radius, 3) * Wind * Wind * 0.01 * Radius / Wind / Inertia;
        var errors = Array.ConvertAll([40, 80], steps =>
        {
            var turbine = Start(Machine, 20.0 / steps, corrections);
            turbine.Advance(steps, Steady);
            return turbine.Motion.RotorSpeed - (2 - Math.Exp(-rate * 20));
        });
        Assert.InRange(Math.Abs(errors[0]), 0, 1e-3);
        Assert.Equal(4, errors[0] / errors[1], 0.5);
    }

    [Fact]
    public void A_brake_stops_the_rotor_and_holds_it()
    {
        var control = new ControlParameters(
            3, 0.1, 2, new(default, []), new(null, 1, StartTime: 1e9), new(0, 0, 0, Manoeuvre.Never),
            new(Start: 0, Duration: 1, Torque: 1e5));
        var turbine = Start(Machine, 0.1, 0, new(control));
        turbine.Advance(100, Steady);
        Assert.Equal(0, turbine.Motion.RotorSpeed);
        Assert.Equal(turbine.Flow.Moment.X, turbine.ShaftTorque, 1e-3);
    }

    [Fact]
    public void A_yawed_disk_loses_thrust_with_the_fourth_power_of_the_cosine()
    {
        var (turbine, rotor) = (Start(Machine with { Initial = (0.7, 1, 0, Math.PI / 6) }, 0.1, 0), new RotorState(20, 6));
        turbine.ReadRotor(rotor);
        Assert.Equal(Math.PI / 2 * 1.2 * Radius * Radius * Wind * Wind * 0.7 * 0.75 * 0.75, turbine.Flow.Force.X, 1e-3);
        Assert.Equal([0.525, 0.525, 0.525, 0, 0, 0], rotor.ThrustCoefficient, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(0, (rotor.Hub - new Vec3(-2 * Math.Sqrt(3), -2, 80)).Length, 1e-9);
    }

    [Fact]
    public void A_controller_sees_the_machines_lean_as_the_pitch_of_its_platform()
    {
        var turbine = Start(Machine with { Lean = 0.1 }, 0.1, 0);
        var platform = ((ILoadSensors)turbine).Platform;
        Assert.Equal(0.1, platform.Displacement.Angular.Y);
        Assert.Equal(0, (80 * platform.AxisZ - 4 * platform.AxisX - turbine.Hub.Position).Length, 1e-12);
    }

    [Fact]
    public void A_table_reproduces_a_multilinear_function()
    {
        double[] speeds = [4, 9, 13], winds = [3, 25], pitches = [0, 2, 5, 20];
        var table = new DiskTable(
            [new(DiskVariable.Pitch, "", pitches), new(DiskVariable.RotorSpeed, "", speeds), new(DiskVariable.NormalWind, "", winds)],
            [.. from pitch in pitches from speed in speeds from wind in winds
            select (new Vec3(pitch * speed, wind, 0), new Vec3(0, 0, speed * wind))]);
        var (force, moment) = table.At([double.NaN, 10, 7, 3.5, double.NaN]);
        Assert.Equal(0, (force - new Vec3(35, 7, 0)).Length + (moment - new Vec3(0, 0, 70)).Length, 1e-9);
    }

    private static DiskTurbine Start(RigidMachine machine, double step, int corrections, Controller? controller = null)
    {
        var turbine = new DiskTurbine(new(machine, new(Radius, 1.2, Table), step, corrections), controller, new(new Recording(), []));
        turbine.Start(Steady);
        return turbine;
    }
}
