using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>A point of a beam along z. Each <see cref="Vector4"/> holds one value per mode.</summary>
/// <param name="Height">Its undeflected z (m).</param>
/// <param name="Mass">The mass lumped here (kg).</param>
/// <param name="Shortening">S, by which the point sinks qᵀ S q / 2.</param>
internal sealed record BeamNode(
    float Height, float Mass, float Twist, Vector4 ShapeX, Vector4 ShapeY, Vector4 SlopeX, Vector4 SlopeY, Matrix4x4 Shortening)
{
    [MethodImpl(Lanes.Inline)]
    public Vector3 Position(Vector4 q) => Height * Vector3.UnitZ + Velocity(q / 2, q);

    /// <summary>The velocity for given modal rates; likewise the part of the acceleration that is linear in the modal ones.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector3 Velocity(Vector4 q, Vector4 rate) =>
        (rate.AsVector128() * new BladeTriple(ShapeX.AsVector128(), ShapeY.AsVector128(), -Vector4.Transform(q, Shortening).AsVector128()))
        .Sum();

    /// <summary>The section's small rotation.</summary>
    public Vector3 Rotation(Vector4 q) => new(-Vector4.Dot(SlopeY, q), Vector4.Dot(SlopeX, q), 0);

    /// <summary>This node's shapes, carried on rigidly to a point further along the beam.</summary>
    public BeamNode Carried(float distance) => new(
        Height + distance, Mass, Twist, ShapeX + distance * SlopeX, ShapeY + distance * SlopeY, SlopeX, SlopeY,
        Shortening + SlopeProducts(SlopeX, SlopeY) * distance);

    public static Matrix4x4 SlopeProducts(Vector4 x, Vector4 y) =>
        Matrix4x4.Create(x.X * x + y.X * y, x.Y * x + y.Y * y, x.Z * x + y.Z * y, x.W * x + y.W * y);
}

/// <summary>
/// An Euler-Bernoulli cantilever in assumed modes: two along x, then one or two along y. All integrals are midpoint sums over equal
/// elements, as in ElastoDyn, because that quadrature decides masses and frequencies at the per-cent level.
/// </summary>
internal sealed class ModalBeam
{
    private readonly BeamProperties properties;
    private readonly BeamMode[] modes;
    private readonly double length;
    private readonly int elements;

    /// <param name="start">The z of the clamped end (m).</param>
    public ModalBeam(BeamProperties properties, int elements, double start, double length, double tipMass = 0)
    {
        (this.properties, this.elements, this.length) = (properties, elements, length);
        modes = [.. properties.AlongX.Modes, .. properties.AlongY.Modes];
        Nodes = new BeamNode[elements + 2];
        PlaceNodes(start, tipMass);
        (Stiffness, Damping) = Elasticity();
    }

    /// <summary>The root, the midpoint of each element, and the tip.</summary>
    public BeamNode[] Nodes { get; }

    public BeamNode Tip => Nodes[^1];

    public float ElementLength => (float)(length / elements);

    /// <summary>K: the elastic force on mode i is Σ K[i, j] q[j].</summary>
    public Matrix4x4 Stiffness { get; }

    /// <summary>C, likewise; it is not symmetric.</summary>
    public Matrix4x4 Damping { get; }

    /// <summary>The integral of a quantity over the mass.</summary>
    public double Integral(Func<BeamNode, double> quantity)
    {
        double sum = 0;
        foreach (BeamNode node in Nodes)
        {
            sum += node.Mass * quantity(node);
        }

        return sum;
    }

    /// <summary>The shapes at any height: the two neighbouring nodes carry the point rigidly, and their motions are blended.</summary>
    public BeamNode Follow(double height)
    {
        int upper = 1;
        while (upper < Nodes.Length - 1 && Nodes[upper].Height < height)
        {
            upper++;
        }

        float below = (float)height - Nodes[upper - 1].Height, above = (float)height - Nodes[upper].Height;
        float share = Math.Clamp(below / (below - above), 0, 1);
        BeamNode a = Nodes[upper - 1].Carried(below), b = Nodes[upper].Carried(above);
        return new(
            (float)height, 0, 0, Vector4.Lerp(a.ShapeX, b.ShapeX, share), Vector4.Lerp(a.ShapeY, b.ShapeY, share),
            Vector4.Lerp(a.SlopeX, b.SlopeX, share), Vector4.Lerp(a.SlopeY, b.SlopeY, share),
            Matrix4x4.Lerp(a.Shortening, b.Shortening, share));
    }

    private double Fraction(int node) => Math.Clamp((node - 0.5) / elements, 0, 1);

