using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// The mass integrals of each blade's shapes, in its own axes from the apex. With them a blade's inertial loads are polynomials in its
/// three coordinates, and need no pass over its nodes. A name lists the factors under the integral: X and Y the mode shapes, Z the
/// undeflected radius, S the shortening matrix. The last lane is the hub: a rigid body in the hub's axes.
/// </summary>
internal sealed class BladeIntegrals
{
    public const int HubLane = 3;

    public PerBlade Mass, ZZ;
    public BladeTriple Centre, HubInertia, X, Y, XZ, YZ;
    public BladeSymmetric XX, YY, S, ZS;
    public BladeMatrix XY, Stiffness, Damping;

    /// <summary>1 for each mode that is free, and 0 for the others.</summary>
    public BladeTriple Free;

    /// <summary>∫ Φx[k] S and ∫ Φy[k] S for each mode k.</summary>
    public InlineArray3<BladeSymmetric> XS, YS;

    /// <summary>For each element ij, the coefficients of ∫ S[i, j] qᵀ S q as a quadratic form in q.</summary>
    public InlineArray6<BladeSymmetric> SS;

    /// <summary>Likewise those of ∫ (S q)[i] (S q)[j].</summary>
    public InlineArray6<BladeSymmetric> SqSq;

    public BladeIntegrals(StructureParameters parameters, ModalBeam[] beams)
    {
        for (int blade = 0; blade < beams.Length; blade++)
        {
            Add(blade, beams[blade]);
            Free.Set(blade, new(IsFree(Coordinate.Flap1), IsFree(Coordinate.Flap2), IsFree(Coordinate.Edge)));
        }

        RotorParameters rotor = parameters.Rotor;
        double offset = rotor.HubMass * rotor.HubCentre * rotor.HubCentre;
        Mass = Mass.WithElement(HubLane, (float)rotor.HubMass);
        Centre.Set(HubLane, new((float)(rotor.HubMass * rotor.HubCentre), 0, 0));
        HubInertia.Set(HubLane, new((float)rotor.HubInertia, (float)(rotor.HubTeeterInertia + offset), (float)offset));
        float IsFree(Coordinate mode) => parameters.IsFree(mode) ? 1 : 0;
    }

    private void Add(int blade, ModalBeam beam)
    {
        Mass = Mass.WithElement(blade, (float)beam.Integral(_ => 1));
        ZZ = ZZ.WithElement(blade, (float)beam.Integral(node => node.Height * node.Height));
        Centre.Set(blade, new(0, 0, (float)beam.Integral(node => node.Height)));
        X.Set(blade, PerMode(node => node.ShapeX));
        Y.Set(blade, PerMode(node => node.ShapeY));
        XZ.Set(blade, PerMode(node => node.ShapeX * node.Height));
        YZ.Set(blade, PerMode(node => node.ShapeY * node.Height));
        XX.Set(blade, (i, j) => beam.Integral(node => node.ShapeX[i] * node.ShapeX[j]));
        YY.Set(blade, (i, j) => beam.Integral(node => node.ShapeY[i] * node.ShapeY[j]));
        XY.Set(blade, (i, j) => beam.Integral(node => node.ShapeX[i] * node.ShapeY[j]));
        Stiffness.Set(blade, (i, j) => beam.Stiffness[i, j]);
        Damping.Set(blade, (i, j) => beam.Damping[i, j]);
        S.Set(blade, Shortening(_ => 1));
        ZS.Set(blade, Shortening(node => node.Height));
        for (int mode = 0; mode < 3; mode++)
        {
            XS[mode].Set(blade, Shortening(node => node.ShapeX[mode]));
            YS[mode].Set(blade, Shortening(node => node.ShapeY[mode]));
        }

        for (int element = 0; element < 6; element++)
        {
            (int i, int j) = BladeSymmetric.Pair(element);
            SS[element].Set(blade, Shortening(node => node.Shortening[i, j]));
            SqSq[element].Set(blade, (k, l) => beam.Integral(
                node => (node.Shortening[i, k] * node.Shortening[j, l] + node.Shortening[i, l] * node.Shortening[j, k]) / 2));
        }

        Func<int, int, double> Shortening(Func<BeamNode, float> factor) =>
            (i, j) => beam.Integral(node => factor(node) * node.Shortening[i, j]);

        Vector3 PerMode(Func<BeamNode, Vector4> shape) =>
            new(
                (float)beam.Integral(node => shape(node).X), (float)beam.Integral(node => shape(node).Y),
                (float)beam.Integral(node => shape(node).Z));
    }
}
