using System.Numerics;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// The mass integrals of the tower and the platform, about the origin of the base frame. A tower deflects by well under 1 % of its
/// height, so rotary terms are kept to first order in the deflection.
/// </summary>
internal sealed class TowerIntegrals
{
    public readonly float Mass;

    /// <summary>The first moment of mass when undeflected.</summary>
    public readonly Vector3 Centre;

    /// <summary>The rows of the inertia matrix when undeflected.</summary>
    public readonly Frame Inertia;

    /// <summary>For each mode ∫ Φx, ∫ Φy, ∫ Φx z and ∫ Φy z.</summary>
    public readonly Vector4 X, Y, XZ, YZ;

    /// <summary>∫ S and ∫ Φ·Φ, then the transposes of the stiffness and damping matrices.</summary>
    public readonly Matrix4x4 Shortening, ModalMass, Stiffness, Damping;

    public TowerIntegrals(ModalBeam tower, PlatformParameters platform)
    {
        Vector3 centre = platform.Centre.ToSingle(), moments = platform.Inertia.ToSingle(), products = platform.Products.ToSingle();
        float rotary = 0;
        (Mass, Centre) = ((float)platform.Mass, (float)platform.Mass * centre);
        Vector3 first = Centre;
        foreach (BeamNode node in tower.Nodes)
        {
            Mass += node.Mass;
            Centre += node.Mass * node.Height * Vector3.UnitZ;
            rotary += node.Mass * node.Height * node.Height;
            (X, Y) = (X + node.Mass * node.ShapeX, Y + node.Mass * node.ShapeY);
            (XZ, YZ) = (XZ + node.Mass * node.Height * node.ShapeX, YZ + node.Mass * node.Height * node.ShapeY);
            Shortening += node.Shortening * node.Mass;
            ModalMass += BeamNode.SlopeProducts(node.ShapeX, node.ShapeY) * node.Mass;
        }

        moments += new Vector3(Vector3.Dot(first, centre)) + new Vector3(rotary, rotary, 0);
        Inertia = new(
            new Vector3(moments.X, products.Z, products.Y) - centre.X * first,
            new Vector3(products.Z, moments.Y, products.X) - centre.Y * first,
            new Vector3(products.Y, products.X, moments.Z) - centre.Z * first);
        (Stiffness, Damping) = (Matrix4x4.Transpose(tower.Stiffness), Matrix4x4.Transpose(tower.Damping));
    }
}
