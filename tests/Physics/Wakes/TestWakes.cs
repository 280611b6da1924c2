using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Tests.Physics.Wakes;

/// <summary>Wakes behind an ideal disk, with FAST.Farm's default calibration.</summary>
internal static class TestWakes
{
    public const double Diameter = 120;
    public const double Speed = 8;

    public static AddedTurbulenceParameters Turbulence { get; } = new(new(0.6, 0, 0, 2, 1), new(3, 0, 0, 12, 0.65));

    public static WakeParameters Parameters(WakeModel model, double step = 10, int radii = 20) => new()
    {
        Model = model,
        TimeStep = model.IsAxisymmetric ? 2 : 0.5,
        RadialStep = step,
        Radii = radii,
        MaxPlanes = 400,
        CutoffFrequency = 0.2,
        Deflection = default,
        NearWakeFactor = 1.8,
        Viscosity = FastFarmViscosity.Usual,
        DiameterMethod = WakeDiameterMethod.Rotor,
        DiameterFraction = 0.95,
        Curl = new(Swirl: true, VortexDecay: 0.001, Vortices: 40, VortexWidth: 0.2, SmoothingNodes: 1, ViscosityScale: 2),
    };

    /// <summary>A uniformly loaded disk in wind along x. A node on its rim carries half the load, as the trapezoidal rule needs.</summary>
    public static RotorState Disk(WakeParameters parameters, double thrust, double yaw = 0)
    {
        var rotor = new RotorState(parameters.RadialStep, parameters.Radii)
        {
            Axis = new(Math.Cos(yaw), Math.Sin(yaw), 0),
            Hub = new(0, 0, 90),
            Diameter = Diameter,
            RelativeWind = Speed * Vec3.UnitX,
            RelativeSpeed = Speed * Math.Cos(yaw),
        };
        for (var j = 0; j < parameters.Radii; j++)
        {
            var loaded = Math.Clamp(0.5 + Diameter / 2 / parameters.RadialStep - j, 0, 1);
            (rotor.ThrustCoefficient[j], rotor.TorqueCoefficient[j]) = (thrust * loaded, 0.1 * loaded);
        }

        return rotor;
    }

    /// <summary>A wake after some steps in which every plane moved with the wind, or as a function of its slot says.</summary>
    public static Wake Grow(WakeParameters parameters, RotorState rotor, int steps, Func<int, Vec3>? velocity = null)
    {
        var wake = parameters.Model.CreateDeficits(parameters, keepsImages: true).NewWake(default);
        wake.Start(rotor);
        for (var step = 0; step < steps; step++)
        {
            Step(wake, rotor, velocity);
        }

        return wake;
    }

    public static void Step(Wake wake, RotorState rotor, Func<int, Vec3>? velocity = null)
    {
        (wake.AmbientSpeed, wake.TurbulenceIntensity) = (Speed, 0.06);
        for (var slot = 0; slot < wake.Count; slot++)
        {
            wake.SetVelocity(slot, velocity?.Invoke(slot) ?? Speed * Vec3.UnitX);
        }

        wake.Advance(rotor);
    }

    public static PlaneImage Image(Wake wake, int slot)
    {
        var image = new PlaneImage(wake.Model.Parameters);
        image.Read(wake, slot);
        return image;
    }
}