    private double Property(double[] values, int node) => Piecewise.At(properties.Fraction, values, Fraction(node));

    /// <summary>Each mode's polynomial, or a derivative of it with respect to length.</summary>
    private Vector4 Polynomials(int node, int derivative)
    {
        Vector4 values = default;
        double fraction = Fraction(node);
        for (int mode = 0; mode < modes.Length; mode++)
        {
            double sum = 0;
            for (int power = 6; power >= 2; power--)
            {
                sum = sum * fraction + modes[mode].Shape[power - 2] * (derivative == 0 ? 1 : derivative == 1 ? power : power * (power - 1));
            }

            values[mode] = (float)(sum * Math.Pow(fraction, 2 - derivative) / Math.Pow(length, derivative));
        }

        return values;
    }

    private void PlaceNodes(double start, double tipMass)
    {
        Vector4 alongX = new(1, 1, 0, 0), alongY = new(0, 0, 1, 1);
        Vector4 bendX = default, bendY = default;
        float twist = (float)(properties.Twist?[0] ?? 0);
        Nodes[0] = new((float)start, 0, twist, default, default, default, default, default);
        for (int index = 1; index < Nodes.Length; index++)
        {
            // A running integral takes half an element of the previous midpoint's value and half an element of this one's.
            BeamNode last = Nodes[index - 1];
            bool tip = index == Nodes.Length - 1;
            float behind = ElementLength / 2, ahead = tip ? 0 : behind;
            Vector4 slopeX, slopeY, shapeX, shapeY;
            if (properties.Twist is null)
            {
                Vector4 shape = tip ? Vector4.One : Polynomials(index, 0), slope = Polynomials(index, 1);
                (shapeX, shapeY, slopeX, slopeY) = (shape * alongX, shape * alongY, slope * alongX, slope * alongY);
            }
            else
            {
                twist = (float)Property(properties.Twist, index);
                (float sin, float cos) = MathF.SinCos(twist);
                Vector4 curvature = Polynomials(index, 2);
                (slopeX, slopeY) = (last.SlopeX + behind * bendX, last.SlopeY + behind * bendY);
                (bendX, bendY) = (curvature * (cos * alongX + sin * alongY), curvature * (cos * alongY - sin * alongX));
                (slopeX, slopeY) = (slopeX + ahead * bendX, slopeY + ahead * bendY);
                (shapeX, shapeY) =
                    (last.ShapeX + behind * last.SlopeX + ahead * slopeX, last.ShapeY + behind * last.SlopeY + ahead * slopeY);
            }

            Matrix4x4 shortening = last.Carried(behind).Shortening + BeamNode.SlopeProducts(slopeX, slopeY) * ahead;
            float mass = (float)(tip ? tipMass : ElementMass(index));
            Nodes[index] = new((float)(start + Fraction(index) * length), mass, twist, shapeX, shapeY, slopeX, slopeY, shortening);
        }
    }

    private double ElementMass(int node)
    {
        double mass = Property(properties.Mass, node) * length / elements;
        foreach ((double fraction, double extra) in properties.PointMasses)
        {
            mass += Math.Clamp((int)Math.Ceiling(fraction * elements - 1e-9), 1, elements) == node ? extra : 0;
        }

        return mass;
    }

    /// <summary>Damping is a share of the critical value for the bare beam: no tip mass, no rotation, no gravity.</summary>
    private (Matrix4x4 Stiffness, Matrix4x4 Damping) Elasticity()
    {
        Matrix4x4 stiffness = default, damping = default;
        Vector4 modalMass = default;
        for (int node = 1; node <= elements; node++)
        {
            Vector4 shape = Polynomials(node, 0), curvature = Polynomials(node, 2);
            modalMass += Nodes[node].Mass * shape * shape;
            for (int i = 0; i < modes.Length; i++)
            {
                double rigidity = Property((i < 2 ? properties.AlongX : properties.AlongY).Stiffness, node) * length / elements;
                for (int j = i & 2; j < Math.Min((i & 2) + 2, modes.Length); j++)
                {
                    stiffness[i, j] += (float)(Math.Sqrt(modes[i].Tuner * modes[j].Tuner) * rigidity * curvature[i] * curvature[j]);
                }
            }
        }

        for (int j = 0; j < modes.Length; j++)
        {
            for (int i = 0; i < modes.Length && stiffness[j, j] > 0; i++)
            {
                damping[i, j] = (float)(2 * modes[j].Damping * stiffness[i, j] * Math.Sqrt(modalMass[j] / stiffness[j, j]));
            }
        }

        return (stiffness, damping);
    }
}
