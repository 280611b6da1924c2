using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Physics.Wakes;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

/// <summary>
/// The scalar twin of merging: every node is tested against every volume, in doubles, on planes spread over their full grids.
/// </summary>
internal sealed class BruteForceMerging(IReadOnlyList<Wake> wakes, bool firstVolumeOnly)
{
    private readonly PlaneImage[][] images =
        [.. wakes.Select(wake => Enumerable.Range(0, wake.Count).Select(slot => TestWakes.Image(wake, slot)).ToArray())];

    /// <summary>The merged deficit and amplitude, and how near the node is to a boundary at which they jump (m).</summary>
    public (Vec3 Deficit, double Amplitude, double Clearance, int Volumes) At(Vec3 node)
    {
        List<(Vec3 Normal, double Axial, Vec3 Whole, double Amplitude)> hits = [];
        var clearance = double.MaxValue;
        foreach (var (turbine, wake) in wakes.Index())
        {
            var parameters = wake.Model.Parameters;
            for (int slot = 0, before = hits.Count; slot + 1 < wake.Count && !(firstVolumeOnly && hits.Count > before); slot++)
            {
                PlaneState a = wake[slot].State, b = wake[slot + 1].State;
                double behind = a.Normal.Dot(node - a.Centre), ahead = b.Normal.Dot(node - b.Centre);
                clearance = Math.Min(clearance, Math.Min(Math.Abs(behind), Math.Abs(ahead)));
                if (behind * ahead >= 0)
                {
                    continue;
                }

                var fraction = behind / (behind - ahead);
                var normal = Vec3.Lerp(a.Normal, b.Normal, fraction).Normalized();
                var lateral = Vec3.UnitZ.Cross(normal).Normalized();
                var upward = normal.Cross(lateral);
                var offset = node - new WakeVolume(a.Centre, a.Normal, b.Centre, b.Normal, wake.Model.Layout).Centre(fraction);
                double y = lateral.Dot(offset), z = upward.Dot(offset),
                    beyond = Math.Max(Math.Abs(y), Math.Abs(z)) - parameters.PlaneRadius;
                clearance = Math.Min(clearance, Math.Min(Math.Abs(beyond), Math.Abs(behind - ahead) / 100));
                if (beyond <= 0)
                {
                    var (first, second) = (images[turbine][slot], images[turbine][slot + 1]);
                    double Read(Func<PlaneImage, float[]> field) =>
                        double.Lerp(Bilinear(field(first), parameters, y, z), Bilinear(field(second), parameters, y, z), fraction);
                    var axial = Read(image => image.Axial);
                    var whole = axial * normal + Read(image => image.Lateral) * lateral + Read(image => image.Vertical) * upward;
                    hits.Add((normal, axial, whole, Read(image => image.Amplitude)));
                }
            }
        }

        var mean = hits.Aggregate(default(Vec3), (sum, hit) => sum + Math.Abs(hit.Axial) * hit.Normal);
        mean = mean.Length < 6e-6 ? default : mean.Normalized();
        var across = hits.Aggregate(default(Vec3), (sum, hit) => sum + hit.Whole - mean.Dot(hit.Whole) * mean);
        var along = Math.Sqrt(hits.Sum(hit => Math.Pow(mean.Dot(hit.Whole), 2)));
        return (across - along * mean, Math.Sqrt(hits.Sum(hit => hit.Amplitude * hit.Amplitude)), clearance, hits.Count);
    }

    private static double Bilinear(float[] field, WakeParameters parameters, double y, double z)
    {
        var side = 2 * parameters.Radii - 1;
        (y, z) = (y / parameters.RadialStep + parameters.Radii - 1, z / parameters.RadialStep + parameters.Radii - 1);
        int i = Math.Min((int)y, side - 2), k = Math.Min((int)z, side - 2), at = k * side + i;
        return double.Lerp(double.Lerp(field[at], field[at + 1], y - i), double.Lerp(field[at + side], field[at + side + 1], y - i), z - k);
    }
}
