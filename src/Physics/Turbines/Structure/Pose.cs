using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// Where each body is and how it moves. Everything is given in the base frame, which rides on the platform and is the turbine's own
/// frame while that is undisplaced. Velocities and spins are absolute.
/// </summary>
internal sealed class Pose
{
    /// <summary>The base frame and its origin, in inertial axes.</summary>
    public Frame Base;

    public Vector3 Origin;

    /// <summary>In inertial axes: the platform's partial angular velocities, and its angular acceleration at steady rates.</summary>
    public Frame PlatformAxes;

    public Vector3 PlatformBias;

    /// <summary>The upward unit vector.</summary>
    public Vector3 Up;

    public Vector3 BaseVelocity, BaseSpin, Top, TopDrift, TopVelocity, TopSpin, NacelleSpin, Arm, ApexVelocity, RotorSpin;
    public Frame TopFrame, Nacelle, Shaft;

    /// <summary>The tower's modal coordinates, their rates, and how fast each lifts the top.</summary>
    public Vector4 Tower, TowerRate, TopLift;

    public float YawRate, GeneratorRate, Twist, TwistRate;

    /// <summary>Each blade's coned axes, and its pitched axes. The last lane holds the hub's.</summary>
    public BladeMatrix Coned, Blade;

    public PerBlade Pitch, SinPitch, CosPitch;
    public BladeTriple Deflection, DeflectionRate;

    private readonly StructureModel model;
    private readonly BeamNode tip;
    private readonly bool platformMoves;

    public Pose(StructureModel model)
    {
        (this.model, tip, platformMoves) = (model, model.Tower.Tip, model.PlatformMoves);
        State initial = model.InitialState();
        PlacePlatform(ref initial);
        Update(ref initial, model.InitialPitch);
    }

    public Vector3 Apex => Top + Arm;

    public Frame Hub => ConedFrame(BladeIntegrals.HubLane);

    public Frame ConedFrame(int blade) => new(Coned.X.Get(blade), Coned.Y.Get(blade), Coned.Z.Get(blade));

    public Frame BladeFrame(int blade) => new(Blade.X.Get(blade), Blade.Y.Get(blade), Blade.Z.Get(blade));

    public Vector3 ToInertial(Vector3 point) => Origin + Base.ToOuter(point);

    [MethodImpl(Kernel)]
    public void Update(ref State state, PerBlade pitch)
    {
        if (platformMoves)
        {
            PlacePlatform(ref state);
        }

        Pitch = pitch;
        PerBlade azimuth = model.BladeAzimuth + Vector128.Create((float)(state[Coordinate.Generator] + state[Coordinate.Drivetrain]));
        Vector256<float> yaw = Vector256.Create((float)state[Coordinate.Yaw]);
        SinCos(Vector512.Create(Vector256.Create(azimuth, pitch), yaw), out Vector512<float> sin, out Vector512<float> cos);
        (SinPitch, CosPitch) = (sin.GetLower().GetUpper(), cos.GetLower().GetUpper());
        PlaceNacelle(ref state, sin.GetUpper().ToScalar(), cos.GetUpper().ToScalar());
        PlaceBlades(ref state, sin.GetLower().GetLower(), cos.GetLower().GetLower());
    }

    [MethodImpl(Inline)]
    private static void SinCos(Vector512<float> angles, out Vector512<float> sines, out Vector512<float> cosines)
    {
        if (Lane.Width == Count)
        {
            LaneMath.SinCos(Lane.Of(angles), out Lane sin, out Lane cos);
            (sines, cosines) = (sin.Wide, cos.Wide);
            return;
        }

        Lane3Field lanes = new() { X = new() { Block = angles } };
        for (int part = 0; part < Lane.Parts; part++)
        {
            ref Lane3Field view = ref Lane.Part(ref lanes, part);
            LaneMath.SinCos(view.X, out Lane sin, out Lane cos);
            (view.Y.Value, view.Z.Value) = (sin, cos);
        }

        (sines, cosines) = (lanes.Y.Block, lanes.Z.Block);
    }

    [MethodImpl(Inline)]
    private static PerBlade Four(ref double first) => Vector128.Narrow(Vector128.LoadUnsafe(ref first), Vector128.LoadUnsafe(ref first, 2));

