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

    public Vector3 BaseVelocity, BaseSpin, Top, TopDrift, TopVelocity, TopSpin, NacelleSpin, ApexVelocity, RotorSpin;
    public Frame TopFrame, Nacelle, Shaft;

    /// <summary>From the tower top to the apex, and to the nacelle's centre of mass.</summary>
    public Vector3 Arm, NacelleCentre;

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

    /// <summary>Whether the base frame is the turbine's own for good.</summary>
    public bool IsUpright => !platformMoves && Base == Frame.Identity && Origin == default;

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

        // The hub has no pitch, so its lane takes the yaw.
        const int Hub = BladeIntegrals.HubLane;
        SinCos(Vector256.Create(azimuth, pitch.WithElement(Hub, (float)state[Coordinate.Yaw])), out var sin, out var cos);
        (SinPitch, CosPitch) = (sin.GetUpper().WithElement(Hub, 0), cos.GetUpper().WithElement(Hub, 1));
        PlaceNacelle(ref state, sin.GetUpper()[Hub], cos.GetUpper()[Hub]);
        PlaceBlades(ref state, sin.GetLower(), cos.GetLower());
    }

    [MethodImpl(Inline)]
    private static void SinCos(Vector256<float> angles, out Vector256<float> sines, out Vector256<float> cosines)
    {
        if (Lane.Width == 4)
        {
            LaneMath.SinCos(Lane.Of(angles.GetLower().AsVector()), out Lane lowerSin, out Lane lowerCos);
            LaneMath.SinCos(Lane.Of(angles.GetUpper().AsVector()), out Lane upperSin, out Lane upperCos);
            sines = Vector256.Create(lowerSin.Narrow.AsVector128(), upperSin.Narrow.AsVector128());
            cosines = Vector256.Create(lowerCos.Narrow.AsVector128(), upperCos.Narrow.AsVector128());
            return;
        }

        LaneMath.SinCos(Lane.Width == Count ? Lane.Of(angles.ToVector512()) : Lane.Of(angles.AsVector()), out Lane sin, out Lane cos);
        sines = Lane.Width == Count ? sin.Wide.GetLower() : sin.Narrow.AsVector256();
        cosines = Lane.Width == Count ? cos.Wide.GetLower() : cos.Narrow.AsVector256();
    }

    [MethodImpl(Kernel)]
    private void PlacePlatform(ref State state)
    {
        Vector3 angles = state.Four(Coordinate.PlatformRoll).AsVector3();
        Vector3 rates = state.FourRates(Coordinate.PlatformRoll).AsVector3();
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
        Origin = model.Reference + state.Four(Coordinate.Surge).AsVector3() - Base.ToOuter(model.Reference);
        BaseSpin = Base.ToLocal(PlatformAxes.ToOuter(rates));
        BaseVelocity = Base.ToLocal(state.FourRates(Coordinate.Surge).AsVector3()) - Vector3.Cross(BaseSpin, model.Reference);
    }

    [MethodImpl(Kernel)]
    private void PlaceNacelle(ref State state, float sinYaw, float cosYaw)
    {
        Vector4 q = Tower = state.Four(Coordinate.ForeAft1).AsVector4();
        Vector4 rate = TowerRate = state.FourRates(Coordinate.ForeAft1).AsVector4();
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
        (Arm, NacelleCentre) = (nacelle.ToOuter(model.Apex), nacelle.ToOuter(model.NacelleCentre));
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
        Deflection = state.Blades();
        DeflectionRate = state.BladeRates();
    }
}
