using System.Numerics;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>The share of one aerodynamic node's load per length that goes to one structural node.</summary>
/// <param name="Length">The length over which the load counts (m).</param>
/// <param name="Lever">That length times its distance along the beam from the structural node (m²).</param>
internal readonly record struct LoadShare(int From, int To, float Length, float Lever);

/// <summary>
/// Lumps a load that is linear between aerodynamic nodes on the midpoints of a beam, conserving force and moment. The line is cut at
/// the midpoints; each piece gives a force and a fixed-end moment to its two ends, and each end goes to the nearest midpoint.
/// </summary>
internal sealed class LoadTransfer
{
    private readonly ModalBeam beam;

    /// <param name="points">The undeflected nodes in the beam's axes, by rising z.</param>
    public LoadTransfer(ModalBeam beam, Vector3[] points)
    {
        this.beam = beam;
        (Length, Offset) = (new float[points.Length], new Vector3[points.Length]);
        (ModalX, ModalY) = (new Vector4[points.Length], new Vector4[points.Length]);
        for (int node = 0; node + 1 < points.Length; node++)
        {
            float from = 0, rise = points[node + 1].Z - points[node].Z;
            for (int cut = 1; cut < beam.Nodes.Length && from < 1; cut++)
            {
                float to = cut == beam.Nodes.Length - 1 ? 1 : Math.Min(1, (beam.Nodes[cut].Height - points[node].Z) / rise);
                if (to > from)
                {
                    AddEnd(points, node, from, to);
                    AddEnd(points, node, to, from);
                    from = to;
                }
            }
        }

        for (int node = 0; node < points.Length; node++)
        {
            Offset[node] /= Length[node];
        }
    }

    public List<LoadShare> Shares { get; } = [];

    /// <summary>The length that each node's load stands for (m).</summary>
    public float[] Length { get; }

    /// <summary>Where that load acts, from the node (m).</summary>
    public Vector3[] Offset { get; }

    /// <summary>The force on each mode per unit load along x; likewise y.</summary>
    public Vector4[] ModalX { get; }

    public Vector4[] ModalY { get; }

    /// <summary>One end of the piece between two fractions of the segment that starts at a node.</summary>
    private void AddEnd(Vector3[] points, int node, float end, float other)
    {
        Vector3 segment = points[node + 1] - points[node], place = points[node] + end * segment;
        float piece = segment.Length() * Math.Abs(other - end);
        int target = Math.Clamp((int)((place.Z - beam.Nodes[0].Height) / beam.ElementLength) + 1, 1, beam.Nodes.Length - 2);
        BeamNode midpoint = beam.Nodes[target];
        for (int source = node; source <= node + 1; source++)
        {
            (float here, float there) = source == node ? (1 - end, 1 - other) : (end, other);
            float length = piece * (2 * here + there) / 6;
            float lever = length * (place.Z - midpoint.Height) + piece / 12 * (other - end) * segment.Z * (here + there);
            if (Shares.FindLastIndex(share => share.From == source && share.To == target) is >= 0 and int known)
            {
                Shares[known] = new(source, target, Shares[known].Length + length, Shares[known].Lever + lever);
            }
            else
            {
                Shares.Add(new(source, target, length, lever));
            }

            Length[source] += length;
            Offset[source] += length * (place - points[source]);
            ModalX[source] += length * midpoint.ShapeX + lever * midpoint.SlopeX;
            ModalY[source] += length * midpoint.ShapeY + lever * midpoint.SlopeY;
        }
    }
}