    [MethodImpl(Kernel)]
    private void PlacePlatform(ref State state)
    {
        Vector3 angles = Four(ref state[Coordinate.PlatformRoll]).AsVector3();
        Vector3 rates = Four(ref state.Rate(Coordinate.PlatformRoll)).AsVector3();
        if (model.Parameters.Platform.EulerAngles)
        {
            Frame pitched = Frame.Identity.AboutZ(MathF.SinCos(angles.Z)).AboutY(MathF.SinCos(angles.Y));
            (Base, PlatformAxes) = (pitched.AboutX(MathF.SinCos(angles.X)), new(pitched.X, pitched.Y, Vector3.UnitZ));
            Vector3 yawing = rates.Z * Vector3.UnitZ, pitching = rates.Y * pitched.Y;
            PlatformBias = Vector3.Cross(yawing, pitching) + Vector3.Cross(yawing + pitching, rates.X * pitched.X);
        }
        else
        {
            (Base, PlatformAxes) = (Frame.SmallRotation(angles), Frame.Identity);
        }

        Up = new(Base.X.Z, Base.Y.Z, Base.Z.Z);
        Origin = model.Reference + Four(ref state[Coordinate.Surge]).AsVector3() - Base.ToOuter(model.Reference);
        BaseSpin = Base.ToLocal(PlatformAxes.ToOuter(rates));
        BaseVelocity = Base.ToLocal(Four(ref state.Rate(Coordinate.Surge)).AsVector3()) - Vector3.Cross(BaseSpin, model.Reference);
    }

    [MethodImpl(Kernel)]
    private void PlaceNacelle(ref State state, float sinYaw, float cosYaw)
    {
        Vector4 q = Tower = Four(ref state[Coordinate.ForeAft1]).AsVector4();
        Vector4 rate = TowerRate = Four(ref state.Rate(Coordinate.ForeAft1)).AsVector4();
        (YawRate, GeneratorRate) = ((float)state.Rate(Coordinate.Yaw), (float)state.Rate(Coordinate.Generator));
        (Twist, TwistRate) = ((float)state[Coordinate.Drivetrain], (float)state.Rate(Coordinate.Drivetrain));
        Vector4 slopes = tip.SlopeX + tip.SlopeY, tilt = slopes * q, tiltRate = slopes * rate;
        TopLift = -Vector4.Transform(q, tip.Shortening);
        Top = new(q.X + q.Y, q.Z + q.W, tip.Height + Vector4.Dot(TopLift, q) / 2);
        TopDrift = new(rate.X + rate.Y, rate.Z + rate.W, Vector4.Dot(TopLift, rate));
        TopVelocity = BaseVelocity + Vector3.Cross(BaseSpin, Top) + TopDrift;
        TopSpin = BaseSpin + new Vector3(-tiltRate.Z - tiltRate.W, tiltRate.X + tiltRate.Y, 0);
        Frame top = Frame.SmallRotation(new(-tilt.Z - tilt.W, tilt.X + tilt.Y, 0)), nacelle = top.AboutZ((sinYaw, cosYaw));
        (TopFrame, Nacelle, Shaft) = (top, nacelle, nacelle.AboutY(model.Tilt));
        NacelleSpin = TopSpin + YawRate * top.Z;
        Arm = nacelle.ToOuter(model.Apex);
        ApexVelocity = TopVelocity + Vector3.Cross(NacelleSpin, Arm);
        RotorSpin = NacelleSpin + (GeneratorRate + TwistRate) * Shaft.X;
    }

    [MethodImpl(Kernel)]
    private void PlaceBlades(ref State state, PerBlade sin, PerBlade cos)
    {
        BladeTriple axis = BladeTriple.Of(Shaft.X), across = BladeTriple.Of(Shaft.Y), up = BladeTriple.Of(Shaft.Z);
        BladeTriple y = (cos * across).Plus(sin, up), radial = (cos * up).Plus(-sin, across);
        BladeTriple x = (model.CosCone * axis).Plus(-model.SinCone, radial);
        Coned.X = x;
        Coned.Y = y;
        Coned.Z = Blade.Z = (model.CosCone * radial).Plus(model.SinCone, axis);
        Blade.X = (CosPitch * x).Plus(-SinPitch, y);
        Blade.Y = (CosPitch * y).Plus(SinPitch, x);
        Deflection = new(Four(ref state[Coordinate.Flap1]), Four(ref state[Coordinate.Flap2]), Four(ref state[Coordinate.Edge]));
        DeflectionRate = new(
            Four(ref state.Rate(Coordinate.Flap1)), Four(ref state.Rate(Coordinate.Flap2)), Four(ref state.Rate(Coordinate.Edge)));
    }
}
