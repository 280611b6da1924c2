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
    private readonly bool platformMoves, eulerAngles;

    public Pose(StructureModel model)
    {
        (this.model, tip, platformMoves) = (model, model.Tower.Tip, model.PlatformMoves);
        eulerAngles = model.Parameters.Platform.EulerAngles;
        State initial = model.InitialState();
        PlacePlatform(ref initial);
        MovePlatform(ref initial);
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
        PlaceBlades(sin.GetLower(), cos.GetLower());
        UpdateMotion(ref state);
    }

    /// <summary>Takes the rates and the deflections of a state in which the rigid bodies stand where they are already.</summary>
    [MethodImpl(Kernel)]
    public void UpdateMotion(ref State state)
    {
        if (platformMoves)
        {
            MovePlatform(ref state);
        }

        Vector4 rate = TowerRate = state.FourRates(Coordinate.ForeAft1).AsVector4(), tiltRate = (tip.SlopeX + tip.SlopeY) * rate;
        (YawRate, GeneratorRate) = ((float)state.Rate(Coordinate.Yaw), (float)state.Rate(Coordinate.Generator));
        (Twist, TwistRate) = ((float)state[Coordinate.Drivetrain], (float)state.Rate(Coordinate.Drivetrain));
        Vector3 drift = TopDrift = new(rate.X + rate.Y, rate.Z + rate.W, Vector128.Sum((TopLift * rate).AsVector128()));
        Vector3 velocity = TopVelocity = platformMoves ? BaseVelocity + Vector3.Cross(BaseSpin, Top) + drift : drift;
        Vector3 topSpin = TopSpin = BaseSpin + new Vector3(-tiltRate.Z - tiltRate.W, tiltRate.X + tiltRate.Y, 0);
        Vector3 spin = NacelleSpin = topSpin + YawRate * TopFrame.Z;
        ApexVelocity = velocity + Vector3.Cross(spin, Arm);
        RotorSpin = spin + (GeneratorRate + TwistRate) * Shaft.X;
        Deflection = state.Blades();
        DeflectionRate = state.BladeRates();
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
        Vector128<float> angles = state.Four(Coordinate.PlatformRoll);
        if (eulerAngles)
        {
            SinCos(angles.ToVector256(), out var sin, out var cos);
            Frame pitched = Frame.Identity.AboutZ((sin[2], cos[2])).AboutY((sin[1], cos[1]));
            (Base, PlatformAxes) = (pitched.AboutX((sin[0], cos[0])), new(pitched.X, pitched.Y, Vector3.UnitZ));
        }
        else
        {
            (Base, PlatformAxes) = (Frame.SmallRotation(angles.AsVector3()), Frame.Identity);
        }

        Up = new(Base.X.Z, Base.Y.Z, Base.Z.Z);
        Origin = model.Reference + state.Four(Coordinate.Surge).AsVector3() - Base.ToOuter(model.Reference);
    }

    [MethodImpl(Kernel)]
    private void MovePlatform(ref State state)
    {
        Vector3 rates = state.FourRates(Coordinate.PlatformRoll).AsVector3();
        Vector3 rolling = rates.X * PlatformAxes.X, pitching = rates.Y * PlatformAxes.Y, yawing = rates.Z * PlatformAxes.Z;
        PlatformBias = eulerAngles ? Vector3.Cross(yawing, pitching) + Vector3.Cross(yawing + pitching, rolling) : default;
        Vector3 spin = BaseSpin = Base.ToLocal(rolling + pitching + yawing);
        BaseVelocity = Base.ToLocal(state.FourRates(Coordinate.Surge).AsVector3()) - Vector3.Cross(spin, model.Reference);
    }

    [MethodImpl(Kernel)]
    private void PlaceNacelle(ref State state, float sinYaw, float cosYaw)
    {
        Vector4 q = Tower = state.Four(Coordinate.ForeAft1).AsVector4(), tilt = (tip.SlopeX + tip.SlopeY) * q;
        Vector4 lift = TopLift = -Vector4.Transform(q, tip.Shortening);
        Top = new(q.X + q.Y, q.Z + q.W, tip.Height + Vector128.Sum((lift * q).AsVector128()) / 2);
        Frame top = Frame.SmallRotation(new(-tilt.Z - tilt.W, tilt.X + tilt.Y, 0)), nacelle = top.AboutZ((sinYaw, cosYaw));
        (TopFrame, Nacelle, Shaft) = (top, nacelle, nacelle.AboutY(model.Tilt));
        (Arm, NacelleCentre) = (nacelle.ToOuter(model.Apex), nacelle.ToOuter(model.NacelleCentre));
    }

    [MethodImpl(Kernel)]
    private void PlaceBlades(PerBlade sin, PerBlade cos)
    {
        BladeTriple axis = BladeTriple.Of(Shaft.X), across = BladeTriple.Of(Shaft.Y), up = BladeTriple.Of(Shaft.Z);
        BladeTriple y = (cos * across).Plus(sin, up), radial = (cos * up).Plus(-sin, across);
        BladeTriple x = (model.CosCone * axis).Plus(-model.SinCone, radial);
        Coned.X = x;
        Coned.Y = y;
        Coned.Z = Blade.Z = (model.CosCone * radial).Plus(model.SinCone, axis);
        Blade.X = (CosPitch * x).Plus(-SinPitch, y);
        Blade.Y = (CosPitch * y).Plus(SinPitch, x);
    }
}
