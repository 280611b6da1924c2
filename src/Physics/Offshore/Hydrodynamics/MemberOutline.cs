using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>One end of a member: its joint, and the outer and inner radius there (m).</summary>
public readonly record struct MemberEnd(StripJoint Joint, double Radius, double InnerRadius);

/// <summary>A member before it is cut into elements, with its ends in the order in which the user gave them.</summary>
/// <param name="LongestElement">The length that no element may exceed (m).</param>
public sealed record MemberOutline(MemberEnd First, MemberEnd Second, double LongestElement)
{
    /// <summary>Whether the second end is the lower; of a level member, the one with the lesser x, and then y.</summary>
    public bool IsTopFirst => (Rise.Z, Rise.X, Rise.Y).CompareTo((0, 0, 0)) < 0;

    /// <summary>The number of elements. Single precision gives OpenFAST's count where the length is a whole multiple.</summary>
    public float Elements => Math.Max(1, MathF.Ceiling((float)Rise.Length / (float)LongestElement));

    private Vec3 Rise => Second.Joint.Position - First.Joint.Position;

    /// <summary>Cuts the member into equal elements, from the lower end up.</summary>
    /// <param name="surface">
    /// Gives a node's growth and coefficients, from its height (m) and its share of the way up; the radii are filled in here.
    /// </param>
    public StripMember Cut(Func<double, double, StripSection> surface)
    {
        var (lower, upper) = IsTopFirst ? (Second, First) : (First, Second);
        var sections = new StripSection[(int)Elements + 1];
        for (var node = 0; node < sections.Length; node++)
        {
            var share = node / (double)Elements;
            var height = Vec3.Lerp(lower.Joint.Position, upper.Joint.Position, share).Z;
            sections[node] = surface(height, share) with
            {
                Radius = double.Lerp(lower.Radius, upper.Radius, share),
                InnerRadius = double.Lerp(lower.InnerRadius, upper.InnerRadius, share),
            };
        }

        return new(lower.Joint, upper.Joint, sections) { PlatesExchanged = IsTopFirst };
    }
}
