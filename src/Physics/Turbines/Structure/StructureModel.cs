using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>What is derived once from a structure's parameters, and shared by all turbines of that kind.</summary>
internal sealed class StructureModel
{
    public readonly Vector128<float> BladeAzimuth, SinCone, CosCone;
    public readonly (float Sin, float Cos) Tilt;

    /// <summary>From the tower top, in the nacelle's axes.</summary>
    public readonly Vector3 Apex, NacelleCentre;

    public readonly Vector3 Reference;
    public readonly float Gravity, NacelleMass, NacelleInertia, BearingMass, GeneratorInertia, GearRatio, Efficiency, ShaftStiffness;
    public readonly float ShaftDamping;

    public StructureModel(StructureParameters parameters)
    {
        Parameters = parameters;
        (RotorParameters rotor, NacelleParameters nacelle, DrivetrainParameters drivetrain, TowerParameters tower, _, _, _, _) = parameters;
        Blades = Array.ConvertAll(
            rotor.Blades,
            blade => new ModalBeam(blade.Beam, rotor.Elements, rotor.HubRadius, rotor.TipRadius - rotor.HubRadius, blade.TipMass));
        Tower = new(tower.Beam, tower.Elements, tower.Base, tower.Top - tower.Base);
        (BladeIntegrals, TowerIntegrals) = (new(parameters, Blades), new(Tower, parameters.Platform));
        (BladeAzimuth, CosCone) = (Vector128.Create((float)rotor.Delta3), Vector128<float>.One);
        for (int blade = 0; blade < Blades.Length; blade++)
        {
            BladeAzimuth = BladeAzimuth.WithElement(blade, (float)(rotor.Delta3 + Math.Tau * blade / Blades.Length));
            SinCone = SinCone.WithElement(blade, (float)Math.Sin(rotor.Blades[blade].Cone));
            CosCone = CosCone.WithElement(blade, (float)Math.Cos(rotor.Blades[blade].Cone));
            InitialPitch = InitialPitch.WithElement(blade, (float)rotor.Blades[blade].Pitch);
        }

        Tilt = MathF.SinCos((float)-nacelle.Tilt);
        (Apex, NacelleCentre) = ((parameters.Apex - tower.Top * Vec3.UnitZ).ToSingle(), nacelle.Centre.ToSingle());
        (Reference, Gravity) = (parameters.Platform.Reference.ToSingle(), (float)parameters.Gravity);
        (NacelleMass, BearingMass) = ((float)nacelle.Mass, (float)nacelle.BearingMass);
        NacelleInertia =
            (float)(nacelle.YawInertia - nacelle.Mass * (nacelle.Centre.X * nacelle.Centre.X + nacelle.Centre.Y * nacelle.Centre.Y));
        (GeneratorInertia, GearRatio, Efficiency) =
            ((float)drivetrain.GeneratorInertia, (float)drivetrain.GearRatio, (float)drivetrain.Efficiency);
        (ShaftStiffness, ShaftDamping) = ((float)drivetrain.Stiffness, (float)drivetrain.Damping);
        foreach (Coordinate free in parameters.Free)
        {
            FreeShared |= free < Coordinate.Flap1 ? 1u << (int)free : 0;
        }
    }

    public StructureParameters Parameters { get; }

    public ModalBeam[] Blades { get; }

    public ModalBeam Tower { get; }

    public BladeIntegrals BladeIntegrals { get; }

    public TowerIntegrals TowerIntegrals { get; }

    public Vector128<float> InitialPitch { get; }

    /// <summary>One bit for each free coordinate that is not a blade's.</summary>
    public uint FreeShared { get; }

    public bool PlatformMoves
    {
        [MethodImpl(Lanes.Inline)]
        get => FreeShared >= 1u << (int)Coordinate.Surge;
    }

    public State InitialState()
    {
        State state = default;
        InitialConditions initial = Parameters.Initial;
        state[Coordinate.Generator] = initial.Azimuth - Math.Tau * Math.Floor(initial.Azimuth / Math.Tau);
        state.Rate(Coordinate.Generator) = initial.RotorSpeed;
        state[Coordinate.Yaw] = initial.Yaw;
        state[FirstFree(Coordinate.ForeAft1, Coordinate.ForeAft2)] = initial.ForeAft;
        state[FirstFree(Coordinate.SideSide1, Coordinate.SideSide2)] = initial.SideSide;
        for (int axis = 0; axis < 3; axis++)
        {
            (state[Coordinate.Surge + axis], state[Coordinate.PlatformRoll + axis]) =
                (initial.Platform.Linear[axis], initial.Platform.Angular[axis]);
        }

        Coordinate flap = FirstFree(Coordinate.Flap1, Coordinate.Flap2);
        for (int blade = 0; blade < Blades.Length && (initial.OutOfPlane != 0 || initial.InPlane != 0); blade++)
        {
            (double sin, double cos) = Math.SinCos(Parameters.Rotor.Blades[blade].Pitch);
            (double x, double y) = (cos * initial.OutOfPlane - sin * initial.InPlane, sin * initial.OutOfPlane + cos * initial.InPlane);
            (Vector4 shapeX, Vector4 shapeY, int mode) =
                (Blades[blade].Tip.ShapeX, Blades[blade].Tip.ShapeY, flap == Coordinate.Flap1 ? 0 : 1);
            if (!Parameters.IsFree(flap))
            {
                // As in OpenFAST, a blade without flap modes takes what its edge mode comes nearest to.
                state[Coordinate.Edge + blade] = (x * shapeX.Z + y * shapeY.Z) / (shapeX.Z * shapeX.Z + shapeY.Z * shapeY.Z);
                continue;
            }

            double determinant = shapeX[mode] * shapeY.Z - shapeX.Z * shapeY[mode];
            state[flap + blade] = (x * shapeY.Z - y * shapeX.Z) / determinant;
            state[Coordinate.Edge + blade] = (y * shapeX[mode] - x * shapeY[mode]) / determinant;
        }

        return state;
    }

    private Coordinate FirstFree(Coordinate first, Coordinate second) =>
        !Parameters.IsFree(first) && Parameters.IsFree(second) ? second : first;
}
