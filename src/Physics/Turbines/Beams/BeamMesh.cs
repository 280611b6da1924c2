using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>A point of the unloaded blade.</summary>
/// <param name="Place">Within its member, from −1 to 1.</param>
/// <param name="Stretch">The arc length per unit of that coordinate (m).</param>
/// <param name="Length">The arc length that its section stands for (m); 0 if it is no quadrature point.</param>
internal sealed record MeshPoint(
    int Member, double Place, Vec3 Position, SectionAxes Axes, double Stretch, double Length, BeamStation Section)
{
    public double Mass => Length * Section.Mass[0, 0];

    /// <summary>The mass times its centre's offset, in the blade's axes.</summary>
    public Vec3 FirstMoment => Length * Axes.ToOuter(new(-Section.Mass[2, 4], Section.Mass[2, 3], 0));

    /// <summary>The sum of both bending stiffnesses, by which twist and extension stiffen each other.</summary>
    public double Trapeze => Section.Stiffness[3, 3] + Section.Stiffness[4, 4];

    /// <summary>The force and the moment that small strains cause, all in the section's axes.</summary>
    public (Vec3 Force, Vec3 Moment) Stress(Vec3 shear, Vec3 curvature)
    {
        double[,] k = Section.Stiffness;
        double Row(int row) => k[row, 0] * shear.X + k[row, 1] * shear.Y + k[row, 2] * shear.Z
            + k[row, 3] * curvature.X + k[row, 4] * curvature.Y + k[row, 5] * curvature.Z;
        return (new(Row(0), Row(1), Row(2)), new(Row(3), Row(4), Row(5)));
    }

    /// <summary>The angular momentum about the reference line that a spin gives, in the blade's axes.</summary>
    public Vec3 Momentum(Vec3 spin)
    {
        Vec3 local = Axes.ToLocal(spin);
        double Row(int row) => Section.Mass[row, 3] * local.X + Section.Mass[row, 4] * local.Y + Section.Mass[row, 5] * local.Z;
        return Length * Axes.ToOuter(new(Row(3), Row(4), Row(5)));
    }
}

/// <summary>The points at which a blade is followed, from root to tip: its quadrature points, its nodes, and enough between them.</summary>
internal sealed class BeamMesh
{
    // No link is longer than the span over this. A link that bends through φ is too long by φ²/24 of itself.
    private const int LeastLinks = 24;

    // Places within a member that differ by less are one.
    private const double SamePlace = 1e-9;
    private readonly MemberLine[] lines;
    private readonly List<MeshPoint> points = [];
    private readonly List<int> nodes = [];

    public BeamMesh(ExactBlade blade)
    {
        (Blade, lines) = (blade, Array.ConvertAll(blade.Members, member => new MemberLine(member, blade.Order)));
        if (blade.Refinement is { } parts)
        {
            AddTrapezoids(parts);
        }
        else
        {
            AddGaussPoints();
        }
    }

    public ExactBlade Blade { get; }

    public IReadOnlyList<MeshPoint> Points => points;

    /// <summary>The second moment of its mass about the root (kg·m²).</summary>
    public double Inertia => points.Sum(point => point.Mass * point.Position.Dot(point.Position));

    /// <summary>The point of each node that channels can name.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    /// <summary>Here a station's fraction is one of the span, not of the arc.</summary>
    private void AddTrapezoids(int parts)
    {
        double Fraction(int node)
        {
            (int station, int part) = Math.DivRem(Math.Clamp(node, 0, Blade.NodeCount - 1), parts);
            double inner = Blade.Stations[station].Fraction;
            return part == 0 ? inner : double.Lerp(inner, Blade.Stations[station + 1].Fraction, (double)part / parts);
        }

        for (int node = 0; node < Blade.NodeCount; node++)
        {
            Add(0, 2 * Fraction(node) - 1, Fraction(node + 1) - Fraction(node - 1), (0, 1));
            nodes.Add(points.Count - 1);
        }
    }

    private void AddGaussPoints()
    {
        (double At, double Weight)[] rule = Polynomials.Gauss(Blade.Order + 1);
        double[] lobatto = Polynomials.Lobatto(Blade.Order), arcs = new double[lines.Length + 1];
        for (int member = 0; member < lines.Length; member++)
        {
            arcs[member + 1] = arcs[member] + rule.Sum(point => point.Weight * lines[member].At(point.At).Stretch);
        }

        for (int member = 0; member < lines.Length; member++)
        {
            (double, double) extent = (arcs[member] / arcs[^1], arcs[member + 1] / arcs[^1]);
            int next = 0;
            foreach (double node in lobatto.AsSpan(member == 0 ? 0 : 1))
            {
                for (; next < rule.Length && rule[next].At < node + SamePlace; next++)
                {
                    Add(member, rule[next].At, rule[next].Weight, extent);
                }

                if (next == 0 || rule[next - 1].At < node - SamePlace)
                {
                    Add(member, node, 0, extent);
                }

                nodes.Add(points.Count - 1);
            }
        }
    }

    /// <summary>Adds a point, after as many without mass as the gap before it needs.</summary>
    /// <param name="extent">The stations' fractions at the member's ends.</param>
    private void Add(int member, double place, double weight, (double Inner, double Outer) extent)
    {
        double from = points.Count > 0 && points[^1].Member == member ? points[^1].Place : -1;
        double share = (Blade.Members[member][^1].Position.Z - Blade.Members[member][0].Position.Z) / Blade.Span;
        int links = Math.Max(1, (int)Math.Ceiling((place - from) / 2 * share * LeastLinks));
        for (int link = 1; link <= links; link++)
        {
            double at = double.Lerp(from, place, (double)link / links);
            (Vec3 position, SectionAxes axes, double stretch) = lines[member].At(at);
            BeamStation section = SectionAt(double.Lerp(extent.Inner, extent.Outer, (at + 1) / 2));
            points.Add(new(member, at, position, axes, stretch, link == links ? weight * stretch : 0, section));
        }
    }

    private BeamStation SectionAt(double fraction)
    {
        int outer = Array.FindIndex(Blade.Stations, 1, station => station.Fraction >= Math.Min(fraction, 1));
        (BeamStation a, BeamStation b) = (Blade.Stations[outer - 1], Blade.Stations[outer]);
        double share = (fraction - a.Fraction) / (b.Fraction - a.Fraction);
        BeamStation section = new(fraction, new double[6, 6], new double[6, 6]);
        for (int entry = 0; entry < 36; entry++)
        {
            (int row, int column) = Math.DivRem(entry, 6);
            section.Stiffness[row, column] = double.Lerp(a.Stiffness[row, column], b.Stiffness[row, column], share);
            section.Mass[row, column] = double.Lerp(a.Mass[row, column], b.Mass[row, column], share);
        }

        return section;
    }
}
