using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>Sixteen unloaded links, each with the rigid section at its outer end, in the blade's axes.</summary>
internal struct RestingLink
{
    public Lane3Field Chord;

    /// <summary>The section's mass, its first moment, and its inertia's diagonal and elements yz, xz, xy.</summary>
    public LaneField Mass;

    public Lane3Field FirstMoment, Inertia, Products;

    /// <summary>The sum of both bending stiffnesses, over the fifth power of the link's length.</summary>
    public LaneField Trapeze;
}

/// <summary>How sixteen links deform: the rotation vector across each, and the change of its chord, in axes that turn with it.</summary>
internal struct LinkStrain
{
    public Lane3Field Turn, Shift;
}

/// <summary>
/// A rotor's blades as chains of links, laid out in lanes. Each chain is cut into as many stretches as fit side by side; lanes run
/// through the blades first and then through the stretches, and rows run outwards within a stretch. The first link is rigid, and leads
/// from the apex to the root. Links beyond a tip have no length and no mass.
/// </summary>
internal sealed class ChainModel
{
    public ChainModel(StrainShapes[] blades, double hubRadius)
    {
        (Blades, HubRadius, Stretches) = (blades, (float)hubRadius, Lanes.Count / blades.Length);
        Rows = (blades.Max(blade => blade.Mesh.Points.Count) + Stretches - 1) / Stretches;
        Shapes = blades.Max(blade => blade.Count);
        (Links, Strains, Masses, Damping) = (new(Rows), new(Rows * Shapes), new PerBlade[Shapes], new PerBlade[Shapes * Shapes]);
        for (int blade = 0; blade < blades.Length; blade++)
        {
            IsBlade = IsBlade.WithElement(blade, Lanes.Mask(true));
            AddLinks(blade);
            AddShapes(blade);
        }

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            BladeOfLane[0].At(lane) = lane % blades.Length;
        }
    }

    public StrainShapes[] Blades { get; }

    public float HubRadius { get; }

    public int Stretches { get; }

    public int Rows { get; }

    public int Shapes { get; }

    public Blocks<RestingLink> Links { get; }

    /// <summary>For each row, every shape.</summary>
    public Blocks<LinkStrain> Strains { get; }

    /// <summary>Each shape's mass in the unloaded blade.</summary>
    public PerBlade[] Masses { get; }

    /// <summary>The shapes' damping matrix, by rows.</summary>
    public PerBlade[] Damping { get; }

    /// <summary>A mask.</summary>
    public PerBlade IsBlade { get; }

    public Blocks<LaneField> BladeOfLane { get; } = new(1);

    public (int Row, int Lane) Locate(int blade, int point) => (point % Rows, point / Rows * Blades.Length + blade);

    /// <summary>Where a point of the unloaded blade lies, from the apex.</summary>
    public Vector3 Rest(int blade, int point) => Blades[blade].Mesh.Points[point].Position.ToSingle() + HubRadius * Vector3.UnitZ;

    private void AddLinks(int blade)
    {
        IReadOnlyList<MeshPoint> points = Blades[blade].Mesh.Points;
        for (int index = 0; index < points.Count; index++)
        {
            (int row, int lane) = Locate(blade, index);
            ref RestingLink link = ref Links[row];
            MeshPoint point = points[index];
            Vec3 chord = index == 0 ? HubRadius * Vec3.UnitZ : point.Position - points[index - 1].Position;
            (Vec3 x, Vec3 y, Vec3 z) = (point.Momentum(Vec3.UnitX), point.Momentum(Vec3.UnitY), point.Momentum(Vec3.UnitZ));
            link.Chord.Set(lane, chord.ToSingle());
            link.Mass.At(lane) = (float)point.Mass;
            link.FirstMoment.Set(lane, point.FirstMoment.ToSingle());
            link.Inertia.Set(lane, new Vec3(x.X, y.Y, z.Z).ToSingle());
            link.Products.Set(lane, new Vec3(y.Z, x.Z, x.Y).ToSingle());
            link.Trapeze.At(lane) = index == 0 ? 0 : (float)((point.Trapeze + points[index - 1].Trapeze) / 2 / Math.Pow(chord.Length, 5));
        }
    }

    private void AddShapes(int blade)
    {
        StrainShapes shapes = Blades[blade];
        for (int shape = 0; shape < shapes.Count; shape++)
        {
            Masses[shape] = Masses[shape].WithElement(blade, (float)shapes.Masses[shape]);
            for (int other = 0; other < shapes.Count; other++)
            {
                ref PerBlade damping = ref Damping[shape * Shapes + other];
                damping = damping.WithElement(blade, (float)shapes.Damping[shape, other]);
            }

            for (int point = 0; point < shapes.Mesh.Points.Count; point++)
            {
                (int row, int lane) = Locate(blade, point);
                Strains[row * Shapes + shape].Turn.Set(lane, shapes.Links[shape][point].Turn.ToSingle());
                Strains[row * Shapes + shape].Shift.Set(lane, shapes.Links[shape][point].Shift.ToSingle());
            }
        }
    }
}
