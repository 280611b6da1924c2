using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// The loads in one blade's sections as BeamDyn reports them, in the blade's pitched axes. Applied, gravity and inertial loads are lumped
/// on the elements' nodes by their shape functions, summed inwards from node to node, and interpolated between the nodes. A node's sum
/// holds all of its own moment, and of its own force the share that its shape function has beyond it.
/// </summary>
internal sealed class ElementLoads
{
    private readonly Chain chain;
    private readonly int blade, order;
    private readonly BeamElements elements;
    private readonly (int Link, float Fraction)[] seats;
    private readonly float[] shares;
    private readonly Wrench[] sums;

    public ElementLoads(Chain chain, int blade)
    {
        (this.chain, this.blade, elements) = (chain, blade, chain.Model.Blades[blade].Elements);
        order = elements.Mesh.Blade.Order;
        int count = order * elements.Mesh.Blade.Members.Length + 1;
        (seats, shares, sums) = (new (int, float)[count], new float[count], new Wrench[count]);

        // Each member takes two units of this coordinate.
        double[] nodes = Polynomials.Lobatto(order), places = [.. elements.Mesh.Points.Select(point => 2 * point.Member + point.Place)];
        for (int node = 0; node < count; node++)
        {
            (int member, int within) = Math.DivRem(node, order);
            double place = 2 * member + nodes[within];
            int link = Math.Clamp(Array.FindLastIndex(places, at => at <= place), 0, places.Length - 2);
            seats[node] = (link, (float)((place - places[link]) / (places[link + 1] - places[link])));
            shares[node] = node == 0 ? 1
                : node == count - 1 ? 0
                : within == 0 ? 0.5f
                : (float)(Integral(nodes, within, nodes[within]) / Integral(nodes, within, -1));
        }
    }

    /// <summary>Takes the loads of the chain as it now is.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Update()
    {
        Array.Clear(sums);
        for (int point = 0; point < elements.Shapes.Length; point++)
        {
            (Wrench own, double[] values) = (chain.OwnLoad(blade, point), elements.Shapes[point].Values);
            for (int node = 0; node < values.Length; node++)
            {
                sums[elements.Mesh.Points[point].Member * order + node] += Scaled(own, values[node]);
            }
        }

        (Wrench beyond, Vector3 outer) = (default, default);
        for (int node = sums.Length - 1; node >= 0; node--)
        {
            (int link, float fraction) = seats[node];
            Vector3 position = Vector3.Lerp(chain[blade, link].Position, chain[blade, link + 1].Position, fraction);
            (beyond, outer) = (beyond.From(outer - position) + sums[node], position);
            sums[node] = new(beyond.Force - (1 - shares[node]) * sums[node].Force, beyond.Moment);
        }
    }

    /// <summary>The load at a point of the mesh, about that point.</summary>
    public Wrench At(int point)
    {
        (Wrench load, double[] values) = (default, elements.Shapes[point].Values);
        for (int node = 0; node < values.Length; node++)
        {
            load += Scaled(sums[elements.Mesh.Points[point].Member * order + node], values[node]);
        }

        return load;
    }

    private static Wrench Scaled(Wrench load, double factor) => new((float)factor * load.Force, (float)factor * load.Moment);

    /// <summary>That of a node's shape function, from a place to the element's outer end.</summary>
    private static double Integral(double[] nodes, int node, double from) => (1 - from) / 2 * Polynomials.Gauss(nodes.Length).Sum(
        point => point.Weight * Polynomials.Lagrange(nodes, double.Lerp(from, 1, (point.At + 1) / 2)).Values[node]);
}
